//! Four drives, and the disks that can go in them.
//!
//! Every disk has turned since power-on, so the byte that is under a head follows from the time.

use oric_chips::fdc;
use oric_disk::{Disk, DiskHash, MOST_CYLINDERS, Place, TRACK_BYTES, Track};

use crate::stored::stored_as;

/// What a DOS calls the drives.
pub const DRIVE_NAMES: [char; 4] = ['A', 'B', 'C', 'D'];
/// The index hole takes 4 ms to pass.
const INDEX_BYTES: usize = 125;

/// The drives of a Microdisc, and the set of disks that can go in them. Both are counted from 0.
#[derive(Clone, Default, PartialEq)]
pub struct Drives {
    disks: Vec<Disk>,
    /// The disk that is in each drive.
    contents: [Option<usize>; 4],
    /// Where the head of each is.
    cylinders: [u8; 4],
    selected: u8,
    side: u8,
    /// Each disk that has changed since it was last [taken](Self::take_written), and its version then.
    changed: Vec<(usize, DiskHash)>,
    /// The cycle of the latest byte that was written.
    pub(super) last_write: u64,
}

stored_as! { struct Drives { disks, contents, cylinders, selected, side, changed, last_write } }

/// A disk that has changed.
pub struct WrittenDisk {
    /// The disk as it is now.
    pub disk: Disk,
    /// Its [version](Disk::version) before that.
    pub earlier: DiskHash,
}

impl Drives {
    pub(super) fn with(disks: Vec<Disk>) -> Self {
        let contents = std::array::from_fn(|drive| (drive < disks.len()).then_some(drive));
        Self { disks, contents, ..Self::default() }
    }

    /// The set.
    pub fn disks(&self) -> &[Disk] {
        &self.disks
    }

    /// Which of the set is in each drive.
    pub fn contents(&self) -> [Option<usize>; 4] {
        self.contents
    }

    /// Adds `disk` to the set, unless that has it already, and says which of the set it is.
    pub fn add(&mut self, disk: Disk) -> usize {
        self.disks.iter().position(|other| other.id() == disk.id()).unwrap_or_else(|| {
            self.disks.push(disk);
            self.disks.len() - 1
        })
    }

    /// Takes a disk of the set out of its drive, and puts it in another if one is given. The disk
    /// that was there takes its place.
    pub fn move_disk(&mut self, disk: usize, to: Option<usize>) {
        let from = self.contents.iter().position(|&it| it == Some(disk));
        let drive = to.and_then(|to| self.contents.get_mut(to)).filter(|_| disk < self.disks.len());
        let displaced = drive.and_then(|drive| drive.replace(disk));
        from.into_iter().for_each(|from| self.contents[from] = displaced);
    }

    /// A disk of the set, to be changed.
    pub fn disk_mut(&mut self, disk: usize) -> Option<&mut Disk> {
        if self.changed.iter().all(|&(other, _)| other != disk) {
            self.changed.push((disk, self.disks.get(disk)?.version()));
        }
        self.disks.get_mut(disk)
    }

    /// Whether there is anything to [take](Self::take_written).
    pub fn has_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    /// The disks that have changed since the last call.
    pub fn take_written(&mut self) -> Vec<WrittenDisk> {
        let written = |(disk, earlier): (usize, _)| {
            Some(WrittenDisk { disk: self.disks.get(disk)?.clone(), earlier })
        };
        std::mem::take(&mut self.changed).into_iter().filter_map(written).collect()
    }

    /// Replaces each disk, which does not count as a change. So the tracks that they came with can
    /// be stored apart from a snapshot.
    pub(crate) fn map_disks(&mut self, map: impl Fn(&Disk) -> Disk) {
        self.disks = self.disks.iter().map(map).collect();
    }

    pub(super) fn select(&mut self, drive: u8, is_second_side: bool) {
        (self.selected, self.side) = (drive, is_second_side.into());
    }

    pub(super) fn selected(&self) -> usize {
        self.selected.into()
    }

    pub(super) fn selected_disk(&self) -> Option<&Disk> {
        self.disks.get(self.contents[self.selected()]?)
    }

    pub(super) fn is_plausible(&self) -> bool {
        self.selected() < DRIVE_NAMES.len()
            && self.contents.iter().flatten().all(|&disk| disk < self.disks.len())
    }

    fn place(&self) -> Place {
        Place { side: self.side, cylinder: self.cylinders[self.selected()] }
    }

    fn track(&self) -> Option<&Track> {
        self.selected_disk()?.track(self.place())
    }

    fn track_length(&self) -> usize {
        self.track().map_or(TRACK_BYTES, |track| track.bytes().len())
    }

    /// How many bytes of the track have passed the head at the end of `slot`.
    fn bytes_passed(&self, slot: u64) -> usize {
        (slot % self.track_length() as u64) as usize
    }
}

impl fdc::Drive for Drives {
    fn is_protected(&self) -> bool {
        self.selected_disk().is_some_and(|disk| disk.is_protected)
    }

    fn is_on_track_0(&self) -> bool {
        self.place().cylinder == 0
    }

    fn step(&mut self, inwards: bool) {
        let next = self.place().cylinder.saturating_add_signed(if inwards { 1 } else { -1 });
        self.cylinders[self.selected()] = next.min(MOST_CYLINDERS - 1);
    }

    fn shows_index(&self, slot: u64) -> bool {
        self.selected_disk().is_some() && self.bytes_passed(slot) < INDEX_BYTES
    }

    fn next_index(&self, slot: u64) -> Option<u64> {
        self.selected_disk().map(|_| slot + (self.track_length() - self.bytes_passed(slot)) as u64)
    }

    fn next_mark(&self, slot: u64) -> Option<u64> {
        let (track, passed) = (self.track()?, self.bytes_passed(slot));
        let in_next_turn = track.marks().map(|mark| mark + track.bytes().len());
        let mark = track.marks().chain(in_next_turn).find(|&mark| mark >= passed)?;
        Some(slot + 1 + (mark - passed) as u64)
    }

    fn read(&self, slot: u64) -> u8 {
        self.track().map_or(0, |track| track.bytes()[self.bytes_passed(slot - 1)])
    }

    /// The drive itself heeds the tab, so a disk that goes in during a write is safe too.
    fn write(&mut self, slot: u64, byte: u8) {
        let (place, at) = (self.place(), self.bytes_passed(slot - 1));
        let disk = self.contents[self.selected()].filter(|_| !self.is_protected());
        if let Some(disk) = disk.and_then(|disk| self.disk_mut(disk)) {
            disk.track_mut(place).set_byte(at, byte);
            self.last_write = slot * fdc::BYTE_CYCLES;
        }
    }
}

//! Making a disk, and adding files to one.

use std::collections::VecDeque;

use super::read::{Reader, is_free};
use super::*;
use crate::image::side_after_side;
use crate::{Sector, Track};

/// Those of a 3-inch disk, and the most that MAME takes.
pub const USUAL_CYLINDERS: u8 = 42;

const SECTORS_IN_TRACK: u8 = 17;
const BITS_IN_SECTOR: usize = 8 * (SECTOR_BYTES - PREAMBLE);
/// The directory grows into these, which are marked as taken from the start.
const KEPT_FOR_DIRECTORY: [u8; 4] = [7, 10, 13, 16];
/// A slave disk keeps these for its boot. A data disk leaves them empty, so it is taken for no other.
const BOOT_SECTORS: u8 = 8;
const SLAVE: u8 = 1;
// Places in the bitmap's first sector.
const FREE_SECTORS: usize = 2;
const FILES: usize = 4;
const DIRECTORY_SECTORS: usize = 8;
/// In a sector of the directory: where its first free entry is, or 0 if it is full.
const FIRST_FREE: usize = 2;

/// An empty disk of two sides, which Sedoric reads and writes but which does not boot: Sedoric's own
/// code is not free. The `cylinders` are from 21 to 101.
pub fn data_disk(name: &str, cylinders: u8) -> Disk {
    let total = 2 * usize::from(cylinders) * usize::from(SECTORS_IN_TRACK);
    let drives = [cylinders | SECOND_SIDE; 4];
    // The keyboard, and the first line and the step of RENUM.
    let mut label = [&drives[..], &[0x40, 100, 0, 10, 0], &[b' '; 81]].concat();
    let name = name.bytes().filter(|byte| (b' '..=b'~').contains(byte));
    label[NAME_IN_LABEL].iter_mut().zip(name).for_each(|(to, from)| *to = from);
    let [low, high] = (total as u16).to_le_bytes();
    let counts =
        [HEADER_MARK, 0, low, high, 0, 0, cylinders, SECTORS_IN_TRACK, 1, drives[0], SLAVE];
    let mut bitmap = [0xFF; SECTOR_BYTES];
    bitmap[..PREAMBLE].copy_from_slice(&padded(&counts)[..PREAMBLE]);

    let track = |place: Place| {
        let id = |number| [place.cylinder, place.side, number, 1];
        let sector =
            |number| Sector { id: id(number), data: &[0; SECTOR_BYTES], is_deleted: false };
        let sectors = Vec::from_iter((1..=SECTORS_IN_TRACK).map(sector));
        (place, Track::of_sectors(&sectors).expect("they fit"))
    };
    let mut disk = Disk::new("", side_after_side(2, cylinders).map(track));
    put(&mut disk, LABEL, &label);
    BITMAPS.into_iter().for_each(|link| put(&mut disk, link, &bitmap));
    put(&mut disk, DIRECTORY, &[0, 0, PREAMBLE as u8]);
    let system = (1..=DIRECTORY[1]).chain(KEPT_FOR_DIRECTORY).map(|number| [SYSTEM_TRACK, number]);
    for link in (1..=BOOT_SECTORS).map(|number| [0, number]).chain(system) {
        mark_taken(&mut disk, link).expect("it has a bitmap");
    }
    let track = |place| Some((place, disk.track(place)?.clone()));
    Disk::new("", side_after_side(2, cylinders).filter_map(track))
}

/// Adds `file` to `disk`.
///
/// # Errors
/// If the disk is not Sedoric's, is full, or has a file of that name. It is unchanged then.
pub fn add(disk: &mut Disk, file: &File) -> Result<(), Error> {
    let mut reader = Reader::new(disk);
    if reader.files()?.iter().any(|other| other.name == file.name) {
        return Err(Error::Taken(file.name));
    }
    let is_usable = |link: &Link| !reader.visited.contains(link) && sector(disk, *link).is_ok();
    let free = free_sectors(disk)?.filter(is_usable).collect();
    let mut writer = Writer { disk: disk.clone(), free, name: file.name, taken: 0 };
    let first = writer.write_blocks(file.blocks.as_ref().map_err(Error::clone)?)?;
    let [low, high] = writer.taken.to_le_bytes();
    let flags = IN_USE | high | (PROTECTED * u8::from(file.is_protected));
    writer.write_entry(&[&file.name.0[..], &first, &[low, flags]].concat())?;
    *disk = writer.disk;
    Ok(())
}

/// How many sectors of 256 bytes the bitmap gives as free, if the disk has one.
pub fn free_sector_count(disk: &Disk) -> Option<usize> {
    free_sectors(disk).ok().map(Iterator::count)
}

struct Writer {
    disk: Disk,
    free: VecDeque<Link>,
    name: Name,
    taken: u16,
}

impl Writer {
    fn take(&mut self) -> Result<Link, Error> {
        let link = self.free.pop_front().ok_or(Error::Full(self.name))?;
        self.taken += 1;
        mark_taken(&mut self.disk, link).map(|()| link)
    }

    /// Gives the first descriptor.
    fn write_blocks(&mut self, blocks: &[Block]) -> Result<Link, Error> {
        let mut descriptors: Vec<(Link, Vec<u8>)> = Vec::new();
        for Block { type_bits, start, end, run, data } in blocks {
            let sectors = data.chunks(SECTOR_BYTES);
            let words = [*start, *end, *run, sectors.len() as u16].map(u16::to_le_bytes);
            let header = [&[0, 0, HEADER_MARK, *type_bits], words.as_flattened()].concat();
            descriptors.push((self.take()?, header));
            for bytes in sectors {
                let (link, (_, last)) =
                    (self.take()?, descriptors.last_mut().expect("one was added"));
                put(&mut self.disk, link, bytes);
                last.extend(link);
                // Sedoric follows the link of a full descriptor even if no sector is left to read.
                if last.len() == SECTOR_BYTES {
                    descriptors.push((self.take()?, vec![0, 0]));
                }
            }
        }
        let mut next = [0, 0];
        for (link, bytes) in descriptors.into_iter().rev() {
            put(&mut self.disk, link, &[&next, &bytes[2..]].concat());
            next = link;
        }
        Ok(next)
    }

    fn write_entry(&mut self, entry: &[u8]) -> Result<(), Error> {
        let first_free = |bytes: &Bytes| {
            let place = bytes[PREAMBLE..].as_chunks().0.iter().position(is_free);
            place.map(|place| PREAMBLE + place * ENTRY_BYTES)
        };
        let directory = Reader::new(&self.disk).directory()?;
        let with_room = directory.iter().find_map(|(link, it)| Some((*link, first_free(it)?)));
        let chain = Vec::from_iter(directory.into_iter().map(|(link, _)| link));
        let (link, at) = with_room.map_or_else(|| self.extend_directory(&chain), Ok)?;
        change(&mut self.disk, link, |bytes| {
            bytes[at..][..ENTRY_BYTES].copy_from_slice(entry);
            bytes[FIRST_FREE] = first_free(bytes).unwrap_or(0) as u8;
        })?;
        change(&mut self.disk, BITMAPS[0], |bytes| add_to_word(bytes, FILES, 1))
    }

    /// Gives the new sector, and the place of its first entry. Some tools give files the sectors that
    /// are kept for the directory.
    fn extend_directory(&mut self, chain: &[Link]) -> Result<(Link, usize), Error> {
        let mut reader = Reader::new(&self.disk);
        reader.files()?;
        let kept = KEPT_FOR_DIRECTORY.get(chain.len() - 1).map(|&number| [SYSTEM_TRACK, number]);
        let is_spare =
            |link: &Link| !reader.visited.contains(link) && sector(&self.disk, *link).is_ok();
        let link = match kept.filter(is_spare) {
            Some(link) => mark_taken(&mut self.disk, link).map(|()| link)?,
            None => self.take()?,
        };
        put(&mut self.disk, link, &[]);
        change(&mut self.disk, chain[chain.len() - 1], |bytes| bytes[..2].copy_from_slice(&link))?;
        let count = (chain.len() + 1) as u8;
        change(&mut self.disk, BITMAPS[0], |bytes| bytes[DIRECTORY_SECTORS] = count)?;
        Ok((link, PREAMBLE))
    }
}

/// Each sector that the bitmap has a bit for, with that bit's sector, byte and mask.
fn bits(disk: &Disk) -> Result<impl Iterator<Item = (Link, Link, usize, u8)> + use<>, Error> {
    let &[_, _, _, _, _, _, cylinders, in_track, _, sides, ..] = sector(disk, BITMAPS[0])?;
    let has_second =
        sector(disk, BITMAPS[1]).is_ok_and(|it| it[0] == HEADER_MARK && it[6] == cylinders);
    let places = side_after_side(1 + u8::from(sides & SECOND_SIDE != 0), cylinders & !SECOND_SIDE);
    let tracks = places.map(|place| place.cylinder | (place.side * SECOND_SIDE));
    let links = tracks.flat_map(move |track| (1..=in_track).map(move |number| [track, number]));
    let bit = |(n, link): (usize, Link)| {
        (link, BITMAPS[n / BITS_IN_SECTOR], PREAMBLE + n % BITS_IN_SECTOR / 8, 1 << (n % 8))
    };
    Ok(links.take(BITS_IN_SECTOR * (1 + usize::from(has_second))).enumerate().map(bit))
}

fn free_sectors(disk: &Disk) -> Result<impl Iterator<Item = Link>, Error> {
    let bitmaps = BITMAPS.map(|link| sector(disk, link).copied().unwrap_or([0; SECTOR_BYTES]));
    let is_free = move |&(link, bitmap, at, mask): &(Link, Link, usize, u8)| {
        bitmaps[usize::from(bitmap != BITMAPS[0])][at] & mask != 0
            && link != LABEL
            && !BITMAPS.contains(&link)
    };
    Ok(bits(disk)?.filter(is_free).map(|(link, ..)| link))
}

fn mark_taken(disk: &mut Disk, link: Link) -> Result<(), Error> {
    let Some((_, bitmap, at, mask)) = bits(disk)?.find(|bit| bit.0 == link) else { return Ok(()) };
    let was_free = sector(disk, bitmap)?[at] & mask != 0;
    change(disk, bitmap, |bytes| bytes[at] &= !mask)?;
    change(disk, BITMAPS[0], |bytes| add_to_word(bytes, FREE_SECTORS, -i16::from(was_free)))
}

fn add_to_word(bytes: &mut Bytes, at: usize, step: i16) {
    let sum = word(bytes, at).saturating_add_signed(step);
    bytes[at..][..2].copy_from_slice(&sum.to_le_bytes());
}

fn change(disk: &mut Disk, link: Link, change: impl FnOnce(&mut Bytes)) -> Result<(), Error> {
    let mut bytes = *sector(disk, link)?;
    change(&mut bytes);
    put(disk, link, &bytes);
    Ok(())
}

/// The sector is known to be there.
fn put(disk: &mut Disk, link: Link, bytes: &[u8]) {
    disk.write_sector(place_of(link), link[1], &padded(bytes));
}

fn padded(bytes: &[u8]) -> Bytes {
    std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0))
}

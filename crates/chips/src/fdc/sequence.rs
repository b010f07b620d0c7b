//! What each command does, event by event, as in the data sheet's flow charts.

use crc::{CRC_16_IBM_3740, Crc};
use serde::{Deserialize, Serialize};

use super::register::{Command, flag, status};
use super::{Drive, Fdc};

const STEP_CYCLES: [u64; 4] = [6_000, 12_000, 20_000, 30_000];
const SETTLING_CYCLES: u64 = 30_000;
/// A search is given up at this index pulse.
const LAST_TURN: u8 = 5;

const SYNC: u8 = 0xA1;
const INDEX_SYNC: u8 = 0xC2;
const ID_MARK: u8 = 0xFE;
const DATA_MARK: u8 = 0xFB;
const DELETED_MARK: u8 = 0xF8;
// What stands for a sync byte or the CRC in the bytes of a Write Track.
const WRITE_SYNC: u8 = 0xF5;
const WRITE_INDEX_SYNC: u8 = 0xF6;
const WRITE_CRC: u8 = 0xF7;

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
const CRC_AFTER_SYNC: u16 = CRC.checksum(&[SYNC; 3]);
const CRC_BYTES: u16 = 2;
const ID_BYTES: u16 = 4 + CRC_BYTES;
const LARGEST_SECTOR: u16 = 1024;

// These count the bytes after an ID field.
const LATEST_DATA_MARK: u16 = 43;
const FIRST_REQUEST: u16 = 2;
const LAST_OF_GAP: u16 = 22;
const LAST_ZERO: u16 = LAST_OF_GAP + 12;
const WRITTEN_MARK: u16 = LAST_ZERO + 4;

/// What the chip is waiting for. A number counts the bytes that have passed in that phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Phase {
    #[default]
    Idle,
    /// Idle, but with an interrupt at each index pulse.
    SignallingIndex,
    Stepping {
        until: u64,
    },
    Settling {
        until: u64,
    },
    /// For the mark of an ID field.
    Searching,
    ReadingId(u16),
    AwaitingData(u16),
    Reading(u16),
    /// From an ID field to the data mark that is written after it.
    LeadingIn(u16),
    Writing(u16),
    AwaitingIndex,
    ReadingTrack,
    WritingTrack,
    /// Between the two bytes of a CRC in a Write Track.
    WritingCrc,
}

impl Phase {
    pub(super) fn is_plausible(self, now: u64) -> bool {
        use Phase::*;
        match self {
            Stepping { until } | Settling { until } => until > now,
            ReadingId(done) | AwaitingData(done) | Reading(done) | LeadingIn(done)
            | Writing(done) => done < 2 * LARGEST_SECTOR,
            _ => true,
        }
    }
}

impl Fdc {
    pub(super) fn start(&mut self, command: u8, drive: &mut impl Drive) {
        (self.command, self.errors, self.drq, self.intrq) = (command, 0, false, false);
        self.shows_transfer = !self.command().moves_head();
        self.head_is_loaded = self.shows_transfer || self.has(flag::LOAD_HEAD);
        match self.command() {
            Command::Restore => {
                (self.track, self.data) = (0xFF, 0);
                self.seek(drive);
            }
            Command::Seek => self.seek(drive),
            Command::Step => self.step(self.steps_inwards, drive),
            Command::StepIn => self.step(true, drive),
            Command::StepOut => self.step(false, drive),
            _ if self.has(flag::SETTLE) => self.settle(),
            _ => self.turn_to_disk(drive),
        }
    }

    /// Sees to the event that falls in this cycle.
    pub(super) fn proceed(&mut self, drive: &mut impl Drive) {
        match self.phase {
            Phase::Idle => {}
            Phase::SignallingIndex => self.intrq = true,
            Phase::Stepping { .. } if self.is_seeking() => self.seek(drive),
            Phase::Stepping { .. } => self.arrive(),
            Phase::Settling { .. } => self.turn_to_disk(drive),
            Phase::Searching => self.search(drive),
            Phase::ReadingId(done) => self.read_id(done, drive),
            Phase::AwaitingData(done) => self.await_data(done + 1, drive),
            Phase::Reading(done) => self.read_sector(done, drive),
            Phase::LeadingIn(done) => self.lead_in(done + 1, drive),
            Phase::Writing(done) => self.write_sector(done, drive),
            Phase::AwaitingIndex => self.start_track(drive),
            Phase::ReadingTrack => self.read_track(drive),
            Phase::WritingTrack | Phase::WritingCrc => self.write_track(drive),
        }
    }

    fn command(&self) -> Command {
        Command::of(self.command)
    }

    fn has(&self, flag: u8) -> bool {
        self.command & flag != 0
    }

    fn end(&mut self, errors: u8) {
        (self.phase, self.errors, self.intrq) = (Phase::Idle, self.errors | errors, true);
    }
}

/// Moving the head.
impl Fdc {
    fn is_seeking(&self) -> bool {
        matches!(self.command(), Command::Restore | Command::Seek)
    }

    fn seek(&mut self, drive: &mut impl Drive) {
        if self.track == self.data {
            self.arrive()
        } else {
            self.step(self.data > self.track, drive)
        }
    }

    fn step(&mut self, inwards: bool, drive: &mut impl Drive) {
        self.steps_inwards = inwards;
        if self.is_seeking() || self.has(flag::UPDATE_TRACK) {
            self.track = self.track.wrapping_add_signed(if inwards { 1 } else { -1 });
        }
        if !inwards && drive.is_on_track_0() {
            self.track = 0;
            return self.arrive();
        }
        drive.step(inwards);
        let until = self.now + STEP_CYCLES[usize::from(self.command & flag::RATE)];
        self.phase = Phase::Stepping { until };
    }

    fn arrive(&mut self) {
        if self.has(flag::VERIFY) { self.settle() } else { self.end(0) }
    }

    fn settle(&mut self) {
        self.head_is_loaded = true;
        self.phase = Phase::Settling { until: self.now + SETTLING_CYCLES };
    }
}

/// Finding a sector.
impl Fdc {
    fn turn_to_disk(&mut self, drive: &impl Drive) {
        match self.command() {
            Command::WriteSector | Command::WriteTrack if drive.is_protected() => {
                self.end(status::PROTECTED)
            }
            Command::WriteTrack => (self.phase, self.drq) = (Phase::AwaitingIndex, true),
            Command::ReadTrack => self.phase = Phase::AwaitingIndex,
            _ => (self.phase, self.turns) = (Phase::Searching, 0),
        }
    }

    fn search(&mut self, drive: &impl Drive) {
        self.turns = self.turns.saturating_add(self.is_at_index(drive).into());
        if self.turns >= LAST_TURN {
            self.end(status::NOT_FOUND);
        } else if self.take_mark(drive) == Some(ID_MARK) {
            self.phase = Phase::ReadingId(0);
        }
    }

    fn read_id(&mut self, done: u16, drive: &impl Drive) {
        let byte = self.take(drive);
        if let Some(part) = self.id.get_mut(usize::from(done)) {
            *part = byte;
        }
        if self.command() == Command::ReadAddress {
            self.hand_over(byte);
        }
        self.phase = Phase::ReadingId(done + 1);
        if done + 1 >= ID_BYTES {
            self.judge_id();
        }
    }

    fn judge_id(&mut self) {
        let [track, side, sector, _] = self.id;
        let crc_error = if self.crc == 0 { 0 } else { status::CRC_ERROR };
        if self.command() == Command::ReadAddress {
            self.sector = track;
            return self.end(crc_error);
        }
        let is_on_side = !self.has(flag::COMPARE_SIDE) || self.has(flag::SIDE) == (side & 1 == 1);
        let is_sector = self.command().moves_head() || sector == self.sector && is_on_side;
        self.phase = Phase::Searching;
        if track == self.track && is_sector {
            self.errors = self.errors & !status::CRC_ERROR | crc_error;
            match self.command() {
                _ if crc_error != 0 => {}
                Command::ReadSector => self.phase = Phase::AwaitingData(0),
                Command::WriteSector => self.phase = Phase::LeadingIn(0),
                _ => self.end(0),
            }
        }
    }

    fn sector_size(&self) -> u16 {
        128 << (self.id[3] & 3)
    }

    fn end_sector(&mut self) {
        if self.has(flag::MULTIPLE) {
            (self.sector, self.phase, self.turns) =
                (self.sector.wrapping_add(1), Phase::Searching, 0);
        } else {
            self.end(0);
        }
    }
}

/// Reading.
impl Fdc {
    fn await_data(&mut self, count: u16, drive: &impl Drive) {
        match self.take_mark(drive) {
            Some(mark @ (DATA_MARK | DELETED_MARK)) => {
                let record_type = if mark == DATA_MARK { 0 } else { status::DELETED };
                self.errors = self.errors & !status::DELETED | record_type;
                self.phase = Phase::Reading(0);
            }
            _ if count >= LATEST_DATA_MARK => self.end(status::NOT_FOUND),
            _ => self.phase = Phase::AwaitingData(count),
        }
    }

    fn read_sector(&mut self, done: u16, drive: &impl Drive) {
        let byte = self.take(drive);
        if done < self.sector_size() {
            self.hand_over(byte);
        }
        match self.crc {
            _ if done + 1 < self.sector_size() + CRC_BYTES => self.phase = Phase::Reading(done + 1),
            0 => self.end_sector(),
            _ => self.end(status::CRC_ERROR),
        }
    }

    fn read_track(&mut self, drive: &impl Drive) {
        self.hand_over(drive.read(self.slot()));
        if self.is_at_index(drive) {
            self.end(0);
        }
    }

    fn hand_over(&mut self, byte: u8) {
        self.errors |= status::LOST_DATA * u8::from(self.drq);
        (self.data, self.drq) = (byte, true);
    }
}

/// Writing. A byte leaves the data register as its slot begins.
impl Fdc {
    fn lead_in(&mut self, count: u16, drive: &mut impl Drive) {
        self.phase = Phase::LeadingIn(count);
        match count + 1 {
            _ if count == FIRST_REQUEST => self.drq = true,
            _ if count == LAST_OF_GAP && self.drq => self.end(status::LOST_DATA),
            next if next <= LAST_OF_GAP => {}
            next if next <= LAST_ZERO => self.put(0, drive),
            next if next < WRITTEN_MARK => self.put_sync(drive),
            _ => {
                let mark = if self.has(flag::WRITE_DELETED) { DELETED_MARK } else { DATA_MARK };
                self.put(mark, drive);
                self.phase = Phase::Writing(0);
            }
        }
    }

    fn write_sector(&mut self, done: u16, drive: &mut impl Drive) {
        self.phase = Phase::Writing(done + 1);
        let byte = match done.checked_sub(self.sector_size()) {
            None => self.fetch(),
            Some(..CRC_BYTES) => self.next_of_crc(),
            Some(CRC_BYTES) => 0xFF,
            Some(_) => return self.end_sector(),
        };
        self.drq = done + 1 < self.sector_size();
        self.put(byte, drive);
    }

    fn start_track(&mut self, drive: &mut impl Drive) {
        match self.command() {
            Command::ReadTrack => self.phase = Phase::ReadingTrack,
            _ if self.drq => self.end(status::LOST_DATA),
            _ => self.put_track_byte(drive),
        }
    }

    fn write_track(&mut self, drive: &mut impl Drive) {
        if self.is_at_index(drive) {
            self.drq = false;
            self.end(0);
        } else if self.phase == Phase::WritingCrc {
            self.phase = Phase::WritingTrack;
            self.put(self.next_of_crc(), drive);
        } else {
            self.put_track_byte(drive);
        }
    }

    fn put_track_byte(&mut self, drive: &mut impl Drive) {
        let byte = self.fetch();
        self.drq = true;
        self.phase = if byte == WRITE_CRC { Phase::WritingCrc } else { Phase::WritingTrack };
        match byte {
            WRITE_SYNC => self.put_sync(drive),
            WRITE_INDEX_SYNC => self.put(INDEX_SYNC, drive),
            WRITE_CRC => self.put(self.next_of_crc(), drive),
            _ => self.put(byte, drive),
        }
    }

    /// The data register's byte, or 0 if the processor is late with it.
    fn fetch(&mut self) -> u8 {
        self.errors |= status::LOST_DATA * u8::from(self.drq);
        if self.drq { 0 } else { self.data }
    }
}

/// The head, and the CRC of what passes it.
impl Fdc {
    fn is_at_index(&self, drive: &impl Drive) -> bool {
        drive.next_index(self.slot() - 1) == Some(self.slot())
    }

    fn take_mark(&mut self, drive: &impl Drive) -> Option<u8> {
        (drive.next_mark(self.slot() - 1) == Some(self.slot())).then(|| {
            self.crc = CRC_AFTER_SYNC;
            self.take(drive)
        })
    }

    fn take(&mut self, drive: &impl Drive) -> u8 {
        let byte = drive.read(self.slot());
        self.add_to_crc(byte);
        byte
    }

    fn put(&mut self, byte: u8, drive: &mut impl Drive) {
        drive.write(self.slot() + 1, byte);
        self.add_to_crc(byte);
    }

    fn put_sync(&mut self, drive: &mut impl Drive) {
        self.put(SYNC, drive);
        self.crc = CRC_AFTER_SYNC;
    }

    /// Writing this byte shifts the low one into its place, and that leaves the CRC at 0.
    fn next_of_crc(&self) -> u8 {
        self.crc.to_be_bytes()[0]
    }

    fn add_to_crc(&mut self, byte: u8) {
        let mut digest = CRC.digest_with_initial(self.crc);
        digest.update(&[byte]);
        self.crc = digest.finalize();
    }
}

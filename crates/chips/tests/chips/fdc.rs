//! The WD1793 against its data sheet.

use oric_chips::fdc::{BYTE_CYCLES, Drive, Fdc, Register};

const BUSY: u8 = 0x01;
const LOST_DATA: u8 = 0x04;
const CRC_ERROR: u8 = 0x08;
const NOT_FOUND: u8 = 0x10;
/// A short track, so that a test of five turns is quick.
pub(crate) const TURN: usize = 500;
const TURN_CYCLES: u64 = TURN as u64 * BYTE_CYCLES;

pub(crate) fn crc(bytes: &[u8]) -> [u8; 2] {
    let shift = |crc: u16, _| (crc << 1) ^ (0x1021 * (crc >> 15));
    let add = |crc: u16, &byte: &u8| (0..8).fold(crc ^ u16::from(byte) << 8, shift);
    bytes.iter().fold(0xFFFF, add).to_be_bytes()
}

fn field(mark: u8, bytes: &[u8]) -> Vec<u8> {
    let field = [&[0xA1, 0xA1, 0xA1, mark], bytes].concat();
    [&[0; 12], &field[..], &crc(&field)].concat()
}

/// Four tracks, each with sectors 1 and 2 of 128 bytes that hold ten times the track plus the sector.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Floppy {
    pub(crate) tracks: Vec<Vec<u8>>,
    pub(crate) head: usize,
    pub(crate) is_protected: bool,
}

impl Default for Floppy {
    fn default() -> Self {
        let track = |track: u8| {
            let sector = |n| {
                let (id, data) = (field(0xFE, &[track, 0, n, 0]), [10 * track + n; 128]);
                [vec![0x4E; 20], id, vec![0x4E; 22], field(0xFB, &data)].concat()
            };
            [sector(1), sector(2), vec![0x4E; TURN]].concat()[..TURN].to_vec()
        };
        Self { tracks: (0..4).map(track).collect(), head: 0, is_protected: false }
    }
}

impl Floppy {
    pub(crate) fn has_mark(&self, slot: u64) -> bool {
        let syncs = (1..=3).all(|back| self.read(slot + TURN as u64 - back) == 0xA1);
        syncs && self.read(slot) != 0xA1
    }
}

impl Drive for Floppy {
    fn is_protected(&self) -> bool {
        self.is_protected
    }

    fn is_on_track_0(&self) -> bool {
        self.head == 0
    }

    fn step(&mut self, inwards: bool) {
        self.head = if inwards { (self.head + 1).min(3) } else { self.head - 1 };
    }

    fn shows_index(&self, slot: u64) -> bool {
        slot % (TURN as u64) < 10
    }

    fn next_index(&self, slot: u64) -> Option<u64> {
        Some((slot + 1).next_multiple_of(TURN as u64))
    }

    fn next_mark(&self, slot: u64) -> Option<u64> {
        (slot + 1..).take(TURN).find(|&slot| self.has_mark(slot))
    }

    fn read(&self, slot: u64) -> u8 {
        self.tracks[self.head][(slot as usize + TURN - 1) % TURN]
    }

    fn write(&mut self, slot: u64, byte: u8) {
        self.tracks[self.head][(slot as usize + TURN - 1) % TURN] = byte;
    }
}

#[derive(Default)]
struct Bench {
    fdc: Fdc,
    floppy: Floppy,
    /// The cycle of each DRQ of the latest command, and what was read.
    requests: Vec<(u64, u8)>,
}

impl Bench {
    fn set(&mut self, register: Register, value: u8) -> &mut Self {
        self.fdc.write(register, value, &mut self.floppy);
        self
    }

    fn get(&mut self, register: Register) -> u8 {
        self.fdc.read(register, &self.floppy)
    }

    /// Runs a command to its interrupt, and gives its status. A write is given `bytes`, and no more.
    fn run(&mut self, command: u8, bytes: &[u8]) -> u8 {
        let (mut bytes, writes) = (bytes.iter(), matches!(command >> 4, 0xA | 0xB | 0xF));
        self.set(Register::StatusCommand, command).requests.clear();
        loop {
            match (self.fdc.drq(), writes) {
                (true, true) => _ = bytes.next().map(|&byte| self.set(Register::Data, byte)),
                (true, false) => {
                    let request = (self.fdc.now(), self.get(Register::Data));
                    self.requests.push(request);
                }
                _ => {}
            }
            if self.fdc.intrq() {
                return self.get(Register::StatusCommand);
            }
            self.fdc.advance_to(self.fdc.next_event(&self.floppy).unwrap(), &mut self.floppy);
        }
    }

    fn bytes(&self) -> Vec<u8> {
        self.requests.iter().map(|&(_, byte)| byte).collect()
    }
}

#[test]
fn a_seek_takes_its_rate_for_each_track_and_a_restore_finds_track_0() {
    for (rate, cycles) in [6_000, 12_000, 20_000, 30_000].into_iter().enumerate() {
        let bench = &mut Bench::default();
        bench.set(Register::Data, 3).run(0x10 | rate as u8, &[]);
        assert_eq!((bench.fdc.now(), bench.floppy.head), (3 * cycles, 3));
        assert_eq!(bench.set(Register::Track, 40).run(0x08, &[]) & 0xFD, 0x24);
        assert_eq!((bench.get(Register::Track), bench.floppy.head), (0, 0));
    }
}

#[test]
fn a_verify_finds_out_a_wrong_track_register() {
    let bench = &mut Bench::default();
    assert_eq!(bench.run(0x54, &[]) & NOT_FOUND, 0);
    assert_eq!(bench.run(0x24, &[]) & NOT_FOUND, NOT_FOUND);
    assert_eq!((bench.get(Register::Track), bench.floppy.head), (1, 2));
}

#[test]
fn a_sector_comes_a_byte_every_32_cycles_and_ends_after_its_crc() {
    let bench = &mut Bench::default();
    assert_eq!(bench.set(Register::Sector, 2).run(0x80, &[]), 0);
    assert_eq!(bench.bytes(), [2; 128]);
    assert!(bench.requests.array_windows().all(|[a, b]| b.0 - a.0 == 32));
    assert_eq!(bench.fdc.now(), bench.requests[127].0 + 2 * 32);
}

#[test]
fn a_sector_that_is_not_there_is_given_up_at_the_fifth_index_pulse() {
    for (command, sector) in [(0x80, 3), (0x8A, 1)] {
        let bench = &mut Bench::default();
        assert_eq!(bench.set(Register::Sector, sector).run(command, &[]), NOT_FOUND);
        assert_eq!(bench.fdc.now(), 5 * TURN_CYCLES);
    }
}

#[test]
fn several_sectors_end_as_not_found() {
    let bench = &mut Bench::default();
    assert_eq!(bench.set(Register::Sector, 1).run(0x90, &[]), NOT_FOUND);
    assert_eq!(bench.bytes(), [[1; 128], [2; 128]].concat());
}

#[test]
fn a_byte_that_is_not_taken_is_lost_and_a_spoilt_one_is_a_crc_error() {
    let bench = &mut Bench::default();
    bench.set(Register::Sector, 1).set(Register::StatusCommand, 0x80);
    bench.fdc.advance_to(TURN_CYCLES, &mut bench.floppy);
    assert_eq!(bench.get(Register::StatusCommand) & (LOST_DATA | BUSY), LOST_DATA);
    bench.floppy.tracks[0][100] ^= 1;
    assert_eq!(bench.run(0x80, &[]), CRC_ERROR);
}

#[test]
fn what_is_written_reads_back_with_its_mark() {
    let (bench, data) = (&mut Bench::default(), Vec::from_iter(0..128));
    assert_eq!(bench.set(Register::Sector, 1).run(0xA1, &data), 0);
    assert_eq!((bench.run(0x80, &[]), bench.bytes()), (0x20, data));
    assert_eq!(bench.run(0xA0, &[7]), LOST_DATA);
    assert_eq!((bench.run(0x80, &[]), &bench.bytes()[..3]), (0, &[7, 0, 0][..]));
}

#[test]
fn a_late_first_byte_or_a_protected_disk_writes_nothing() {
    let bench = &mut Bench::default();
    for command in [0xA0, 0xF0] {
        assert_eq!(bench.set(Register::Sector, 1).run(command, &[]) & LOST_DATA, LOST_DATA);
    }
    bench.floppy.is_protected = true;
    assert_eq!([0xA0, 0xF0].map(|command| bench.run(command, &[1; TURN])), [0x40; 2]);
    assert_eq!(bench.floppy.tracks, Floppy::default().tracks);
}

#[test]
fn a_track_is_formatted_from_index_to_index() {
    let (bench, sync) = (&mut Bench::default(), [&[0; 12][..], &[0xF5; 3]].concat());
    let id = [&sync[..], &[0xFE, 9, 1, 7, 0, 0xF7], &[0x4E; 22]].concat();
    let track = [&id[..], &sync, &[0xFB], &[0xE5; 128], &[0xF7], &[0x4E; TURN]].concat();
    assert_eq!((bench.run(0xF0, &track), bench.fdc.now()), (0, 2 * TURN_CYCLES));
    assert_eq!((bench.run(0xC0, &[]), &bench.bytes()[..4]), (0, &[9, 1, 7, 0][..]));
    assert_eq!(bench.get(Register::Sector), 9);
    assert_eq!(bench.set(Register::Track, 9).set(Register::Sector, 7).run(0x8A, &[]), 0);
    assert_eq!(bench.bytes(), [0xE5; 128]);
    assert_eq!((bench.run(0xE0, &[]), bench.bytes()), (0, bench.floppy.tracks[0].clone()));
}

#[test]
fn only_a_forced_interrupt_stops_a_command() {
    let bench = &mut Bench::default();
    bench.set(Register::StatusCommand, 0x80).set(Register::StatusCommand, 0x50);
    assert_eq!((bench.get(Register::StatusCommand), bench.floppy.head), (BUSY, 0));
    bench.set(Register::StatusCommand, 0xD0);
    assert!(!bench.fdc.is_busy() && !bench.fdc.intrq());
    assert!(bench.set(Register::StatusCommand, 0xD8).fdc.intrq());
    assert_eq!((bench.run(0xD4, &[]) & 0x02, bench.fdc.now()), (0x02, TURN_CYCLES));
}

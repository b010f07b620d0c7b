//! The whole machine and its deck as a file.
//!
//! | Bytes | Contents |
//! |---|---|
//! | 8 | `ORICSNAP` |
//! | 2 | Format version, little-endian |
//! | rest | One gzip stream: the ROM's SHA-1, then the state as CBOR |
//!
//! The state is the serde form of `Cpu` and `Board`, with their field names. So renaming a stored
//! field, or adding one without a default, needs a new version and a migration. The fixtures in
//! the crate's `tests/fixtures` catch it.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use oric_chips::cpu::Cpu;

use crate::board::Board;
use crate::{Machine, Rom, RomFamily, RomHash};

const MAGIC: &[u8; 8] = b"ORICSNAP";
const VERSION: u16 = 1;
/// Room for a tape of several hours.
const MAX_STATE_BYTES: u64 = 512 << 20;
/// Thousands of years, and far from any overflow.
const MAX_CYCLE: u64 = 1 << 58;

/// Why a snapshot cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SnapshotError {
    /// It is some other kind of file.
    #[error("it is not an Oric snapshot")]
    NotASnapshot,
    /// It is in this format version, which is a later release's.
    #[error(
        "the snapshot is in format {0}, and this release reads up to format {VERSION}: it is damaged, or needs a newer oric"
    )]
    UnknownVersion(u16),
    /// It is cut short, or its checksum or its contents are wrong.
    #[error("the snapshot is damaged")]
    Damaged,
    /// It was taken with the ROM that has this hash, and another was offered.
    #[error("the snapshot needs the ROM that it was taken with: {} (SHA-1 {})", .0.name().unwrap_or("not one of the original ROMs"), .0)]
    WrongRom(RomHash),
}

/// A snapshot that has been read, and lacks only its ROM.
pub struct Snapshot {
    rom: RomHash,
    cpu: Cpu,
    board: Board,
}

impl Machine {
    /// The state of the machine and its deck, with the tape and without the ROM. It goes on from
    /// there cycle for cycle.
    pub fn snapshot(&self) -> Vec<u8> {
        let mut state = self.rom().hash().0.to_vec();
        ciborium::into_writer(&(&self.cpu, &self.board), &mut state)
            .expect("a Vec takes any write");
        let header = [MAGIC.as_slice(), &VERSION.to_le_bytes()].concat();
        let mut file = GzEncoder::new(header, Compression::fast());
        file.write_all(&state).and_then(|()| file.finish()).expect("a Vec takes any write")
    }
}

impl Snapshot {
    /// Whether a file that starts with `bytes` claims to be a snapshot.
    pub fn is_snapshot(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC)
    }

    /// Reads what [`Machine::snapshot`] wrote.
    ///
    /// # Errors
    /// If it is not a whole snapshot in a format that this release knows.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SnapshotError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(SnapshotError::NotASnapshot)?;
        let (version, packed) = rest.split_first_chunk().ok_or(SnapshotError::Damaged)?;
        match u16::from_le_bytes(*version) {
            VERSION => Self::unpack(packed).ok_or(SnapshotError::Damaged),
            other => Err(SnapshotError::UnknownVersion(other)),
        }
    }

    fn unpack(packed: &[u8]) -> Option<Self> {
        let mut state = Vec::new();
        GzDecoder::new(packed).take(MAX_STATE_BYTES).read_to_end(&mut state).ok()?;
        let (rom, state) = state.split_first_chunk()?;
        let (cpu, mut board): (Cpu, Board) = ciborium::from_reader(state).ok()?;
        let cycle = board.cycle;
        let parts_agree = cycle < MAX_CYCLE
            && board.via.now() == cycle
            && board.ula.is_plausible(cycle)
            && board.sound.is_plausible(cycle)
            && board.deck.is_plausible(cycle);
        parts_agree.then(|| {
            board.deck.seat_head();
            Self { rom: RomHash(*rom), cpu, board }
        })
    }

    /// The hash of the ROM that it needs.
    pub fn rom_hash(&self) -> RomHash {
        self.rom
    }

    /// The machine as it was, but not [audible](Machine::set_audible). The free ROM stands for
    /// whichever release of it the snapshot was taken with.
    ///
    /// # Errors
    /// If `rom` is not the one that it was taken with.
    pub fn resume(self, rom: Rom) -> Result<Machine, SnapshotError> {
        let is_free = rom.family() == RomFamily::Free;
        let mut roms = [rom].into_iter().chain(Rom::free_releases().take_while(|_| is_free));
        let rom =
            roms.find(|rom| rom.hash() == self.rom).ok_or(SnapshotError::WrongRom(self.rom))?;
        Ok(Machine::assemble(self.cpu, self.board, rom))
    }
}

//! The whole machine, with its tapes and its disks, as a file.
//!
//! | Bytes | Contents |
//! |---|---|
//! | 8 | `ORICSNAP` |
//! | 2 | Format version, little-endian |
//! | rest | One gzip stream: the ROM's SHA-1, then a [`v2::Machine`] as CBOR |
//!
//! A set alone is packed in the same way, under `ORICREEL`, with no hash: a list of [`v2::Reel`], and
//! then any list of disks.
//!
//! The crate's `tests/fixtures` has a file of each version, with each released free ROM.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use oric_chips::cpu::Cpu;

use crate::board::Board;
use crate::memory::STORED_SIZES;
use crate::stored::{Convert, v1, v2};
use crate::{Machine, Reel, Rom, RomFamily, RomHash, Set};

const MAGIC: &[u8; 8] = b"ORICSNAP";
const VERSION: u16 = 2;
/// The mark of a packed set, and its format's version.
const SET_HEADER: &[u8] = b"ORICREEL\x01\x00";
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
    /// It claims this format version, which only a later release can have written.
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

/// A snapshot that has been read, and may lack its ROM.
pub struct Snapshot {
    rom_hash: RomHash,
    /// The release of the free ROM that it was taken with, if it was.
    free_rom: Option<Rom>,
    /// The hash of the Microdisc's EPROM, if that has yet to be put in.
    missing_eprom: Option<RomHash>,
    cpu: Cpu,
    board: Board,
}

impl Machine {
    /// The state of the machine and its deck, with the tapes and the [loads](Self::loads) so far.
    /// It goes on from there cycle for cycle. Of the ROMs, only the free one is included.
    pub fn snapshot(&self) -> Vec<u8> {
        let rom = self.rom();
        let free_rom = (rom.family() == RomFamily::Free).then(|| rom.bytes().to_vec().into());
        let entry_map = rom.entry_map().map(|map| map.bytes().to_vec().into());
        let board = self.board.clone().convert();
        let stored = v2::Machine { free_rom, entry_map, cpu: self.cpu, board };
        let header = [MAGIC.as_slice(), &VERSION.to_le_bytes()].concat();
        pack(header, &[&rom.hash().0[..], &cbor(&stored)].concat())
    }
}

impl Set {
    /// The set as a file. A TAP takes no more room there than its bytes.
    pub fn pack(&self) -> Vec<u8> {
        let reel = |reel: &Reel| reel.clone().without_signal().convert();
        let reels: Vec<v2::Reel> = self.reels.iter().map(reel).collect();
        pack(SET_HEADER.into(), &[cbor(&reels), cbor(&self.disks)].concat())
    }

    /// Reads what [`Set::pack`] wrote, unless it is damaged or from a later release.
    pub fn unpack(bytes: &[u8]) -> Option<Self> {
        let cbor = &mut &gunzip(bytes.strip_prefix(SET_HEADER)?)?[..];
        let reels: Vec<v2::Reel> = ciborium::from_reader(&mut *cbor).ok()?;
        let disks = if cbor.is_empty() { Vec::new() } else { ciborium::from_reader(cbor).ok()? };
        Some(Self { reels: reels.convert(), disks })
    }
}

fn cbor(value: &impl serde::Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).expect("a Vec takes any write");
    bytes
}

/// `header`, and then `body` as one gzip stream.
fn pack(header: Vec<u8>, body: &[u8]) -> Vec<u8> {
    let mut file = GzEncoder::new(header, Compression::fast());
    file.write_all(body).and_then(|()| file.finish()).expect("a Vec takes any write")
}

fn gunzip(packed: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    GzDecoder::new(packed).take(MAX_STATE_BYTES).read_to_end(&mut bytes).ok().map(|_| bytes)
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
            version @ 1..=VERSION => Self::unpack(version, packed).ok_or(SnapshotError::Damaged),
            other => Err(SnapshotError::UnknownVersion(other)),
        }
    }

    fn unpack(version: u16, packed: &[u8]) -> Option<Self> {
        let state = gunzip(packed)?;
        let (&hash, cbor) = state.split_first_chunk()?;
        let stored = if version == 1 {
            let free_rom = Rom::free_releases().find(|rom| rom.hash().0 == hash);
            v1::migrate(cbor, free_rom.as_ref().map(Rom::bytes))?
        } else {
            ciborium::from_reader(cbor).ok()?
        };
        Self::restore(RomHash(hash), stored)
    }

    /// Refuses values that no running machine can have, since they could make one panic or hang.
    fn restore(rom_hash: RomHash, stored: v2::Machine) -> Option<Self> {
        let map = stored.entry_map.as_ref().map(|map| map.as_slice());
        let free_rom = match stored.free_rom {
            Some(image) => {
                Some(Rom::free_release(&image, map).filter(|rom| rom.hash() == rom_hash)?)
            }
            None => None,
        };
        if !STORED_SIZES.contains(&stored.board.memory.len()) {
            return None;
        }
        let (mut missing_eprom, mut free_eprom) = (None, None);
        match &stored.board.microdisc {
            Some(v2::Microdisc { free_eprom: Some(image), .. }) => {
                free_eprom = Some(Rom::free_eprom_release(image)?);
            }
            other => missing_eprom = other.as_ref().map(|it| RomHash(it.eprom_hash)),
        }
        let mut board: Board = stored.board.convert();
        board.microdisc.iter_mut().zip(free_eprom).for_each(|(it, eprom)| it.eprom = eprom);
        let cycle = board.cycle;
        let parts_agree = cycle < MAX_CYCLE
            && board.via.now() == cycle
            && board.ula.is_plausible(cycle)
            && board.sound.is_plausible(cycle)
            && board.deck.is_plausible(cycle)
            && board.microdisc.iter().all(|microdisc| microdisc.is_plausible(cycle))
            && board.probe.loads.is_plausible();
        parts_agree.then(|| {
            board.deck.seek_head();
            Self { rom_hash, free_rom, missing_eprom, cpu: stored.cpu, board }
        })
    }

    /// The hash of the ROM to [resume](Self::resume) it with. For a snapshot that was taken with
    /// any release of a free ROM, that is today's for the same BASIC.
    pub fn rom_hash(&self) -> RomHash {
        self.free_rom.clone().map_or(self.rom_hash, |rom| rom.latest().hash())
    }

    /// Gives its Microdisc `eprom`, if it was taken with that original.
    #[must_use]
    pub fn with_eprom(mut self, eprom: &Rom) -> Self {
        if self.missing_eprom.take_if(|hash| *hash == eprom.hash()).is_some() {
            self.board.microdisc.iter_mut().for_each(|it| it.eprom = eprom.clone());
        }
        self
    }

    /// The machine as it was, but not [audible](Machine::set_audible). Given the free ROM, it goes
    /// on with the release of that ROM which it was taken with.
    ///
    /// # Errors
    /// If `rom` is not the one that it was taken with, or it lacks [its EPROM](Self::with_eprom).
    pub fn resume(self, rom: Rom) -> Result<Machine, SnapshotError> {
        let rom = self.free_rom.filter(|_| rom.family() == RomFamily::Free).unwrap_or(rom);
        let missing = (rom.hash() != self.rom_hash).then_some(self.rom_hash).or(self.missing_eprom);
        if let Some(hash) = missing {
            return Err(SnapshotError::WrongRom(hash));
        }
        Ok(Machine::assemble(self.cpu, self.board, rom))
    }
}

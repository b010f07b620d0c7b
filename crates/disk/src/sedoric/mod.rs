//! Sedoric's file system, which Stratsed uses too.
//!
//! | Sector | Holds |
//! |---|---|
//! | Track 20, 1 | The disk's name, and the commands that are run at boot |
//! | 20, 2 and 3 | The counts of files and of free sectors, and a bit for each sector that is free |
//! | 20, 4, and on by its link | The directory: 15 entries, each with a name and its first descriptor |
//! | A descriptor | A link to the next, in the first a header, and the file's sectors in order |

mod file;
mod read;
mod write;

pub use file::{Block, File, Kind, Name};
pub use read::{files, volume_name};
pub use write::{USUAL_CYLINDERS, add, data_disk, free_sector_count};

use crate::{Disk, Place};

const SECTOR_BYTES: usize = 256;
const SYSTEM_TRACK: u8 = 20;
const LABEL: Link = [SYSTEM_TRACK, 1];
const BITMAPS: [Link; 2] = [[SYSTEM_TRACK, 2], [SYSTEM_TRACK, 3]];
const DIRECTORY: Link = [SYSTEM_TRACK, 4];
/// The bitmap and the directory each keep this many bytes at the start of a sector for themselves.
const PREAMBLE: usize = 16;
const ENTRY_BYTES: usize = 16;
const NAME_IN_LABEL: std::ops::Range<usize> = 9..30;
/// The third byte of a descriptor that has a header, and the first of the bitmap.
const HEADER_MARK: u8 = 0xFF;
const HEADER_BYTES: usize = 12;
const SECOND_SIDE: u8 = 0x80;
/// In an entry's last byte.
const IN_USE: u8 = 0x40;
const PROTECTED: u8 = 0x80;

/// A track, with bit 7 for the second side, and a sector. Sector 0 ends a chain.
type Link = [u8; 2];
type Bytes = [u8; SECTOR_BYTES];

/// Why files cannot be read or added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The disk has another file system, or none.
    #[error(
        "it has no Sedoric directory. Many games read their disk by position, and have no files"
    )]
    NotSedoric,
    /// A link leads to this track and sector, which the disk lacks or the chain has had before.
    #[error("a link to track {0}, sector {1} is wrong")]
    WrongLink(u8, u8),
    /// A descriptor lists fewer sectors than its header needs, or has no header.
    #[error("its descriptor is damaged")]
    WrongDescriptor,
    /// There are not enough free sectors for the file with this name.
    #[error("the disk is too full for {0}")]
    Full(Name),
    /// The disk has a file with this name.
    #[error("{0} is on the disk already")]
    Taken(Name),
    /// A tape's file holds an array, which Sedoric stores in another way.
    #[error("it is an array, which only RECALL can read")]
    Array,
    /// A tape's file has fewer bytes than its header says.
    #[error("it is cut short")]
    CutShort,
}

fn place_of([track, _]: Link) -> Place {
    Place { side: u8::from(track & SECOND_SIDE != 0), cylinder: track & !SECOND_SIDE }
}

fn sector(disk: &Disk, link: Link) -> Result<&Bytes, Error> {
    let bytes = disk.sector(place_of(link), link[1]).and_then(|bytes| bytes.try_into().ok());
    bytes.ok_or(Error::WrongLink(link[0], link[1]))
}

fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

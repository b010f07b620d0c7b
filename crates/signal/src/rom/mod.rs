//! The ROM's format: its description, its bytes as a TAP, an encoder and a plain decoder.

pub mod encode;
pub mod format;
pub mod readable;
pub mod readers;
mod scan;
mod tap;

pub use self::format::Speed;
pub(crate) use self::scan::opening_leader_end;
pub use self::scan::{Decoded, FoundFile, byte_times, decode, first_speed, has_bytes, scan};
pub use self::tap::{
    ArrayShape, FileKind, Header, Label, Listing, ListingError, ListingLine, Note, Tap, TapFile,
    Tokenised,
};

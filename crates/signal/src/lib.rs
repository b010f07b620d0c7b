//! Oric cassettes as signals.
//!
//! A [`Signal`] is a level that flips at known times. A [`Tap`] is the bytes that a signal stands
//! for. [`Tap::encode`] and [`decode`] go from one to the other.
//!
//! ```
//! use oric_signal::{Speed, Tap, TapFile};
//!
//! let tap = Tap::from(TapFile::code("DOTS", 0xA000, [0x55; 40]));
//! assert_eq!(oric_signal::decode(&tap.encode(Speed::Fast)).tap, tap);
//! ```

pub mod biquad;
mod circuit;
mod comparator;
mod data;
mod edges;
mod encoding;
mod render;
mod rom;
mod save;
pub mod text;
mod time;
mod turbo;

pub use self::circuit::{Circuit, InputStage};
pub use self::comparator::Comparator;
pub use self::edges::{Cursor, Edge, Signal, SignalBuilder};
pub use self::encoding::Encoding;
pub use self::render::{DEFAULT_SAMPLE_RATE, Samples};
pub use self::rom::format::{LONG_HALF, SHORT_HALF, parity_bit};
pub use self::rom::{
    ArrayShape, Decoded, FileKind, FoundFile, Header, Label, Listing, ListingError, ListingLine,
    Note, Speed, Tap, TapFile, Tokenised, byte_times, decode, encode, first_speed, format,
    has_bytes, readable, readers, scan,
};
pub use self::save::Save;
pub use self::time::TapeTime;
pub use self::turbo::{StandsFor, TurboFile, TurboPair, listed_files};

//! Oric cassettes as signals.
//!
//! A [`Tape`] is a file of any format. Played, it is a [`Signal`]: a level that flips at known
//! times. A [`Tap`] is the bytes that a signal stands for.
//!
//! ```
//! use oric_tape::{Playback, Tap, TapFile, Tape};
//!
//! let file = TapFile::code("DOTS", 0xA000, [0x55; 40]);
//! let signal = Tape::from(Tap::from(file.clone())).signal(&Playback::default())?;
//! assert_eq!(oric_tape::scan(&signal)[0].file, file);
//! # Ok::<(), oric_tape::Error>(())
//! ```

mod audio;
mod biquad;
mod circuit;
mod comparator;
mod contents;
mod convert;
mod encode;
mod error;
mod foreign;
mod formats;
pub mod limits;
mod open;
pub mod output;
mod render;
mod rescue;
mod scan;
mod signal;
mod source;
mod tap;
mod tape;
mod text;
mod time;
mod turbo;
mod wear;

pub use audio::{Audio, AudioReader, MonoReader};
pub use circuit::Circuit;
pub use contents::{Contents, ListedFile};
pub use convert::{Conversion, Converted};
pub use encode::{Encoding, Speed};
pub use error::{Cause, Error};
pub use foreign::{Block, Computer, ForeignFile, Scheme};
pub use formats::{DEFAULT_SAMPLE_RATE, Format, write_wav};
pub use render::Samples;
pub use rescue::{Confidence, Rescue, RescuedFile};
pub use scan::{Decoded, FoundFile, decode, first_speed, scan};
pub use signal::{Cursor, Edge, Signal, SignalBuilder};
pub use tap::{FileKind, Header, Note, Tap, TapFile};
pub use tape::{Input, Playback, Tape};
pub use time::TapeTime;
pub use turbo::TurboFile;
pub use wear::{Wear, Worn};

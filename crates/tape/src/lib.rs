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
//!
//! This crate knows the file formats, other machines' tapes and wear. It re-exports what a program
//! needs of `oric-signal` and `oric-rescue`. Its default feature `files` lets it open
//! paths. What it writes goes to a [`Sink`], such as an `oric::tape::output::Output`.

mod container;
mod foreign;
mod tape;
mod wear;

pub use oric_rescue::{Confidence, DoubtfulByte, HeaderlessBody, Rescue, RescuedFile};
pub use oric_signal::{
    ArrayShape, Circuit, Cursor, DEFAULT_SAMPLE_RATE, Decoded, Edge, Encoding, FileKind, FoundFile,
    Header, LONG_HALF, Label, Listing, ListingError, ListingLine, Note, SHORT_HALF, Samples, Save,
    Signal, SignalBuilder, Speed, Tap, TapFile, TapeTime, Tokenised, TurboFile, byte_times, decode,
    first_speed, listed_files, parity_bit, scan, text,
};

pub use self::container::{
    Audio, AudioReader, Cause, Channel, Computer, Error, Format, Gap, MonoReader, SOUND_CHIP_TAG,
    Sink, Source, ZipMember, fits_wav, limits, write_signal_wav, write_sound_chip_wav, write_wav,
};
pub use self::foreign::{Block, ForeignFile, Scheme};
pub use self::tape::{
    Contents, Conversion, Converted, Doubts, Edit, Input, ListedFile, OtherSignal, Playback,
    Restored, TAPE_EXTENSIONS, Tape, Transcript, content_hash, is_named_like_a_tape, live, sha256,
};
pub use self::wear::{Wear, Worn};

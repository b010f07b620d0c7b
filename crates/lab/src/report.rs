//! What the lab has found. `docs/verify.md` documents these types as JSON.

use std::ops::Range;

use oric_tape::Tape;
use serde::Serialize;

use crate::diagnosis::Curves;
use crate::{Finding, Load, Margins, Verdict};

/// The result for one tape. It displays as a summary for a terminal. Times are seconds of tape.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The tape's name.
    pub tape: String,
    /// Its length.
    pub seconds: f64,
    /// Its sample rate, if it is a recording.
    pub sample_rate: Option<u32>,
    /// Its files, and any that were expected and not found. There is always one.
    pub files: Vec<FileReport>,
    /// The stretches that sound like data and are in no file, unless files were expected.
    pub unverified: Vec<Range<f64>>,
    /// If they were asked for, the margins on each ROM in each polarity.
    pub margins: Vec<Margins>,
    #[serde(skip)]
    pub(crate) source: Tape,
}

impl Report {
    /// Whether every ROM loaded every file right, and nothing is left unverified.
    pub fn is_right(&self) -> bool {
        self.files.iter().all(FileReport::is_right) && self.unverified.is_empty()
    }
}

/// The result for one file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FileReport {
    /// Its name in printable ASCII, with `\xNN` for any other byte, if its header could be read.
    pub name: Option<String>,
    /// Where it should load.
    pub address: Option<u16>,
    /// How long its body should be.
    pub length: Option<usize>,
    /// Its format.
    pub format: Format,
    /// Where it is on the tape, from its leader to its last byte, if it was found.
    pub position: Option<Range<f64>>,
    /// What the loaded bytes were checked against.
    pub checked_against: Reference,
    /// What each ROM made of it.
    pub loads: Vec<Load>,
    /// What is wrong with its signal, whether or not it loaded.
    pub findings: Vec<Finding>,
    #[serde(skip)]
    pub(crate) curves: Curves,
}

impl FileReport {
    /// Whether every ROM loaded it right.
    pub fn is_right(&self) -> bool {
        self.loads.iter().all(|load| load.verdict == Verdict::Loaded)
    }
}

/// The format of a file on tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Format {
    /// The ROM's usual one, in any timing.
    Fast,
    /// The ROM's `,S`.
    Slow,
    /// A turbo loader and its blocks.
    Turbo,
}

/// Where the right bytes come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reference {
    /// The expected TAP, or the tape itself if that is a TAP.
    Tap,
    /// The rescue decoder, and parity for the bytes that it doubts.
    Decoder,
    /// Nowhere: there is only parity.
    Parity,
}

//! The formats that tapes are written in.

use std::path::Path;

use super::{Cause, Error};

/// A format that tapes are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Bytes, with no timing.
    Tap,
    /// 16-bit mono sound.
    Wav,
    /// Oricutron's list of half-waves.
    Ort,
    /// A "compressed square wave", version 2.
    Csw,
}

impl Format {
    /// The format that the extension of `path` names, in either case.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("tap") => Ok(Self::Tap),
            Some("wav") => Ok(Self::Wav),
            Some("ort") => Ok(Self::Ort),
            Some("csw") => Ok(Self::Csw),
            _ => {
                let cause = "a tape is written as .tap, .wav, .ort or .csw".into();
                Err(Error::new(path.display(), Cause::Unsupported(cause)))
            }
        }
    }
}

//! The file formats that hold a signal.

pub(crate) mod c64;
pub(crate) mod csw;
pub(crate) mod ort;
mod pulses;
pub(crate) mod tzx;
mod wav;
pub(crate) mod zip;

use std::io::Write;
use std::path::Path;

pub(crate) use wav::LEVEL;
pub use wav::write_wav;

use crate::output::{Existing, Output};
use crate::{Cause, Decoded, Error, Signal, limits};

/// The sample rate to write when there is no reason for another.
pub const DEFAULT_SAMPLE_RATE: u32 = 44_100;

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

impl Signal {
    /// Writes the signal in the format that the extension of `path` names.
    ///
    /// A TAP must be decoded, and what came of that is returned: see [`Decoded::left_out`].
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        existing: Existing,
    ) -> Result<Option<Decoded>, Error> {
        self.save_to(Output::create(path, existing)?, DEFAULT_SAMPLE_RATE)
    }

    /// As [`Signal::save`], into an output that is open already, and at any sample rate.
    pub fn save_to(&self, output: Output, sample_rate: u32) -> Result<Option<Decoded>, Error> {
        limits::check_sample_rate(sample_rate)
            .map_err(|cause| Error::new(output.path().display(), cause))?;
        match Format::of_path(output.path())? {
            Format::Tap => {
                let decoded = crate::decode(self);
                output.fill(|file| file.write_all(&decoded.tap.to_bytes()))?;
                return Ok(Some(decoded));
            }
            Format::Wav => {
                let samples = self.samples(sample_rate).map(|sample| sample * LEVEL);
                write_wav(output, sample_rate, 1, samples)?;
            }
            Format::Ort => output.fill(|file| ort::write(self, file))?,
            Format::Csw => output.fill(|file| csw::write(self, sample_rate, file))?,
        }
        Ok(None)
    }
}

//! Writing a signal to a file.

use std::io::Write;
use std::path::Path;

use crate::container::output::{Existing, Output};
use crate::container::{Error, Format, csw, limits, ort};
use crate::rom::{Decoded, decode};
use crate::signal::{DEFAULT_SAMPLE_RATE, Signal};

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
                let decoded = decode(self);
                output.fill(|file| file.write_all(&decoded.tap.to_bytes()))?;
                return Ok(Some(decoded));
            }
            Format::Wav => output.fill(|file| self.write_wav(sample_rate, file))?,
            Format::Ort => output.fill(|file| ort::write(self, file))?,
            Format::Csw => output.fill(|file| csw::write(self, sample_rate, file))?,
        }
        Ok(None)
    }
}

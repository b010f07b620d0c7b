//! Writing WAV.

use std::io;

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::Error;
use crate::output::Output;

/// A signal's level, which leaves room for the overshoot of a player's resampling.
pub(crate) const LEVEL: f32 = 0.75;
/// A WAV's lengths are 32 bits, and count its header too.
const MOST_SAMPLES: usize = (u32::MAX as usize - 1024) / size_of::<i16>();
const BLOCK_SAMPLES: usize = 1 << 15;

/// Writes frame after frame of `samples`, with full scale at 1, as a 16-bit WAV.
pub fn write_wav(
    output: Output,
    sample_rate: u32,
    channels: u16,
    samples: impl IntoIterator<Item = f32>,
) -> Result<(), Error> {
    let spec =
        WavSpec { channels, sample_rate, bits_per_sample: 16, sample_format: SampleFormat::Int };
    output.fill(|file| {
        write(file, spec, samples.into_iter()).map_err(|error| match error {
            hound::Error::IoError(error) => error,
            other => io::Error::other(other),
        })
    })
}

fn write(
    file: &mut Output,
    spec: WavSpec,
    mut samples: impl Iterator<Item = f32>,
) -> hound::Result<()> {
    let mut writer = WavWriter::new(file, spec)?;
    let mut block = Vec::with_capacity(BLOCK_SAMPLES);
    loop {
        block.clear();
        block.extend(samples.by_ref().take(BLOCK_SAMPLES));
        if block.is_empty() {
            return writer.finalize();
        }
        if writer.len() as usize + block.len() + samples.size_hint().0 > MOST_SAMPLES {
            return Err(io::Error::other("a WAV cannot hold over 4 GiB; lower the rate").into());
        }
        let mut part = writer.get_i16_writer(block.len() as u32);
        block.iter().for_each(|sample| part.write_sample((sample * 32768.0) as i16));
        part.flush()?;
    }
}

//! Choosing the channel that holds the tape.

use super::AudioReader;
use crate::Error;

/// How long a channel's strength is remembered.
const MEMORY_SECONDS: f32 = 0.1;
/// Another channel takes over only with this many times the power, so twins do not take turns.
const TAKEOVER: f32 = 2.0;

/// One pass through the strongest channel of a recording.
///
/// Channels are never added, since they may be in opposite phase or a little apart in time.
pub struct MonoReader {
    reader: AudioReader,
    power: Vec<f32>,
    chosen: usize,
    block: Vec<f32>,
}

impl MonoReader {
    pub(super) fn new(reader: AudioReader) -> Self {
        let power = vec![0.0; reader.audio.channels];
        Self { reader, power, chosen: 0, block: Vec::new() }
    }

    /// The next few samples, or nothing at the end.
    pub fn next_block(&mut self) -> Result<Option<&[f32]>, Error> {
        let (channels, rate) = (self.power.len(), self.reader.audio.sample_rate as f32);
        let Some(frames) = self.reader.next_block()? else { return Ok(None) };
        if channels == 1 {
            return Ok(Some(frames));
        }
        let kept = (-((frames.len() / channels) as f32) / (rate * MEMORY_SECONDS)).exp();
        for (channel, power) in self.power.iter_mut().enumerate() {
            *power = *power * kept + variation(&frames[channel..], channels);
        }
        for channel in 0..channels {
            if self.power[channel] > TAKEOVER * self.power[self.chosen] {
                self.chosen = channel;
            }
        }
        self.block.clear();
        self.block.extend(frames.chunks_exact(channels).map(|frame| frame[self.chosen]));
        Ok(Some(&self.block))
    }
}

/// The energy of the changes in one channel, which leaves out an offset and most of any hum.
fn variation(samples: &[f32], channels: usize) -> f32 {
    /// A sample of the samples will do, and those that are this far apart differ more for a
    /// tape's tones than for hiss.
    const STRIDE: usize = 7;
    let picked = samples.iter().step_by(channels * STRIDE);
    picked.clone().zip(picked.skip(1)).map(|(before, after)| (after - before).powi(2)).sum()
}

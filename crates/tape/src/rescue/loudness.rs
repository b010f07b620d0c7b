//! How loud a recording is along its length, which tells print-through from the real thing.

use std::ops::Range;

/// Seconds in each measurement.
const SLICE: f64 = 0.05;
/// Print-through lies within a turn of the reel of its source: at most so many seconds.
const REEL_TURN: f64 = 4.0;
/// Print-through has less than this share of its source's power.
const FAINT: f32 = 0.06;

#[derive(Default)]
pub(super) struct Loudness {
    slice_len: usize,
    energies: Vec<f32>,
    samples: usize,
}

impl Loudness {
    pub(super) fn new(rate: f64) -> Self {
        Self { slice_len: (rate * SLICE).round() as usize, ..Self::default() }
    }

    pub(super) fn add(&mut self, mut samples: &[f32]) {
        while !samples.is_empty() {
            let (slice, filled) = (self.samples / self.slice_len, self.samples % self.slice_len);
            let (part, rest) = samples.split_at(samples.len().min(self.slice_len - filled));
            self.energies.resize(slice + 1, 0.0);
            self.energies[slice] += part.iter().map(|x| x * x).sum::<f32>();
            self.samples += part.len();
            samples = rest;
        }
    }

    /// Whether a stretch is near enough to `source`, and faint enough, to be its print-through.
    pub(super) fn is_echo(&self, stretch: &Range<f64>, source: &Range<f64>) -> bool {
        stretch.start > source.start - REEL_TURN
            && stretch.end < source.end + REEL_TURN
            && self.median(stretch) < FAINT * self.median(source)
    }

    fn median(&self, seconds: &Range<f64>) -> f32 {
        let [first, last] = [seconds.start, seconds.end].map(|time| (time / SLICE) as usize);
        let mut energies: Vec<f32> =
            self.energies.iter().take(last + 1).skip(first).copied().collect();
        let middle = energies.len() / 2;
        if energies.is_empty() {
            return 0.0;
        }
        *energies.select_nth_unstable_by(middle, f32::total_cmp).1
    }
}

//! The front end: a window that slides along one channel, at a rate just high enough to work at.

use std::ops::Range;

use crate::biquad::{Biquad, cascade, cubic};
use crate::rescue::loudness::Loudness;

/// Samples are averaged or repeated to reach between one and two times this rate.
const LEAST_RATE: u32 = 20_000;
/// Hum, rumble and offset lie below this many hertz, and next to nothing of the signal does.
const RUMBLE: f64 = 400.0;
/// Seconds that are kept behind the latest request, so that the search can go back.
const MEMORY: f64 = 4.0;
/// Hiss above this share of the chip rate is removed before the signal is sampled twice a chip.
const BANDWIDTH: f64 = 0.7;

/// One channel of a recording, read from start to end.
pub(in crate::rescue) struct Reel<'a> {
    blocks: &'a mut dyn Iterator<Item = Vec<f32>>,
    rate: f64,
    averaged: usize,
    repeated: usize,
    high_pass: Biquad,
    /// Input that does not yet make a whole sample.
    pending: Vec<f32>,
    window: Vec<f32>,
    /// The number of the window's first sample.
    first: usize,
    loudness: Loudness,
}

impl<'a> Reel<'a> {
    pub(in crate::rescue) fn new(rate: u32, blocks: &'a mut dyn Iterator<Item = Vec<f32>>) -> Self {
        let averaged = (rate / LEAST_RATE).max(1);
        let repeated = LEAST_RATE.div_ceil(rate.max(1));
        let rate = f64::from(rate * repeated) / f64::from(averaged);
        Self {
            blocks,
            rate,
            averaged: averaged as usize,
            repeated: repeated as usize,
            high_pass: Biquad::high_pass(RUMBLE / rate),
            pending: Vec::new(),
            window: Vec::new(),
            first: 0,
            loudness: Loudness::new(rate),
        }
    }

    /// Samples a second.
    pub(super) fn rate(&self) -> f64 {
        self.rate
    }

    /// The samples between two times, or as many of them as there are.
    pub(super) fn excerpt(&mut self, seconds: Range<f64>) -> Excerpt {
        let [from, to] = [seconds.start, seconds.end].map(|time| (time * self.rate) as usize);
        let needed = from.saturating_sub((MEMORY * self.rate) as usize);
        while self.first + self.window.len() < to
            && let Some(block) = self.blocks.next()
        {
            self.take_in(&block, needed);
        }
        let [from, to] = [from, to].map(|at| at.saturating_sub(self.first).min(self.window.len()));
        Excerpt {
            samples: self.window[from..to.max(from)].to_vec(),
            start: (self.first + from) as f64 / self.rate,
            rate: self.rate,
        }
    }

    /// Reads whatever is left, and says how loud the channel was along its length.
    pub(in crate::rescue) fn finish(mut self) -> Loudness {
        while let Some(block) = self.blocks.next() {
            self.take_in(&block, usize::MAX);
        }
        self.loudness
    }

    /// Adds a block to the window, and lets go of samples before the number `needed`.
    fn take_in(&mut self, block: &[f32], needed: usize) {
        let stale = needed.saturating_sub(self.first).min(self.window.len());
        if 2 * stale >= self.window.len() {
            self.window.drain(..stale);
            self.first += stale;
        }
        self.pending.extend_from_slice(block);
        let groups = self.pending.chunks_exact(self.averaged);
        let count = groups.len();
        let (old, mut high_pass) = (self.window.len(), self.high_pass);
        let means = groups.map(|group| group.iter().sum::<f32>() / self.averaged as f32);
        if self.repeated == 1 {
            self.window.extend(means.map(|sample| high_pass.next(sample)));
        } else {
            let held = means.flat_map(|sample| std::iter::repeat_n(sample, self.repeated));
            self.window.extend(held.map(|sample| high_pass.next(sample)));
        }
        self.high_pass = high_pass;
        self.loudness.add(&self.window[old..]);
        self.pending.drain(..count * self.averaged);
    }
}

/// A short piece of a reel. Places in it are counted in samples, and may lie between them.
pub(super) struct Excerpt {
    pub samples: Vec<f32>,
    /// The tape time of the first sample, in seconds.
    start: f64,
    pub rate: f64,
}

impl Excerpt {
    pub(super) fn time_of(&self, place: f32) -> f64 {
        self.start + f64::from(place) / self.rate
    }

    pub(super) fn place_of(&self, time: f64) -> f32 {
        ((time - self.start) * self.rate) as f32
    }

    /// Whether the reel ran out before this time.
    pub(super) fn ends_before(&self, time: f64) -> bool {
        self.place_of(time) > self.samples.len() as f32 + 2.0
    }

    pub(super) fn power(&self) -> f32 {
        self.samples.iter().map(|x| x * x).sum::<f32>() / self.samples.len().max(1) as f32
    }

    /// The part of the spectrum that a signal with chips of `period` samples occupies.
    pub(super) fn in_band(&self, period: f32) -> Self {
        let mut filter = Biquad::steep_low_pass(BANDWIDTH / f64::from(period));
        self.with(self.samples.iter().map(|&x| cascade(&mut filter, x)).collect())
    }

    /// The result of a filter whose taps lie `spacing` samples apart.
    pub(super) fn filtered(&self, taps: &[f32], spacing: f32) -> Self {
        // Each tap is spread over the four samples around it, and all are late by one sample.
        let mut spread = vec![0.0; (taps.len() as f32 * spacing) as usize + 4];
        for (index, tap) in taps.iter().enumerate() {
            let delay = index as f32 * spacing;
            let targets = spread[delay as usize..].iter_mut();
            targets.zip(cubic(delay.fract())).for_each(|(sum, weight)| *sum += tap * weight);
        }
        let mut output = vec![0.0; self.samples.len() + 1];
        for (delay, &weight) in spread.iter().enumerate() {
            let pairs = output.iter_mut().skip(delay).zip(&self.samples);
            pairs.for_each(|(sum, sample)| *sum += weight * sample);
        }
        output.remove(0);
        self.with(output)
    }

    fn with(&self, samples: Vec<f32>) -> Self {
        Self { samples, ..*self }
    }

    /// The level at a place, which is nothing beyond the ends.
    #[inline]
    pub(super) fn at(&self, place: f32) -> f32 {
        let whole = place as usize;
        let Some(near) = self.samples.get(whole.wrapping_sub(1)..whole + 3) else { return 0.0 };
        let weights = cubic(place - whole as f32);
        (near[0] * weights[0] + near[1] * weights[1])
            + (near[2] * weights[2] + near[3] * weights[3])
    }
}

//! Random numbers that a seed fixes for good, which no library's generator promises.

use std::f64::consts::TAU;

/// What numbers are drawn for. Each has its own, so that adding one fault does not move another.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Transport,
    Dropouts,
    Hiss,
}

/// The SplitMix64 generator.
pub(super) struct Random(u64);

impl Random {
    pub(super) fn new(seed: u64, purpose: Purpose) -> Self {
        Self(Self(Self(seed).bits() ^ purpose as u64).bits())
    }

    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// Above 0, and up to 1.
    pub(super) fn uniform(&mut self) -> f64 {
        ((self.bits() >> 11) + 1) as f64 / (1_u64 << 53) as f64
    }

    /// Gaussian, with a standard deviation of 1.
    pub(super) fn normal(&mut self) -> f32 {
        let radius = (-2.0 * (self.uniform() as f32).ln()).sqrt();
        radius * ((TAU * self.uniform()) as f32).cos()
    }
}

//! The machine's time.

use std::ops::{Add, Sub};

/// The CPU's clock rate.
pub(crate) const CYCLES_PER_SECOND: u64 = 1_000_000;

/// A number of CPU cycles, each one microsecond: a length of time, or a time since power-on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cycles(pub u64);

impl Cycles {
    /// So many emulated seconds.
    pub const fn from_secs(seconds: u64) -> Self {
        Self(seconds.saturating_mul(CYCLES_PER_SECOND))
    }

    /// The nearest number of cycles to `seconds`. Anything negative is zero.
    pub fn from_secs_f64(seconds: f64) -> Self {
        Self((seconds * CYCLES_PER_SECOND as f64).round() as u64)
    }

    /// This time in emulated seconds.
    pub fn as_secs_f64(self) -> f64 {
        self.0 as f64 / CYCLES_PER_SECOND as f64
    }
}

impl Add for Cycles {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// Stops at zero.
impl Sub for Cycles {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

//! The counters behind tone, noise and envelope, advanced by arithmetic.

use serde::{Deserialize, Serialize};

/// Counts up, and gives a pulse on reaching its period. So a period that is lowered below the
/// count gives a pulse at the next tick, and one that is raised lengthens the wave under way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Divider {
    count: u32,
}

impl Divider {
    #[inline]
    pub(super) fn ticks_to_pulse(self, period: u32) -> u64 {
        period.saturating_sub(self.count).max(1).into()
    }

    /// Returns the number of pulses.
    #[inline]
    pub(super) fn advance(&mut self, ticks: u64, period: u32) -> u64 {
        let Some(after_first) = ticks.checked_sub(self.ticks_to_pulse(period)) else {
            self.count += ticks as u32;
            return 0;
        };
        let period = u64::from(period);
        let (later_ones, count) = if after_first < period {
            (0, after_first)
        } else {
            (after_first / period, after_first % period)
        };
        self.count = count as u32;
        1 + later_ones
    }
}

/// A 17-bit shift register, fed by bits 0 and 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Noise(u32);

impl Default for Noise {
    fn default() -> Self {
        Self(1)
    }
}

impl Noise {
    const BITS: u64 = 17;
    const TAP: u64 = 3;
    const SEQUENCE_LENGTH: u64 = (1 << Self::BITS) - 1;

    #[inline]
    pub(super) fn is_high(self) -> bool {
        self.0 & 1 != 0
    }

    /// Shifts as many places at once as a new bit takes to reach the tap.
    #[inline]
    pub(super) fn advance(&mut self, shifts: u64) {
        const STRIDE: u64 = Noise::BITS - Noise::TAP;
        if shifts <= STRIDE {
            return self.shift(shifts);
        }
        let shifts = shifts % Self::SEQUENCE_LENGTH;
        (0..shifts / STRIDE).for_each(|_| self.shift(STRIDE));
        self.shift(shifts % STRIDE);
    }

    #[inline(always)]
    fn shift(&mut self, places: u64) {
        let fed_back = (self.0 ^ self.0 >> Self::TAP) & ((1 << places) - 1);
        self.0 = self.0 >> places | fed_back << (Self::BITS - places);
    }
}

const HOLD: u8 = 0x01;
const ALTERNATE: u8 = 0x02;
const ATTACK: u8 = 0x04;
const CONTINUE: u8 = 0x08;
const RAMP: u8 = 16;

/// Steps since the shape was written. The first ramp comes once; the next two repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Envelope {
    step: u8,
}

impl Envelope {
    #[inline]
    pub(super) fn advance(&mut self, steps: u64) {
        let (step, ramp) = (u64::from(self.step) + steps, u64::from(RAMP));
        self.step = if step < ramp { step } else { ramp + (step - ramp) % (2 * ramp) } as u8;
    }

    #[inline]
    pub(super) fn is_holding(self, shape: u8) -> bool {
        self.step >= RAMP && (shape & CONTINUE == 0 || shape & HOLD != 0)
    }

    #[inline]
    pub(super) fn amplitude(self, shape: u8) -> u8 {
        let (attack, alternate) = (shape & ATTACK != 0, shape & ALTERNATE != 0);
        if self.is_holding(shape) {
            return if shape & CONTINUE != 0 && attack != alternate { RAMP - 1 } else { 0 };
        }
        let reversed = alternate && self.step / RAMP == 1;
        if attack != reversed { self.step % RAMP } else { RAMP - 1 - self.step % RAMP }
    }
}

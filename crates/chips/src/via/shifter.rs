//! The shift register. Data goes out on the clock's fall and comes in on its rise.

use serde::{Deserialize, Serialize};

use super::register::acr::SHIFT_MODE;

/// Shifts in on CB1, but never counts or sets the flag.
const DISABLED: u8 = 0;
/// Shifts out on timer 2 without end, and never sets the flag.
const FREE_RUNNING: u8 = 4;

#[inline]
fn mode(acr: u8) -> u8 {
    (acr & SHIFT_MODE) >> 2
}

#[inline]
fn shifts_out(acr: u8) -> bool {
    mode(acr) >= FREE_RUNNING
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Timer2,
    System,
    Cb1,
}

impl Clock {
    #[inline]
    pub(super) fn of(acr: u8) -> Self {
        match mode(acr) {
            1 | 4 | 5 => Self::Timer2,
            2 | 6 => Self::System,
            _ => Self::Cb1,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Shifter {
    pub(super) value: u8,
    bits_left: u8,
    clock_is_low: bool,
    data_is_low: bool,
}

impl Shifter {
    pub(super) fn start(&mut self) {
        self.bits_left = 8;
    }

    #[inline]
    pub(super) fn needs_every_cycle(&self, acr: u8) -> bool {
        mode(acr) != DISABLED
            && match Clock::of(acr) {
                Clock::Timer2 => true,
                Clock::System => self.bits_left > 0,
                Clock::Cb1 => false,
            }
    }

    pub(super) fn clock_output(&self, acr: u8) -> bool {
        Clock::of(acr) == Clock::Cb1 || !self.clock_is_low
    }

    #[inline]
    pub(super) fn data_output(&self, acr: u8) -> Option<bool> {
        shifts_out(acr).then_some(!self.data_is_low)
    }

    /// Inverts the chip's own clock if there is anything to shift. Returns whether the flag sets.
    pub(super) fn half_step(&mut self, acr: u8, cb2: bool) -> bool {
        if self.bits_left == 0 && mode(acr) != FREE_RUNNING {
            return false;
        }
        self.clock_is_low = !self.clock_is_low;
        self.clock_edge(!self.clock_is_low, acr, cb2)
    }

    /// Returns whether the flag sets. An outside clock goes on shifting after the eighth bit.
    #[inline]
    pub(super) fn clock_edge(&mut self, rising: bool, acr: u8, cb2: bool) -> bool {
        match (shifts_out(acr), rising) {
            (true, false) => {
                self.value = self.value.rotate_left(1);
                self.data_is_low = self.value & 1 == 0;
            }
            (false, true) => self.value = self.value << 1 | u8::from(cb2),
            _ => {}
        }
        let counts = rising && self.bits_left > 0 && !matches!(mode(acr), DISABLED | FREE_RUNNING);
        self.bits_left -= u8::from(counts);
        counts && self.bits_left == 0
    }
}

//! The two timers, advanced by arithmetic.
//!
//! A timer loaded with N in cycle W reads N in cycle W+1 and underflows, reading $FFFF, in W+N+2.

use serde::{Deserialize, Serialize};

/// Evenly spaced inversions of timer 1's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Toggles {
    /// The cycle of the first.
    pub first: u64,
    /// The cycles from each to the next.
    pub period: u64,
    /// How many there are; at least one.
    pub count: u64,
}

impl Toggles {
    /// The cycle of the last.
    #[inline]
    pub fn last(&self) -> u64 {
        self.first + (self.count - 1) * self.period
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Timer1 {
    latch: u16,
    cycles_to_underflow: u32,
    underflowing: bool,
    /// The next underflow sets the flag and inverts the output.
    armed: bool,
    pub(super) output: bool,
}

impl Default for Timer1 {
    fn default() -> Self {
        Self {
            latch: u16::MAX,
            cycles_to_underflow: 0x1_0000,
            underflowing: false,
            armed: false,
            output: true,
        }
    }
}

impl Timer1 {
    #[inline]
    pub(super) fn counter(&self) -> u16 {
        if self.underflowing { u16::MAX } else { self.cycles_to_underflow.wrapping_sub(1) as u16 }
    }

    #[inline]
    pub(super) fn is_underflowing(&self) -> bool {
        self.underflowing
    }

    #[inline]
    pub(super) fn latch(&self) -> [u8; 2] {
        self.latch.to_le_bytes()
    }

    /// The reload comes at the end of the underflow cycle, so a write in that cycle is in time.
    #[inline]
    pub(super) fn set_latch(&mut self, bytes: [u8; 2]) {
        self.latch = u16::from_le_bytes(bytes);
        if self.underflowing {
            self.cycles_to_underflow = self.period();
        }
    }

    pub(super) fn start(&mut self) {
        self.cycles_to_underflow = self.period();
        self.armed = true;
        self.output = false;
    }

    pub(super) fn disarm(&mut self) {
        self.armed = false;
    }

    #[inline]
    fn period(&self) -> u32 {
        u32::from(self.latch) + 2
    }

    #[inline]
    pub(super) fn cycles_to_flag(&self) -> Option<u64> {
        self.armed.then_some(self.cycles_to_underflow.into())
    }

    /// Returns the armed underflows. Whatever data sheets say, a one-shot reloads too.
    #[inline(always)]
    pub(super) fn advance(&mut self, now: u64, elapsed: u64, free_run: bool) -> Option<Toggles> {
        let to_first = u64::from(self.cycles_to_underflow);
        let Some(since_first) = elapsed.checked_sub(to_first) else {
            self.cycles_to_underflow -= elapsed as u32;
            self.underflowing = false;
            return None;
        };
        let period = u64::from(self.period());
        let (later_ones, since_last) = if since_first < period {
            (0, since_first)
        } else {
            (since_first / period, since_first % period)
        };
        self.cycles_to_underflow = (period - since_last) as u32;
        self.underflowing = since_last == 0;
        if !self.armed {
            return None;
        }
        self.armed = free_run;
        let count = if free_run { 1 + later_ones } else { 1 };
        self.output ^= count % 2 == 1;
        Some(Toggles { first: now + to_first, period, count })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Timer2 {
    pub(super) latch_low: u8,
    counter: u16,
    /// False just after a load. It also makes a change of mode act one cycle late.
    counts_next_cycle: bool,
    /// As the shift clock, the low byte has run out and is about to be reloaded.
    reloading: bool,
    armed: bool,
}

/// What timer 2 did in one cycle.
pub(super) struct Tick {
    pub(super) flag: bool,
    pub(super) low_byte_ran_out: bool,
}

impl Timer2 {
    #[inline]
    pub(super) fn counter(&self) -> u16 {
        self.counter
    }

    #[inline]
    pub(super) fn start(&mut self, high: u8) {
        self.counter = u16::from_le_bytes([self.latch_low, high]);
        self.counts_next_cycle = false;
        self.reloading = false;
        self.armed = true;
    }

    pub(super) fn disarm(&mut self) {
        self.armed = false;
    }

    #[inline]
    pub(super) fn cycles_to_flag(&self, timed: bool) -> Option<u64> {
        let cycles = u64::from(self.counter) + 1 + u64::from(!self.counts_next_cycle);
        if !timed {
            core::hint::cold_path();
            return (self.armed && cycles == 1).then_some(cycles);
        }
        self.armed.then_some(cycles)
    }

    /// If the flag sets on the way, returns how many cycles before the end.
    #[inline(always)]
    pub(super) fn advance(&mut self, elapsed: u64, timed: bool) -> Option<u64> {
        let counted = self.counts_in(elapsed, timed);
        let mut since_flag = None;
        if counted > self.counter.into() && self.armed {
            core::hint::cold_path();
            since_flag = self.cycles_to_flag(timed).map(|cycles| elapsed - cycles);
            self.armed = false;
        }
        self.counter = self.counter.wrapping_sub(counted as u16);
        (self.counts_next_cycle, self.reloading) = (timed, false);
        since_flag
    }

    /// How often it counts in so many cycles, which are at least one.
    #[inline(always)]
    pub(super) fn counts_in(&self, elapsed: u64, timed: bool) -> u64 {
        u64::from(self.counts_next_cycle) + if timed { elapsed - 1 } else { 0 }
    }

    /// As the shift clock, when its low byte next does more than count down.
    pub(super) fn cycles_to_shift_or_reload(&self) -> u64 {
        let low = u64::from(self.counter & 0x00FF);
        if self.reloading { 1 } else { low + 1 + u64::from(!self.counts_next_cycle) }
    }

    /// One cycle. As the shift clock, the low byte reloads by itself, every latch + 2 cycles.
    pub(super) fn tick(&mut self, timed: bool, clocks_shifter: bool) -> Tick {
        if core::mem::take(&mut self.reloading) {
            self.counter = self.counter & 0xFF00 | u16::from(self.latch_low);
            self.counts_next_cycle = false;
        }
        let low_byte_ran_out =
            clocks_shifter && self.counts_next_cycle && self.counter & 0x00FF == 0;
        let flag = self.advance(1, timed).is_some();
        self.reloading = low_byte_ran_out;
        Tick { flag, low_byte_ran_out }
    }

    /// Counts a fall of PB6, and returns whether the flag sets: at zero, says the data sheet.
    pub(super) fn count_pulse(&mut self) -> bool {
        self.counter = self.counter.wrapping_sub(1);
        self.counter == 0 && core::mem::take(&mut self.armed)
    }
}

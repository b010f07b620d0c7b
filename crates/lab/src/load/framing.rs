//! Which of the ROM's readings made which bit of a byte.

use std::ops::Range;

use oric_tape::Speed;

use super::probe::Reading;

/// Eight bits from the lowest, and parity.
pub(crate) const BITS: usize = 9;
/// The waves of a 0 and of a 1 in the slow format.
const SLOW_WAVES: [usize; 2] = [4, 8];

/// The waves of each bit, as places in the list of readings.
pub(crate) struct Frame {
    pub(crate) waves: [Range<usize>; BITS],
    pub(crate) bits: [bool; BITS],
}

impl Frame {
    /// The byte that ends with the last of `readings`.
    pub(crate) fn ending(readings: &[Reading], speed: Speed) -> Option<Self> {
        if speed == Speed::Fast {
            let first = readings.len().checked_sub(BITS)?;
            return Some(Self {
                waves: std::array::from_fn(|bit| first + bit..first + bit + 1),
                bits: std::array::from_fn(|bit| readings[first + bit].is_short()),
            });
        }
        // A slow byte's length depends on its bits, so each place where it could start is tried.
        let earliest = readings.len().saturating_sub((BITS + 1) * SLOW_WAVES[1]).max(1);
        let is_start = |&at: &usize| readings[at - 1].is_short() && !readings[at].is_short();
        let mut frames =
            (earliest..readings.len()).filter(is_start).filter_map(|at| Self::slow(readings, at));
        frames.find(|frame| frame.waves[BITS - 1].end == readings.len())
    }

    /// The first wave of a bit may be half of the bit before, so the second says how many follow.
    fn slow(readings: &[Reading], start: usize) -> Option<Self> {
        let mut frame = Self { waves: Default::default(), bits: [false; BITS] };
        let mut at = start + SLOW_WAVES[0];
        for (waves, bit) in frame.waves.iter_mut().zip(&mut frame.bits) {
            *bit = readings.get(at + 1)?.is_short();
            let end = at + SLOW_WAVES[usize::from(*bit)];
            *waves = at + 1..end;
            at = end;
        }
        Some(frame)
    }

    pub(crate) fn has_good_parity(&self) -> bool {
        self.bits.iter().filter(|&&bit| bit).count() % 2 == 1
    }
}

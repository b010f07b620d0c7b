//! Holds emulated time to the host's clock.

use std::time::{Duration, Instant};

/// A stall longer than this is written off, since catching up would be seen as a rush.
const LONGEST_DEBT: Duration = Duration::from_millis(100);

/// Each deadline follows from the last one and not from the clock, so late wake-ups do not add up.
pub(crate) struct Pacer {
    due: Instant,
}

impl Pacer {
    pub(crate) fn new(now: Instant) -> Self {
        Self { due: now }
    }

    /// How long it is until more work is due.
    pub(crate) fn wait(&self, now: Instant) -> Duration {
        self.due.saturating_duration_since(now)
    }

    /// Accounts for work that should last for `length`.
    pub(crate) fn advance(&mut self, length: Duration, now: Instant) {
        if now.saturating_duration_since(self.due) > LONGEST_DEBT {
            self.due = now;
        }
        self.due += length;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRAME: Duration = Duration::from_micros(19_968);

    #[test]
    fn late_wake_ups_do_not_add_up() {
        let start = Instant::now();
        let (mut pacer, mut now) = (Pacer::new(start), start);
        for frame in 0..10_000 {
            now += pacer.wait(now) + Duration::from_millis(frame % 7 * 5);
            pacer.advance(FRAME, now);
        }
        assert_eq!(pacer.wait(start), FRAME * 10_000);
    }

    #[test]
    fn a_long_stall_is_not_caught_up() {
        let start = Instant::now();
        let (mut pacer, now) = (Pacer::new(start), start + Duration::from_secs(60));
        pacer.advance(FRAME, now);
        assert_eq!(pacer.wait(now), FRAME);
    }
}

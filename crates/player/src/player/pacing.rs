//! Running at the pace that the moment calls for.

use std::time::Duration;

use oric_machine::Cycles;

use super::{Pace, Player, REWIND_STEP, Slice};

/// How often the front end hears of a machine that is paused or running flat out.
const TICK: Duration = Duration::from_millis(20);
const HURRY_FACTOR: u32 = 4;
const REWIND_FACTOR: u32 = 2;

impl Player {
    /// Does a little of what its [pace](Self::pace) asks for: at the normal one, `slice` at most.
    /// The result's length is how much of the user's time that is to take, and has been
    /// [passed](Self::pass_time). Flat out, it is the time that was taken.
    pub fn run_at_pace(&mut self, slice: Cycles) -> Slice {
        let lasting = |length| Slice { length, ends_frame: true };
        let done = match self.pace() {
            Pace::Paused => lasting(TICK),
            Pace::Rewinding => {
                self.step_back();
                lasting(REWIND_STEP / REWIND_FACTOR)
            }
            Pace::Normal => {
                let done = self.run(slice);
                self.in_time_with_line(done)
            }
            Pace::Hurrying => lasting(
                (0..HURRY_FACTOR).map(|_| self.run_frame()).sum::<Duration>() / HURRY_FACTOR,
            ),
            Pace::FlatOut => {
                let started = self.host.now();
                while self.pace() == Pace::FlatOut && self.host.now() - started < TICK {
                    self.run_frame();
                }
                lasting(self.host.now() - started)
            }
        };
        self.pass_time(done.length);
        done
    }
}

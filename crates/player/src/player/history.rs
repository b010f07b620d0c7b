//! Going back in time.
//!
//! A save is as far back as it goes. The file has been written by then, and going back through it
//! would only write it again.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Audible, Machine};

use super::{Loading, Pace, Player};
use crate::{Cassette, Notice};

/// The user's time between two moments that can be gone back to.
pub const REWIND_STEP: Duration = Duration::from_millis(80);
const REACH: Duration = Duration::from_secs(30);
const MOMENTS: usize = REACH.div_duration_f32(REWIND_STEP) as usize + 1;

struct Moment {
    machine: Machine,
    cassette: Option<Arc<Cassette>>,
    loading: Loading,
}

#[derive(Default)]
pub(super) struct History {
    moments: VecDeque<Moment>,
    since_latest: Duration,
}

impl History {
    pub(super) fn forget(&mut self) {
        self.moments.clear();
    }
}

impl Player {
    pub(super) fn remember(&mut self, time: Duration) {
        // A long paste is undone whole, rather than copied into every moment.
        let is_busy = self.saves.is_under_way() || self.machine.keys_to_type() > 0;
        if is_busy || self.has_line_in() || matches!(self.pace(), Pace::Paused | Pace::Rewinding) {
            return;
        }
        let history = &mut self.history;
        history.since_latest += time;
        if history.since_latest >= REWIND_STEP {
            history.since_latest = (history.since_latest - REWIND_STEP).min(REWIND_STEP);
            if history.moments.len() == MOMENTS {
                history.moments.pop_front();
            }
            let mut machine = self.machine.clone();
            machine.set_audible(Audible::Nothing);
            let (cassette, loading) = (self.cassette.clone(), self.loading.clone());
            history.moments.push_back(Moment { machine, cassette, loading });
        }
    }

    pub(super) fn set_rewinding(&mut self, on: bool) {
        if on && self.saves.is_under_way() {
            self.tell(Notice::news("There is no going back while the Oric is saving."));
        } else {
            self.is_rewinding = on;
        }
    }

    /// Goes back by one [`REWIND_STEP`], if there is one.
    pub fn step_back(&mut self) {
        let Some(moment) = self.history.moments.pop_back() else { return };
        let (port, vsync_cable) = (self.port(), self.machine.vsync_cable());
        Moment { machine: self.machine, cassette: self.cassette, loading: self.loading } = moment;
        self.plug(port);
        self.machine.set_vsync_cable(vsync_cable);
        self.controls.reconnect();
    }
}

//! Time. One contract holds whenever the CPU runs: **no part changes by itself, in any way that
//! the CPU could see, before `next_event`**, and `irq` is the level of /IRQ until then.
//!
//! `catch_up` brings the VIA, the deck and the beam to `cycle`, and so breaks the contract;
//! `schedule` restores it. An access that depends on the time, or can bring an event nearer, stands
//! between the two. The rest are the ways in which that is used:
//!
//! | | Called | Does |
//! |---|---|---|
//! | `attend` | when the CPU reaches `next_event`, or at the next access if it could not tell before | `catch_up`, `schedule` |
//! | `settle` | when the CPU stops | `attend`, and finishes the picture and the sound so far |
//! | `rewire` | on a settled board, after a change from outside | carries it through the pins, `schedule` |

use super::Board;
use crate::{Cycles, ula};

/// In cycles.
const LONGEST_INSTRUCTION: u64 = 8;

impl Board {
    pub(crate) fn settle(&mut self) {
        self.attend();
        self.ula.draw_to(self.cycle, &self.memory);
        self.sound.run_to(self.cycle);
    }

    pub(crate) fn rewire(&mut self) {
        self.beam_event = self.ula.next_event();
        self.connect_pins();
        self.irq = self.via.irq();
        self.idle.note_other();
        self.schedule();
    }

    #[inline(always)]
    pub(crate) fn attend_if_due(&mut self) {
        if self.cycle >= self.next_event {
            self.attend();
        }
    }

    #[inline(never)]
    pub(super) fn attend(&mut self) {
        self.catch_up();
        self.schedule();
    }

    #[inline(always)]
    pub(super) fn catch_up(&mut self) {
        let pins_may_move = self.via.may_move_pins();
        if pins_may_move && self.next_event < self.cycle {
            self.attend_to_earlier_events();
        }
        self.advance_via();
        self.deck.run_to(self.cycle);
        if self.deck.has_reached_edge() {
            self.pass_edges();
        }
        if self.cycle >= self.next_event {
            self.idle.note_other();
            if self.cycle >= self.beam_event {
                self.follow_beam();
            }
            if pins_may_move {
                self.connect_pins();
            }
        }
        self.irq = self.via.irq();
    }

    /// The AY follows CA2 and CB2, so it must see each of their moves in its own cycle.
    #[cold]
    fn attend_to_earlier_events(&mut self) {
        let now = self.cycle;
        while self.next_event < now {
            self.cycle = self.next_event;
            self.attend();
        }
        self.cycle = now;
    }

    #[inline(always)]
    pub(super) fn advance_via(&mut self) {
        let Some(toggles) = self.via.advance_to(self.cycle) else { return };
        self.deck.record_toggles(toggles);
        if self.sound.hears_tape() && self.deck.is_saving() {
            self.sound.hear_toggles(toggles);
        }
    }

    #[inline(always)]
    fn pass_edges(&mut self) {
        while let Some((cycle, high)) = self.deck.pass_edge() {
            self.via.set_cb1(high);
            self.sound.hear_tape(cycle, high);
        }
    }

    #[inline(always)]
    pub(super) fn schedule(&mut self) {
        self.outer_event =
            self.deck.next_event(|high| self.via.heeds_cb1(high)).min(self.beam_event);
        self.schedule_via();
    }

    #[inline(always)]
    pub(super) fn schedule_via(&mut self) {
        // The CPU samples /IRQ before an access in the same cycle can change it.
        let is_urgent = self.irq != self.via.irq() || self.nmi_pressed;
        self.next_event =
            if is_urgent { self.cycle + 1 } else { self.via.next_event().min(self.outer_event) };
        let alarm =
            if !is_urgent && self.via.is_silent() { self.beam_event } else { self.next_event };
        self.last_quiet_start = alarm.saturating_sub(LONGEST_INSTRUCTION);
        self.quiet_end = self.quiet_end.min(self.last_quiet_start);
    }

    #[cold]
    fn follow_beam(&mut self) {
        if self.ula.pass_event(&self.memory) == ula::Event::NewFrame {
            self.keyboard.new_frame(&self.memory);
            self.deck.new_frame();
            self.note_cb1_interrupt();
            let length = Cycles(self.ula.frame_end()) - Cycles(self.cycle);
            self.loads.note_frame(length, self.tape_activity());
        }
        self.beam_event = self.ula.next_event();
        self.connect_pins();
    }
}

//! When each device next changes by itself, and the level of /IRQ.
//!
//! Only the cycle count is ticked. One contract holds whenever the CPU runs: **no device changes by
//! itself, in any way that the CPU could see, before `next_event`**, and `irq` is the level of /IRQ
//! until then.
//!
//! `catch_up` brings the devices to `Board::cycle`, and so breaks the contract; `reschedule`
//! restores it. An access that depends on the time, or can bring an event nearer, stands between
//! the two calls.

use oric_chips::cpu::Interrupts;

use super::Board;
use crate::memory::Paging;
use crate::{Cycles, ula};

/// In cycles.
const LONGEST_INSTRUCTION: u64 = 8;

#[derive(Clone, Default)]
pub(crate) struct Schedule {
    /// Whether the CPU will find /IRQ low when it next samples the pin.
    pub(crate) irq: bool,
    /// The first cycle in which any device changes by itself.
    pub(crate) next_event: u64,
    /// The first event of any device but the VIA.
    non_via_event: u64,
    /// The first event of the ULA or the Microdisc. Those two are asked only when this cycle comes,
    /// or after an access to the Microdisc.
    pub(super) rare_event: u64,
    /// The first of their events that cannot wait for an access.
    rare_interrupt: u64,
    microdisc_irq: bool,
    /// An instruction that starts before this cycle ends before any event that cannot wait.
    pub(crate) quiet_limit: u64,
    /// The present [quiet stretch](super::bus) has the instructions that start before this cycle.
    pub(crate) quiet_end: u64,
}

/// For the CPU, and for the machine's user.
impl Board {
    #[inline(always)]
    pub(crate) fn interrupts(&mut self, cycle: u64) -> Interrupts {
        let mut nmi = false;
        if cycle >= self.schedule.next_event {
            std::hint::cold_path();
            self.cycle = cycle;
            self.process_due_events();
            nmi = std::mem::take(&mut self.nmi_pressed);
        }
        Interrupts { irq: self.schedule.irq, nmi }
    }

    /// Brings everything up to date when the CPU stops, the picture and the sound included.
    pub(crate) fn settle(&mut self) {
        self.process_due_events();
        self.advance_microdisc();
        self.ula.draw_to(self.cycle, &self.memory);
        self.sound.run_to(self.cycle);
    }

    /// Carries a change that was made to a settled board, such as a key press, through the wires.
    pub(crate) fn rewire(&mut self) {
        self.memory.page(self.microdisc.as_ref().map_or(Paging::Basic, |it| it.paging()));
        self.connect_pins();
        self.schedule_rare_events();
        self.schedule.irq = self.irq_is_low();
        self.probe.idle.drop_checkpoint();
        self.reschedule();
    }
}

/// Catching up.
impl Board {
    #[inline(always)]
    pub(super) fn is_event_due(&self) -> bool {
        self.cycle >= self.schedule.next_event
    }

    #[inline(always)]
    pub(crate) fn process_events_if_due(&mut self) {
        if self.is_event_due() {
            self.process_due_events();
        }
    }

    #[inline(never)]
    pub(super) fn process_due_events(&mut self) {
        self.catch_up();
        self.reschedule();
    }

    #[inline(always)]
    pub(super) fn catch_up(&mut self) {
        let pins_may_move = self.via.may_move_pins();
        if pins_may_move && self.schedule.next_event < self.cycle {
            self.process_earlier_events();
        }
        self.advance_via();
        self.deck.run_to(self.cycle);
        if self.deck.has_reached_edge() {
            self.pass_tape_edges();
        }
        if self.is_event_due() {
            self.probe.idle.drop_checkpoint();
            if self.cycle >= self.schedule.rare_event {
                self.process_rare_events();
            }
            if pins_may_move {
                self.connect_pins();
            }
        }
        self.schedule.irq = self.irq_is_low();
    }

    /// The AY follows CA2 and CB2, so it must see each change of those pins in its own cycle.
    #[cold]
    fn process_earlier_events(&mut self) {
        let now = self.cycle;
        while self.schedule.next_event < now {
            self.cycle = self.schedule.next_event;
            self.process_due_events();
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
    fn pass_tape_edges(&mut self) {
        while let Some((cycle, high)) = self.deck.pass_edge() {
            self.via.set_cb1(high);
            self.sound.hear_tape(cycle, high);
        }
    }

    #[cold]
    fn process_rare_events(&mut self) {
        self.advance_microdisc();
        if self.cycle >= self.ula.next_event() {
            self.pass_ula_event();
        }
        self.schedule_rare_events();
    }

    fn advance_microdisc(&mut self) {
        if let Some(microdisc) = &mut self.microdisc {
            microdisc.advance_to(self.cycle);
        }
    }

    fn pass_ula_event(&mut self) {
        if self.ula.pass_event(&self.memory) == ula::Event::NewFrame {
            let is_at_work = self.microdisc.as_ref().is_some_and(|it| it.is_at_work());
            self.keyboard.new_frame(&self.memory, is_at_work);
            self.probe.new_frame(&self.via);
            let length = Cycles(self.ula.frame_end()) - Cycles(self.cycle);
            self.probe.loads.note_frame(length, self.tape_activity());
        }
        self.connect_pins();
    }
}

/// Looking ahead.
impl Board {
    /// /IRQ is open-collector: either device can pull it low.
    #[inline(always)]
    fn irq_is_low(&self) -> bool {
        self.via.irq() | self.schedule.microdisc_irq
    }

    pub(super) fn schedule_rare_events(&mut self) {
        let (schedule, ula_event) = (&mut self.schedule, self.ula.next_event());
        let microdisc = self.microdisc.as_deref();
        schedule.rare_event = microdisc.map_or(ula_event, |it| it.next_event().min(ula_event));
        let may_interrupt = microdisc.is_some_and(|it| it.may_interrupt());
        schedule.rare_interrupt = if may_interrupt { schedule.rare_event } else { ula_event };
        schedule.microdisc_irq = microdisc.is_some_and(|it| it.irq());
    }

    #[inline(always)]
    pub(super) fn reschedule(&mut self) {
        let tape_event = self.deck.next_event(|high| self.via.reacts_to_cb1(high));
        self.schedule.non_via_event = tape_event.min(self.schedule.rare_event);
        self.reschedule_via();
    }

    /// Enough by itself if only the VIA has changed.
    #[inline(always)]
    pub(super) fn reschedule_via(&mut self) {
        // The CPU samples /IRQ before an access in the same cycle can change it, so a change of the
        // pin is an event in the next cycle.
        let is_urgent = self.schedule.irq != self.irq_is_low() || self.nmi_pressed;
        let (via, schedule) = (&self.via, &mut self.schedule);
        schedule.next_event =
            if is_urgent { self.cycle + 1 } else { via.next_event().min(schedule.non_via_event) };
        let can_wait = !is_urgent && via.events_can_wait();
        let next_interrupt = if can_wait { schedule.rare_interrupt } else { schedule.next_event };
        schedule.quiet_limit = next_interrupt.saturating_sub(LONGEST_INSTRUCTION);
        schedule.quiet_end = schedule.quiet_end.min(schedule.quiet_limit);
    }
}

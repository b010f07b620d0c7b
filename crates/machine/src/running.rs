//! The loops that step the CPU. A property test holds that they all give the same cycles.

use std::ops::ControlFlow;

use crate::board::bus::{self, CpuBus};
use crate::{Cycles, Machine, Observer, microdisc};

impl Machine {
    /// Runs with no observer: in quiet stretches, and a step at a time around each event.
    pub(crate) fn run_to(&mut self, Cycles(end): Cycles) {
        while self.board.cycle < end {
            self.board.schedule.quiet_end = self.quiet_end().min(end);
            if self.board.cycle >= self.board.schedule.quiet_end {
                self.step(&mut ());
            } else if self.board.probe.entries.map.is_some() {
                self.run_quietly::<true>();
            } else {
                self.run_quietly::<false>();
            }
            self.skip_waiting_turns(end);
        }
        self.board.settle();
    }

    #[inline(never)]
    pub(crate) fn run_stepwise(
        &mut self,
        end: u64,
        observer: &mut impl Observer,
    ) -> ControlFlow<()> {
        let mut flow = ControlFlow::Continue(());
        while self.board.cycle < end {
            if self.cpu.is_fetching() {
                flow = observer.before_instruction(self);
                if flow.is_break() {
                    break;
                }
            }
            self.step(observer);
            self.skip_waiting_turns(end);
        }
        self.board.settle();
        flow
    }

    /// The first cycle from now in which an instruction would not be in a quiet stretch.
    #[inline(always)]
    fn quiet_end(&self) -> u64 {
        let near_io = self.board.cycle + bus::cycles_clear_of_io(self.cpu.registers.pc);
        if self.cpu.is_uninterrupted(self.board.schedule.irq) {
            self.board.schedule.quiet_limit.min(near_io)
        } else {
            0
        }
    }

    #[inline(always)]
    fn step(&mut self, observer: &mut impl Observer) {
        // A halted CPU is the shortest of waiting loops.
        self.board.probe.idle.has_jumped_back = self.cpu.is_halted();
        if !self.cpu.is_fetching() {
            self.board.probe.entries.note_interrupt(self.cpu.registers.pc);
        }
        let mut bus = CpuBus::<_, false, true>::new(&mut self.board, observer);
        self.cpu.step(&mut bus);
        self.board.cycle = bus.cycle;
    }

    #[inline(never)]
    fn run_quietly<const WATCHES_ENTRIES: bool>(&mut self) {
        let no_observer = &mut ();
        let mut bus = CpuBus::<_, true, WATCHES_ENTRIES>::new(&mut self.board, no_observer);
        self.cpu.run_while(&mut bus, CpuBus::is_still_quiet);
        self.board.cycle = bus.cycle;
    }

    /// If a waiting loop has just made a turn, skips every whole turn that would end before the
    /// next event and not after `end`.
    #[inline(always)]
    fn skip_waiting_turns(&mut self, end: u64) {
        let board = &mut self.board;
        if !std::mem::take(&mut board.probe.idle.has_jumped_back) {
            return;
        }
        board.process_events_if_due();
        board.watch_all_ram();
        let held_at = |address| match &board.microdisc {
            Some(microdisc) if address == microdisc::CONTROL => microdisc.control,
            Some(_) => board.memory.read_ram(address),
            None => board.memory.read(address),
        };
        let has_dos = board.microdisc.is_some();
        let Some(turn) = board.probe.idle.note_jump(&self.cpu, board.cycle, has_dos, held_at)
        else {
            return;
        };
        board.keyboard.note_waiting();
        if self.idle_skipping {
            let quiet_cycles = end.min(board.schedule.next_event - 1).saturating_sub(board.cycle);
            board.cycle += quiet_cycles - quiet_cycles % turn;
        }
        board.probe.idle.note_turn(board.cycle);
    }
}

//! The observer that watches for stops.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use oric_machine::{Cycles, Machine, Observer};
use oric_tape::TapeTime;

use super::calls::Calls;
use super::{Access, BusAccess, CHUNK, Halt, STEP, Stop, basic};

/// Where a run is to end, if no stop comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Nowhere.
    Stop,
    /// The same, but a step by line does not end within a call.
    StopAtThisLevel,
    /// After so many instructions.
    Steps(u64),
    /// After the next instruction, and all that it calls.
    Over,
    /// After the return from the present routine.
    Out,
    /// Before the instruction at this address.
    Address(u16),
    /// At the first instruction from this cycle on.
    Cycle(Cycles),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Until(Goal),
    /// Notes when each instruction starts.
    Counting,
    /// Notes the last stop that is met before `limit`.
    Searching {
        is_thorough: bool,
        limit: Cycles,
    },
}

pub(super) struct Probe<'a> {
    stops: &'a BTreeMap<usize, Stop>,
    has_watch: bool,
    mode: Mode,
    began: Cycles,
    calls: Calls,
    /// How many of those were open at the start.
    depth: usize,
    access: Option<(usize, BusAccess)>,
    motor: bool,
    position: TapeTime,
    next_edge: Option<TapeTime>,
    ending: Option<Halt>,
    pub(super) halt: Option<Halt>,
    pub(super) met_at: Cycles,
    pub(super) starts: Vec<Cycles>,
}

impl<'a> Probe<'a> {
    pub(super) fn new(stops: &'a BTreeMap<usize, Stop>, mode: Mode, machine: &Machine) -> Self {
        let now = machine.now();
        Self {
            stops,
            has_watch: stops.values().any(|stop| matches!(stop, Stop::Watch(..))),
            mode,
            began: now,
            calls: Calls::new(machine),
            depth: 0,
            access: None,
            motor: machine.deck().motor_is_on(),
            position: machine.tape_position(),
            next_edge: next_edge(machine),
            ending: None,
            halt: None,
            met_at: now,
            starts: Vec::new(),
        }
    }

    /// The same, knowing the `calls` that are open.
    pub(super) fn within(self, calls: Calls) -> Self {
        Self { depth: calls.open.len(), calls, ..self }
    }

    /// Ends the run at the next instruction.
    pub(super) fn give_up(&mut self, why: Halt) {
        self.ending = Some(why);
    }

    /// The machine has been changed from outside, so a waiting loop may now meet a stop.
    pub(super) fn resume(&mut self, machine: &Machine) {
        self.began = machine.now();
    }

    /// Runs to `end`, or until there is a reason to halt.
    pub(super) fn run(&mut self, machine: &mut Machine, end: Cycles) {
        let skips = machine.skips_idling();
        let is_unwatched = self.stops.is_empty() && self.ending.is_none();
        match self.mode {
            Mode::Until(Goal::Stop) if is_unwatched => machine.run_for(end - machine.now()),
            Mode::Until(Goal::Cycle(cycle)) if is_unwatched && machine.now() < cycle => {
                machine.run_for(end - machine.now());
            }
            _ => {
                machine.set_idle_skipping(skips && self.may_skip(machine));
                // The instruction that starts at a goal must be seen.
                let _ = machine.run_observed(end.max(machine.now() + Cycles(1)), self);
                machine.set_idle_skipping(skips);
            }
        }
    }

    /// The turns that are skipped are like one that has been seen, but for the time.
    fn may_skip(&self, machine: &Machine) -> bool {
        let soon =
            machine.tape_position()..machine.tape_position() + TapeTime::from_micros(2 * CHUNK.0);
        let goes_by_time = |stop: &Stop| match stop {
            Stop::Edge => machine.deck().motor_is_on(),
            Stop::TapeTime(time) => soon.contains(time),
            _ => false,
        };
        let counts = matches!(
            self.mode,
            Mode::Counting
                | Mode::Until(Goal::Steps(_))
                | Mode::Searching { is_thorough: true, .. }
        );
        !counts && machine.now() >= self.began + CHUNK && !self.stops.values().any(goes_by_time)
    }

    fn stop_met(&mut self, machine: &Machine) -> Option<Halt> {
        let (pc, position, motor) =
            (machine.registers().pc, machine.tape_position(), machine.deck().motor_is_on());
        let (before, had_motor) = (self.position, self.motor);
        let is_met = |stop: &Stop| match stop {
            Stop::At(address, condition) => {
                *address == pc && condition.as_ref().is_none_or(|it| it.holds(machine))
            }
            Stop::AtAny(addresses) => addresses.contains(&pc),
            Stop::Statement => basic::statement(machine).is_some(),
            Stop::BasicLine(number) => {
                basic::statement(machine).is_some_and(|it| it.is_first && it.line == *number)
            }
            Stop::Watch(..) => false,
            Stop::Interrupt => self.calls.was_interrupted(),
            Stop::Edge => self.next_edge.is_some_and(|edge| edge <= position),
            Stop::Motor => motor != had_motor,
            Stop::TapeTime(time) => before < *time && *time <= position,
        };
        let met = self
            .stops
            .iter()
            .find(|(_, stop)| is_met(stop))
            .map(|(&number, _)| Halt::Met(number, None));
        if position < before
            || matches!(met, Some(Halt::Met(..))) && self.next_edge.is_some_and(|it| it <= position)
        {
            self.next_edge = next_edge(machine);
        }
        (self.position, self.motor) = (position, motor);
        self.access.take().map(|(number, access)| Halt::Met(number, Some(access))).or(met)
    }

    fn has_arrived(&mut self, machine: &Machine, has_moved: bool) -> bool {
        let Mode::Until(goal) = &mut self.mode else { return false };
        if has_moved && matches!(goal, Goal::Over | Goal::Out | Goal::StopAtThisLevel) {
            self.calls.note(machine);
        }
        match goal {
            Goal::Stop | Goal::StopAtThisLevel => false,
            Goal::Steps(steps) => {
                *steps = steps.saturating_sub(u64::from(has_moved));
                *steps == 0
            }
            Goal::Over => has_moved && self.calls.open.is_empty(),
            Goal::Out => self.calls.have_left(self.depth),
            Goal::Address(address) => has_moved && machine.registers().pc == *address,
            Goal::Cycle(cycle) => machine.now() >= *cycle,
        }
    }

    #[inline(never)]
    fn watch(&mut self, address: u16, value: u8, kind: Access) {
        let is_wanted = |stop: &Stop| matches!(stop, Stop::Watch(range, wanted) if range.contains(&address) && [kind, Access::Any].contains(wanted));
        if let Some((&number, _)) = self.stops.iter().find(|(_, stop)| is_wanted(stop)) {
            let ((by, cycle), is_read) = (self.calls.instruction, kind == Access::Read);
            self.access = Some((number, BusAccess { by, cycle, address, value, is_read }));
        }
    }
}

impl Observer for Probe<'_> {
    #[inline(never)]
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        let (now, has_moved) = (machine.now(), self.calls.has_moved(machine));
        let met = (has_moved && !self.stops.is_empty()).then(|| self.stop_met(machine)).flatten();
        match self.mode {
            Mode::Counting => self.starts.push(now),
            Mode::Searching { limit, .. } if met.is_some() && now < limit => {
                (self.halt, self.met_at) = (met, now)
            }
            Mode::Searching { .. } => {}
            Mode::Until(goal) => {
                let arrival = self.has_arrived(machine, has_moved).then_some(Halt::Arrived);
                let is_too_deep = goal == Goal::StopAtThisLevel && !self.calls.open.is_empty();
                let met = met.filter(|&met| !is_too_deep || met != Halt::Met(STEP, None));
                self.halt = met.or(arrival).or(self.ending);
                if self.halt.is_some() {
                    return ControlFlow::Break(());
                }
            }
        }
        self.calls.start_instruction(machine);
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn read(&mut self, _: Cycles, address: u16, value: u8) {
        if self.has_watch {
            self.watch(address, value, Access::Read);
        }
    }

    #[inline(always)]
    fn write(&mut self, cycle: Cycles, address: u16, value: u8) {
        self.calls.write(cycle, address, value);
        if self.has_watch {
            self.watch(address, value, Access::Write);
        }
    }
}

fn next_edge(machine: &Machine) -> Option<TapeTime> {
    let position = machine.tape_position();
    machine.deck().tape()?.edges_from(position).map(|edge| edge.time).find(|&time| time > position)
}

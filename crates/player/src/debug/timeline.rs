//! Copies of the machine along its history, from which any moment can be reached again.

use oric_machine::{Audible, Cycles, Machine, Observer};

/// A copy is kept so often, which is a few milliseconds of replay.
const SPACING: Cycles = Cycles(1_000_000);
/// With more copies than this, they are thinned out far from the present.
const MOST_COPIES: usize = 400;

struct Moment {
    machine: Machine,
    /// Whether the machine was changed from outside just before, so that no replay leads here.
    is_changed: bool,
}

pub(super) struct Timeline {
    /// In order of time.
    copies: Vec<Moment>,
    /// The machine as the debugger last left it.
    left: Machine,
    /// The latest cycle that has been run since the last change from outside.
    furthest: Cycles,
}

impl Timeline {
    pub(super) fn new(machine: &Machine) -> Self {
        Self {
            copies: vec![Moment::of(machine, true)],
            left: machine.clone(),
            furthest: machine.now(),
        }
    }

    /// Notes whatever has been done to the machine since it was left. That undoes its future.
    pub(super) fn note_outside_change(&mut self, machine: &Machine) {
        if machine.now() != self.left.now() || machine.rom() != self.left.rom() {
            *self = Self::new(machine);
        } else if *machine != self.left {
            self.keep_change(machine);
            self.leave(machine);
        }
    }

    /// Keeps a machine that has just been changed, in place of all later history.
    pub(super) fn keep_change(&mut self, machine: &Machine) {
        self.copies.retain(|copy| copy.machine.now() < machine.now());
        self.keep(machine, true);
        self.furthest = machine.now();
    }

    /// Notes that the machine has run to `now`, and says whether it has never been there before.
    pub(super) fn extend_to(&mut self, now: Cycles) -> bool {
        let is_new = now > self.furthest;
        self.furthest = self.furthest.max(now);
        is_new
    }

    pub(super) fn leave(&mut self, machine: &Machine) {
        self.left = machine.clone();
    }

    /// The first change from outside that lies after `now`, or else `end`.
    pub(super) fn next_change(&self, end: Cycles, now: Cycles) -> Cycles {
        let mut later =
            self.copies[self.after(now)..].iter().take_while(|it| it.machine.now() < end);
        later.find(|it| it.is_changed).map_or(end, |it| it.machine.now())
    }

    /// Called as the machine runs. Says whether a change from outside has been made again.
    pub(super) fn pass(&mut self, machine: &mut Machine) -> bool {
        let last = &self.copies[self.after(machine.now()).saturating_sub(1)];
        if last.is_changed && last.machine.now() == machine.now() {
            let is_new = *machine != last.machine;
            restore(machine, &last.machine);
            return is_new;
        } else if machine.now() >= last.machine.now() + SPACING {
            self.keep(machine, false);
        }
        false
    }

    /// The latest copy from before `cycle`.
    pub(super) fn copy_before(&self, cycle: Cycles) -> Option<Machine> {
        let count = self.copies.partition_point(|copy| copy.machine.now() < cycle);
        Some(self.copies[count.checked_sub(1)?].machine.clone())
    }

    /// Makes `machine` what it was at an earlier `cycle`, or at the start if that is too early.
    pub(super) fn go_to(&mut self, machine: &mut Machine, cycle: Cycles) {
        restore(machine, &self.copies[self.after(cycle).saturating_sub(1)].machine);
        while machine.now() < cycle {
            machine.run_for(SPACING.min(cycle - machine.now()));
            self.pass(machine);
        }
        self.leave(machine);
    }

    /// The latest copy from `cycle` or before, or else the first.
    pub(super) fn copy_at(&self, cycle: Cycles) -> Machine {
        self.copies[self.after(cycle).saturating_sub(1)].machine.clone()
    }

    /// Shows `observer` how a copy went on, for a short while and not beyond `end`. It also sees
    /// where that has led.
    pub(super) fn replay(&self, copy: &mut Machine, end: Cycles, observer: &mut impl Observer) {
        let end = self.next_change(end.min(copy.now() + SPACING), copy.now());
        let _ = copy.run_observed(end, observer);
        let last = &self.copies[self.after(copy.now()).saturating_sub(1)];
        if copy.is_at_instruction() {
            let _ = observer.before_instruction(copy);
        }
        if last.is_changed && last.machine.now() == copy.now() {
            restore(copy, &last.machine);
        }
    }

    /// The place of the first copy after `cycle`.
    fn after(&self, cycle: Cycles) -> usize {
        self.copies.partition_point(|copy| copy.machine.now() <= cycle)
    }

    fn keep(&mut self, machine: &Machine, is_changed: bool) {
        self.copies.insert(self.after(machine.now()), Moment::of(machine, is_changed));
        if self.copies.len() > MOST_COPIES {
            let cycle = |at: usize| self.copies[at].machine.now().0 as f64;
            let loss = |at: usize| {
                (cycle(at + 1) - cycle(at - 1)) / (cycle(at) - machine.now().0 as f64).abs()
            };
            let spare = (1..self.copies.len() - 1)
                .filter(|&at| !self.copies[at].is_changed && loss(at) < 1.0);
            // With none to spare, history starts later.
            self.copies.remove(spare.min_by(|&a, &b| loss(a).total_cmp(&loss(b))).unwrap_or(0));
        }
    }
}

impl Moment {
    fn of(machine: &Machine, is_changed: bool) -> Self {
        let mut machine = machine.clone();
        machine.set_audible(Audible::Nothing);
        Self { machine, is_changed }
    }
}

fn restore(machine: &mut Machine, copy: &Machine) {
    let skips = machine.skips_idling();
    *machine = copy.clone();
    machine.set_idle_skipping(skips);
}

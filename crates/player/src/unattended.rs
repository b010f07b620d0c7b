//! A run that nobody watches: when it stops, and whether it succeeded.

use std::ops::ControlFlow;

use oric_machine::{Breakpoint, Cycles, Failure, Machine, Observer, TapeActivity};

use crate::Emulator;

/// With no time set, a run ends when the typist and the deck have done nothing for this long...
const IDLE_LIMIT_AT_PROMPT: Cycles = Cycles::from_secs(10);
/// ...or this long if the machine is busy with something else...
const IDLE_LIMIT_WHILE_BUSY: Cycles = Cycles::from_secs(60);
/// ...or this long if there is a condition to wait for, text that the machine does not take, or a
/// drive at work. A demo may read its disk for ever.
const IDLE_LIMIT_WITH_CONDITION: Cycles = Cycles::from_secs(600);
/// A shorter wait is no prompt: it may be the first moment of a load, or of its failure.
const SHORTEST_REST: Cycles = Cycles::from_secs(3);
/// A save of all memory in the slow format takes under an hour.
const LONGEST_SAVE: Cycles = Cycles::from_secs(4 * 3600);

/// When to stop. With nothing set, that is once typing and the tape have come to rest.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Until {
    /// After this long.
    pub time: Option<Cycles>,
    /// Before the instruction at this address runs.
    pub address: Option<u16>,
    /// When the text screen shows this.
    pub text: Option<String>,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Ending {
    /// There was no condition, and nothing went wrong.
    Finished,
    /// The address or the text was reached, whatever went wrong on the way.
    ConditionMet,
    /// It was not. The failures, if there are any, may say why.
    ConditionNotMet(Vec<Failure>),
    /// There was no condition, and these went wrong.
    Failed(Vec<Failure>),
    /// An observer stopped it.
    Stopped,
}

/// Runs an [`Emulator`] frame by frame, and says when it has come to its [`Ending`].
pub struct Unattended {
    until: Until,
    deadline: Cycles,
    keys_to_type: usize,
    /// When a key was last typed or the tape last used.
    last_progress: Cycles,
    last_busy: Cycles,
    /// When the machine last did anything but save.
    before_save: Cycles,
}

impl Unattended {
    /// A run that starts from where `machine` is now.
    pub fn new(machine: &Machine, until: Until) -> Self {
        let now = machine.now();
        Self {
            deadline: now + until.time.unwrap_or(Cycles(u64::MAX)),
            until,
            keys_to_type: machine.keys_to_type(),
            last_progress: now,
            last_busy: now,
            before_save: now,
        }
    }

    /// Keeps the run from coming to rest, since something is still to be done to the machine.
    pub fn note_progress(&mut self, machine: &Machine) {
        self.last_progress = machine.now();
    }

    /// Runs to the end.
    pub fn run(mut self, emulator: &mut Emulator) -> Ending {
        loop {
            if let Some(ending) = self.run_frame(emulator, None::<&mut ()>) {
                return ending;
            }
        }
    }

    /// Runs a frame, or what is left of the run, with any `observer` on the bus.
    pub fn run_frame(
        &mut self,
        emulator: &mut Emulator,
        observer: Option<&mut impl Observer>,
    ) -> Option<Ending> {
        let machine = emulator.machine_mut();
        let frame_end = machine.frame_end();
        let ending = match observer {
            Some(observer) => self.run_frame_observed(machine, observer),
            None if self.until.address.is_some() => self.run_frame_observed(machine, &mut ()),
            None => {
                machine.run_for(self.end_of_frame(machine) - machine.now());
                self.after_frame(machine)
            }
        };
        emulator.follow(frame_end);
        if let Some(Ending::Failed(_) | Ending::ConditionNotMet(_)) = ending {
            emulator.explain_failure();
        }
        ending
    }

    /// The same for a bare machine, which nobody helps with its tapes.
    pub fn run_frame_observed(
        &mut self,
        machine: &mut Machine,
        observer: &mut impl Observer,
    ) -> Option<Ending> {
        let observers = &mut (Breakpoint(self.until.address), observer);
        match machine.run_observed(self.end_of_frame(machine), observers) {
            ControlFlow::Continue(()) => self.after_frame(machine),
            _ if machine.wild_entry().is_some() => self.after_frame(machine),
            _ if self.until.address == Some(machine.registers().pc) => Some(Ending::ConditionMet),
            _ => Some(Ending::Stopped),
        }
    }

    fn end_of_frame(&self, machine: &Machine) -> Cycles {
        machine.frame_end().min(self.deadline)
    }

    /// After a wild entry, even the text that is waited for may be an accident.
    fn after_frame(&mut self, machine: &Machine) -> Option<Ending> {
        let is_wild = machine.wild_entry().is_some();
        if !is_wild && self.until.text.as_ref().is_some_and(|text| machine.shows(text)) {
            return Some(Ending::ConditionMet);
        }
        self.follow(machine);
        let now = machine.now();
        let is_over = match self.until.time {
            Some(_) => now >= self.deadline,
            None => {
                now - self.last_progress >= self.idle_limit(machine)
                    || now - self.before_save >= LONGEST_SAVE
            }
        };
        (is_over || is_wild).then(|| match machine.failures() {
            failures if self.has_condition() => Ending::ConditionNotMet(failures),
            failures if failures.is_empty() => Ending::Finished,
            failures => Ending::Failed(failures),
        })
    }

    fn follow(&mut self, machine: &Machine) {
        let (now, activity) = (machine.now(), machine.tape_activity());
        if activity != TapeActivity::Saving {
            self.before_save = now;
        }
        if !machine.awaits_key() && activity != TapeActivity::Starved {
            self.last_busy = now;
        }
        let typed =
            std::mem::replace(&mut self.keys_to_type, machine.keys_to_type()) != self.keys_to_type;
        if typed || matches!(activity, TapeActivity::Loading | TapeActivity::Saving) {
            self.last_progress = now;
        }
    }

    fn has_condition(&self) -> bool {
        self.until.address.is_some() || self.until.text.is_some()
    }

    fn idle_limit(&self, machine: &Machine) -> Cycles {
        if self.has_condition() || self.keys_to_type > 0 || is_using_disk(machine) {
            IDLE_LIMIT_WITH_CONDITION
        } else if machine.now() - self.last_busy >= SHORTEST_REST {
            IDLE_LIMIT_AT_PROMPT
        } else {
            IDLE_LIMIT_WHILE_BUSY
        }
    }
}

fn is_using_disk(machine: &Machine) -> bool {
    machine.drive_at_work().is_some() || machine.is_writing_disk()
}

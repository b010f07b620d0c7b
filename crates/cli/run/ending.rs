//! When a run stops, and whether it succeeded.

use std::path::Path;
use std::process::ExitCode;

use clap::builder::NonEmptyStringValueParser;
use oric_machine::{Cycles, Machine, TapeActivity};

use crate::{FAILED, options};

/// Without `--seconds`, a run ends when the typist and the deck have done nothing for this long...
const QUIET_WHILE_WAITING: Cycles = Cycles::from_secs(10);
/// ...or this long if the machine is busy with something else...
const QUIET_WHILE_BUSY: Cycles = Cycles::from_secs(60);
/// ...or this long if there is a condition to wait for, or text that the machine does not take.
const QUIET_WHILE_HOPING: Cycles = Cycles::from_secs(600);
/// A loader that has listened to a finished tape for this long is not merely finishing its work.
const STARVED: Cycles = Cycles::from_secs(2);
/// A save of all memory in the slow format takes under an hour.
const LONGEST_SAVE: Cycles = Cycles::from_secs(4 * 3600);
/// The ROM's complaint is looked for during this time after a load, before a program can erase it.
const AFTER_LOAD: Cycles = Cycles::from_secs(1);
const COMPLAINT: &str = "Errors found";

/// What shells report for a command that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

#[derive(Clone, clap::Args)]
#[command(
    next_help_heading = "When to stop (by default, once typing and the tape have come to rest)"
)]
pub(super) struct StopOptions {
    /// After S emulated seconds from power-on, or from the snapshot
    #[arg(long, value_name = "S", value_parser = options::number_from(0.0, 1e9), allow_negative_numbers = true)]
    seconds: Option<f64>,
    /// Before the instruction at this hexadecimal address runs
    #[arg(long, value_name = "ADDR", value_parser = options::address)]
    until_pc: Option<u16>,
    /// When the text screen shows TEXT
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true)]
    until_text: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Finished,
    ConditionMet,
    ConditionNotMet,
    TapeRanOut,
    LoadedWithErrors,
    Interrupted,
}

impl Ending {
    /// Says what went wrong, if anything, and returns the exit status.
    pub(super) fn report(self, tape: Option<&Path>, machine: &Machine) -> ExitCode {
        let tape = tape.map_or(String::new(), |path| format!("{}: ", path.display()));
        let seconds = machine.now().as_secs_f64();
        if machine.is_halted() {
            log::warn!("the CPU has halted, near ${:04X}", machine.registers().pc);
        }
        match self {
            Self::Finished | Self::ConditionMet => return ExitCode::SUCCESS,
            Self::Interrupted => {
                log::warn!("interrupted after {seconds:.1} emulated seconds");
                return ExitCode::from(INTERRUPTED);
            }
            Self::ConditionNotMet => {
                log::error!("the --until condition was not met in {seconds:.1} emulated seconds")
            }
            Self::TapeRanOut if machine.deck().tape().is_none() => {
                log::error!("the machine is waiting for a tape, and there is none")
            }
            Self::TapeRanOut => log::error!(
                "{tape}the tape ran out while the machine was still reading; `oric verify` can tell why"
            ),
            Self::LoadedWithErrors => {
                log::error!("{tape}the ROM said \"{COMPLAINT}\"; `oric verify` can tell where")
            }
        }
        ExitCode::from(FAILED)
    }
}

/// Follows a run from frame to frame.
pub(super) struct Watch {
    options: StopOptions,
    deadline: Cycles,
    keys_to_type: usize,
    /// When a key was last typed or the tape last used, and when the deck last began something new.
    last_progress: Cycles,
    activity: (TapeActivity, Cycles),
    last_load: Option<Cycles>,
    complained: bool,
}

impl Watch {
    pub(super) fn new(options: &StopOptions, machine: &Machine) -> Self {
        let now = machine.now();
        Self {
            options: options.clone(),
            deadline: now + options.seconds.map_or(Cycles(u64::MAX), Cycles::from_secs_f64),
            keys_to_type: machine.keys_to_type(),
            last_progress: now,
            activity: (TapeActivity::Idle, now),
            last_load: None,
            complained: false,
        }
    }

    pub(super) fn deadline(&self) -> Cycles {
        self.deadline
    }

    pub(super) fn breakpoint(&self) -> Option<u16> {
        self.options.until_pc
    }

    pub(super) fn after_frame(&mut self, machine: &Machine) -> Option<Ending> {
        if self.options.until_text.as_ref().is_some_and(|text| machine.shows(text)) {
            return Some(Ending::ConditionMet);
        }
        self.follow(machine);
        let now = machine.now();
        let has_lasted =
            |activity, time| self.activity.0 == activity && now - self.activity.1 >= time;
        let starved = has_lasted(TapeActivity::Starved, STARVED);
        let is_over = match self.options.seconds {
            Some(_) => now >= self.deadline,
            None => {
                now - self.last_progress >= self.patience(machine)
                    || has_lasted(TapeActivity::Saving, LONGEST_SAVE)
            }
        };
        is_over.then(|| match () {
            () if starved => Ending::TapeRanOut,
            () if self.has_condition() => Ending::ConditionNotMet,
            () if self.complained => Ending::LoadedWithErrors,
            () => Ending::Finished,
        })
    }

    fn follow(&mut self, machine: &Machine) {
        let (now, activity) = (machine.now(), machine.tape_activity());
        if activity != self.activity.0 {
            self.activity = (activity, now);
        }
        let typed =
            std::mem::replace(&mut self.keys_to_type, machine.keys_to_type()) != self.keys_to_type;
        if typed || matches!(activity, TapeActivity::Loading | TapeActivity::Saving) {
            self.last_progress = now;
        }
        if activity == TapeActivity::Loading {
            self.last_load = Some(now);
        } else if self.last_load.is_some_and(|load| now - load < AFTER_LOAD) {
            self.complained |= machine.shows(COMPLAINT);
        }
    }

    fn has_condition(&self) -> bool {
        self.options.until_pc.is_some() || self.options.until_text.is_some()
    }

    fn patience(&self, machine: &Machine) -> Cycles {
        if self.has_condition() || self.keys_to_type > 0 {
            QUIET_WHILE_HOPING
        } else if machine.awaits_key() || self.activity.0 == TapeActivity::Starved {
            QUIET_WHILE_WAITING
        } else {
            QUIET_WHILE_BUSY
        }
    }
}

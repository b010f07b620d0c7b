//! When a run stops, and what is said then.

use std::path::Path;
use std::process::ExitCode;

use clap::builder::NonEmptyStringValueParser;
use oric_machine::{Cycles, Failure, Machine};
use oric_player::{Ending, Until, parse_address};

use crate::{FAILED, options};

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
    #[arg(long, value_name = "ADDR", value_parser = parse_address)]
    until_pc: Option<u16>,
    /// When the text screen shows TEXT
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true)]
    until_text: Option<String>,
}

impl StopOptions {
    pub(super) fn until(&self) -> Until {
        let mut until = Until::default();
        until.time = self.seconds.map(Cycles::from_secs_f64);
        until.address = self.until_pc;
        until.text = self.until_text.clone();
        until
    }

    /// How long the run will be, if no condition can end it sooner.
    pub(super) fn known_length(&self) -> Option<Cycles> {
        self.until().time.filter(|_| self.until_pc.is_none() && self.until_text.is_none())
    }
}

/// Says what went wrong with running `file`, if anything, and returns the exit status. A run that
/// `has_lost` typed text or part of a save has said so already.
pub(super) fn report(
    ending: &Ending,
    has_lost: bool,
    file: Option<&Path>,
    machine: &Machine,
) -> ExitCode {
    let file = match &machine.deck().set()[..] {
        labels @ [_, _, ..] => format!("{}: ", labels[machine.deck().place_in_set()]),
        _ => file.map_or(String::new(), |path| format!("{}: ", path.display())),
    };
    let seconds = machine.now().as_secs_f64();
    let explain = |failures: &[Failure]| {
        let mut sentences: Vec<_> =
            failures.iter().map(|failure| format!("{failure}{}", remedy(failure))).collect();
        sentences.dedup();
        sentences.iter().for_each(|sentence| log::error!("{file}{sentence}"));
    };
    match ending {
        Ending::Finished if has_lost => {}
        Ending::Finished => return ExitCode::SUCCESS,
        Ending::ConditionMet => {
            let failures = machine.failures();
            failures.iter().for_each(|it| log::warn!("{file}before the condition was met, {it}"));
            return ExitCode::SUCCESS;
        }
        Ending::Failed(failures) => explain(failures),
        Ending::ConditionNotMet(failures) => {
            explain(failures);
            log::error!("the --until condition was not met in {seconds:.1} emulated seconds");
        }
        _ => {
            log::warn!("interrupted after {seconds:.1} emulated seconds");
            return ExitCode::from(INTERRUPTED);
        }
    }
    ExitCode::from(FAILED)
}

pub(crate) fn remedy(failure: &Failure) -> &'static str {
    match failure {
        Failure::ErrorsFound | Failure::BadParity { .. } => "; `oric verify` can tell where",
        Failure::Aborted { .. } | Failure::TapeRanOut => "; `oric verify` can tell why",
        Failure::WildEntry(_) => {
            "; `oric rom add` installs one, and `--rom auto` tries the other BASIC"
        }
        Failure::Refused { .. } | Failure::NoEpromRoutine { .. } => "; `oric rom add` installs one",
        _ => "",
    }
}

//! When a run stops, and what is said then.

use std::path::Path;

use anyhow::{Context, Error, Result};
use clap::builder::NonEmptyStringValueParser;
use oric_machine::{Cycles, Failure, Machine};
use oric_player::debug::Symbols;
use oric_player::{Ending, Until};

use crate::FAILED;
use crate::options::{self, MachineOptions};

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
    /// Before the instruction at this hexadecimal address runs. With --symbols it may be a label or FILE:LINE
    #[arg(long, value_name = "ADDR")]
    until_pc: Option<String>,
    /// When the text screen shows TEXT
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true)]
    until_text: Option<String>,
}

impl StopOptions {
    pub(super) fn until(&self, symbols: &Symbols) -> Result<Until> {
        let address = self.until_pc.as_ref().map(|text| symbols.address(text)).transpose();
        let mut until = Until::default();
        until.time = self.seconds.map(Cycles::from_secs_f64);
        until.address = address.map_err(Error::msg).context("--until-pc")?;
        until.text = self.until_text.clone();
        Ok(until)
    }

    /// How long the run will be, if no condition can end it sooner.
    pub(super) fn known_length(&self) -> Option<Cycles> {
        self.seconds
            .map(Cycles::from_secs_f64)
            .filter(|_| self.until_pc.is_none() && self.until_text.is_none())
    }
}

/// Says what went wrong with running `file`, if anything, and returns the exit status and those
/// sentences. The `losses` of typed text or of part of a save have been said already.
pub(super) fn report(
    ending: &Ending,
    losses: Vec<String>,
    file: Option<&Path>,
    machine: &Machine,
    options: &MachineOptions,
) -> (u8, Vec<String>) {
    let file = match &machine.deck().set()[..] {
        labels @ [_, _, ..] => format!("{}: ", labels[machine.deck().place_in_set()]),
        _ => file.map_or(String::new(), |path| format!("{}: ", path.display())),
    };
    let seconds = machine.now().as_secs_f64();
    let explain = |failures: &[Failure]| {
        let mut failures = failures.to_vec();
        failures.dedup_by_key(|failure| failure.to_string());
        failures.iter().for_each(|it| log::error!("{file}{it}{}", remedy(it, options)));
        Vec::from_iter(failures.iter().map(Failure::to_string))
    };
    let (status, failures) = match ending {
        Ending::Finished => (if losses.is_empty() { 0 } else { FAILED }, Vec::new()),
        Ending::ConditionMet => {
            let failures = Vec::from_iter(machine.failures().iter().map(Failure::to_string));
            failures.iter().for_each(|it| log::warn!("{file}before the condition was met, {it}"));
            (0, failures)
        }
        Ending::Failed(failures) => (FAILED, explain(failures)),
        Ending::ConditionNotMet(failures) => {
            let failures = explain(failures);
            let unmet =
                format!("the --until condition was not met in {seconds:.1} emulated seconds");
            log::error!("{unmet}");
            (FAILED, [failures, vec![unmet]].concat())
        }
        _ => {
            log::warn!("interrupted after {seconds:.1} emulated seconds");
            (INTERRUPTED, Vec::new())
        }
    };
    (status, [failures, losses].concat())
}

pub(crate) fn remedy(failure: &Failure, options: &MachineOptions) -> &'static str {
    match failure {
        Failure::ErrorsFound | Failure::BadParity { .. } => "; `oric verify` can tell where",
        Failure::Aborted { .. } | Failure::TapeRanOut => "; `oric verify` can tell why",
        Failure::WildEntry(_) if !options.is_auto() => {
            "; `oric rom add` installs one, and `--rom auto` tries the other BASIC"
        }
        Failure::WildEntry(_) | Failure::Refused { .. } | Failure::NoEpromRoutine { .. } => {
            "; `oric rom add` installs one"
        }
        _ => "",
    }
}

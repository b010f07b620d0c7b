//! What `oric run` types.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use oric_machine::Machine;
use oric_player::Ending;
use oric_tape::{Source, text};

#[derive(clap::Args)]
pub(super) struct TypingOptions {
    /// Type this on the key matrix once the prompt is up. \n is RETURN, \e is ESC, and \\ is \
    #[arg(long = "type", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Type a text file (UTF-8, UTF-16 or Latin-1), before any --type
    #[arg(long, value_name = "FILE")]
    type_file: Option<PathBuf>,
}

impl TypingOptions {
    pub(super) fn is_empty(&self) -> bool {
        self.text.is_none() && self.type_file.is_none()
    }

    pub(super) fn file(&self) -> Option<&Path> {
        self.type_file.as_deref()
    }

    pub(super) fn start(&self, mut machine: Machine) -> Result<Machine> {
        if let Some(path) = &self.type_file {
            let source = Source::open(path)?;
            type_text(&mut machine, source.name(), &oric_player::read_listing(&source)?)?;
        }
        if let Some(text) = &self.text {
            type_text(&mut machine, "--type", &unescape(text))?;
        }
        Ok(machine)
    }

    /// With `no_tape`, whatever was being typed is the user's, and no automatic CLOAD.
    pub(super) fn report_losses(&self, machine: &Machine, ending: &Ending, no_tape: bool) {
        oric_player::typing_losses(machine).inspect(|loss| log::warn!("{loss}"));
        // The last key counts until it is up again.
        let untyped =
            machine.keys_to_type().saturating_sub(usize::from(!machine.typing_is_held_up()));
        if untyped > 0 && (no_tape || !self.is_empty()) && *ending != Ending::ConditionMet {
            log::warn!("the run ended with {} still to type", text::count(untyped, "character"));
        }
    }
}

pub(super) fn type_text(machine: &mut Machine, source: &str, text: &str) -> Result<()> {
    oric_player::type_text(machine, text).map_err(|cause| anyhow!("{source}: {cause}"))
}

fn unescape(text: &str) -> String {
    let parts = text.split(r"\\").map(|part| part.replace(r"\n", "\n").replace(r"\e", "\x1B"));
    parts.collect::<Vec<_>>().join(r"\")
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_known_escapes_change() {
        assert_eq!(super::unescape(r"A\n\e\\n\B\\\n\"), "A\n\x1B\\n\\B\\\n\\");
    }
}

//! What `oric run` types.

use std::path::PathBuf;

use anyhow::{Context, Error, Result};
use oric_player::{Emulator, Ending};
use oric_tape::{Source, text};

#[derive(clap::Args)]
pub(super) struct TypingOptions {
    /// Type this on the key matrix once the prompt is up. \n is RETURN, \e is ESC, \\ is \, and \{left}, \{right}, \{up} and \{down} are the arrows
    #[arg(long = "type", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Type a listing or other text, before any --type
    #[arg(long, value_name = "FILE")]
    pub(super) type_file: Option<PathBuf>,
}

impl TypingOptions {
    pub(super) fn is_empty(&self) -> bool {
        self.text.is_none() && self.type_file.is_none()
    }

    /// If it `runs`, the text comes once a tape has started, and a listing gets its RUN.
    pub(super) fn type_into(&self, emulator: &mut Emulator, runs: bool) -> Result<()> {
        if let Some(path) = &self.type_file {
            let source = Source::open(path)?;
            let (name, listing) = (source.name().to_owned(), oric_player::read_listing(&source)?);
            let typed = match runs && emulator.inlay().is_some() {
                true => emulator.type_once_started(&listing.to_string()),
                false => emulator.type_listing(&name, &listing),
            };
            typed.map_err(Error::msg).context(name)?;
            if runs && listing.is_one_program() && listing.closing_commands().is_empty() {
                emulator.type_once_started("RUN\n").map_err(Error::msg)?;
            }
        }
        if let Some(text) = &self.text {
            emulator.type_once_started(&unescape(text)).map_err(Error::msg).context("--type")?;
        }
        Ok(())
    }
}

/// What of the typed text has not reached the machine. What is still to be typed counts only if it
/// `is_wanted`.
pub(super) fn losses(emulator: &Emulator, ending: &Ending, is_wanted: bool) -> Vec<String> {
    let machine = emulator.machine();
    // The last key counts until it is up again.
    let untyped = machine.keys_to_type().saturating_sub(usize::from(!machine.typing_is_held_up()));
    let unfinished = (untyped > 0 && is_wanted && *ending != Ending::ConditionMet)
        .then(|| format!("the run ended with {} still to type", text::count(untyped, "character")));
    let unstarted = (emulator.has_text_after_start() && *ending != Ending::ConditionMet)
        .then(|| "the run ended before the tape had started, so nothing was typed".into());
    let overtyped = oric_player::typing_losses(machine.keys_overtyped());
    [overtyped, unfinished, unstarted].into_iter().flatten().collect()
}

fn unescape(text: &str) -> String {
    const ESCAPES: [(&str, &str); 6] = [
        (r"\n", "\n"),
        (r"\e", "\x1B"),
        (r"\{left}", "⬅"),
        (r"\{right}", "➡"),
        (r"\{up}", "⬆"),
        (r"\{down}", "⬇"),
    ];
    let plain = |part: &str| {
        ESCAPES.iter().fold(part.to_owned(), |it, (from, to)| {
            let capitals = if from.contains('{') { from.to_uppercase() } else { from.to_string() };
            it.replace(from, to).replace(&capitals, to)
        })
    };
    Vec::from_iter(text.split(r"\\").map(plain)).join(r"\")
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_known_escapes_change() {
        assert_eq!(super::unescape(r"A\n\e\\n\B\\\n\"), "A\n\x1B\\n\\B\\\n\\");
    }
}

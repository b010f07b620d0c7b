//! What `oric run` types.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use oric_machine::{Machine, decode_text, overlong_lines};

use crate::files;

/// Twenty times what the Oric's memory holds.
const LISTING_LIMIT: u64 = 1 << 20;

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
            let name = path.display().to_string();
            let mut text = decode_text(&files::read(path, LISTING_LIMIT)?).context(name.clone())?;
            // Editors often leave the last line open.
            if !text.is_empty() && !text.ends_with(['\n', '\r']) {
                text.push('\n');
            }
            type_text(&mut machine, &name, &text)?;
        }
        if let Some(text) = &self.text {
            type_text(&mut machine, "--type", &unescape(text))?;
        }
        Ok(machine)
    }
}

fn type_text(machine: &mut Machine, source: &str, text: &str) -> Result<()> {
    machine.type_text(text).with_context(|| source.to_owned())?;
    for line in overlong_lines(text) {
        log::warn!("{source}: line {line} is longer than the 78 characters that BASIC takes");
    }
    Ok(())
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

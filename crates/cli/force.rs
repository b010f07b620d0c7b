//! Writing files that may be in the way of others.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use oric_native::output::{self, Existing, Output};
use oric_tape::text::printable;
use oric_tape::{Doubts, Format};

#[derive(clap::Args)]
pub(crate) struct Force {
    /// Replace a file that exists. An input is never replaced
    #[arg(long)]
    force: bool,
}

impl Force {
    pub(crate) fn create(&self, path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Output> {
        output::check_not_input(path, inputs)?;
        Ok(oric_native::files::create_new(path, self.force)?)
    }

    /// Starts a tape. The place for its doubts must be free too.
    pub(crate) fn create_tape(&self, path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Output> {
        let (output, beside) = (self.create(path, inputs)?, Doubts::path_beside(path));
        if beside.exists() {
            self.create(&beside, inputs)?;
        }
        Ok(output)
    }

    /// Ends it. The doubts go first, so that a tape is never seen without them.
    pub(crate) fn commit_tape(&self, tape: Output, doubts: Option<Doubts>) -> Result<()> {
        let beside = Doubts::path_beside(tape.path());
        // A signal may have what a TAP lacks, and nothing reads its edits.
        let doubts = doubts.filter(|doubts| is_tap(tape.path()) || doubts.files_in_doubt() > 0);
        if let Some(doubts) = &doubts {
            output::write(&beside, &doubts.to_json(), Existing::Replace)?;
        }
        tape.commit()?;
        if doubts.is_none() && beside.exists() {
            fs::remove_file(&beside).with_context(|| beside.display().to_string())?;
        }
        Ok(())
    }

    /// Writes `files` into `folder`, each with its number before its name, and prints their paths.
    /// The number keeps names apart, and from those that Windows reserves.
    pub(crate) fn write_numbered(
        &self,
        folder: &Path,
        files: Vec<Extracted>,
        inputs: &[impl AsRef<Path>],
    ) -> Result<()> {
        fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        let digits = files.len().to_string().len().max(2);
        let path = |(number, Extracted { name, .. }): (usize, &Extracted)| {
            let hyphen = if name.starts_with('.') { "" } else { "-" };
            folder.join(format!("{number:0digits$}{hyphen}{name}"))
        };
        let paths: Vec<_> = (1..).zip(&files).map(path).collect();
        // Every name is tried first, so that a refusal leaves the folder as it was.
        paths.iter().try_for_each(|path| self.create_tape(path, inputs).map(drop))?;
        for (path, Extracted { bytes, doubts, .. }) in paths.iter().zip(files) {
            let mut output = self.create(path, inputs)?;
            output.write_all(&bytes).with_context(|| path.display().to_string())?;
            self.commit_tape(output, doubts)?;
        }
        let mut names = paths.iter().map(|path| printable(&path.display().to_string()));
        Ok(names.try_for_each(|name| writeln!(io::stdout(), "{name}"))?)
    }
}

/// A file from a tape or a disk.
pub(crate) struct Extracted {
    /// With its extension.
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    pub(crate) doubts: Option<Doubts>,
}

fn is_tap(path: &Path) -> bool {
    Format::of_path(path).is_ok_and(|format| format == Format::Tap)
}

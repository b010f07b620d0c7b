//! Writing files that may be in the way of others.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use oric_native::output::{self, Output};
use oric_tape::text::printable;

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

    /// Writes `files` into `folder`, each with its number before its name, and prints their paths.
    /// The number keeps names apart, and from those that Windows reserves.
    pub(crate) fn write_numbered(
        &self,
        folder: &Path,
        files: &[(String, impl AsRef<[u8]>)],
        inputs: &[impl AsRef<Path>],
    ) -> Result<()> {
        fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        let digits = files.len().to_string().len().max(2);
        let path = |(number, (name, _)): (usize, &(String, _))| {
            let hyphen = if name.starts_with('.') { "" } else { "-" };
            folder.join(format!("{number:0digits$}{hyphen}{name}"))
        };
        let paths: Vec<_> = (1..).zip(files).map(path).collect();
        // Every name is tried first, so that a refusal leaves the folder as it was.
        paths.iter().try_for_each(|path| self.create(path, inputs).map(drop))?;
        for (path, (_, bytes)) in paths.iter().zip(files) {
            self.create(path, inputs)?.fill(|file| file.write_all(bytes.as_ref()))?;
        }
        let mut names = paths.iter().map(|path| printable(&path.display().to_string()));
        Ok(names.try_for_each(|name| writeln!(io::stdout(), "{name}"))?)
    }
}

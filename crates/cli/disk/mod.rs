//! `oric disk`: Sedoric's files, with no emulator.

mod extract;
mod list;
mod make;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use oric_disk::{Disk, sedoric};
use oric_tape::Source;

use crate::FAILED;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List the files on a disk
    List(list::Args),
    /// Write each file on a disk into a folder, as a tape
    Extract(extract::Args),
    /// Make a disk from tapes
    Make(make::Args),
}

pub(crate) fn run(command: &Command) -> Result<ExitCode> {
    let is_clean = match command {
        Command::List(args) => list::run(args)?,
        Command::Extract(args) => extract::run(args)?,
        Command::Make(args) => make::run(args)?,
    };
    Ok(if is_clean { ExitCode::SUCCESS } else { FAILED.into() })
}

/// Opens what must be a disk with Sedoric's directory, and gives its files too.
fn open(path: &Path) -> Result<(Disk, Vec<sedoric::File>)> {
    let disk = oric_player::open_disk(&Source::open(path)?)?;
    match (sedoric::files(&disk), disk.system().foreign_name()) {
        (Err(sedoric::Error::NotSedoric), Some(what)) => {
            bail!("{}: it is {what}, and only Sedoric's files are read", path.display())
        }
        (files, _) => Ok((disk, files.with_context(|| path.display().to_string())?)),
    }
}

//! `oric [TAPE]`: the window.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::options::{MachineOptions, PlaybackOptions};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape or a snapshot
    tape: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    playback: PlaybackOptions,
}

pub(crate) fn run(_args: Args) -> anyhow::Result<ExitCode> {
    anyhow::bail!("this build has no window; use `oric run`")
}

//! What `run` and `debug` start from.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use oric_native::NativeHost;
use oric_player::{Autostart, Emulator, Policy, Setup};
use oric_tape::TapeTime;

use super::typing::TypingOptions;
use crate::options::{MachineOptions, PlaybackOptions};
use crate::progress;

#[derive(clap::Args)]
pub(crate) struct StartOptions {
    /// A tape or a set of them, which loads by itself unless something else is typed; a disk, which boots; a snapshot, a listing, a ROM, or `demo`
    #[arg(value_name = "TAPE")]
    pub(super) tapes: Vec<PathBuf>,
    /// Start what does not start by itself, with RUN or CALL. Any --type then comes after that
    #[arg(long)]
    run: bool,
    /// Labels from ld65 (-Ln), VICE, xa (-l) or OSDK, or labels and lines from ld65's --dbgfile. It may be repeated
    #[arg(long, value_name = "FILE")]
    pub(crate) symbols: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) typing: TypingOptions,
    /// Run every turn of a waiting loop. This changes nothing but the speed
    #[arg(long)]
    no_idle_skip: bool,
    #[command(flatten)]
    pub(crate) machine: MachineOptions,
    #[command(flatten)]
    playback: PlaybackOptions,
}

impl StartOptions {
    /// The emulator with its tape wound to `position`, and its text waiting to be typed.
    pub(crate) fn start(&self, position: TapeTime) -> Result<Emulator> {
        let setup = Setup { position, ..self.machine.setup(&self.playback)? };
        let autostart = match (self.run, self.typing.is_empty()) {
            (true, _) => Autostart::Call,
            (false, true) => Autostart::Load,
            (false, false) => Autostart::Insert,
        };
        let mut emulator = Emulator::new(setup, Policy { autostart, ..Policy::UNWATCHED });
        let host = NativeHost::with_progress(progress::bar("Reading"));
        emulator.start_with(Arc::new(host), &self.tapes)?;
        self.typing.type_into(&mut emulator, self.run)?;
        emulator.machine_mut().set_idle_skipping(!self.no_idle_skip);
        Ok(emulator)
    }
}

//! `oric [TAPE]`: the window. `oric demo` works without one too.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use oric_machine::{Cycles, TapeActivity};
use oric_tape::Speed;

use crate::FAILED;
use crate::options::{MachineOptions, PlaybackOptions};

/// What the demo shows once it is running.
const DEMO_IS_RUNNING: &str = "Playing";
/// Time for it to load, and to spare.
const DEMO_LIMIT: Cycles = Cycles::from_secs(120);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape or a set of them, a snapshot, a listing, a ROM, or `demo` for the tape that is built in
    #[arg(value_name = "TAPE", value_hint = clap::ValueHint::FilePath)]
    tapes: Vec<PathBuf>,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    playback: PlaybackOptions,
    /// Open this listing or tape, and again whenever it changes
    #[arg(long, value_name = "FILE", conflicts_with_all = ["tapes", "line_in"])]
    watch: Option<PathBuf>,
    /// Start with the sound input as the tape, to load from a real recorder
    #[arg(long, conflicts_with = "tapes")]
    line_in: bool,
    /// Start with each save being played to the sound output
    #[arg(long)]
    line_out: bool,
    /// Part of the name of the sound device for those [default: the system's]
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    #[cfg(feature = "desktop")]
    if oric_desktop::leave_own_console() {
        return play(args).inspect_err(|error| oric_desktop::show_error(&format!("{error:#}")));
    }
    play(args)
}

fn play(args: Args) -> Result<ExitCode> {
    let is_demo = |path: &Path| path == Path::new("demo") && !path.is_file();
    match window::play(&args)? {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(NoWindow(cause)) if matches!(&args.tapes[..], [path] if is_demo(path)) => {
            log::info!("The demo runs without a window, since {cause}.");
            print_demo(&args)
        }
        Err(NoWindow(cause)) => {
            anyhow::bail!("cannot open a window: {cause}.\n`oric run` needs no window.")
        }
    }
}

/// Why there can be none.
struct NoWindow(String);

fn print_demo(args: &Args) -> Result<ExitCode> {
    let (mut machine, demo) = (args.machine.switch_on(args.machine.rom()?), oric_player::demo());
    machine.insert_tape(demo.name(), demo.signal(&args.playback.playback()?)?);
    machine.type_cload(Speed::Fast);
    let is_running = machine.run_until(DEMO_LIMIT, |oric| {
        oric.tape_activity() == TapeActivity::Idle && oric.shows(DEMO_IS_RUNNING)
    });
    machine.run_for(Cycles::from_secs(1));
    io::stdout().write_all(machine.screen_text().as_bytes())?;
    if !is_running {
        log::error!("the demo did not start on this ROM and model");
        return Ok(ExitCode::from(FAILED));
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(not(feature = "desktop"))]
mod window {
    use super::{Args, NoWindow, Result};

    pub(super) fn play(_: &Args) -> Result<Result<(), NoWindow>> {
        Ok(Err(NoWindow("this oric was built without the `desktop` feature".into())))
    }
}

#[cfg(feature = "desktop")]
mod window {
    use oric_desktop::{Error, Options, Start};
    use oric_native::roms;

    use super::{Args, NoWindow, Result};
    use crate::input;

    pub(super) fn play(args: &Args) -> Result<Result<(), NoWindow>> {
        let mut options = Options::default();
        let paths = if args.watch.is_some() { args.watch.as_slice() } else { &args.tapes };
        options.watch.clone_from(&args.watch);
        if let Some(path) = paths.first() {
            options.start =
                Start::Opened(input::open(paths, &args.playback.recording)?, path.clone());
        }
        options.demo = Some(oric_player::demo());
        options.roms = roms::shelf().to_vec();
        options.rom_installer = Some(roms::install_originals);
        options.rom = args.machine.named_rom()?;
        options.chooses_rom = args.machine.chooses_rom();
        options.model = args.machine.model();
        options.joystick = args.machine.joystick();
        options.vsync_cable = args.machine.vsync_cable;
        options.playback = args.playback.playback()?;
        (options.line_in, options.line_out) = (args.line_in, args.line_out);
        options.line_device.clone_from(&args.device);
        match oric_desktop::play(options) {
            Err(Error::NoWindow(cause)) => Ok(Err(NoWindow(cause))),
            other => Ok(Ok(other?)),
        }
    }
}

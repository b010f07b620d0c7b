//! `oric [TAPE]`: the window. `oric demo` works without one too.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Result, bail};
use oric_machine::Cycles;
use oric_native::NativeHost;
use oric_player::{Emulator, Ending, Policy, Unattended, Until};

use crate::FAILED;
use crate::options::{MachineOptions, PlaybackOptions};

/// What the demo shows once it is running.
const DEMO_IS_RUNNING: &str = "Playing";
/// Time for it to load, and to spare.
const DEMO_LIMIT: Cycles = Cycles::from_secs(120);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape, a disk or a set of them, a snapshot, a listing, a ROM, a folder of games for the library, or
    /// `demo` for the tape that is built in. With none, the window offers to go on from where you left off
    #[arg(value_name = "TAPE", value_hint = clap::ValueHint::AnyPath)]
    tapes: Vec<PathBuf>,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    playback: PlaybackOptions,
    /// Open this listing or tape, and again whenever it changes
    #[arg(long, value_name = "FILE", conflicts_with_all = ["tapes", "line_in"])]
    watch: Option<PathBuf>,
    /// Labels or lines for the debugger, as for `oric debug`. --watch reads them again with the tape
    #[arg(long, value_name = "FILE")]
    symbols: Vec<PathBuf>,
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
    match open_window(&args)? {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(NoWindow(cause)) if matches!(&args.tapes[..], [path] if is_demo(path)) => {
            log::info!("The demo runs without a window, since {cause}.");
            print_demo(&args)
        }
        Err(NoWindow(cause)) => {
            bail!("cannot open a window: {cause}.\n`oric run` needs no window.")
        }
    }
}

/// Why there can be none.
struct NoWindow(String);

fn print_demo(args: &Args) -> Result<ExitCode> {
    let mut emulator = Emulator::new(args.machine.setup(&args.playback)?, Policy::UNWATCHED);
    emulator.start_with(Arc::new(NativeHost::default()), &args.tapes)?;
    let mut until = Until::default();
    (until.time, until.text) = (Some(DEMO_LIMIT), Some(DEMO_IS_RUNNING.into()));
    let is_running =
        Unattended::new(emulator.machine(), until).run(&mut emulator) == Ending::ConditionMet;
    let machine = emulator.machine_mut();
    machine.run_for(Cycles::from_secs(1));
    io::stdout().write_all(machine.screen_text().as_bytes())?;
    if !is_running {
        log::error!("the demo did not start on this ROM and model");
        return Ok(ExitCode::from(FAILED));
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(not(feature = "desktop"))]
fn open_window(_: &Args) -> Result<Result<(), NoWindow>> {
    Ok(Err(NoWindow("this oric was built without the `desktop` feature".into())))
}

#[cfg(feature = "desktop")]
fn open_window(args: &Args) -> Result<Result<(), NoWindow>> {
    let paths = if args.watch.is_some() { args.watch.as_slice() } else { &args.tapes };
    let mut desktop = oric_desktop::Desktop::new(args.machine.setup(&args.playback)?, paths)?;
    args.watch.iter().for_each(|path| desktop.watch(path.clone()));
    desktop.use_symbols(args.symbols.clone())?;
    desktop.connect(args.device.clone(), args.line_in, args.line_out)?;
    Ok(desktop.run().map_err(NoWindow))
}

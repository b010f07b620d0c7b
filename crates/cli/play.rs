//! `oric [TAPE]`: the window. `oric demo` works without one too.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use oric_machine::{Cycles, TapeActivity};
use oric_tape::{Playback, Speed, Tape};

use crate::FAILED;
use crate::options::{MachineOptions, PlaybackOptions};

const DEMO: &[u8] = include_bytes!("../../assets/demo.tap");
/// What the demo shows once it is running.
const DEMO_IS_RUNNING: &str = "Playing";
/// Time for it to load, and to spare.
const DEMO_LIMIT: Cycles = Cycles::from_secs(120);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape, a snapshot, or `demo` for the tape that is built in
    #[arg(value_hint = clap::ValueHint::FilePath)]
    tape: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    playback: PlaybackOptions,
}

impl Args {
    fn names_demo(&self) -> bool {
        self.tape.as_deref().is_some_and(|path| path == Path::new("demo") && !path.is_file())
    }

    /// The demo loads its second part at the fast speed, so it cannot be played slow.
    fn playback(&self) -> Result<Playback> {
        let playback = self.playback.playback()?;
        Ok(if self.names_demo() { playback.with_speed(Speed::Fast) } else { playback })
    }
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    match window::play(&args)? {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(NoWindow(cause)) if args.names_demo() => {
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

fn demo() -> Result<Tape> {
    Ok(Tape::from_bytes("demo.tap", DEMO)?)
}

fn print_demo(args: &Args) -> Result<ExitCode> {
    let (mut machine, playback) = (args.machine.switch_on()?, args.playback()?);
    machine.insert_tape("demo.tap", demo()?.signal(&playback)?);
    machine.type_cload(playback.speed);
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
    use anyhow::Context;
    use oric_desktop::{Error, Options, Start};
    use oric_machine::{Rom, RomFamily};

    use super::{Args, NoWindow, Path, Result, demo};
    use crate::{files, roms};

    pub(super) fn play(args: &Args) -> Result<Result<(), NoWindow>> {
        let mut options = Options::default();
        options.start = start(args)?;
        options.demo = Some(demo()?);
        options.roms = roms::installed().into_iter().map(|found| found.rom).collect();
        options.rom_installer = Some(install_rom);
        options.rom = args.machine.rom.is_some().then(|| args.machine.rom()).transpose()?;
        options.model = args.machine.model();
        options.joystick = args.machine.joystick();
        options.vsync_cable = args.machine.vsync_cable;
        options.playback = args.playback()?;
        match oric_desktop::play(options) {
            Err(Error::NoWindow(cause)) => Ok(Err(NoWindow(cause))),
            other => Ok(Ok(other?)),
        }
    }

    fn start(args: &Args) -> Result<Start> {
        let Some(path) = &args.tape else { return Ok(Start::Prompt) };
        if args.names_demo() {
            return Ok(Start::Tape(demo()?));
        }
        let Some(snapshot) = files::snapshot(path)? else {
            return Ok(Start::Tape(files::open_tape(path)?));
        };
        let rom = roms::for_snapshot(snapshot.rom_hash(), args.machine.rom.as_deref())?;
        let machine = snapshot.resume(rom).with_context(|| path.display().to_string())?;
        Ok(Start::Machine(machine.into()))
    }

    /// Only a known ROM is taken for one, since a tape may have the same size.
    fn install_rom(path: &Path) -> Result<Vec<Rom>, String> {
        let best = path.to_str().and_then(|path| roms::choose(Some(path)).ok());
        let Some(best) = best.filter(|rom| rom.family() < RomFamily::Free) else {
            return Ok(Vec::new());
        };
        roms::run(roms::Command::Add { path: vec![path.to_owned()] })
            .map_err(|error| format!("{error:#}"))?;
        let others = roms::installed().into_iter().map(|found| found.rom);
        Ok([best].into_iter().chain(others).collect())
    }
}

//! `oric rom`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use oric_machine::{Rom, RomFamily};
use oric_native::roms::{self, Installed};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List the installed ROMs, best first, and where they are looked for
    List,
    /// Copy ROMs into your data folder
    Add {
        /// A 16 KB image, the Microdisc's EPROM, a zip such as MAME's orica.zip, or a folder of those
        #[arg(required = true)]
        path: Vec<PathBuf>,
    },
}

pub(crate) fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::List => list()?,
        Command::Add { path } => path.iter().try_for_each(|path| add(path))?,
    }
    Ok(ExitCode::SUCCESS)
}

fn list() -> Result<()> {
    let mut stdout = io::stdout().lock();
    let shelf = roms::shelf();
    let mut line = |rom: &Rom, place: &dyn std::fmt::Display| {
        let mark = if [shelf.best(), shelf.eprom()].contains(&rom) { '*' } else { ' ' };
        let family = match rom.family() {
            RomFamily::Atmos => "atmos",
            RomFamily::Oric1 => "oric1",
            RomFamily::Free if rom.basic() == RomFamily::Oric1 => "free-1.0",
            RomFamily::Free => "free",
            RomFamily::Microdisc => "disk",
            _ => "",
        };
        writeln!(stdout, "{mark} {family:<8}  {:<20}  {}  {place}", rom.name(), rom.hash())
    };
    for found in roms::installed() {
        line(&found.rom, &found.path.display())?;
    }
    [Rom::free(), Rom::free_1_0(), Rom::free_eprom()]
        .iter()
        .try_for_each(|rom| line(rom, &"(built in)"))?;
    let folders: Vec<_> =
        roms::folders().iter().map(|folder| folder.display().to_string()).collect();
    log::info!("* is the default. ROMs are looked for in: {}", folders.join(", "));
    Ok(())
}

fn add(path: &Path) -> Result<()> {
    for installed in roms::install(path)? {
        let (what, path) = match installed {
            Installed::Now(it) => (format!("Added {}", it.rom.name()), it.path),
            Installed::Already(it) => (format!("{} is installed already", it.rom.name()), it.path),
        };
        crate::stdout::say(format!("{what}: {}", path.display()));
    }
    Ok(())
}

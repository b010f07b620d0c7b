//! `oric rom`, and the choice of a ROM for the other commands.

mod search;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use oric_machine::{Rom, RomFamily, RomHash};
use oric_tape::output::{self, Existing};

pub(crate) use search::installed;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List the installed ROMs, best first, and where they are looked for
    List,
    /// Copy ROMs into your data folder
    Add {
        /// A 16 KB image, a zip such as MAME's orica.zip, or a folder of those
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

/// The ROM that `--rom` names, or with no name the best one.
pub(crate) fn choose(name: Option<&str>) -> Result<Rom> {
    let best = |wanted: fn(RomFamily) -> bool| {
        installed().into_iter().map(|found| found.rom).find(|rom| wanted(rom.family()))
    };
    match name {
        None => Ok(best(|family| family < RomFamily::Free).unwrap_or_else(Rom::free)),
        Some("free") => Ok(Rom::free()),
        Some("atmos") => best(|family| family == RomFamily::Atmos)
            .with_context(|| missing("the Atmos ROM (BASIC 1.1, basic11b.rom)")),
        Some("oric1") => best(|family| family == RomFamily::Oric1)
            .with_context(|| missing("the Oric-1 ROM (BASIC 1.0, basic10.rom)")),
        Some(path) if Path::new(path).exists() => {
            Ok(search::in_path(Path::new(path))?.remove(0).rom)
        }
        Some(other) => {
            bail!("{other}: no such file; --rom takes atmos, oric1, free or the path of a ROM")
        }
    }
}

/// The ROM that has `hash`: the one that `--rom` names if any, or else an installed one.
pub(crate) fn for_snapshot(hash: RomHash, name: Option<&str>) -> Result<Rom> {
    let found = || installed().into_iter().map(|found| found.rom).find(|rom| rom.hash() == hash);
    match name {
        None => Ok(found().unwrap_or_else(Rom::free)),
        Some(_) => choose(name),
    }
}

fn missing(what: &str) -> String {
    let folders: String =
        search::folders().iter().map(|folder| format!("\n  {}", folder.display())).collect();
    format!(
        "{what} is not installed. Run `oric rom add PATH` on your copy, or put it in a folder named by ORIC_ROMS or in one of these:{folders}\n`--rom free` needs no file."
    )
}

fn list() -> Result<()> {
    let mut stdout = io::stdout().lock();
    let default = choose(None)?;
    let mut line = |rom: &Rom, place: &dyn std::fmt::Display| {
        let mark = if *rom == default { '*' } else { ' ' };
        let family = match rom.family() {
            RomFamily::Atmos => "atmos",
            RomFamily::Oric1 => "oric1",
            RomFamily::Free => "free",
            _ => "",
        };
        writeln!(stdout, "{mark} {family:<5}  {:<20}  {}  {place}", rom.name(), rom.hash())
    };
    for found in installed() {
        line(&found.rom, &found.path.display())?;
    }
    line(&Rom::free(), &"(built in)")?;
    let folders: Vec<_> =
        search::folders().iter().map(|folder| folder.display().to_string()).collect();
    log::info!("* is the default. ROMs are looked for in: {}", folders.join(", "));
    Ok(())
}

fn add(path: &Path) -> Result<()> {
    let folder =
        search::user_folder().context("there is no home folder to keep ROMs in; use ORIC_ROMS")?;
    let offered = search::in_path(path)?;
    std::fs::create_dir_all(&folder).with_context(|| folder.display().to_string())?;
    let present = search::in_folder(&folder, 1);
    for search::Found { rom, .. } in offered {
        if let Some(found) = present.iter().find(|found| found.rom == rom) {
            writeln!(
                io::stdout(),
                "{} is installed already: {}",
                rom.name(),
                found.path.display()
            )?;
            continue;
        }
        let target = folder.join(file_name(&rom));
        output::write(&target, rom.bytes(), Existing::Refuse)?;
        writeln!(io::stdout(), "Added {}: {}", rom.name(), target.display())?;
    }
    Ok(())
}

fn file_name(rom: &Rom) -> String {
    format!("{}-{:.8}.rom", rom.name().to_lowercase().replace(' ', "-"), rom.hash().to_string())
}

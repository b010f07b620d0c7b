//! `oric archive`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use oric_archive::{Archive, Summary};
use oric_native::roms;
use oric_tape::text::{count, printable};

use crate::{FAILED, progress, stdout};

/// The catalogue has them all.
const FAULTS_SHOWN: usize = 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The recordings, TAPs and zips, at any depth. They are never changed
    folder: PathBuf,
    /// The folder for the programs, index.html and catalogue.json. A later run goes on from it
    out: PathBuf,
    /// Only read this file of FOLDER into OUT, so that a later run need not
    #[arg(long, value_name = "FILE")]
    read: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let archive = Archive::new(&args.folder, &args.out)?;
    if let Some(path) = &args.read {
        return Ok(archive.read(path).map(|()| ExitCode::SUCCESS)?);
    }
    let Summary { programs, recordings, faults, .. } =
        archive.update(&roms::shelf(), &progress::bar("Archiving"))?;
    faults.iter().take(FAULTS_SHOWN).for_each(|fault| log::warn!("{}", printable(fault)));
    let page = printable(&args.out.join("index.html").display().to_string());
    let state = match faults.len() {
        0 => "all clean".into(),
        faults => format!("{} to see to", count(faults, "thing")),
    };
    let (programs, tapes) = (count(programs, "program"), count(recordings, "tape"));
    stdout::say(format!("{page}: {programs} from {tapes}, {state}"));
    Ok(if faults.is_empty() { ExitCode::SUCCESS } else { FAILED.into() })
}

//! `oric disk make`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use oric_disk::sedoric::{self, Error, File, Name};
use oric_disk::{Disk, EXTENSION};
use oric_player::tape_name_for;
use oric_tape::text::{count, printable};
use oric_tape::{OtherSignal, Tape};

use crate::force::Force;
use crate::options::RecordingOptions;
use crate::tape::{self, findings};
use crate::{input, stdout};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The image to write
    #[arg(value_name = "OUT.dsk")]
    output: PathBuf,
    /// Tapes of any format, or zips of them
    #[arg(value_name = "TAPE")]
    tapes: Vec<PathBuf>,
    /// Add the files to a copy of this disk, such as your Sedoric, and not to an empty data disk
    #[arg(long, value_name = "DISK")]
    from: Option<PathBuf>,
    /// How many tracks each side of a data disk has
    #[arg(long, default_value_t = sedoric::USUAL_CYLINDERS, conflicts_with = "from", value_parser = clap::value_parser!(u8).range(21..=101))]
    tracks: u8,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    force: Force,
}

pub(super) fn run(args: &Args) -> Result<bool> {
    let (path, inputs) = (&args.output, Vec::from_iter(args.tapes.iter().chain(&args.from)));
    ensure!(
        oric_player::is_named_like_a_disk(path),
        "{}: the disk to write comes first, and its name must end in .{EXTENSION}",
        path.display()
    );
    let output = args.force.create(path, &inputs)?;
    let mut disk = match &args.from {
        Some(from) => super::open(from)?.0,
        None => sedoric::data_disk(&tape_name_for(path), args.tracks),
    };
    let (mut names, mut is_clean) = (Vec::new(), true);
    for path in &args.tapes {
        let set = input::open_tapes(path, &args.recording)?;
        is_clean &= set.passed_over.is_empty();
        for tape in &set.tapes {
            is_clean &= add_tape(&mut disk, tape, &mut names)?;
        }
    }
    output.fill(|file| file.write_all(&disk.to_image()))?;
    let path = printable(&path.display().to_string());
    stdout::say(format!("{path}: {} added", count(names.len(), "file")));
    names.iter().for_each(stdout::say);
    Ok(is_clean)
}

/// Adds the files of `tape` and notes their `names`. Says whether all of it is on the disk, and clean.
fn add_tape(disk: &mut Disk, tape: &Tape, names: &mut Vec<Name>) -> Result<bool> {
    let (contents, tape) = (tape::contents(tape)?, tape.name());
    ensure!(!contents.files.is_empty(), "{tape}: there is no file of an Oric's on it");
    findings::warn_of_doubts(tape, &contents, OtherSignal::LeftOut);
    let mut is_clean = contents.is_clean();
    for file in contents.files.iter().map(|listed| &listed.file) {
        let on_tape = format!("{tape}: \"{}\"", file.display_name());
        if file.has_loose_data() {
            log::warn!(
                "{on_tape}: the bytes after it are for a loader of its own, and are left out"
            );
            is_clean = false;
        }
        match File::of_tape(file, &tape_name_for(Path::new(tape))) {
            Ok(file) => names.push(add_under_free_name(disk, file).context(on_tape)?),
            Err(cause) => {
                log::warn!("{on_tape} is left out: {cause}");
                is_clean = false;
            }
        }
    }
    Ok(is_clean)
}

/// A file that is on the disk is never replaced.
fn add_under_free_name(disk: &mut Disk, mut file: File) -> Result<Name, Error> {
    let (wanted, mut number) = (file.name, 1);
    while let Err(cause) = sedoric::add(disk, &file) {
        let Error::Taken(_) = cause else { return Err(cause) };
        number += 1;
        file.name = wanted.numbered(number);
    }
    if file.name != wanted {
        log::warn!("{wanted} is on the disk already, so this one is {}", file.name);
    }
    Ok(file.name)
}

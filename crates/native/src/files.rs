//! Finding tapes, and writing files so that nobody's work is lost.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use oric_machine::Snapshot;
use oric_player::{Error, Save, is_named_like_a_tape};
use oric_tape::output::{self, Existing, Output};
use oric_tape::{DEFAULT_SAMPLE_RATE, Format, Playback, Signal, Source, Tape};
use walkdir::WalkDir;

/// `path` itself, or if it is a folder, each file below it that is a tape by its contents.
///
/// What is named like a tape, or cannot be read, is listed too. It may be a tape that is ruined,
/// and opening it gives the error in its turn.
pub fn tapes_in(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let may_be_tape = |path: &Path| match path.metadata() {
        Ok(found) if !found.is_file() => false,
        _ if is_named_like_a_tape(path) => true,
        _ => Source::open(path).map_or(true, |file| file.head(1).is_err() || file.is_tape()),
    };
    let entries = WalkDir::new(path).sort_by_file_name().into_iter();
    let listed = entries.filter_map(|entry| match entry {
        Ok(entry) => may_be_tape(entry.path()).then(|| entry.into_path()),
        Err(error) => Some(error.path().unwrap_or(path).to_owned()),
    });
    listed.collect()
}

/// Makes a folder, and those above it, unless it is there.
pub fn create_folder(folder: &Path) -> Result<(), Error> {
    fs::create_dir_all(folder)
        .map_err(|cause| Error::of(folder.display(), format!("the folder cannot be made: {cause}")))
}

/// Starts an output that can be made again, such as a screenshot. It replaces an older file, unless
/// that is something which cannot be made again.
pub fn create_replacing(path: &Path, force: bool) -> Result<Output, Error> {
    if !force && path.is_file() && Source::open(path).is_ok_and(is_somebody_s_work) {
        return Err(refusal(path, "it holds a tape or a snapshot"));
    }
    Ok(Output::create(path, Existing::Replace)?)
}

/// Starts an output that holds someone's work. It replaces only an empty file.
pub fn create_new(path: &Path, force: bool) -> Result<Output, Error> {
    match path.metadata() {
        Ok(found) if found.is_file() && found.len() > 0 && !force => {
            Err(refusal(path, "the file exists already"))
        }
        Ok(_) => Ok(Output::create(path, Existing::Replace)?),
        Err(_) => Ok(Output::create(path, Existing::Refuse)?),
    }
}

/// Writes what the machine has saved, in the format that the output's name asks for. What a TAP
/// cannot hold is kept in a WAV beside it, with a warning.
pub fn write_save(output: Output, signal: &Signal) -> Result<(), Error> {
    let path = output.path().to_owned();
    if Format::of_path(&path)? != Format::Tap {
        signal.save_to(output, DEFAULT_SAMPLE_RATE)?;
        return Ok(());
    }
    let save = Save::new(signal);
    if let Some(loss) = save.loss_in_tap() {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let whole = output::free_name(path.parent().unwrap_or(Path::new("")), &stem, "wav");
        signal.save(&whole, Existing::Refuse)?;
        log::warn!("{}: {loss}; all of it is in {}", path.display(), whole.display());
    }
    let write = |tap: &oric_tape::Tap| output.fill(|file| file.write_all(&tap.to_bytes()));
    Ok(save.tap().map_or(Ok(()), write)?)
}

fn refusal(path: &Path, cause: &str) -> Error {
    Error::of(path.display(), format!("{cause}; choose another name, or replace it with --force"))
}

fn is_somebody_s_work(file: Source) -> bool {
    let holds_files = |tape: Tape| match tape.tap() {
        // A dump of memory may have a header somewhere in it.
        Some(tap) => tap.leading().is_empty(),
        None => tape
            .signal(&Playback::default())
            .map_or(true, |signal| oric_tape::first_speed(&signal).is_some()),
    };
    // What cannot be opened as one tape may be a zip of several, or sound that is not read.
    file.head(16).is_ok_and(|head| Snapshot::is_snapshot(&head))
        || Tape::from_source(file.clone()).map_or_else(|_| file.is_tape(), holds_files)
}

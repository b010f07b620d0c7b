//! Finding tapes, and writing files so that nobody's work is lost.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_player::{Error, Save, is_disk, is_named_like_a_disk, keep_sound_beside};
use oric_tape::{DEFAULT_SAMPLE_RATE, Format, Signal, Source, is_named_like_a_tape};
use walkdir::{DirEntry, WalkDir};

use crate::NativeHost;
use crate::output::{self, Existing, Output};

pub use crate::remade::Remade;

/// `path` itself, or if it is a folder, each file below it that is a tape by its contents.
///
/// What is named like a tape, or cannot be read, is listed too. It may be a tape that is ruined,
/// and opening it gives the error in its turn.
pub fn tapes_in(path: &Path) -> Vec<PathBuf> {
    files_in(path, may_be_tape)
}

/// The same for tapes and disks.
pub(crate) fn games_in(path: &Path) -> Vec<PathBuf> {
    let is_named_so = |path: &Path| is_named_like_a_tape(path) || is_named_like_a_disk(path);
    files_in(path, |path| may_be(path, is_named_so, |file| file.is_tape() || is_disk(file)))
}

/// Whether [`tapes_in`] would list the file at `path`.
pub fn may_be_tape(path: &Path) -> bool {
    may_be(path, is_named_like_a_tape, Source::is_tape)
}

fn may_be(path: &Path, is_named_so: impl Fn(&Path) -> bool, is_one: fn(&Source) -> bool) -> bool {
    match path.metadata() {
        Ok(found) if !found.is_file() => false,
        _ if is_named_so(path) => true,
        _ => Source::open(path).map_or(true, |file| file.head(1).is_err() || is_one(&file)),
    }
}

fn files_in(path: &Path, may_be_one: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    files_below(path, None).filter(|path| path.is_dir() || may_be_one(path)).collect()
}

/// Each file below `folder`, through links too, but none in the folder whose canonical path is
/// `except`. A folder that cannot be read is given too, so that opening it tells why.
pub fn files_below(folder: &Path, except: Option<&Path>) -> impl Iterator<Item = PathBuf> {
    let is_excepted = move |entry: &DirEntry| {
        entry.file_type().is_dir()
            && except.is_some_and(|it| entry.path().canonicalize().is_ok_and(|real| real == it))
    };
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    entries.filter_entry(move |entry| !is_excepted(entry)).filter_map(|entry| match entry {
        Ok(entry) => (!entry.file_type().is_dir()).then(|| entry.into_path()),
        // All that a link to a folder above it leads to is being listed already.
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => Some(error.path().unwrap_or(folder).to_owned()),
    })
}

/// Makes a folder, and those above it, unless it is there.
pub fn create_folder(folder: &Path) -> Result<(), Error> {
    fs::create_dir_all(folder)
        .map_err(|cause| Error::of(folder.display(), format!("the folder cannot be made: {cause}")))
}

/// Starts an output that can be made again, such as a screenshot. Without `force`, it replaces
/// only an empty file or an earlier output of its `kind`.
pub fn create_remade(path: &Path, kind: Remade, force: bool) -> Result<Output, Error> {
    let what = kind.description();
    if let Some(extension) = kind.proper_extension(path) {
        return Err(Error::of(path.display(), format!("a {what} can only be a .{extension}")));
    }
    let is_earlier_one = |length| force || kind.recognises(path, length);
    create(path, is_earlier_one, &format!("the file exists already, and is no {what}"))
}

/// Starts an output that may be someone's work. Without `force`, it replaces only an empty file.
pub fn create_new(path: &Path, force: bool) -> Result<Output, Error> {
    create(path, |_| force, "the file exists already")
}

/// `may_replace` is given the length of the file that is in the way.
fn create(path: &Path, may_replace: impl Fn(u64) -> bool, refusal: &str) -> Result<Output, Error> {
    if path == Path::new(output::STANDARD_OUTPUT) {
        return Err(Error::of("-", "this cannot go to the standard output; name a file"));
    }
    match path.metadata() {
        Ok(found) if found.is_file() && found.len() > 0 && !may_replace(found.len()) => {
            let remedy = "choose another name, or replace it with --force";
            Err(Error::of(path.display(), format!("{refusal}; {remedy}")))
        }
        Ok(_) => Ok(Output::create(path, Existing::Replace)?),
        Err(_) => Ok(Output::create(path, Existing::Refuse)?),
    }
}

/// Writes what the machine has saved, in the format that the output's name asks for. What a TAP
/// cannot hold is kept in a WAV beside it, with a warning.
pub fn write_save(output: Output, signal: &Signal) -> Result<(), Error> {
    let path = output.path().to_owned();
    let format = Format::of_path(&path)?;
    if format != Format::Tap {
        output.fill(|file| format.write(signal, DEFAULT_SAMPLE_RATE, file))?;
        return Ok(());
    }
    let save = Save::new(signal);
    if let Some(loss) = save.loss_in_tap() {
        let whole = keep_sound_beside(Arc::new(NativeHost::default()), &save, &path)?;
        log::warn!("{}: {loss}; all of it is in {}", path.display(), whole.display());
    }
    let write = |tap: &oric_tape::Tap| output.fill(|file| file.write_all(&tap.to_bytes()));
    Ok(save.tap().map_or(Ok(()), write)?)
}

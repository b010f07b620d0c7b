//! Reading and writing files that are not tapes, with errors that name them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use oric_machine::Snapshot;
use oric_tape::output::{Existing, Output};
use oric_tape::{Playback, Tape};

/// Far more than any snapshot has.
const SNAPSHOT_LIMIT: u64 = 256 << 20;

/// The whole of a file, which may not be longer than `limit`.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let bytes = read_start(path, limit + 1)?;
    ensure!(
        bytes.len() as u64 <= limit,
        "{}: too large: the limit is {limit} bytes",
        path.display()
    );
    Ok(bytes)
}

fn read_start(path: &Path, length: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(length).read_to_end(&mut bytes))
        .with_context(|| path.display().to_string())?;
    Ok(bytes)
}

/// A pipe is not looked into, since that would take its first bytes.
fn is_snapshot(path: &Path) -> bool {
    path.is_file() && read_start(path, 16).is_ok_and(|start| Snapshot::is_snapshot(&start))
}

/// The snapshot in a file, unless it is some other kind of file.
pub(crate) fn snapshot(path: &Path) -> Result<Option<Snapshot>> {
    if !is_snapshot(path) {
        return Ok(None);
    }
    Snapshot::from_bytes(&read(path, SNAPSHOT_LIMIT)?)
        .map(Some)
        .with_context(|| path.display().to_string())
}

/// Opens a tape, and passes on what is wrong with it.
pub(crate) fn open_tape(path: &Path) -> Result<Tape> {
    let tape = Tape::open(path)?;
    tape.warnings().iter().for_each(|warning| log::warn!("{}: {warning}", tape.name()));
    Ok(tape)
}

/// Starts an output that can be made again, such as a screenshot. It replaces an older file, unless
/// that is something which cannot be made again.
pub(crate) fn create_replacing(path: &Path, force: bool) -> Result<Output> {
    if !force && (is_snapshot(path) || holds_tape(path)) {
        bail!(
            "{}: it holds a tape or a snapshot; choose another name, or replace it with --force",
            path.display()
        );
    }
    Ok(Output::create(path, Existing::Replace)?)
}

/// Starts an output that holds someone's work. It replaces only an empty file.
pub(crate) fn create_new(path: &Path, force: bool) -> Result<Output> {
    match path.metadata() {
        Ok(found) if found.is_file() && found.len() > 0 && !force => {
            bail!(
                "{}: the file exists already; choose another name, or replace it with --force",
                path.display()
            )
        }
        Ok(_) => Ok(Output::create(path, Existing::Replace)?),
        Err(_) => Ok(Output::create(path, Existing::Refuse)?),
    }
}

fn holds_tape(path: &Path) -> bool {
    path.is_file()
        && Tape::open(path).is_ok_and(|tape| match tape.tap() {
            // A dump of memory may have a header somewhere in it.
            Some(tap) => tap.leading().is_empty(),
            None => tape
                .signal(&Playback::default())
                .map_or(true, |signal| oric_tape::first_speed(&signal).is_some()),
        })
}

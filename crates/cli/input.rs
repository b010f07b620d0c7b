//! Opening what the arguments name.

use std::path::Path;

use anyhow::{Result, ensure};
use oric_native::NativeHost;
use oric_player::FileSet;
use oric_tape::Tape;

use crate::options::RecordingOptions;

/// Opens what must be a tape, or a zip of them.
pub(crate) fn open_tapes(path: &Path, options: &RecordingOptions) -> Result<FileSet> {
    let mut set = oric_player::open_tapes(&NativeHost::default(), path)?;
    set.passed_over.iter().for_each(|cause| log::warn!("{cause}"));
    for tape in &mut set.tapes {
        tape.all_warnings().iter().for_each(|warning| log::warn!("{}: {warning}", tape.name()));
        *tape = options.recording().apply(tape);
    }
    Ok(set)
}

/// Opens what must be one tape.
pub(crate) fn open_tape(path: &Path, options: &RecordingOptions) -> Result<Tape> {
    let mut tapes = open_tapes(path, options)?.tapes;
    let (name, count) = (path.display(), tapes.len());
    ensure!(count == 1, "{name}: this is a zip of {count} tapes, where one is needed");
    Ok(tapes.remove(0))
}

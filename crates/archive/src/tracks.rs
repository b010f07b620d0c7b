//! Joining the tracks that a recorder has cut in the middle of a file.

use std::path::Path;

use oric_player::are_of_a_series;
use oric_tape::{Tape, TapeTime, sha256};

use crate::reading::{self, Outline};
use crate::store::Store;
use crate::{Result, Step};

/// Some recorders put a pause before each track.
const NEAR_THE_START: TapeTime = TapeTime::from_micros(3_000_000);

/// The `tapes`, with each row of tracks as one if more can be read of it so.
pub(crate) fn join(tapes: Vec<Outline>, store: &Store, step: &Step) -> Result<Vec<Outline>> {
    let rows: Vec<_> = tapes.chunk_by(may_go_on_in).collect();
    let joined = step.map(&rows, |&row| {
        let loss: u64 = row.iter().map(|track| track.loss).sum();
        let joined = if row.len() > 1 { read_as_one(row, store)? } else { None };
        Ok(joined.filter(|it| it.loss < loss).map_or_else(|| row.to_vec(), |it| vec![it]))
    })?;
    Ok(joined.concat())
}

fn may_go_on_in(track: &Outline, next: &Outline) -> bool {
    // A track that starts in a leader has lost nothing, and one that starts with no data may be music.
    let starts_in_a_file =
        next.items.first().is_some_and(|it| it.file.is_none() && it.start < NEAR_THE_START);
    track.is_cut_off && starts_in_a_file && count_up(track, next)
}

/// Whether two tapes are in one folder, and their names differ only in a number or a letter, or each
/// starts with a number.
pub(crate) fn count_up(tape: &Outline, next: &Outline) -> bool {
    let ([_, a], [b, _]) = (first_and_last(&tape.name), first_and_last(&next.name));
    let [a, b] = [a, b].map(Path::new);
    let is_numbered = |path: &Path| file_name(path).starts_with(|it: char| it.is_ascii_digit());
    a.parent() == b.parent()
        && (are_of_a_series(a, b) || !tape.is_tap && is_numbered(a) && is_numbered(b))
}

/// Whether a recording is called a side or a cassette, and not a piece of one.
pub(crate) fn is_named_as_a_side(tape: &Outline) -> bool {
    let name = file_name(first_and_last(&tape.name)[0].as_ref());
    let has_any = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let numbers = name.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty()).count();
    !tape.is_tap
        && has_any(&["side", "cassette", "tape"])
        && !has_any(&["track", "part"])
        && numbers <= 1
}

fn file_name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The names of the first and the last of some joined tracks.
pub(crate) fn first_and_last(name: &str) -> [&str; 2] {
    [name.split(" + ").next(), name.rsplit(" + ").next()].map(|part| part.unwrap_or(name))
}

fn read_as_one(row: &[Outline], store: &Store) -> Result<Option<Outline>> {
    let name = Vec::from_iter(row.iter().map(|track| track.name.as_str())).join(" + ");
    let folder = Path::new("joined").join(sha256(name.as_bytes()));
    let stamps = Vec::from_iter(row.iter().map(|track| crate::folder::stamp(&track.path)));
    let key = folder.join("reading");
    let outline = store.remembered(folder.join("outline"), &stamps, || {
        let open =
            |track: &Outline| Ok(reading::open(&track.path)?.tapes.swap_remove(track.origin.1));
        let tapes: Vec<Tape> = row.iter().map(open).collect::<Result<_>>()?;
        let tracks = Vec::from_iter(tapes.iter().zip(row).map(|(tape, it)| (tape, it.length)));
        let Some(tape) = Tape::joined(&tracks) else { return Ok(None) };
        let (outline, reading) = reading::of(&tape)?;
        store.put(&key, &reading).map(|()| Some(outline))
    })?;
    Ok(outline.map(|outline| Outline { name, key, ..outline }))
}

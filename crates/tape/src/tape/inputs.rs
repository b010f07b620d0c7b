//! Several inputs, which may be takes of one tape, its consecutive tracks, or unrelated.

use std::sync::Arc;

use oric_rescue::{Progress, Rescue, RescuedFile};
use oric_signal::{Signal, SignalBuilder, Speed, TapeTime};

use super::{Tape, Transcript};
use crate::container::{Clip, Error};

/// A file or other data that ends so near to the end of a recording may have been cut off by it.
/// Some recorders add a pause to each track.
const NEAR_THE_END: TapeTime = TapeTime::from_micros(3_000_000);

/// What some tapes hold between them.
pub(super) struct Inputs {
    /// Each tape, or each row of tracks that have been joined. Its files have the bytes that all
    /// takes agree on, and what another take has read is no longer undecoded in it.
    pub(super) takes: Vec<Transcript>,
    /// Every file once, in tape order.
    pub(super) files: Vec<RescuedFile>,
    /// Whether the tapes may be takes of one. If not, each file is a save of its own.
    are_takes: bool,
    /// A sentence for each track that the next has been joined to.
    pub(super) joins: Vec<String>,
}

impl Inputs {
    pub(super) fn read(
        tapes: &[Tape],
        are_takes: bool,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut takes = Vec::new();
        for (index, tape) in tapes.iter().enumerate() {
            let (progress, count) = (Arc::clone(progress), tapes.len() as f32);
            let share = move |done| progress((index as f32 + done) / count);
            takes.push(tape.transcribe(Speed::Fast, share)?);
        }
        // Only the result can tell a take that stops early from a track that the next continues.
        let joined = join_tracks(&takes, are_takes)?;
        let apart = Self::merge(takes, are_takes);
        let inputs = joined.filter(|joined| joined.loss() < apart.loss()).unwrap_or(apart);
        inputs.takes.iter().try_for_each(Transcript::check_is_for_oric).map(|()| inputs)
    }

    fn merge(mut takes: Vec<Transcript>, are_takes: bool) -> Self {
        let files = if are_takes {
            oric_rescue::pool(&mut Vec::from_iter(takes.iter_mut().map(|take| &mut take.rescue)))
        } else {
            takes.iter().flat_map(|take| take.rescue.files.clone()).collect()
        };
        Self { takes, files, are_takes, joins: Vec::new() }
    }

    /// About how many bytes are doubtful, missing or undecoded.
    fn loss(&self) -> u64 {
        let mut all = Rescue::default();
        all.files.clone_from(&self.files);
        all.undecoded.extend(self.takes.iter().flat_map(|take| take.rescue.undecoded.clone()));
        all.loss()
    }

    /// The tapes end to end with their files written afresh, less those that would add nothing.
    pub(super) fn restore(&self) -> Signal {
        fn files(take: &Transcript) -> impl Iterator<Item = &oric_signal::TapFile> {
            take.rescue.files.iter().map(|found| &found.file)
        }
        let needed = self.takes.iter().filter(|take| has_other_signal(take));
        let mut written: Vec<_> = needed.flat_map(files).collect();
        let mut builder = SignalBuilder::new(self.takes[0].edges.starts_high());
        for take in &self.takes {
            let has_new_file = files(take).any(|file| !written.contains(&file));
            if has_new_file || has_other_signal(take) || !self.are_takes {
                builder.append(&oric_rescue::restore(&take.edges, &take.rescue.files).0);
                written.extend(files(take));
            }
        }
        builder.finish()
    }
}

/// Whether a tape holds signal that is in none of the Oric's files.
pub(super) fn has_other_signal(take: &Transcript) -> bool {
    !take.rescue.undecoded.is_empty() || !take.foreign.is_empty()
}

/// The takes with each that is cut off joined to the next, if any is.
fn join_tracks(takes: &[Transcript], are_takes: bool) -> Result<Option<Inputs>, Error> {
    let rows: Vec<_> = takes.chunk_by(|track, _| track.is_cut_off()).collect();
    if rows.len() == takes.len() {
        return Ok(None);
    }
    let (mut joined, mut joins) = (Vec::new(), Vec::new());
    for tracks in rows {
        let whole = Vec::from_iter(tracks.iter().map(|it| (&it.tape, it.edges.duration())));
        match (tracks.len() > 1).then(|| Tape::joined(&whole)).flatten() {
            Some(tape) => {
                joined.push(tape.transcribe(Speed::Fast, |_| {})?);
                joins.extend(tracks.array_windows().map(|[track, next]| {
                    let [name, next] = [track, next].map(|it| it.tape.name());
                    format!("{name}: it ends in the middle of a signal, so {next} is joined to it")
                }));
            }
            None => joined.extend_from_slice(tracks),
        }
    }
    Ok(Some(Inputs { joins, ..Inputs::merge(joined, are_takes) }))
}

impl Tape {
    /// `tracks` end to end, each given with its length, if they are all recordings of one format or
    /// all signals.
    pub fn joined(tracks: &[(&Self, TapeTime)]) -> Option<Self> {
        let clip =
            |&(source, length)| Clip { source, time: TapeTime::ZERO..length, is_backwards: false };
        Self::spliced(&Vec::from_iter(tracks.iter().map(clip)))
    }
}

impl Transcript {
    /// Whether the tape may end in the middle of a file or of other data.
    pub fn is_cut_off(&self) -> bool {
        let Rescue { files, undecoded, .. } = &self.rescue;
        let lacks_bytes = self.contents().files.last().is_some_and(|it| it.file.missing() > 0);
        let is_last = |end: TapeTime| self.edges.duration() - end < NEAR_THE_END;
        self.spans().last().is_some_and(|span| lacks_bytes && is_last(span.end))
            || undecoded.last().is_some_and(|stretch| is_last(stretch.end))
            || self.foreign.last().is_some_and(|file| !file.intact && is_last(file.end))
            || files.is_empty()
    }
}

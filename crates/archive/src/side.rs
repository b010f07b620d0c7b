//! One side of a cassette, as well as its takes and the other cassettes can tell it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use oric_tape::text::minutes_and_seconds;
use oric_tape::{ListedFile, Rescue, RescuedFile, Tap, Tape, TapeTime, content_hash};
use serde::{Deserialize, Serialize};

use crate::reading::{KnownFile, Outline, Reading};
use crate::store::Store;
use crate::{Result, Step};

/// So many files with a damaged one's header are tried as its copies.
const MOST_CANDIDATES: usize = 8;
/// Bytes with no header that end so shortly before a file may be of the same program.
const PAUSE_IN_A_PROGRAM: TapeTime = TapeTime::from_micros(20_000_000);

/// A side, whose [files](Self::files) are in the store.
pub(crate) struct Side {
    pub(crate) number: usize,
    pub(crate) takes: Vec<Take>,
    pub(crate) file_count: usize,
}

pub(crate) struct Take {
    pub(crate) outline: Outline,
    /// Less what the other takes have read.
    pub(crate) undecoded: Vec<Range<TapeTime>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SideFile {
    pub(crate) listed: ListedFile,
    pub(crate) places: Vec<Place>,
}

/// Where a file lies on one take.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Place {
    /// The numbers of the side and of its take, and the file's among that take's.
    pub(crate) side: usize,
    pub(crate) take: usize,
    pub(crate) index: usize,
    pub(crate) name: String,
    pub(crate) span: Range<TapeTime>,
    /// Where the undecoded signal ends that comes between it and the next file, if any does.
    pub(crate) signal_end: Option<TapeTime>,
    /// Whether it comes just after bytes whose header is lost.
    pub(crate) follows_lost_file: bool,
    /// How this save of it reads, with all takes merged.
    pub(crate) is_trusted: bool,
    pub(crate) doubtful_bytes: usize,
    pub(crate) inferred_bytes: usize,
    pub(crate) inferred_from: Vec<String>,
}

impl Side {
    pub(crate) fn files(&self, store: &Store) -> Result<Vec<SideFile>> {
        store.get(key(self.number))
    }
}

impl SideFile {
    pub(crate) fn pause_before(&self, next: &Self) -> Option<TapeTime> {
        let (own, next) = (self.places.last()?, &next.places);
        let next = next.iter().find(|it| (it.side, it.take) == (own.side, own.take))?;
        // A TAP's files have no length.
        (!own.span.is_empty()).then(|| next.span.start - own.span.end)
    }

    pub(crate) fn is_followed_by_signal(&self) -> bool {
        self.places.iter().any(|place| place.signal_end.is_some())
    }
}

fn key(side: usize) -> PathBuf {
    Path::new("sides").join(side.to_string())
}

/// For each header and name, the tapes that have such a file, with the trusted files first.
type Copies<'a> = HashMap<&'a [u8], Vec<(usize, &'a KnownFile)>>;

/// Merges the `takes` of each side, which are places in `tapes`.
pub(crate) fn merge_all(
    takes: &[Vec<usize>],
    tapes: &[Outline],
    store: &Store,
    step: &Step,
) -> Result<Vec<Side>> {
    let mut copies = Copies::new();
    for (at, tape) in tapes.iter().enumerate() {
        tape.files().for_each(|file| copies.entry(&file.preamble).or_default().push((at, file)));
    }
    copies.values_mut().for_each(|files| files.sort_by_key(|(_, file)| file.hash.is_none()));
    let numbered: Vec<_> = takes.iter().enumerate().collect();
    step.map(&numbered, |&(number, takes)| {
        Merger { number, takes, tapes, copies: &copies, store }.merge()
    })
}

struct Merger<'a> {
    number: usize,
    takes: &'a [usize],
    tapes: &'a [Outline],
    copies: &'a Copies<'a>,
    store: &'a Store,
}

impl Merger<'_> {
    fn merge(&self) -> Result<Side> {
        let outlines = self.takes.iter().map(|&at| &self.tapes[at]);
        let mut readings: Vec<Reading> =
            outlines.clone().map(|it| it.reading(self.store)).collect::<Result<_>>()?;
        let (rescued, mut listed) = match &mut readings[..] {
            [only] => (only.rescue.files.clone(), only.files.clone()),
            takes => pool(takes),
        };
        for (rescued, listed) in rescued.iter().zip(&mut listed) {
            if listed.header_trusted && !listed.is_trusted() && !listed.is_turbo {
                self.mend(rescued, listed)?;
            }
        }
        for listed in listed.iter_mut().filter(|it| rescued.is_empty() && !it.doubtful.is_empty()) {
            self.mend_tap(listed)?;
        }
        let mut files: Vec<_> =
            listed.into_iter().map(|listed| SideFile { listed, places: Vec::new() }).collect();
        for (take, reading) in readings.iter().enumerate() {
            self.note_places(take, reading, &rescued, &mut files);
        }
        files.dedup_by(is_saved_again);
        self.store.put(key(self.number), &files)?;
        let take = |(outline, reading): (&Outline, Reading)| Take {
            outline: outline.clone(),
            undecoded: reading.rescue.undecoded,
        };
        let takes = outlines.zip(readings).map(take).collect();
        Ok(Side { number: self.number, takes, file_count: files.len() })
    }

    /// Infers what it can of a file from its copies on other cassettes.
    fn mend(&self, rescued: &RescuedFile, listed: &mut ListedFile) -> Result<()> {
        let candidates = self.copies.get(&listed.file.preamble()[..]).into_iter().flatten();
        let candidates = candidates.filter(|(at, _)| !self.takes.contains(at));
        let (mut others, mut names) = (Vec::new(), Vec::new());
        for &(at, file) in candidates.take(MOST_CANDIDATES) {
            let (tape, mut reading) = (&self.tapes[at], self.tapes[at].reading(self.store)?);
            let other = reading.files.swap_remove(file.index);
            let as_rescued = match tape.is_tap || other.is_turbo {
                true if !other.is_trusted() => None,
                true => Tape::from(Tap::from(other.file)).rescue()?.files.pop(),
                false => Some(reading.rescue.files.swap_remove(file.index)),
            };
            names.extend(as_rescued.is_some().then(|| place_in(tape, other.position)));
            others.extend(as_rescued);
        }
        let (mended, used) = rescued.mended_from(&others);
        let mut mended = ListedFile::of_rescue(&mended, &[]);
        mended.copied_from = used.into_iter().map(|at| names[at].clone()).collect();
        if mended.inferred_bytes() > listed.inferred_bytes() {
            *listed = mended;
        }
        Ok(())
    }

    /// The same for a file of a TAP that has doubts, which only a trusted copy can mend.
    fn mend_tap(&self, listed: &mut ListedFile) -> Result<()> {
        let candidates = self.copies.get(&listed.file.preamble()[..]).into_iter().flatten();
        for &(at, file) in candidates.filter(|(_, file)| file.hash.is_some()).take(MOST_CANDIDATES)
        {
            let other = self.tapes[at].reading(self.store)?.files.swap_remove(file.index);
            let mut pairs =
                listed.file.body().iter().zip(other.file.body()).zip(listed.doubt_of_each());
            if pairs.all(|((own, other), is_doubtful)| own == other || is_doubtful) {
                (listed.file, listed.inferred) = (other.file, listed.doubtful.clone());
                listed.copied_from = vec![place_in(&self.tapes[at], other.position)];
                break;
            }
        }
        Ok(())
    }

    /// Tells each of the side's `files` where it is on a take. Merging has given the take's own files
    /// the bytes of those that were `merged`, and has kept their order.
    fn note_places(
        &self,
        take: usize,
        own: &Reading,
        merged: &[RescuedFile],
        files: &mut [SideFile],
    ) {
        let Rescue { undecoded, headerless, .. } = &own.rescue;
        let mut next = 0;
        for (index, span) in own.spans.iter().enumerate() {
            let is_it = |merged: &RescuedFile| merged.file == own.rescue.files[index].file;
            let at = next + merged.iter().skip(next).position(is_it).unwrap_or(0);
            let before = index.checked_sub(1).map_or(TapeTime::ZERO, |it| own.spans[it].start);
            let after = own.spans.get(index + 1).map(|it| it.start);
            let is_next = |time: &&Range<TapeTime>| {
                time.start > span.start && after.is_none_or(|after| time.start < after)
            };
            let is_just_before = |time: &Range<TapeTime>| {
                (before..span.start).contains(&time.start)
                    && time.end + PAUSE_IN_A_PROGRAM > span.start
            };
            let SideFile { listed, places } = &mut files[at];
            places.push(Place {
                side: self.number,
                take,
                index,
                name: listed.file.display_name(),
                span: span.clone(),
                signal_end: undecoded.iter().filter(is_next).map(|time| time.end).max(),
                follows_lost_file: headerless.iter().any(|body| is_just_before(&body.time)),
                is_trusted: listed.is_trusted(),
                doubtful_bytes: listed.doubtful_bytes(),
                inferred_bytes: listed.inferred_bytes(),
                inferred_from: listed.other_saves(),
            });
            next = at + 1;
        }
    }
}

fn place_in(tape: &Outline, position: TapeTime) -> String {
    format!("in {} at {}", tape.name, minutes_and_seconds(position.as_secs_f64(), 1))
}

fn pool(takes: &mut [Reading]) -> (Vec<RescuedFile>, Vec<ListedFile>) {
    let turbo: Vec<_> = takes.iter().flat_map(|take| take.turbo.clone()).collect();
    let files = oric_rescue::pool(&mut Vec::from_iter(takes.iter_mut().map(|it| &mut it.rescue)));
    let listed = files.iter().map(|found| ListedFile::of_rescue(found, &turbo)).collect();
    (files, listed)
}

/// Many people saved each file twice. If `next` is such a save, `first` becomes the better of the two.
fn is_saved_again(next: &mut SideFile, first: &mut SideFile) -> bool {
    let [a, b] = [&*first, &*next].map(|it| &it.listed.file);
    let is_same = a.preamble() == b.preamble() && content_hash([a]) == content_hash([b]);
    if is_same && !first.is_followed_by_signal() {
        if next.listed.doubtful_bytes() < first.listed.doubtful_bytes() {
            std::mem::swap(&mut first.listed, &mut next.listed);
        }
        first.places.append(&mut next.places);
        return true;
    }
    false
}

//! Grouping the files of the sides into programs, by what loads what.
//!
//! A file is started, and what it reads belongs with it. So does a next file that it asks for and has
//! not come to, as a level of a game. A program may go on in the next track or on the next side.

use std::ops::Range;

use oric_player::RomShelf;
use oric_tape::{Tap, TapFile, TapeTime, content_hash};

use crate::side::{Place, Side, SideFile, Take};
use crate::store::Store;
use crate::trial::{Trial, Trials, can_start};
use crate::{Result, Step, tracks};

/// A trial is offered so many files.
const MOST_FILES_TRIED: usize = 32;
/// A side is looked at with so many files of the following ones.
const FILES_AHEAD: usize = 8;
/// The pauses within one program differ by less than this, beyond a factor of two.
const SLACK_IN_PAUSES: TapeTime = TapeTime::from_micros(2_000_000);
/// A shorter name may be in a program's bytes by chance.
const SHORTEST_TELLING_NAME: usize = 4;

/// A program as it was found in one place.
pub(crate) struct Found<'a> {
    /// The side that it starts on, and all after that.
    pub(crate) sides: &'a [Side],
    /// Counted from that side's first.
    files: Range<usize>,
    /// Whether it is just what its first file has read in its trial.
    is_as_tried: bool,
    pub(crate) hash: String,
    pub(crate) places: Vec<Place>,
    /// By how much it falls short: whether a file may be lost, and how many bytes are not even
    /// inferred, and are doubtful.
    pub(crate) shortfall: (bool, usize, usize),
}

impl Found<'_> {
    pub(crate) fn files(&self, store: &Store) -> Result<Vec<SideFile>> {
        Ok(files_from(self.sides, self.files.end, store)?.drain(self.files.clone()).collect())
    }

    /// Whether, of its `files`, one that is not asked for by name is in a recording of its own that is
    /// named as a whole side.
    pub(crate) fn may_span_cassettes(&self, files: &[SideFile]) -> bool {
        (1..files.len()).any(|at| {
            let [before, place] = [at - 1, at].map(|at| &files[at].places[0]);
            let earlier = || Tap::from_files(files[..at].iter().map(|it| it.listed.file.clone()));
            before.side != place.side
                && tracks::is_named_as_a_side(&self.take(place).outline)
                && !earlier().asks_by_name_for(&files[at].listed.file)
        })
    }

    /// The take that one of its places is on.
    pub(crate) fn take(&self, place: &Place) -> &Take {
        &self.sides[place.side - self.sides[0].number].takes[place.take]
    }

    /// The trial that has grouped it, if that has started all of it.
    pub(crate) fn trial(&self, trials: &Trials) -> Result<Option<Trial>> {
        let tried = || Grouper::new(self.sides, trials)?.trial(self.files.start);
        if self.is_as_tried { tried() } else { Ok(None) }
    }
}

/// Every program on the `sides`, in order.
pub(crate) fn programs<'a>(
    sides: &'a [Side],
    store: &Store,
    roms: &RomShelf,
    step: &Step,
) -> Result<Vec<Found<'a>>> {
    let trials = &Trials { store, roms };
    let groups = step.map(sides, |side| Grouper::new(&sides[side.number..], trials)?.groups())?;
    // Each side has been grouped as if nothing reached into it. Here files count from the first side's.
    let (mut joined, mut first_file): (Vec<(usize, usize, Range<usize>, bool)>, _) =
        (Vec::new(), 0);
    for (side, groups) in sides.iter().zip(groups) {
        for (files, is_as_tried) in groups {
            match joined
                .last_mut()
                .filter(|(_, at, last, _)| at + last.end > first_file + files.start)
            {
                Some((_, at, last, is_as_tried)) if *at + last.end < first_file + files.end => {
                    (last.end, *is_as_tried) = (first_file + files.end - *at, false);
                }
                Some(_) => {}
                None => joined.push((side.number, first_file, files, is_as_tried)),
            }
        }
        first_file += side.file_count;
    }
    let found = joined.into_iter().map(|(side, _, range, is_as_tried)| {
        let sides = &sides[side..];
        let files = &files_from(sides, range.end, store)?[range.clone()];
        let listed = || files.iter().map(|file| &file.listed);
        let doubtful =
            listed().map(|it| it.doubtful_bytes() + usize::from(!it.header_trusted)).sum();
        let inferred: usize = listed().map(|it| it.inferred_bytes()).sum();
        let places: Vec<_> = files.iter().flat_map(|file| file.places.clone()).collect();
        let may_lack_file = places.iter().any(|place| place.follows_lost_file)
            && !files[0].listed.file.is_self_contained();
        let shortfall = (may_lack_file, doubtful - inferred, doubtful);
        let hash = content_hash(listed().map(|it| &it.file));
        Ok(Found { sides, files: range, is_as_tried, hash, places, shortfall })
    });
    found.collect()
}

/// The files of the first of `sides`, and of as many that go on from it as make up `count`.
fn files_from(sides: &[Side], count: usize, store: &Store) -> Result<Vec<SideFile>> {
    let mut files = sides[0].files(store)?;
    for [_, next] in sides.array_windows().take_while(|[side, next]| may_go_on(side, next)) {
        if files.len() >= count {
            break;
        }
        files.extend(next.files(store)?);
    }
    Ok(files)
}

fn may_go_on(side: &Side, next: &Side) -> bool {
    side.takes.iter().any(|a| next.takes.iter().any(|b| tracks::count_up(&a.outline, &b.outline)))
}

struct Grouper<'a> {
    files: Vec<TapFile>,
    /// For each, whether undecoded signal follows. No program reads files beyond that.
    is_last: Vec<bool>,
    /// For each but the last, the pause after it, if a recording shows that.
    pauses: Vec<Option<TapeTime>>,
    /// How many are the side's own.
    own: usize,
    trials: &'a Trials<'a>,
}

impl<'a> Grouper<'a> {
    fn new(sides: &[Side], trials: &'a Trials) -> Result<Self> {
        let own = sides[0].file_count;
        let files = files_from(sides, own + FILES_AHEAD, trials.store)?;
        let pauses = files.array_windows().map(|[file, next]| file.pause_before(next)).collect();
        let is_last = files.iter().map(SideFile::is_followed_by_signal).collect();
        Ok(Self {
            files: files.into_iter().map(|it| it.listed.file).collect(),
            is_last,
            pauses,
            own,
            trials,
        })
    }

    /// The programs that start on the side, each with whether it is just what its first file has read.
    fn groups(&self) -> Result<Vec<(Range<usize>, bool)>> {
        let (mut groups, mut start) = (Vec::new(), 0);
        while start < self.own {
            let (mut end, mut steps) = (start, 0);
            while end == start || end < self.reach_from(start) && self.is_wanted(start..end) {
                end += self.trial(end)?.map_or(1, |trial| trial.files_read);
                steps += 1;
            }
            groups.push((start..end, steps == 1));
            start = end;
        }
        Ok(groups)
    }

    fn reach_from(&self, start: usize) -> usize {
        let last = self.is_last[start..].iter().position(|&is_last| is_last);
        last.map_or(self.files.len(), |last| start + last + 1)
    }

    /// The same for a loader that takes any file. If its next part is missing, it must not take the
    /// next program, which an unusually long pause may show.
    fn blind_reach_from(&self, start: usize) -> usize {
        let (reach, mut longest) = (self.reach_from(start), None);
        for (at, pause) in (start..reach - 1).filter_map(|at| Some((at, self.pauses[at]?))) {
            if longest.is_some_and(|longest| pause > longest + longest + SLACK_IN_PAUSES) {
                return at + 1;
            }
            longest = longest.max(Some(pause));
        }
        reach
    }

    /// There is none for a file that cannot start.
    fn trial(&self, at: usize) -> Result<Option<Trial>> {
        let files = &self.files[at..self.blind_reach_from(at).min(at + MOST_FILES_TRIED)];
        can_start(&files[0]).then(|| self.trials.of_first(files)).transpose()
    }

    /// Whether the files of a `group` show that the next is theirs too.
    fn is_wanted(&self, group: Range<usize>) -> bool {
        let (files, next) = (&self.files[group.clone()], &self.files[group.end]);
        let tap = Tap::from_files(files.iter().cloned());
        // Levels are often told apart by their last letter.
        let stem = |file: &'_ TapFile| file.name()[..file.name().len().saturating_sub(1)].to_vec();
        let is_named = next.name().len() >= SHORTEST_TELLING_NAME && {
            let wanted = stem(next);
            files.iter().any(|file| file.body().windows(wanted.len()).any(|it| it == wanted))
        };
        let is_like_last = files.len() > 1 && stem(&files[files.len() - 1]) == stem(next);
        // Any file would answer a CLOAD with no name, so that counts only on the same side.
        tap.asks_by_name_for(next)
            || group.end < self.own.min(self.blind_reach_from(group.start))
                && tap.asks_for_any_file()
            || !can_start(next) && can_start(&files[0]) && (is_named || is_like_last)
    }
}

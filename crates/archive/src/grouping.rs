//! Grouping the files of the sides into programs, by what loads what.
//!
//! A file is started, and what it reads belongs with it. So does a next file that it asks for and has
//! not come to, as a level of a game. A program may go on in the next track or on the next side.

use std::ops::Range;

use oric_tape::{Tap, TapFile, TapeTime};

use crate::side::{Side, SideFile};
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

/// The files of one program.
pub(crate) struct Group {
    /// The number of the side that it starts on.
    pub(crate) side: usize,
    /// Counted from that side's first.
    pub(crate) files: Range<usize>,
    /// Whether they are just what the first has read in its trial.
    pub(crate) is_as_tried: bool,
}

/// Every program on the `sides`, in order.
pub(crate) fn groups(sides: &[Side], trials: &Trials, step: &Step) -> Result<Vec<Group>> {
    let of_each = step.map(sides, |side| Grouper::new(&sides[side.number..], trials)?.groups())?;
    // Each side has been grouped as if no program reached into it from an earlier one.
    let mut groups: Vec<Group> = Vec::new();
    for group in of_each.into_iter().flatten() {
        let between = |last: &Group| {
            sides[last.side..group.side].iter().map(|it| it.file_count).sum::<usize>()
        };
        match groups.last_mut().map(|last| (between(last), last)) {
            Some((between, last)) if last.files.end > between + group.files.start => {
                last.is_as_tried &= last.files.end >= between + group.files.end;
                last.files.end = last.files.end.max(between + group.files.end);
            }
            _ => groups.push(group),
        }
    }
    Ok(groups)
}

/// The files of the first of `sides`, and of as many that go on from it as make up `count`.
pub(crate) fn files_from(sides: &[Side], count: usize, store: &Store) -> Result<Vec<SideFile>> {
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

pub(crate) struct Grouper<'a> {
    side: usize,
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
    pub(crate) fn new(sides: &[Side], trials: &'a Trials) -> Result<Self> {
        let own = sides[0].file_count;
        let files = files_from(sides, own + FILES_AHEAD, trials.store)?;
        let pauses = files.array_windows().map(|[file, next]| file.pause_before(next)).collect();
        let is_last = files.iter().map(SideFile::is_followed_by_signal).collect();
        Ok(Self {
            side: sides[0].number,
            files: files.into_iter().map(|it| it.listed.file).collect(),
            is_last,
            pauses,
            own,
            trials,
        })
    }

    /// The programs that start on the side.
    fn groups(&self) -> Result<Vec<Group>> {
        let (mut groups, mut start) = (Vec::new(), 0);
        while start < self.own {
            let (mut end, mut steps) = (start, 0);
            while end == start || end < self.reach_from(start) && self.is_wanted(start..end) {
                end += self.trial(end)?.map_or(1, |trial| trial.files_read);
                steps += 1;
            }
            groups.push(Group { side: self.side, files: start..end, is_as_tried: steps == 1 });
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
    pub(crate) fn trial(&self, at: usize) -> Result<Option<Trial>> {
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

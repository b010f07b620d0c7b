//! A program in one of the places where it has been found.

use oric_tape::{Tap, content_hash};

use crate::grouping::{Group, Grouper, files_from};
use crate::side::{Place, Side, SideFile, Take};
use crate::store::Store;
use crate::trial::{Trial, Trials};
use crate::{Result, tracks};

/// A program as it was found in one place.
pub(crate) struct Found<'a> {
    sides: &'a [Side],
    group: Group,
    pub(crate) hash: String,
    pub(crate) places: Vec<Place>,
    /// By how much it falls short: whether a file may be lost, and how many bytes are not even
    /// inferred, and are doubtful.
    pub(crate) shortfall: (bool, usize, usize),
}

impl<'a> Found<'a> {
    /// `sides` are the one that `group` starts on, and all after that.
    pub(crate) fn new(sides: &'a [Side], group: Group, store: &Store) -> Result<Self> {
        let files = &files_from(sides, group.files.end, store)?[group.files.clone()];
        let listed = || files.iter().map(|file| &file.listed);
        let doubtful =
            listed().map(|it| it.doubtful_bytes() + usize::from(!it.header_trusted)).sum();
        let inferred: usize = listed().map(|it| it.inferred_bytes()).sum();
        let places: Vec<_> = files.iter().flat_map(|file| file.places.clone()).collect();
        let may_lack_file = places.iter().any(|place| place.follows_lost_file)
            && !files[0].listed.file.is_self_contained();
        let shortfall = (may_lack_file, usize::saturating_sub(doubtful, inferred), doubtful);
        let hash = content_hash(listed().map(|it| &it.file));
        Ok(Self { sides, group, hash, places, shortfall })
    }

    pub(crate) fn files(&self, store: &Store) -> Result<Vec<SideFile>> {
        Ok(files_from(self.sides, self.group.files.end, store)?
            .drain(self.group.files.clone())
            .collect())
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
        let tried = || Grouper::new(self.sides, trials)?.trial(self.group.files.start);
        if self.group.is_as_tried { tried() } else { Ok(None) }
    }
}

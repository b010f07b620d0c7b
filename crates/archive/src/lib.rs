//! From a folder of recordings to a checked collection: one TAP for each program, and a catalogue.
//!
//! ```text
//! folder ─→ reading ─→ tracks ─→ takes ─→ side ─→ grouping ─→ collection ─→ catalogue, page
//!           each file  joined    paired   merged  programs    written once
//! ```
//!
//! Each step works on all cores, and hands its bulk to the next through the `store`. Only outlines
//! stay in memory.

mod catalogue;
mod collection;
mod folder;
mod found;
mod grouping;
mod naming;
mod outputs;
mod page;
mod reading;
mod side;
mod store;
mod takes;
mod tracks;
mod trial;

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use oric_player::{Error, RomShelf};
use rayon::prelude::*;

pub use self::catalogue::Summary;
use self::catalogue::{Catalogue, Unusable};
use self::folder::Folder;
use self::found::Found;
use self::grouping::Group;
use self::outputs::Outputs;
use self::store::Store;
use self::trial::Trials;

type Result<T> = std::result::Result<T, Error>;

/// A folder of recordings, and the folder that its collection is kept in.
pub struct Archive {
    folder: Folder,
    store: Store,
}

impl Archive {
    /// Makes `out` if need be.
    ///
    /// # Errors
    /// If `folder` is no folder, or the collection would be written over something else.
    pub fn new(folder: &Path, out: &Path) -> Result<Self> {
        let folder = Folder::new(folder, out)?;
        Ok(Self { store: Store::in_collection(folder.out())?, folder })
    }

    /// Reads one file of the folder and keeps the result, so that [`Archive::update`] need not. Any
    /// number of processes may do this at once. What is no tape is passed over.
    pub fn read(&self, path: &Path) -> Result<()> {
        let input = self.folder.input(path)?;
        input.map_or(Ok(()), |input| reading::read(&input, &self.store).map(drop))
    }

    /// Brings the collection up to date, telling `progress` how much is done, from 0 to 1.
    ///
    /// # Errors
    /// If the collection cannot be written. A tape that cannot be read is only listed in it.
    pub fn update(&self, roms: &RomShelf, progress: &(dyn Fn(f32) + Sync)) -> Result<Summary> {
        let Self { folder, store } = self;
        let _lock = store.lock()?;
        let stamp = folder.stamp();
        let state = || (stamp.clone(), trial::stamp_of(roms), outputs::stamp(folder.out()));
        if let Some(summary) = store.get_if("summary", &state()) {
            return Ok(summary);
        }
        let step = |share| Step { share, progress };
        let (inputs, passed_over) = folder.inputs();
        // A drive that is not mounted must not empty the collection.
        if inputs.is_empty() {
            return Err(Error::of(folder.name(), "there is no tape in this folder"));
        }

        let (mut outlines, mut unusable) = (Vec::new(), Vec::new());
        let readings = step(0.0..0.5).map(&inputs, |input| Ok(reading::read(input, store)))?;
        for (input, reading) in inputs.iter().zip(readings) {
            let (more, faults) = reading.unwrap_or_else(|it| (Vec::new(), vec![it.to_string()]));
            outlines.extend(more);
            unusable.extend(faults.iter().map(|fault| Unusable::new(input, fault)));
        }
        let outlines = tracks::join(outlines, store, &step(0.5..0.55))?;
        let takes = takes::pair(&outlines, store)?;
        let sides = side::merge_all(&takes, &outlines, store, &step(0.55..0.6))?;
        let trials = &Trials { store, roms };
        let groups = grouping::groups(&sides, trials, &step(0.6..0.9))?;
        let found = |group: Group| Found::new(&sides[group.side..], group, store);
        let found: Vec<_> = groups.into_par_iter().map(found).collect::<Result<_>>()?;

        let outputs = Outputs::open(folder.out(), store)?;
        let programs = collection::write(&found, trials, &outputs, &step(0.9..1.0))?;
        let catalogue = Catalogue::new(programs, &sides, unusable, passed_over);
        catalogue.write(folder.out())?;
        page::write(&catalogue, &folder.name(), folder.out())?;
        outputs.remove_outdated()?;
        let summary = catalogue.summary();
        store.put_with("summary", &state(), &summary).map(|()| summary)
    }
}

/// A step of the work, which has a share of the progress.
struct Step<'a> {
    share: Range<f32>,
    progress: &'a (dyn Fn(f32) + Sync),
}

impl Step<'_> {
    /// What `work` makes of each item, on all cores.
    fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let (Range { start, end }, done) = (&self.share, AtomicUsize::new(0));
        let work = |item| {
            let result = work(item);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            (self.progress)(start + (end - start) * done as f32 / items.len() as f32);
            result
        };
        items.par_iter().with_max_len(1).map(work).collect()
    }
}

//! Telling by its contents what the user has handed over.

use std::path::{Path, PathBuf};

use oric_machine::{Rom, Snapshot};
use oric_tape::{Encoding, Listing, Source, Tape};

use crate::{Error, FileSet, Host, disks, listing, order, roms, set};

/// The name of the tape that is built in, unless the host has something of that name.
const DEMO: &str = "demo";
/// What that tape is labelled.
pub(crate) const DEMO_NAME: &str = "demo.tap";
/// Enough to know a snapshot or a listing by.
const HEAD_LENGTH: u64 = 4096;
/// Far more than any snapshot has.
const SNAPSHOT_LIMIT: u64 = 256 << 20;

/// Anything that can be given to an Oric.
pub enum Media {
    /// A tape or a disk in any format, or several.
    Set(FileSet),
    /// A machine to go on from.
    Snapshot(Box<Snapshot>),
    /// Text to type.
    Listing(Listing),
    /// At least one ROM, best first.
    Roms(Vec<Rom>),
}

impl Media {
    /// Opens whatever is at `path`, with X.TA1 and the rest if it is X.TAP. `demo` is [the tape
    /// that is built in](demo).
    pub fn open(host: &dyn Host, path: &Path) -> Result<Self, Error> {
        if names_demo(host, path) {
            return Ok(Self::Set(demo().into()));
        }
        let mut media = Self::from_source(host.open(path)?)?;
        if let Self::Set(set) = &mut media {
            for part in set::later_parts(host, path) {
                match open_tapes(host, &part) {
                    Ok(part) => set.append(part),
                    Err(cause) => set.passed_over.push(format!("{cause}; it is passed over")),
                }
            }
        }
        Ok(media)
    }

    /// Opens one thing as [`Media::open`] does, or several as one set. Names that make a
    /// series are taken in natural order: part2 before part10.
    pub(crate) fn open_all(host: &dyn Host, paths: &[PathBuf]) -> Result<Self, Error> {
        let mut paths = paths.to_vec();
        order::sort_unless_deliberate(&mut paths);
        match &paths[..] {
            [] => Err(Error::Other("there is nothing to open".into())),
            [only] => Self::open(host, only),
            [first, others @ ..] => {
                let mut set = open_set(host, first)?;
                others.iter().try_for_each(|it| open_set(host, it).map(|it| set.append(it)))?;
                Ok(Self::Set(set))
            }
        }
    }

    /// Reads `source` as what it is, whatever it is called.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        let head = source.head(HEAD_LENGTH)?;
        if Snapshot::is_snapshot(&head) {
            let snapshot = Snapshot::from_bytes(&source.read(SNAPSHOT_LIMIT, "a snapshot")?);
            let snapshot = snapshot.map_err(|cause| Error::of(source.name(), cause))?;
            return Ok(Self::Snapshot(snapshot.into()));
        }
        if listing::is_listing(&head) {
            return listing::read_listing(&source).map(Self::Listing);
        }
        match roms::to_run_in(&source) {
            roms if roms.is_empty() || source.is_tape() || disks::are_in(&source) => {
                FileSet::with_disks(source).map(Self::Set)
            }
            roms => Ok(Self::Roms(roms)),
        }
    }
}

/// Opens what must be a tape or a zip of them. `demo` is [the one that is built in](demo).
pub fn open_tapes(host: &dyn Host, path: &Path) -> Result<FileSet, Error> {
    if names_demo(host, path) {
        return Ok(demo_as_tap().into());
    }
    FileSet::from_source(host.open(path)?)
}

/// The same for what may have disks too.
pub fn open_set(host: &dyn Host, path: &Path) -> Result<FileSet, Error> {
    if names_demo(host, path) {
        open_tapes(host, path)
    } else {
        FileSet::with_disks(host.open(path)?)
    }
}

/// The tape that is built in. Its loader reads the fast format only, so it always plays in that.
pub fn demo() -> Tape {
    demo_as_tap().encoded(Encoding::Fast).expect("the demo is short")
}

pub(crate) fn is_demo(set: &FileSet) -> bool {
    matches!(&set.tapes[..], [tape] if tape.name() == DEMO_NAME && tape.tap().is_none())
}

fn demo_as_tap() -> Tape {
    Tape::from_bytes(DEMO_NAME, oric_demo::TAP).expect("the demo is a TAP")
}

fn names_demo(host: &dyn Host, path: &Path) -> bool {
    path == Path::new(DEMO) && host.open(path).is_err()
}

//! A disk: the tracks that it came with, and those that have been written since.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Track;

/// No file system of the Oric can name more.
pub const MOST_CYLINDERS: u8 = 128;

/// Where a track is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    /// 0 or 1.
    pub side: u8,
    /// How far in the head is, from 0.
    pub cylinder: u8,
}

type Tracks = BTreeMap<Place, Arc<Track>>;

/// A SHA-1 of what is on a disk. It is shown in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DiskHash([u8; 20]);

impl DiskHash {
    /// Gaps, and the order of the sectors in a track, do not count.
    fn of(tracks: &Tracks) -> Self {
        let mut hash = sha1_smol::Sha1::new();
        for track in tracks.values() {
            let mut sectors = Vec::from_iter(track.sectors());
            sectors.sort();
            sectors.iter().for_each(|sector| hash.update(&[&sector.id, sector.data].concat()));
        }
        Self(hash.digest().bytes())
    }
}

impl fmt::Display for DiskHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// A floppy disk. A clone shares every track until that is written, so it is cheap.
///
/// Its serde form is its part of a snapshot, so the stored names of its fields are fixed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Disk {
    /// What the user knows it as.
    pub label: String,
    /// Whether its tab stops a drive from writing.
    pub is_protected: bool,
    id: DiskHash,
    original: Arc<Tracks>,
    written: Tracks,
}

impl Disk {
    /// One that comes with these tracks. The others are unformatted.
    pub fn new(label: &str, tracks: impl IntoIterator<Item = (Place, Track)>) -> Self {
        let original: Tracks = tracks.into_iter().map(|(at, track)| (at, track.into())).collect();
        let (id, original) = (DiskHash::of(&original), original.into());
        Self { label: label.into(), is_protected: false, id, original, written: Tracks::new() }
    }

    /// What it is known by, whatever is written to it: a hash of the sectors that it came with.
    pub fn id(&self) -> DiskHash {
        self.id
    }

    /// The track at `place`, unless nothing has ever been written there.
    pub fn track(&self, place: Place) -> Option<&Track> {
        self.written.get(&place).or_else(|| self.original.get(&place)).map(|track| &**track)
    }

    /// The same to be written to.
    pub fn track_mut(&mut self, place: Place) -> &mut Track {
        let original = || self.original.get(&place).cloned().unwrap_or_default();
        Arc::make_mut(self.written.entry(place).or_insert_with(original))
    }

    /// The bytes of a sector, by its number.
    pub fn sector(&self, place: Place, number: u8) -> Option<&[u8]> {
        Some(self.track(place)?.sectors().find(|sector| sector.id[2] == number)?.data)
    }

    /// Replaces those, and returns whether it has such a sector of that length.
    pub fn write_sector(&mut self, place: Place, number: u8, data: &[u8]) -> bool {
        let track = self.track(place).and_then(|it| it.clone().with_sector(number, data));
        track.map(|track| self.written.insert(place, track.into())).is_some()
    }

    /// How many sides and cylinders hold all its tracks.
    pub fn extent(&self) -> (u8, u8) {
        let places = || self.original.keys().chain(self.written.keys());
        let count = |last: Option<u8>, most: u8| last.unwrap_or(0).min(most - 1) + 1;
        let sides = count(places().map(|place| place.side).max(), 2);
        (sides, count(places().map(|place| place.cylinder).max(), MOST_CYLINDERS))
    }
}

/// The writes apart from the original, so that a copy of those alone can be kept.
impl Disk {
    /// Whether anything has been written to it.
    pub fn is_written(&self) -> bool {
        !self.written.is_empty()
    }

    /// A hash of the tracks that have been written, which tells two copies of a disk apart.
    pub fn version(&self) -> DiskHash {
        DiskHash::of(&self.written)
    }

    /// The disk as it came.
    #[must_use]
    pub fn original(&self) -> Self {
        Self { written: Tracks::new(), is_protected: false, ..self.clone() }
    }

    /// The disk with only the tracks that have been written.
    #[must_use]
    pub fn writes(&self) -> Self {
        Self { original: Arc::default(), ..self.clone() }
    }

    /// Those [writes](Self::writes), on the tracks that `other` came with.
    #[must_use]
    pub fn over(self, other: &Self) -> Self {
        Self { original: other.original.clone(), ..self }
    }
}

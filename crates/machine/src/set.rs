//! The tapes and the disks of one program.

use oric_disk::Disk;

use crate::{Machine, Reel};

/// What a program comes on, ready for the deck and the drives.
#[derive(Clone, Default)]
pub struct Set {
    /// Its tapes, in order.
    pub reels: Vec<Reel>,
    /// Its disks, the one that boots first.
    pub disks: Vec<Disk>,
}

impl Set {
    /// Whether it has the same tapes as `other` and disks that came alike, which takes no time to tell.
    pub fn is_clone_of(&self, other: &Self) -> bool {
        self.disks.iter().map(Disk::id).eq(other.disks.iter().map(Disk::id))
            && self.reels.len() == other.reels.len()
            && self.reels.iter().zip(&other.reels).all(|(a, b)| a.is_clone_of(b))
    }
}

impl From<Vec<Reel>> for Set {
    fn from(reels: Vec<Reel>) -> Self {
        Self { reels, disks: Vec::new() }
    }
}

/// A set is large and seldom changes, so it can be stored apart from a snapshot.
impl Machine {
    /// The tapes, and the disks as they came.
    pub fn set(&self) -> Set {
        let disks = self.drives().into_iter().flat_map(|drives| drives.disks());
        Set { reels: self.deck().reels(), disks: disks.map(Disk::original).collect() }
    }

    /// Takes that away, and leaves of the disks what has been written to them.
    pub fn take_set(&mut self) -> Set {
        let set = self.set();
        self.swap_reels(Vec::new(), 0);
        self.operate_drives(|drives| drives.map_disks(Disk::writes));
        set
    }

    /// Undoes [`Self::take_set`]. The tape at `place` goes in the deck.
    pub fn give_back_set(&mut self, set: Set, place: usize) {
        self.swap_reels(set.reels, place);
        let whole = |disk: &Disk| {
            let original = set.disks.iter().find(|original| original.id() == disk.id());
            disk.clone().over(original.unwrap_or(disk))
        };
        self.operate_drives(|drives| drives.map_disks(whole));
    }
}

//! How a TAP waits for a loader.
//!
//! The cassette that it was made from had gaps, in which a program could work with the motor on.
//! They are not in the file. So whenever edges go unheard, the tape goes back to the last that was
//! heard, and offers them again.

use serde::{Deserialize, Serialize};

/// No loader lets so many edges in a row go by in mid-file: about 7 ms. It is even, so that going
/// back keeps the level.
const EDGES_OFFERED: u32 = 32;
/// So many waves in a row are a loader at work, and not an interrupt that happens to look.
const WAVES_OF_A_LOADER: u8 = 24;
/// After about half a second of that, there is a rest between offers, which is cheaper to emulate.
const EDGES_BEFORE_RESTING: u32 = 2048;
const REST_CYCLES: u64 = 100_000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Waiting {
    /// The position that the tape goes back to.
    pub(super) mark: u64,
    latest_edge: u64,
    /// Edges since one was heard, or since the tape went back.
    unheard: u32,
    /// Waves heard since it went back.
    heard: u8,
    /// Edges that have been offered in vain since the mark moved.
    wasted: u32,
}

impl Waiting {
    pub(super) fn at(mark: u64) -> Self {
        Self { mark, latest_edge: mark, ..Self::default() }
    }

    #[inline]
    pub(super) fn note_edge_heard(&mut self) {
        (self.unheard, self.heard) = (0, self.heard.saturating_add(1));
        if self.heard >= WAVES_OF_A_LOADER {
            (self.mark, self.wasted) = (self.latest_edge, 0);
        }
    }

    /// Notes the edge at `position`. If it is one too many, returns the position to go back to,
    /// which is before the mark by the length of any rest.
    #[inline]
    pub(super) fn pass_edge(&mut self, position: u64) -> Option<u64> {
        (self.latest_edge, self.unheard) = (position, self.unheard.saturating_add(1));
        if self.unheard < EDGES_OFFERED {
            return None;
        }
        self.wasted = self.wasted.saturating_add(EDGES_OFFERED);
        (self.latest_edge, self.unheard, self.heard) = (self.mark, 0, 0);
        let rest = if self.wasted > EDGES_BEFORE_RESTING { REST_CYCLES } else { 0 };
        Some(self.mark.saturating_sub(rest))
    }

    pub(super) fn is_plausible(&self, last_position: u64) -> bool {
        self.mark.max(self.latest_edge) < last_position
    }
}

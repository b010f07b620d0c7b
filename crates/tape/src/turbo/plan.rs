//! Which files of a tape can be turbo files, and where each one's loader goes.

use std::fmt;
use std::ops::Range;

use super::loader::{MOST_STRAY_BYTES, PAGE, SIZE};
use crate::rom::format::BASIC_START;
use crate::rom::{FileKind, Note, TapFile};

/// Unused in text mode, and in high resolution only the alternate characters of three rows.
const BEST_AREA: Range<usize> = 0x9C00..0xA000;
/// Unused in text mode, which the machine is in until a program has run.
const HIRES_AREA: Range<usize> = 0x9800..0xB400;
const PROGRAM_AREA: Range<usize> = 0x0400..0x9800;
/// Room for a running BASIC program's variables, which follow it.
const VARIABLES: u16 = 0x100;

/// Why a file is written as F16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    NoRoom,
    NotByCload,
    Irregular,
    Small,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoRoom => "it leaves no room for the loader",
            Self::NotByCload => {
                "it seems to be read by machine code, which would not start a loader"
            }
            Self::Irregular => "only the ROM itself loads such a file as it is meant to be",
            Self::Small => "that is quicker for a file so small",
        })
    }
}

/// Follows a tape from file to file.
pub(super) struct Planner {
    /// The addresses that the files so far have loaded into.
    used: Vec<bool>,
    /// The CLOAD statements that the running BASIC program has left, once any file has started.
    cloads: Option<usize>,
}

impl Planner {
    pub(super) fn new() -> Self {
        Self { used: vec![false; 0x1_0000], cloads: None }
    }

    /// The first page of the next file's loader.
    pub(super) fn place(&mut self, file: &TapFile) -> Result<u8, Obstacle> {
        let cloads_before = self.cloads;
        self.follow(file);
        if !is_regular(file) {
            Err(Obstacle::Irregular)
        } else if cloads_before == Some(0) {
            Err(Obstacle::NotByCload)
        } else {
            self.free_page(cloads_before.is_none()).ok_or(Obstacle::NoRoom)
        }
    }

    fn follow(&mut self, file: &TapFile) {
        let is_basic = file.kind() == FileKind::Basic;
        if let Some(start) = file.address() {
            let end =
                file.header().end.max(start).saturating_add(if is_basic { VARIABLES } else { 0 });
            self.used[usize::from(start)..=usize::from(end)].fill(true);
        }
        self.cloads = match (file.autoruns(), self.cloads) {
            (true, _) if is_basic => Some(file.basic_lines().concat().matches("CLOAD").count()),
            (true, None) => Some(0),
            (_, cloads) => cloads.map(|cloads| cloads.saturating_sub(1)),
        };
    }

    /// Failing the best, the middle of the widest gap: variables grow up into it, and strings down.
    fn free_page(&self, at_prompt: bool) -> Option<u8> {
        let middle_of_widest_gap = |area: Range<usize>| {
            let is_free = |&start: &usize| !self.used[start..][..SIZE].contains(&true);
            let starts: Vec<usize> =
                (area.start..=area.end - SIZE).step_by(PAGE).filter(is_free).collect();
            let gap = starts.chunk_by(|a, b| a + PAGE == *b).max_by_key(|gap| gap.len())?;
            Some((gap[gap.len() / 2] / PAGE) as u8)
        };
        middle_of_widest_gap(BEST_AREA)
            .or_else(|| middle_of_widest_gap(HIRES_AREA).filter(|_| at_prompt))
            .or_else(|| middle_of_widest_gap(PROGRAM_AREA))
    }
}

fn is_regular(file: &TapFile) -> bool {
    let is_harmless = |note: &Note| {
        matches!(note, Note::Padded | Note::EndsInNextLeader | Note::Trailing(..=MOST_STRAY_BYTES))
            || matches!(note, Note::JunkInLeader(_) | Note::NoEndMarker | Note::BrokenLines(_))
    };
    file.notes().iter().all(is_harmless)
        && match file.kind() {
            FileKind::Basic => file.address() == Some(BASIC_START),
            kind => kind == FileKind::Code,
        }
}

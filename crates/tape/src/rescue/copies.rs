//! Copies of a file on one side, which are takes of it.

use super::RescuedFile;
use super::draft::Draft;
use super::merge::{are_copies, merge};
use crate::signal::TapeTime;

/// A damaged file is compared with so many files either side of it.
const REACH: usize = 32;
/// The most copies that are merged.
const MOST_COPIES: usize = 5;

/// The files of a side, with each damaged one mended from its copies. Every copy keeps its place.
pub(super) fn mend(drafts: &[Draft]) -> Vec<RescuedFile> {
    let mut files: Vec<RescuedFile> = Vec::new();
    for (at, draft) in drafts.iter().enumerate() {
        let copies = if draft.is_trusted() { vec![at] } else { copies_of(drafts, at) };
        let mut file =
            RescuedFile::new(merge(copies.iter().map(|&it| drafts[it].clone()).collect()));
        if copies.len() > 1 {
            file.copies =
                copies.iter().map(|&it| TapeTime::from_secs_f64(drafts[it].times.leader)).collect();
            file.copies.sort();
        }
        if let Some(before) =
            files.last_mut().filter(|before| before.file.body() == file.file.body())
        {
            file.is_spare = file.copies.contains(&before.leader_start)
                || before.copies.contains(&file.leader_start);
            if file.is_spare && before.copies.is_empty() {
                before.copies.clone_from(&file.copies);
            }
        }
        files.push(file);
    }
    files
}

/// A file, and then its copies, the nearest first. Each is a copy of all before it.
fn copies_of(drafts: &[Draft], at: usize) -> Vec<usize> {
    let others = (1..=REACH).flat_map(|away| [at.checked_sub(away), Some(at + away)]).flatten();
    let mut copies = vec![at];
    for other in others.filter(|&other| other < drafts.len()) {
        if copies.iter().all(|&copy| are_copies(&drafts[copy], &drafts[other])) {
            copies.push(other);
            // More could only cost time.
            if drafts[other].is_trusted() || copies.len() == MOST_COPIES {
                break;
            }
        }
    }
    copies
}

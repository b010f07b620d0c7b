//! From a turbo tape back to its files, and what a list shows for each loader.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::block::Block;
use super::loader::{self, Loader, PROGRESS_ROW};
use super::pack::unpack;
use crate::rom::{FoundFile, TapFile, scan};
use crate::{Signal, TapeTime};

/// No more tape than this is searched for the next good block.
const LONGEST_SEARCH: TapeTime = TapeTime::from_micros(30_000_000);
/// The most time from one good block's end to the next one's. A block and its pilot tone take up to
/// 0.4 s, and the ROM's leader in the fast format, which must not be taken for them, 1.8 s.
const LONGEST_BLOCK: TapeTime = TapeTime::from_micros(500_000);

/// A file in the turbo format, as far as its blocks are good.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TurboFile {
    /// The file. It is [cut short](TapFile::missing) at the first bad block.
    pub file: TapFile,
    /// When the last of its good blocks ends.
    pub end: TapeTime,
    /// The stretches that hold its good blocks and nothing else.
    pub good_stretches: Vec<Range<TapeTime>>,
}

impl TurboFile {
    /// Whether a file in the ROM's format is the loader of a turbo file.
    pub fn is_loader(file: &TapFile) -> bool {
        Loader::recognise(file).is_some()
    }

    /// Reads the blocks that follow `loader`, which ends at `from`.
    pub fn read(signal: &Signal, loader: &TapFile, from: TapeTime) -> Option<Self> {
        let known = Loader::recognise(loader)?;
        let (page, first_number, scrambling) = (known.page, known.first_number, known.scrambling());
        let (mut payloads, mut end) = (vec![None; usize::from(first_number) + 1], from);
        let mut good_stretches = Vec::new();
        // As on the Oric, a block that was bad may come again.
        while payloads.contains(&None) {
            let limit = end + LONGEST_SEARCH;
            let mut edges = signal.edges_from(end).take_while(|edge| edge.time < limit);
            let Some((block, block_end)) = Block::find(&mut edges, &scrambling) else { break };
            *payloads.get_mut(usize::from(first_number.checked_sub(block.number)?))? =
                Some(block.payload);
            good_stretches.extend((block_end - end < LONGEST_BLOCK).then_some(end..block_end));
            end = block_end;
        }

        let [Some(first), data @ .., _] = &payloads[..] else { return None };
        let (header, stray) = loader::read_first_payload(first)?;
        let memory = unpack(data.iter().map_while(Option::as_ref));
        let stored_at = |address: u16| {
            let in_row = || loader::saved_row(page).wrapping_add(address - PROGRESS_ROW.start);
            memory[usize::from(if PROGRESS_ROW.contains(&address) { in_row() } else { address })]
        };
        let mut body: Vec<u8> = (header.start..=header.end).map_while(stored_at).collect();
        if body.len() == header.span() {
            body.extend(stray);
        }
        Some(Self { file: TapFile::new(header, loader.name(), body), end, good_stretches })
    }
}

/// A turbo loader, and what was read of the file that follows it.
#[derive(Clone, Serialize, Deserialize)]
pub struct TurboPair {
    /// The loader, which is in the ROM's format.
    pub loader: TapFile,
    /// The file from the turbo blocks.
    pub loaded: TapFile,
}

/// What a file in the ROM's format stands for in a list.
pub enum StandsFor<'a> {
    /// It is no turbo loader.
    Itself,
    /// It is a turbo loader, and this is the best reading of the file that it loads.
    TurboFile(&'a TapFile),
    /// It is a turbo loader, and the block with its file's header is bad.
    LostHeader,
}

impl<'a> StandsFor<'a> {
    /// A loader holds its file's sums, so equal loaders are copies or takes of one file.
    pub fn of(file: &TapFile, pairs: &'a [TurboPair]) -> Self {
        let copies = pairs.iter().filter(|pair| pair.loader.body() == file.body());
        match copies.map(|pair| &pair.loaded).min_by_key(|loaded| loaded.missing()) {
            Some(loaded) => Self::TurboFile(loaded),
            None if TurboFile::is_loader(file) => Self::LostHeader,
            None => Self::Itself,
        }
    }
}

/// The files that [`scan`] finds, with each turbo loader standing for the file that it loads.
///
/// Such an entry [is turbo](FoundFile::is_turbo), ends with its last good block, and
/// [lacks](TapFile::missing) the bytes from its first bad one. If even the block with the header is
/// bad, the loader is listed, with a [header error](FoundFile::header_errors).
pub fn listed_files(signal: &Signal) -> Vec<FoundFile> {
    let (mut files, mut pairs) = (scan(signal), Vec::new());
    for found in &mut files {
        if let Some(turbo) = TurboFile::read(signal, &found.file, found.end) {
            pairs.push(TurboPair { loader: found.file.clone(), loaded: turbo.file });
            found.end = turbo.end;
        }
    }
    for found in &mut files {
        match StandsFor::of(&found.file, &pairs) {
            StandsFor::Itself => {}
            StandsFor::TurboFile(loaded) => {
                (found.file, found.is_turbo) = (loaded.clone(), true);
                // Those were offsets in the loader, which is known byte for byte.
                found.parity_errors.clear();
            }
            StandsFor::LostHeader => found.header_errors += 1,
        }
    }
    files
}

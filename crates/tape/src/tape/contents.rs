//! What a tape holds, whatever its format and whoever's it is.

use std::ops::{Range, RangeInclusive};

use oric_rescue::{DoubtfulByte, HeaderlessBody, RescuedFile};
use oric_signal::{Speed, StandsFor, Tap, TapFile, TapeTime, TurboFile, TurboPair};
use serde::{Deserialize, Serialize};

use super::playback::check_length;
use super::{Tape, Transcript};
use crate::container::Error;
use crate::foreign::ForeignFile;

/// Everything that was found on a tape.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// The Oric's files, in order.
    pub files: Vec<ListedFile>,
    /// Other machines' files, in order.
    pub foreign: Vec<ForeignFile>,
    /// The stretches that sound like data but are in no file.
    pub undecoded: Vec<Range<TapeTime>>,
    /// The bytes that could be read in those stretches.
    pub headerless: Vec<HeaderlessBody>,
    /// The Oric's files as a TAP. If they came from one, it is that, with every stray byte.
    pub tap: Tap,
    /// The stretches that play backwards, and have been turned round.
    pub backwards: Vec<Range<TapeTime>>,
    /// Whether a tape has lost a part, or has one that is not read.
    pub is_incomplete: bool,
    /// If it has been [edited](Self::edit), the [hash](crate::content_hash) that it had before.
    pub edited_from: Option<String>,
}

/// One of the Oric's files on a tape, and how far it can be trusted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ListedFile {
    /// The best reading of it.
    pub file: TapFile,
    /// Where its leader starts. For a TAP, that is when it is played in the fast format.
    pub position: TapeTime,
    /// Which of the ROM's formats it is in, which a TAP does not hold.
    pub speed: Option<Speed>,
    /// Whether it is in the turbo format instead.
    pub is_turbo: bool,
    /// Whether its header and name are beyond doubt.
    pub header_trusted: bool,
    /// The addresses of the bytes that are missing or may be wrong. An array counts from zero.
    pub doubtful: Vec<RangeInclusive<u16>>,
    /// Those of them that are [inferred](RescuedFile::inferred).
    pub inferred: Vec<RangeInclusive<u16>>,
    /// If [copies](RescuedFile::copies) have given some of those, where it and each of them starts.
    pub copies: Vec<TapeTime>,
    /// Where any other saves are that have given some, in words that follow "the save".
    pub copied_from: Vec<String>,
    /// What the decoder knows of each doubtful byte. A TAP does not keep that.
    #[serde(skip)]
    pub details: Vec<DoubtfulByte>,
    /// The addresses of the bytes that have been [set by hand](Contents::edit).
    pub edited: Vec<RangeInclusive<u16>>,
    /// Whether its name or its autorun has been.
    pub header_edited: bool,
    /// How many [more bytes](RescuedFile::surplus) were recorded than its header says.
    pub surplus: isize,
    /// Whether every parity bit is inverted.
    pub has_inverted_parity: bool,
    pub(super) marked_lines: Option<Vec<String>>,
}

impl ListedFile {
    /// Whether the file is whole, and every byte is beyond doubt.
    pub fn is_trusted(&self) -> bool {
        self.header_trusted && self.doubtful.is_empty()
    }

    /// How many bytes are [doubtful](Self::doubtful).
    pub fn doubtful_bytes(&self) -> usize {
        self.offsets(&self.doubtful).count()
    }

    /// How many of them are [inferred](Self::inferred).
    pub fn inferred_bytes(&self) -> usize {
        self.offsets(&self.inferred).count()
    }

    /// For each byte of the body, whether it is doubtful.
    pub fn doubt_of_each(&self) -> Vec<bool> {
        let mut doubts = vec![false; self.file.body().len()];
        self.offsets(&self.doubtful)
            .for_each(|at| doubts.get_mut(at).into_iter().for_each(|it| *it = true));
        doubts
    }

    /// The places in the body of some `runs` of addresses, which may pass $FFFF.
    pub(super) fn offsets(&self, runs: &[RangeInclusive<u16>]) -> impl Iterator<Item = usize> {
        let first = self.file.address().unwrap_or(0);
        runs.iter().flat_map(move |run| {
            let start = usize::from(run.start().wrapping_sub(first));
            start..=start + usize::from(run.end().wrapping_sub(*run.start()))
        })
    }

    /// The lines of a BASIC program, with [doubtful bytes marked](RescuedFile::basic_lines).
    pub fn basic_lines(&self) -> Vec<String> {
        self.marked_lines.clone().unwrap_or_else(|| self.file.marked_lines(&self.doubt_of_each()))
    }

    fn of_tap(file: &TapFile, position: TapeTime) -> Self {
        // One byte short is how many tools write a whole file.
        let doubtful = missing_addresses(file).filter(|_| file.missing() > 1).into_iter().collect();
        Self {
            file: file.clone(),
            position,
            speed: None,
            is_turbo: false,
            header_trusted: true,
            doubtful,
            inferred: Vec::new(),
            copies: Vec::new(),
            copied_from: Vec::new(),
            details: Vec::new(),
            edited: Vec::new(),
            header_edited: false,
            surplus: 0,
            has_inverted_parity: false,
            marked_lines: None,
        }
    }

    /// A file that was rescued, or if it is a `turbo` loader, the file that it loads.
    pub fn of_rescue(found: &RescuedFile, turbo: &[TurboPair]) -> Self {
        let stands_for = StandsFor::of(&found.file, turbo);
        if let StandsFor::TurboFile(file) = stands_for {
            // Here even one missing byte is a loss.
            let doubtful = missing_addresses(file).into_iter().collect();
            return Self { doubtful, is_turbo: true, ..Self::of_tap(file, found.leader_start) };
        }
        Self {
            speed: Some(found.speed),
            header_trusted: found.header_confidence.is_trusted()
                && matches!(stands_for, StandsFor::Itself),
            doubtful: found.doubtful(),
            inferred: found.inferred(),
            copies: found.copies.clone(),
            details: found.doubtful_bytes(),
            surplus: found.surplus,
            has_inverted_parity: found.has_inverted_parity,
            marked_lines: (!found.is_trusted()).then(|| found.basic_lines()),
            ..Self::of_tap(&found.file, found.leader_start)
        }
    }
}

fn missing_addresses(file: &TapFile) -> Option<RangeInclusive<u16>> {
    let address = |offset: usize| file.address().unwrap_or(0).wrapping_add(offset as u16);
    let first = file.body().len();
    // An array of strings may claim more bytes than there are addresses.
    let last = first + file.missing().checked_sub(1)?.min(u16::MAX.into());
    Some(address(first)..=address(last))
}

impl Contents {
    /// Whether there is a file, every file is whole and trusted, and no signal is unaccounted for.
    pub fn is_clean(&self) -> bool {
        !self.is_empty()
            && self.undecoded.is_empty()
            && !self.is_incomplete
            && !self.tap.ends_in_header()
            && self.files.iter().all(ListedFile::is_trusted)
            && self.foreign.iter().all(|file| file.intact)
    }

    /// Whether there is no file of any machine.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.foreign.is_empty()
    }

    /// Some files of any tapes, as a TAP of their own would hold them.
    pub fn of_files(files: impl IntoIterator<Item = ListedFile>) -> Self {
        let mut files = Vec::from_iter(files);
        files.iter_mut().for_each(|it| it.file = it.file.clone().with_usual_leader());
        let tap = Tap::from_files(files.iter().map(|listed| listed.file.clone()));
        Self { files, tap, ..Self::default() }
    }

    pub(super) fn of_tap(tap: Tap) -> Self {
        let placed = tap.files().iter().zip(tap.positions());
        let files = placed.map(|(file, position)| ListedFile::of_tap(file, position)).collect();
        Self { files, tap, ..Self::default() }
    }

    /// What some `takes` hold between them, given their `files` merged.
    pub(super) fn of_takes(takes: &[Transcript], files: &[RescuedFile]) -> Self {
        let turbo: Vec<_> = takes.iter().flat_map(Transcript::turbo_pairs).collect();
        let mut files: Vec<_> = files.iter().map(|it| ListedFile::of_rescue(it, &turbo)).collect();
        if let [take] = takes {
            let own = files.iter_mut().zip(&take.turbo).filter(|(listed, _)| listed.is_turbo);
            own.for_each(|(listed, own)| take.note_turbo_copy(listed, own.as_ref()));
        }
        let tap = Tap::from_files(files.iter().map(|listed| listed.file.clone()));
        let mut contents = Self { tap, files, ..Self::default() };
        for Transcript { rescue, foreign, backwards, .. } in takes {
            contents.foreign.extend_from_slice(foreign);
            contents.undecoded.extend_from_slice(&rescue.undecoded);
            contents.headerless.extend_from_slice(&rescue.headerless);
            contents.backwards.extend_from_slice(backwards);
            contents.is_incomplete |= rescue.is_incomplete;
        }
        contents
    }
}

impl Tape {
    /// Finds the files on the tape. A TAP is taken at its word, but for its [doubts](crate::Doubts).
    /// Anything else is [rescued](Tape::rescue).
    pub fn contents(&self) -> Result<Contents, Error> {
        self.contents_with_progress(|_| {})
    }

    /// As [`Tape::contents`], telling `progress` how much is done, from 0 to 1.
    pub fn contents_with_progress(
        &self,
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<Contents, Error> {
        if let Some(tap) = self.tap() {
            check_length(tap, Speed::Fast).map_err(|cause| self.error(cause))?;
            return Ok(Contents::of_tap(tap.clone()).with_doubts_of(std::slice::from_ref(self)));
        }
        Ok(self.transcribe(Speed::Fast, progress)?.contents())
    }
}

impl Transcript {
    /// The files, with each turbo loader standing for the file that it loads.
    pub fn contents(&self) -> Contents {
        Contents::of_takes(std::slice::from_ref(self), &self.rescue.files)
    }

    /// Marks as inferred what a turbo file has from another save, beyond its `own` good blocks.
    fn note_turbo_copy(&self, listed: &mut ListedFile, own: Option<&TurboFile>) {
        let own = own.map(|own| own.file.body()).unwrap_or_default();
        let is_source =
            |turbo: &Option<TurboFile>| turbo.as_ref().is_some_and(|it| it.file == listed.file);
        let source = self.turbo.iter().position(is_source).map(|at| &self.rescue.files[at]);
        if let Some(source) = source.filter(|_| own.len() < listed.file.body().len()) {
            let own = TapFile::new(listed.file.header(), "", own);
            let last = listed.file.header().end - listed.file.missing() as u16;
            listed.doubtful = missing_addresses(&own).into_iter().collect();
            listed.inferred = listed.doubtful.iter().map(|run| *run.start()..=last).collect();
            listed.copies = vec![source.leader_start, listed.position];
            listed.copies.sort();
        }
    }

    /// Each turbo loader that has been read, with the file that it loads.
    pub fn turbo_pairs(&self) -> Vec<TurboPair> {
        let pair = |(found, turbo): (&RescuedFile, &Option<TurboFile>)| {
            Some(TurboPair { loader: found.file.clone(), loaded: turbo.as_ref()?.file.clone() })
        };
        self.rescue.files.iter().zip(&self.turbo).filter_map(pair).collect()
    }
}

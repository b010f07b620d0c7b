//! What a rescue gives.

use std::ops::{Range, RangeInclusive};

use super::byte::{Parity, TRUSTED};
use super::draft::{Draft, values};
use super::{HeaderlessBody, basic, merge};
use crate::rom::{Header, Speed, Tap, TapFile};
use crate::signal::TapeTime;

/// How sure the decoder is of a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Confidence(f32);

impl Confidence {
    /// The natural logarithm of the odds on the byte against the next likeliest reading. It is 0
    /// for a byte that was lost or has bad parity, and stops at about 22.
    pub fn log_odds(self) -> f32 {
        self.0
    }

    /// Whether the odds are long enough to rely on: about 8,000 to 1.
    pub fn is_trusted(self) -> bool {
        self.0 >= TRUSTED
    }
}

/// A file as well as it could be read, and where it is on the tape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RescuedFile {
    /// The best reading. Bytes lost in a dropout are zeros, so that later ones keep their addresses.
    pub file: TapFile,
    /// Its format.
    pub speed: Speed,
    /// When its first sync byte starts.
    pub leader_start: TapeTime,
    /// When the marker before its header starts.
    pub header_start: TapeTime,
    /// When its body starts.
    pub body_start: TapeTime,
    /// When the parity bit of its body's last byte ends.
    pub end: TapeTime,
    /// The confidence of the least sure byte in the header and the name.
    pub header_confidence: Confidence,
    /// The confidence of each byte of the body, in its value and in its address.
    pub confidence: Vec<Confidence>,
    /// When each copy on the tape starts that went into it, if damage called for more than one.
    pub copies: Vec<TapeTime>,
    /// Whether it comes straight after a copy with which it was merged. [`Rescue::to_tap`] has only
    /// the first of them.
    pub is_spare: bool,
    /// Whether every parity bit is inverted, as by a faulty player. Only BASIC 1.0 takes no offence.
    pub has_inverted_parity: bool,
    inferred: Vec<bool>,
    pub(super) draft: Draft,
}

impl RescuedFile {
    pub(super) fn new(draft: Draft) -> Self {
        // A byte that is lost from a name must not end it.
        let mut name = values(&draft.name);
        name.pop();
        name.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b'?');
        let (body, inferred) = basic::infer(&draft);
        let mut file = TapFile::new(draft.header(), name, values(&body));
        file.trailing.clone_from(&draft.trailing);
        let preamble = draft.header.iter().chain(&draft.name).map(|cell| cell.confidence);
        Self {
            speed: draft.speed,
            leader_start: TapeTime::from_secs_f64(draft.times.leader),
            header_start: TapeTime::from_secs_f64(draft.times.header.start),
            body_start: TapeTime::from_secs_f64(draft.times.body.start),
            end: TapeTime::from_secs_f64(draft.times.body.end),
            header_confidence: Confidence(preamble.fold(f32::MAX, f32::min)),
            confidence: body
                .iter()
                .take(file.body().len())
                .map(|it| Confidence(it.confidence))
                .collect(),
            copies: Vec::new(),
            is_spare: false,
            has_inverted_parity: draft.parity == Parity::Inverted,
            inferred,
            file,
            draft,
        }
    }

    /// Whether the file is whole, and every byte of its header, name and body is trusted.
    pub fn is_trusted(&self) -> bool {
        self.header_confidence.is_trusted() && self.doubtful().is_empty()
    }

    /// How fast its bytes go by, where 1 is the ROM's rate. Dropouts and pauses do not count.
    pub fn pace(&self) -> f64 {
        self.draft.pace.into()
    }

    /// The addresses of the bytes that are not trusted or are missing, in order. An array has no
    /// addresses, so its bytes are counted from zero.
    pub fn doubtful(&self) -> Vec<RangeInclusive<u16>> {
        self.addresses(|at| !self.confidence.get(at).is_some_and(|it| it.is_trusted()))
    }

    /// Those of the [doubtful](Self::doubtful) addresses whose bytes follow from a BASIC program's
    /// links and line numbers. They are right if the program was sound when it was saved.
    pub fn inferred(&self) -> Vec<RangeInclusive<u16>> {
        self.addresses(|at| self.inferred.get(at) == Some(&true))
    }

    /// As [`TapFile::basic_lines`], with the bytes that are neither trusted nor inferred between
    /// `{?` and `?}`.
    pub fn basic_lines(&self) -> Vec<String> {
        let bytes = self.confidence.iter().zip(&self.inferred);
        let doubtful: Vec<bool> =
            bytes.map(|(sure, is_inferred)| !sure.is_trusted() && !is_inferred).collect();
        self.file.marked_lines(&doubtful)
    }

    fn addresses(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<RangeInclusive<u16>> {
        let header = self.file.header();
        let first = if header.file_type == Header::ARRAY { 0 } else { header.start };
        let length = (self.confidence.len() + self.file.missing()).min(1 << u16::BITS);
        let offsets: Vec<usize> = (0..length).filter(|&at| is_wanted(at)).collect();
        let address = |offset: usize| first.wrapping_add(offset as u16);
        let runs = offsets.chunk_by(|a, b| a + 1 == *b);
        runs.map(|run| address(run[0])..=address(run[run.len() - 1])).collect()
    }
}

/// All that could be read of a tape.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rescue {
    /// The files, in order.
    pub files: Vec<RescuedFile>,
    /// The stretches that sound like data but are in no file: a custom loader's signal, or a file
    /// whose header is lost.
    pub undecoded: Vec<Range<TapeTime>>,
    /// The bytes that could be read in those stretches.
    pub headerless: Vec<HeaderlessBody>,
    /// Whether another channel holds a second tape, which has not been read.
    pub leaves_second_tape: bool,
}

impl Rescue {
    /// Whether there is a file, every file is trusted, and no signal is left over.
    pub fn is_clean(&self) -> bool {
        !self.files.is_empty()
            && self.undecoded.is_empty()
            && !self.leaves_second_tape
            && self.files.iter().all(RescuedFile::is_trusted)
    }

    /// The files as a TAP, without those that are [spare](RescuedFile::is_spare).
    pub fn to_tap(&self) -> Tap {
        Tap::from_files(self.distinct().map(|found| found.file.clone()))
    }

    /// The files that are not spare.
    pub(crate) fn distinct(&self) -> impl Iterator<Item = &RescuedFile> {
        self.files.iter().filter(|found| !found.is_spare)
    }

    /// Joins several takes of one tape: each byte comes from whichever is surest of it.
    ///
    /// A file that only some takes have is kept. Its times are those of the first take that has
    /// it. Takes that lack a file may have left it undecoded, so the undecoded stretches are those
    /// of the take that has every file and leaves least; if none has every file, of them all.
    pub fn merge(takes: impl IntoIterator<Item = Self>) -> Self {
        let takes: Vec<Self> = takes.into_iter().collect();
        let drafts = |take: &Self| take.distinct().map(|file| file.draft.clone()).collect();
        let groups = merge::group(takes.iter().map(drafts));
        let files: Vec<_> = groups.into_iter().map(merge::merge).map(RescuedFile::new).collect();
        let left =
            |take: &&Self| take.undecoded.iter().map(|s| (s.end - s.start).ticks()).sum::<u64>();
        let whole =
            takes.iter().filter(|take| take.distinct().count() == files.len()).min_by_key(left);
        let sources = || whole.map_or(&takes[..], std::slice::from_ref).iter();
        let undecoded = sources().flat_map(|take| take.undecoded.clone()).collect();
        Self {
            undecoded,
            headerless: sources().flat_map(|take| take.headerless.clone()).collect(),
            leaves_second_tape: takes.iter().any(|take| take.leaves_second_tape),
            files,
        }
    }
}

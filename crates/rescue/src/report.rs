//! What a rescue gives.

use std::ops::{Range, RangeInclusive};

use oric_signal::{Header, Speed, Tap, TapFile, TapeTime};
use serde::{Deserialize, Serialize};

use super::byte::{Parity, TRUSTED};
use super::decoded::{DecodedFile, SoftByte, values};
use super::{HeaderlessBody, basic, merge};

/// How sure the decoder is of a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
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

/// A byte that is not trusted, for someone who would mend it by hand.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DoubtfulByte {
    /// Its place in the body.
    pub offset: usize,
    /// Where it is on the tape, or for one that was not heard, about where it must be.
    pub time: Range<TapeTime>,
    /// What else the decoder has read there, or would have read next.
    pub other_readings: Vec<u8>,
}

/// A file as well as it could be read, and where it is on the tape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    /// If other saves on the side have given some of its bytes, when it and each of them starts.
    pub copies: Vec<TapeTime>,
    /// How many more bytes were recorded than its header says, where nothing shows which.
    pub surplus: isize,
    /// Whether every parity bit is inverted, as by a faulty playback device. Only BASIC 1.0 loads
    /// that without complaint.
    pub has_inverted_parity: bool,
    inferred: Vec<bool>,
    /// For each byte, whether its value is a guess: a doubtful reading, or that of another save.
    guessed: Vec<bool>,
    pub(super) decoded: DecodedFile,
}

impl RescuedFile {
    /// The files of a side, with each damaged one mended from up to `most_copies` others.
    pub(super) fn mended(files: &[DecodedFile], most_copies: usize) -> Vec<Self> {
        let mend = |at| Self::new(&files[at], &merge::copies_of(files, at, most_copies));
        (0..files.len()).map(mend).collect()
    }

    /// A file whose doubtful bytes are inferred where they can be: from its `copies`, or by BASIC's form.
    fn new(decoded: &DecodedFile, copies: &[&DecodedFile]) -> Self {
        let saves = || [decoded].into_iter().chain(copies.iter().copied());
        let best = merge::merge(saves().cloned().collect());
        // A byte that is lost from a name must not end it.
        let mut name = values(&best.name);
        name.pop();
        name.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b'?');
        let (mut body, mut inferred) = basic::infer(&best);
        let mut guessed = Vec::new();
        for (at, (soft, is_inferred)) in body.iter_mut().zip(&mut inferred).enumerate() {
            let is_read =
                decoded.body.get(at).is_some_and(|own| own.is_trusted() && own.value == soft.value);
            guessed.push(!(*is_inferred || soft.is_trusted() && is_read));
            if soft.is_trusted() && !(is_read && decoded.is_anchored(at)) {
                (soft.confidence, *is_inferred) = (0.0, true);
            }
        }
        let file = TapFile::new(best.header(), name, values(&body))
            .with_trailing(decoded.trailing.clone());
        body.truncate(file.body().len());
        let mut starts: Vec<_> =
            saves().map(|it| TapeTime::from_secs_f64(it.times.leader)).collect();
        starts.sort();
        let preamble = decoded.preamble().map(|soft| soft.confidence);
        Self {
            speed: decoded.speed,
            leader_start: TapeTime::from_secs_f64(decoded.times.leader),
            header_start: TapeTime::from_secs_f64(decoded.times.header.start),
            body_start: TapeTime::from_secs_f64(decoded.times.body.start),
            end: TapeTime::from_secs_f64(decoded.times.body.end),
            header_confidence: Confidence(preamble.fold(f32::MAX, f32::min)),
            confidence: body.iter().map(|soft| Confidence(soft.confidence)).collect(),
            copies: if copies.is_empty() { Vec::new() } else { starts },
            surplus: decoded.surplus,
            has_inverted_parity: decoded.parity == Parity::Inverted,
            inferred,
            guessed,
            file,
            decoded: decoded.clone(),
        }
    }

    /// The same with what can be inferred from those `others` that are copies of it, and their places
    /// among them. They are on other tapes, so they are not its [copies](Self::copies).
    pub fn mended_from(&self, others: &[Self]) -> (Self, Vec<usize>) {
        let all = others.iter().map(|other| &other.decoded);
        let copies = merge::copies_among(&self.decoded, all.clone(), merge::MOST_COPIES);
        let place = |&copy: &&DecodedFile| all.clone().position(|it| std::ptr::eq(it, copy));
        let mended = Self { copies: Vec::new(), ..Self::new(&self.decoded, &copies) };
        (mended, copies.iter().filter_map(place).collect())
    }

    /// The same with doubt in its header, if `in_header`, and in each byte for which `in_body` says so.
    #[must_use]
    pub fn doubting(&self, in_header: bool, in_body: &[bool]) -> Self {
        let mut decoded = self.decoded.clone();
        let body = decoded.body.iter_mut().zip(in_body).filter(|it| *it.1).map(|it| it.0);
        decoded.header.iter_mut().filter(|_| in_header).chain(body).for_each(SoftByte::doubt);
        Self::new(&decoded, &[])
    }

    /// Whether the two have enough trusted bytes in common to be copies, and none that differs.
    pub fn agrees_with(&self, other: &Self) -> bool {
        merge::are_copies(&self.decoded, &other.decoded)
    }

    /// The [doubtful](Self::doubtful) bytes that its body has.
    pub fn doubtful_bytes(&self) -> Vec<DoubtfulByte> {
        let (body, times) = (self.file.body(), &self.decoded.times);
        let start = |at| TapeTime::from_secs_f64(times.of_place(at, body.len()));
        let byte = |offset: usize| {
            let own = self.decoded.body.get(offset).filter(|soft| soft.confidence > 0.0);
            let readings =
                own.into_iter().flat_map(|soft| [Some(soft.value), soft.rival]).flatten();
            let other_readings = readings.filter(|&value| value != body[offset]).collect();
            DoubtfulByte { offset, time: start(offset)..start(offset + 1), other_readings }
        };
        let known = self.confidence.iter().take(body.len()).enumerate();
        known.filter(|(_, confidence)| !confidence.is_trusted()).map(|(at, _)| byte(at)).collect()
    }

    /// Whether the file is whole, and every byte of its header, name and body is trusted.
    pub fn is_trusted(&self) -> bool {
        self.header_confidence.is_trusted() && self.doubtful().is_empty()
    }

    /// How fast its bytes go by, where 1 is the ROM's rate. Dropouts and pauses do not count.
    pub fn pace(&self) -> f64 {
        self.decoded.pace.into()
    }

    /// The addresses of the bytes that are not trusted or are missing, in order. An array has no
    /// addresses, so its bytes are counted from zero.
    pub fn doubtful(&self) -> Vec<RangeInclusive<u16>> {
        self.addresses(|at| !self.confidence.get(at).is_some_and(|it| it.is_trusted()))
    }

    /// Those of the [doubtful](Self::doubtful) addresses whose bytes come from its
    /// [copies](Self::copies), or follow from a BASIC program's links and line numbers. They are right
    /// if the copies are of the same version, and the program was sound when it was saved.
    pub fn inferred(&self) -> Vec<RangeInclusive<u16>> {
        self.addresses(|at| self.inferred.get(at) == Some(&true))
    }

    /// As [`TapFile::basic_lines`], with each byte between `{?` and `?}` whose value is doubtful or
    /// comes from another save.
    pub fn basic_lines(&self) -> Vec<String> {
        self.file.marked_lines(&self.guessed)
    }

    fn addresses(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<RangeInclusive<u16>> {
        let header = self.file.header();
        let first = if header.file_type == Header::ARRAY { 0 } else { header.start };
        let missing = if self.decoded.is_whole() { 0 } else { self.file.missing() };
        let length = (self.confidence.len() + missing).min(1 << u16::BITS);
        let offsets: Vec<usize> = (0..length).filter(|&at| is_wanted(at)).collect();
        let address = |offset: usize| first.wrapping_add(offset as u16);
        let runs = offsets.chunk_by(|a, b| a + 1 == *b);
        runs.map(|run| address(run[0])..=address(run[run.len() - 1])).collect()
    }
}

/// All that could be read of a tape.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rescue {
    /// The files, in order.
    pub files: Vec<RescuedFile>,
    /// The stretches that sound like data but are in no file: a custom loader's signal, or a file
    /// whose header is lost.
    pub undecoded: Vec<Range<TapeTime>>,
    /// The bytes that could be read in those stretches.
    pub headerless: Vec<HeaderlessBody>,
    /// Whether the tape's file is cut short or has lost sound, or holds a second tape that is not read.
    pub is_incomplete: bool,
    /// Whether it has no file of its own, and all that it held has been read in other takes.
    pub is_in_other_takes: bool,
}

impl Rescue {
    /// Whether there is a file, every file is trusted, and no signal is left over.
    pub fn is_clean(&self) -> bool {
        !self.files.is_empty()
            && self.undecoded.is_empty()
            && !self.is_incomplete
            && self.files.iter().all(RescuedFile::is_trusted)
    }

    /// About how many bytes are doubtful, missing or undecoded.
    pub fn loss(&self) -> u64 {
        const MICROS_A_BYTE: u64 = 7_000;
        let doubtful = self.files.iter().flat_map(RescuedFile::doubtful).flatten().count();
        let micros: u64 = self.undecoded.iter().map(|it| (it.end - it.start).micros_ceil()).sum();
        doubtful as u64 + micros / MICROS_A_BYTE
    }

    /// The files as a TAP.
    pub fn to_tap(&self) -> Tap {
        Tap::from_files(self.files.iter().map(|found| found.file.clone()))
    }
}

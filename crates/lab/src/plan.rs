//! What is on the tape, where each load starts and must end, and what it should give.

use std::ops::Range;

use oric_tape::{
    Error, Input, Playback, RescuedFile, Signal, Speed, Tap, TapFile, Tape, TapeTime, TurboFile,
};

use crate::{Format, Reference};

/// A file as it should arrive.
#[derive(Clone)]
pub(crate) struct Wanted {
    pub(crate) file: TapFile,
    pub(crate) reference: Reference,
    pub(crate) header_is_known: bool,
    /// The body, with nothing for a byte that is not known.
    pub(crate) body: Vec<Option<u8>>,
}

impl Wanted {
    fn whole(file: &TapFile, reference: Reference) -> Self {
        let missing = std::iter::repeat_n(None, file.missing());
        let body = file.body().iter().copied().map(Some).chain(missing).collect();
        Self { file: file.clone(), reference, header_is_known: true, body }
    }

    fn rescued(found: &RescuedFile) -> Self {
        let mut wanted = Self::whole(&found.file, Reference::Decoder);
        wanted.header_is_known = found.header_confidence.is_trusted();
        for (byte, confidence) in wanted.body.iter_mut().zip(&found.confidence) {
            byte.take_if(|_| !confidence.is_trusted());
        }
        wanted
    }
}

/// One CLOAD.
#[derive(Clone)]
pub(crate) struct Part {
    /// The file in the ROM's format, if the decoder has found it.
    pub(crate) found: Option<RescuedFile>,
    pub(crate) format: Format,
    /// From the end of the file before to the header of the file after, in seconds at proper speed.
    pub(crate) stretch: Range<f64>,
    /// When its last byte ends.
    pub(crate) end: f64,
    /// What should be in memory afterwards.
    pub(crate) wanted: Option<Wanted>,
}

impl Part {
    pub(crate) fn speed(&self) -> Speed {
        if self.format == Format::Slow { Speed::Slow } else { Speed::Fast }
    }

    /// What the ROM itself should read: of a turbo file, only the loader.
    pub(crate) fn wanted_from_rom(&self) -> Option<Wanted> {
        match self.format {
            Format::Turbo => self.found.as_ref().map(Wanted::rescued),
            _ => self.wanted.clone(),
        }
    }
}

pub(crate) struct Plan {
    pub(crate) parts: Vec<Part>,
    pub(crate) unverified: Vec<Range<f64>>,
}

impl Plan {
    /// `edges` is `tape` through the plain comparator.
    pub(crate) fn new(tape: &Tape, edges: &Signal, expected: Option<&Tap>) -> Result<Self, Error> {
        let mut rescue = match tape.tap() {
            Some(_) => Tape::from(edges.clone()).rescue()?,
            None => tape.rescue()?,
        };
        let turbo_files = rescue.read_turbo_files(edges);
        let mut parts: Vec<Part> = rescue.files.into_iter().zip(turbo_files).map(part_of).collect();
        let length = edges.duration().as_secs_f64();
        divide(&mut parts, length);

        let format = oric_tape::first_speed(edges).map_or(Format::Fast, format_of);
        let unfound = |stretch, wanted| Part { found: None, format, stretch, end: length, wanted };
        let mut next = 0;
        let files = expected.or(tape.tap()).map_or(&[][..], Tap::files);
        let (in_step, found_count) = (files.len() == parts.len(), parts.len());
        for file in files {
            let wanted = Wanted::whole(file, Reference::Tap);
            let is_same = |part: &Part| {
                in_step || part.wanted.as_ref().is_some_and(|found| looks_same(&found.file, file))
            };
            match parts[next..].iter().position(is_same) {
                Some(skipped) => {
                    next += skipped;
                    parts[next].wanted = Some(wanted);
                }
                None => {
                    // The ROM may find what the decoder did not, between the neighbours.
                    let start = next.checked_sub(1).map_or(0.0, |before| parts[before].end);
                    let after = parts[next..].iter().find_map(|part| part.found.as_ref());
                    let end = after.map_or(length, |found| found.header_start.as_secs_f64());
                    parts.insert(next, unfound(start..end, Some(wanted)));
                }
            }
            next += 1;
        }
        if parts.is_empty() || tape.tap().is_some_and(Tap::ends_in_header) {
            parts.push(unfound(parts.last().map_or(0.0, |last| last.end)..length, None));
        }
        let is_open_question = files.is_empty() && found_count > 0;
        let unverified =
            rescue.undecoded.iter().filter(|_| is_open_question).map(seconds).collect();
        Ok(Self { parts, unverified })
    }

    /// A restored tape has the same files in other places.
    pub(crate) fn follow(&mut self, playback: &Playback, played: &Signal) -> Result<(), Error> {
        if playback.input == Input::Restored {
            let moved = Self::new(&played.clone().into(), played, None)?.parts;
            let found = self.parts.iter_mut().filter(|part| part.found.is_some());
            let scale = time_scale(playback);
            for (part, Part { stretch, .. }) in found.zip(moved) {
                part.stretch = stretch.start / scale..stretch.end / scale;
            }
        }
        Ok(())
    }
}

/// How many seconds of the machine's time a second of the recording takes.
pub(crate) fn time_scale(playback: &Playback) -> f64 {
    let clock_error =
        if playback.input == Input::Circuit { playback.circuit.clock_error } else { 0.0 };
    (1.0 + clock_error) / (1.0 + playback.speed_error)
}

fn part_of((found, turbo): (RescuedFile, Option<TurboFile>)) -> Part {
    let (format, end, wanted) = match turbo {
        Some(turbo) => {
            (Format::Turbo, turbo.end, Some(Wanted::whole(&turbo.file, Reference::Decoder)))
        }
        None if TurboFile::is_loader(&found.file) => (Format::Turbo, found.end, None),
        None => (format_of(found.speed), found.end, Some(Wanted::rescued(&found))),
    };
    Part { found: Some(found), format, stretch: 0.0..0.0, end: end.as_secs_f64(), wanted }
}

/// Each load starts where the motor would have stopped after the one before.
fn divide(parts: &mut [Part], length: f64) {
    let header_of = |part: &Part| Some(part.found.as_ref()?.header_start.as_secs_f64());
    for index in 0..parts.len() {
        let start = index.checked_sub(1).map_or(0.0, |before| parts[before].end);
        parts[index].stretch = start..parts.get(index + 1).and_then(header_of).unwrap_or(length);
    }
}

fn looks_same(a: &TapFile, b: &TapFile) -> bool {
    a.header() == b.header() || !a.name().is_empty() && a.name() == b.name()
}

fn format_of(speed: Speed) -> Format {
    if speed == Speed::Slow { Format::Slow } else { Format::Fast }
}

fn seconds(stretch: &Range<TapeTime>) -> Range<f64> {
    stretch.start.as_secs_f64()..stretch.end.as_secs_f64()
}

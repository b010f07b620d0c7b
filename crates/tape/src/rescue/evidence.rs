//! All that the passes over a tape have found, and what follows from it.

use std::ops::Range;

use super::byte::{Byte, overlay};
use super::draft::{Draft, drafts};
use super::loudness::Loudness;
use super::merge::is_same_file;
use super::search::Findings;
use super::spans::{Span, join, subtract};
use super::{Rescue, RescuedFile};
use crate::TapeTime;
use crate::tap::SYNC;

/// Trusted bytes in a row that cannot be chance.
const SOUND_RUN: usize = 8;
/// Seconds of sound signal that the search is given before a doubt, to lock on, and after it.
const RUN_UP: f64 = 0.4;
const RUN_OUT: f64 = 0.2;
/// Stretches that are less than so many seconds apart are taken as one.
const NEAR: f64 = 1.0;
/// Data of fewer seconds, next to a file, is the edge of that file.
const LEAST_UNREAD: f64 = 0.3;
/// Data that is broken for fewer seconds is one stretch.
const HAIR: f64 = 0.05;
/// Trusted bytes outside any file that are worth a word.
const LEAST_STRAY: usize = 3;

pub(super) struct Evidence {
    bytes: Vec<Byte>,
    data: Vec<Span>,
    claimed: Vec<Span>,
    loudness: Option<Loudness>,
    duration: f64,
}

impl Evidence {
    pub(super) fn new(bytes: Vec<Byte>, duration: TapeTime) -> Self {
        let duration = duration.as_secs_f64();
        Self { bytes, data: Vec::new(), claimed: Vec::new(), loudness: None, duration }
    }

    pub(super) fn add(&mut self, (findings, loudness): (Findings, Loudness)) {
        self.data.extend(findings.data);
        self.bytes = overlay(std::mem::take(&mut self.bytes), findings.bytes);
        self.loudness.get_or_insert(loudness);
    }

    /// Sets aside stretches that are known to hold something else.
    pub(super) fn claim(&mut self, stretches: &[Range<TapeTime>]) {
        let seconds = |time: &Range<TapeTime>| time.start.as_secs_f64()..time.end.as_secs_f64();
        self.claimed = join(stretches.iter().map(seconds), 0.0);
    }

    /// Where a search might add something: everywhere but in trusted files and well inside runs of
    /// trusted bytes.
    pub(super) fn doubts(&self) -> Vec<Span> {
        let runs = self
            .bytes
            .chunk_by(|a, b| a.leads_surely_to(b) && !a.is_far_from(b))
            .filter(|run| run.len() >= SOUND_RUN);
        let sound: Vec<Span> = runs.map(span_of).collect();
        let doubts = subtract(std::slice::from_ref(&(0.0..self.duration)), &sound);
        let widened = |span: Span| (span.start - RUN_UP).max(0.0)..span.end + RUN_OUT;
        let files = drafts(&self.bytes).into_iter().map(RescuedFile::new);
        let trusted = files.filter(RescuedFile::is_trusted).map(|file| file.draft.times.whole());
        let settled = join(trusted.chain(self.claimed.iter().cloned()), 0.0);
        subtract(&join(doubts.into_iter().map(widened), NEAR), &settled)
    }

    pub(super) fn conclude(&self) -> Rescue {
        let drafts = drafts(&self.bytes);
        let files: Vec<Span> = drafts.iter().map(|draft| draft.times.whole()).collect();
        let is_real = |at: usize| !self.is_ghost(&drafts, at);
        let real = (0..drafts.len()).filter(|&at| is_real(at));
        let time =
            |span: Span| TapeTime::from_secs_f64(span.start)..TapeTime::from_secs_f64(span.end);
        Rescue {
            files: real.map(|at| RescuedFile::new(drafts[at].clone())).collect(),
            undecoded: self.undecoded(&files).into_iter().map(time).collect(),
        }
    }

    /// Whether a file is only the print-through of the one before or after it.
    fn is_ghost(&self, drafts: &[Draft], at: usize) -> bool {
        let ghost = &drafts[at];
        let mut neighbours = drafts.iter().take(at + 2).skip(at.saturating_sub(1));
        neighbours.any(|source| {
            is_same_file(source, ghost) && self.is_echo(&ghost.times.header, &source.times.whole())
        })
    }

    fn is_echo(&self, stretch: &Span, source: &Span) -> bool {
        self.loudness.as_ref().is_some_and(|loudness| loudness.is_echo(stretch, source))
    }

    /// The stretches outside `files` that hold bytes, or sound like data.
    fn undecoded(&self, files: &[Span]) -> Vec<Span> {
        let known = join(files.iter().chain(&self.claimed).cloned(), 0.0);
        let runs = self.bytes.chunk_by(Byte::adjoins).filter(|run| run.len() >= LEAST_STRAY);
        let runs: Vec<Span> = runs.map(span_of).collect();
        let stray = subtract(&runs, &known).into_iter().filter(|span| self.holds_data(span));
        let unread = join(self.data.iter().cloned(), HAIR);
        let unread =
            subtract(&unread, &known).into_iter().filter(|s| s.end - s.start > LEAST_UNREAD);
        let mut spans = subtract(&join(unread.chain(stray), NEAR), &known);
        spans.retain(|span| {
            let next = files.partition_point(|file| file.start < span.start);
            !files
                .iter()
                .take(next + 1)
                .skip(next.saturating_sub(1))
                .any(|file| self.is_echo(span, file))
        });
        spans
    }

    /// Whether a span has trusted bytes in it, other than a stray piece of leader.
    fn holds_data(&self, span: &Span) -> bool {
        let first = self.bytes.partition_point(|byte| byte.start < span.start);
        let bytes = self.bytes[first..].iter().take_while(|byte| byte.start < span.end);
        bytes.filter(|byte| byte.is_trusted() && byte.value != SYNC).count() >= LEAST_STRAY
    }
}

fn span_of(run: &[Byte]) -> Span {
    run[0].start..run[run.len() - 1].end()
}

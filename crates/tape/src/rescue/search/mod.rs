//! The search: bytes from the waveform itself, where the edges are not enough.
//!
//! ```text
//!                ┌─ slow ─┐
//! reel ─→ gate ──┤        ├─→ bytes
//!                └─ fast ─┘
//! ```
//!
//! Each format first *acquires* a lock on a short probe, then *follows* it as far as it holds.

mod fast;
mod gate;
mod reel;
mod slow;

use self::gate::Sound;
pub(super) use self::reel::Reel;
use super::byte::{Byte, CHIP, overlay};
use super::spans::Span;

/// Seconds that are looked at to find a lock: 27 fast bytes, or eight slow ones.
const PROBE: f64 = 0.18;
const SLOW_PROBE: f64 = 2.0 * PROBE;
/// While no lock is found, tries grow up to so many probes apart. A fast leader still gets one.
const MOST_PATIENCE: usize = 4;
/// Seconds before a successful probe at which reading begins, at the least and at the most.
const REWIND: [f64; 2] = [0.3, 3.0];

/// What a search of one channel found.
#[derive(Default)]
pub(super) struct Findings {
    pub bytes: Vec<Byte>,
    /// Stretches that sound like data, but on which there was no lock.
    pub unread: Vec<Span>,
}

/// What is to be read with a lock, in seconds.
struct Stretch {
    start: f64,
    /// Where the lock is known to hold. It is not given up before there.
    locked_at: f64,
    end: f64,
}

/// What was read with a lock.
struct Reading {
    bytes: Vec<Byte>,
    /// The time after which the lock was of no use.
    until: f64,
}

impl Reading {
    fn new(stretch: &Stretch) -> Self {
        Self { bytes: Vec::new(), until: stretch.start }
    }

    /// Adds a byte, unless an earlier block has given it.
    fn add(&mut self, byte: Byte) {
        if self.bytes.last().is_none_or(|last| byte.start > last.end()) {
            self.until = if byte.is_trusted() { byte.end() } else { self.until };
            self.bytes.push(byte);
        }
    }

    /// The reading of a whole stretch, with the lock still holding.
    fn finished_at(self, until: f64) -> Self {
        Self { until, ..self }
    }
}

/// Searches spans of a reel, which are in order and counted in seconds.
pub(super) fn search(reel: &mut Reel, spans: &[Span]) -> Findings {
    let mut searcher = Searcher { reel, lock: None, time: 0.0, findings: Findings::default() };
    for span in spans {
        searcher.time = searcher.time.max(span.start);
        while searcher.time < span.end {
            searcher.read_next(span.end);
        }
    }
    let Findings { bytes, unread } = searcher.findings;
    Findings { bytes: overlay(bytes, Vec::new()), unread }
}

struct Searcher<'a, 'b> {
    reel: &'a mut Reel<'b>,
    /// The last lock on the fast format, which is likely to fit again.
    lock: Option<fast::Lock>,
    time: f64,
    findings: Findings,
}

impl Searcher<'_, '_> {
    /// Probes up to `end` for a lock, and reads as far as that holds.
    fn read_next(&mut self, end: f64) {
        let period = (CHIP * self.reel.rate()) as f32;
        let first = (self.time - PROBE / 2.0).max(0.0);
        let (mut last_sound, mut since, mut failures, mut wait) = (Sound::Silence, first, 0, 0);
        while self.time < end {
            let start = self.time;
            self.time += PROBE;
            let excerpt = self.reel.excerpt(start..self.time);
            let sound = gate::classify(&excerpt, period);
            if sound > last_sound {
                (failures, wait) = (0, 0);
            }
            last_sound = sound;
            if sound != Sound::Data {
                since = start;
            }
            let stretch = |from: f64| Stretch {
                start: from.clamp(start - REWIND[1], start - REWIND[0]).max(first),
                locked_at: start + PROBE,
                end,
            };
            if wait > 0 {
                wait -= 1;
            } else if sound != Sound::Silence {
                if let Some(period) = slow::acquire(&self.reel.excerpt(start..start + SLOW_PROBE), period) {
                    let reading = slow::follow(self.reel, period, &stretch(first));
                    return self.keep(reading);
                }
                if sound == Sound::Data
                    && let Some(lock) = fast::acquire(&excerpt, period, self.lock.as_ref())
                {
                    let reading = fast::follow(self.reel, self.lock.insert(lock), &stretch(since));
                    return self.keep(reading);
                }
                failures += 1;
                wait = (failures / 2).min(MOST_PATIENCE);
            }
            if sound == Sound::Data {
                self.findings.unread.push(start..self.time);
            }
        }
    }

    fn keep(&mut self, reading: Reading) {
        self.time = self.time.max(reading.until);
        self.findings.bytes.extend(reading.bytes);
    }
}

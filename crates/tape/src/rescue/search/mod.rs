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
const MOST_PATIENCE: usize = 6;
/// The same while there is plainly data, which is likely to be some loader's own. A file that
/// follows it is reached by rewinding.
const MOST_PATIENCE_WITH_DATA: usize = 13;
/// Seconds before a successful probe at which reading begins, at the least and at the most.
const REWIND: [f64; 2] = [0.3, 3.0];

/// What a search of one channel found.
#[derive(Default)]
pub(super) struct Findings {
    pub bytes: Vec<Byte>,
    /// Stretches that sound like data, whether or not they could be read.
    pub data: Vec<Span>,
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
    let Findings { bytes, data } = searcher.findings;
    Findings { bytes: overlay(bytes, Vec::new()), data }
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
        let first = (self.time - PROBE / 2.0).max(0.0);
        let (mut data_since, mut patience) = (first, Patience::default());
        while self.time < end {
            let probe = self.time..end.min(self.time + PROBE);
            self.time = probe.end;
            let sound = gate::classify(&self.reel.excerpt(probe.clone()), self.period());
            let may_be_fast = matches!(sound, Sound::Data | Sound::Unclear);
            let stretch = |from: f64| Stretch {
                start: from.clamp(probe.start - REWIND[1], probe.start - REWIND[0]).max(first),
                locked_at: probe.end,
                end,
            };
            if patience.is_due(sound) {
                let reading = self.read_slow(probe.start, &stretch(first)).or_else(|| {
                    may_be_fast.then(|| self.read_fast(probe.start, &stretch(data_since)))?
                });
                if let Some(reading) = reading {
                    return self.keep(reading);
                }
            }
            if !may_be_fast {
                data_since = probe.end;
            } else if sound == Sound::Data {
                self.findings.data.push(probe);
            }
        }
    }

    fn read_slow(&mut self, probe: f64, stretch: &Stretch) -> Option<Reading> {
        let period = slow::acquire(&self.reel.excerpt(probe..probe + SLOW_PROBE), self.period())?;
        Some(slow::follow(self.reel, period, stretch))
    }

    fn read_fast(&mut self, probe: f64, stretch: &Stretch) -> Option<Reading> {
        let excerpt = self.reel.excerpt(probe..probe + PROBE);
        let lock = fast::acquire(&excerpt, self.period(), self.lock.as_ref())?;
        Some(fast::follow(self.reel, self.lock.insert(lock), stretch))
    }

    /// The samples in one of the ROM's chips.
    fn period(&self) -> f32 {
        (CHIP * self.reel.rate()) as f32
    }

    fn keep(&mut self, reading: Reading) {
        self.time = self.time.max(reading.until);
        let runs = reading.bytes.chunk_by(Byte::adjoins);
        self.findings.data.extend(runs.map(|run| run[0].start..run[run.len() - 1].end()));
        self.findings.bytes.extend(reading.bytes);
    }
}

/// Spaces out the tries for a lock while they fail, since each costs far more than a look.
#[derive(Default)]
struct Patience {
    tries: usize,
    wait: usize,
    /// Probes since the last one that was plainly data.
    since_data: Option<usize>,
}

impl Patience {
    /// Whether to try on a probe that sounds like this.
    fn is_due(&mut self, sound: Sound) -> bool {
        const PAUSE: usize = 2;
        if sound == Sound::Data && self.since_data.is_none_or(|probes| probes >= PAUSE) {
            (self.tries, self.wait) = (0, 0);
        }
        self.since_data =
            if sound == Sound::Data { Some(0) } else { self.since_data.map(|n| n + 1) };
        if sound == Sound::Silence || self.wait > 0 {
            self.wait = self.wait.saturating_sub(1);
            return false;
        }
        self.tries += 1;
        let most = if sound == Sound::Data { MOST_PATIENCE_WITH_DATA } else { MOST_PATIENCE };
        self.wait = (self.tries / 2).min(most);
        true
    }
}

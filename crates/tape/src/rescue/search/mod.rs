//! The search: bytes from the waveform itself, where the edges are not enough.
//!
//! ```text
//! reel ─→ gate ─→ acquire ─→ follow ─→ bytes
//!                    └── lock ──┘      a lock is format, speed, channel and agility
//!
//! one search:  grammar × channel × tracker ─→ trellis ─→ path
//! ```

mod acquire;
mod algebra;
mod channel;
mod follow;
mod gate;
mod grammar;
mod lock;
mod path;
mod reel;
mod tracker;
mod trellis;

use std::ops::Range;

use self::gate::Sound;
use self::lock::Lock;
pub(super) use self::reel::Reel;
use super::byte::{Byte, CHIP, overlay};

/// Seconds that are looked at to find a lock: five slow bytes.
const PROBE: f64 = 0.22;
/// While no lock is found, tries grow up to so many probes apart. A leader still gets two.
const MOST_PATIENCE: usize = 3;
/// Seconds before a successful probe at which reading begins.
const REWIND: f64 = 0.3;

/// What a search of one channel found.
#[derive(Default)]
pub(super) struct Findings {
    pub bytes: Vec<Byte>,
    /// Stretches that sound like data, but on which there was no lock.
    pub unread: Vec<Range<f64>>,
}

/// Searches spans of a reel, which are in order and counted in seconds.
pub(super) fn search(reel: &mut Reel, spans: &[Range<f64>]) -> Findings {
    let period = (CHIP * reel.rate()) as f32;
    let mut findings = Findings::default();
    let mut lock: Option<Lock> = None;
    let mut time = 0.0_f64;
    for span in spans {
        time = time.max(span.start);
        let mut read_until = time;
        let (mut failures, mut wait) = (0, 0);
        while time < span.end {
            let probe = time..time + PROBE;
            time = probe.end;
            let excerpt = reel.excerpt(probe.clone());
            let sound = gate::classify(&excerpt, period);
            if sound == Sound::Other {
                (failures, wait) = (0, 0);
                continue;
            }
            let found =
                if wait == 0 { acquire::acquire(&excerpt, period, lock.as_ref()) } else { None };
            if let Some(found) = found {
                let from = read_until
                    .max(probe.start - REWIND - PROBE * (failures / 2).min(MOST_PATIENCE) as f64);
                let lost =
                    follow::follow(reel, lock.insert(found), from..span.end, &mut findings.bytes);
                (read_until, time, failures) = (lost - 0.05, time.max(lost), 0);
                continue;
            }
            if sound == Sound::Data {
                findings.unread.push(probe);
            }
            if wait == 0 {
                failures += 1;
                wait = (failures / 2).min(MOST_PATIENCE);
            } else {
                wait -= 1;
            }
        }
    }
    findings.bytes = overlay(findings.bytes, Vec::new());
    findings
}

//! Reading on from a lock, block by block, for as long as it holds.

use oric_signal::Speed;
use oric_signal::format::SYNC;

use super::block::{self, BLOCK, UNSETTLED};
use super::grammar::BYTE;
use super::lock::{Lock, Start};
use super::path::{Path, PathFrame};
use super::tracker::Node;
use crate::byte::{Byte, DOUBT_CAP, Parity};
use crate::search::excerpt::Excerpt;
use crate::search::following::{LockedRun, Pass, Stretch};

/// Seconds before a block in which its filters settle.
const SETTLING: f64 = 0.005;
/// The bytes at the start of a stretch that are dropped, while the search gains frame sync.
const SYNCING_BYTES: usize = 3;
/// So many bytes in a row that seem wrongly framed call for a fresh search, but not within so many
/// seconds of the last.
const MISFRAMED_RUN: usize = 2;
const LEAST_RESTART_GAP: f64 = 0.05;
/// A lock holds while one byte in so many is trusted. Giving up sooner costs a new acquisition, and
/// later, searches of noise.
const BYTES_PER_TRUSTED: usize = 5;

/// Reads a stretch, and leaves in the lock what it has learned on the way.
pub(crate) fn follow(pass: &mut Pass, lock: &mut Lock, stretch: &Stretch) -> LockedRun {
    let mut reading = read_blocks(pass, lock, stretch);
    if !lock.is_proven {
        for byte in reading.bytes.iter_mut().filter(|byte| byte.value == SYNC) {
            byte.confidence = byte.confidence.min(DOUBT_CAP);
        }
    }
    reading
}

fn read_blocks(pass: &mut Pass, lock: &mut Lock, stretch: &Stretch) -> LockedRun {
    let mut reading = LockedRun { bytes: Vec::new(), until: stretch.start };
    let mut time = stretch.start;
    let mut resume: Option<Node> = None;
    let mut restarted_at = f64::MIN;
    while time < stretch.end {
        let end = time + BLOCK as f64 * f64::from(lock.period) / pass.stream.rate;
        let signal = pass.stream.declicked_excerpt(time - SETTLING..end).in_band(lock.period);
        let is_last = signal.ends_before(end);
        let place = signal.place_of(time).max(0.0);
        lock.start =
            resume.map_or(Start::Anywhere(place), |node| Start::After(Node { place, ..node }));

        let path = block::read(lock, &signal, pass);
        pass.effort.reach(end);
        lock.is_proven |= path.is_varied();
        // A path that is misframed stays so while the bytes repeat; a fresh search will not.
        let start_of = |frame: &PathFrame| signal.time_of(path.nodes[frame.nodes.start].place);
        let is_misframed =
            |row: &&[PathFrame]| row.iter().all(|frame| frame.is_misframed && frame.is_present);
        let mut misframed =
            path.frames.windows(MISFRAMED_RUN).filter(is_misframed).map(|row| &row[0]);
        let restart =
            misframed.next().filter(|frame| start_of(frame) > restarted_at + LEAST_RESTART_GAP);
        let end = path.nodes.len().saturating_sub(if is_last { 0 } else { UNSETTLED });
        let settled = restart.map_or(end, |frame| frame.nodes.start);
        let is_fresh = time == stretch.start && time > 0.0;
        for (index, frame) in path.frames.iter().enumerate() {
            let is_syncing =
                is_fresh && index < SYNCING_BYTES && frame.nodes.end < 3 * SYNCING_BYTES * BYTE;
            if frame.is_present && !is_syncing && frame.nodes.end <= settled {
                reading.add(to_byte(&path, index, &signal, lock.parity));
            }
        }
        if let Some(frame) = restart {
            (resume, time, restarted_at) = (None, start_of(frame), start_of(frame));
            continue;
        }
        if is_last || path.nodes.len() < BLOCK / 2 {
            return reading;
        }
        // Far enough back for the first unsettled byte to lie wholly in the next block.
        let node = path.nodes[settled - BYTE - UNSETTLED];
        let holds = holds(&path);
        (resume, time) = (holds.then_some(node), signal.time_of(node.place));
        if !holds && time > stretch.locked_at {
            return reading;
        }
    }
    LockedRun { until: time, ..reading }
}

/// Whether the second half of a block still has a fair share of trusted bytes.
fn holds(path: &Path) -> bool {
    let half = path.nodes.len() / 2;
    let trusted = path.trusted().filter(|frame| frame.nodes.end > half);
    half > BLOCK / 4 && BYTES_PER_TRUSTED * trusted.count() * BYTE > half
}

fn to_byte(path: &Path, index: usize, signal: &Excerpt, parity: Parity) -> Byte {
    let PathFrame { nodes, value, confidence, sync, rival_bits, .. } = &path.frames[index];
    let (first, last) = (path.nodes[nodes.start], path.nodes[nodes.end - 1]);
    let slot = first.period / signal.rate as f32;
    // A frame begins one slot into the long half-wave that opens it.
    let start = signal.time_of(first.place - first.period);
    Byte {
        start,
        length: (signal.time_of(last.place) - start) as f32,
        tone_before: path.tone_before(index) as f32 * slot,
        tone_after: path.tone_after(index) as f32 * slot,
        confidence: *confidence,
        value: *value,
        rival: (*rival_bits != 0).then_some(value ^ rival_bits),
        speed: Speed::Fast,
        parity,
        sync: *sync,
    }
}

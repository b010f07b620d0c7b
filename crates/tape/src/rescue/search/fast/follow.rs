//! Reading on from a lock, block by block, for as long as it holds.

use super::grammar::{BYTE, Expect};
use super::lock::Lock;
use super::path::{Frame, Path};
use super::trellis::{Node, Start};
use crate::Speed;
use crate::rescue::byte::{Byte, TRUSTED};
use crate::rescue::search::reel::{Excerpt, Reel};
use crate::rescue::search::{Reading, Stretch};
use crate::tap::SYNC;

/// Chips in a block.
const BLOCK: usize = 4096;
/// The last chips of a block are left to the next, which sees what comes after them.
const UNSETTLED: usize = 96;
/// Seconds before a block in which its filters settle.
const SETTLING: f64 = 0.005;
/// So many bytes in a row that seem wrongly framed call for a fresh search, but not within so many
/// seconds of the last.
const ASTRAY: usize = 2;
const FRESH: f64 = 0.05;
const WIDTH: usize = 48;

/// Reads a stretch, and leaves in the lock what it has learned on the way.
pub(in crate::rescue::search) fn follow(
    reel: &mut Reel,
    lock: &mut Lock,
    stretch: &Stretch,
) -> Reading {
    let mut reading = read_blocks(reel, lock, stretch);
    if !lock.is_proven {
        for byte in reading.bytes.iter_mut().filter(|byte| byte.value == SYNC) {
            byte.confidence = byte.confidence.min(TRUSTED / 2.0);
        }
    }
    reading
}

fn read_blocks(reel: &mut Reel, lock: &mut Lock, stretch: &Stretch) -> Reading {
    let mut reading = Reading::new(stretch);
    let mut time = stretch.start;
    let mut resume: Option<Node> = None;
    let mut fresh_at = f64::MIN;
    while time < stretch.end {
        let end = time + BLOCK as f64 * f64::from(lock.period) / reel.rate();
        let signal = reel.excerpt(time - SETTLING..end).in_band(lock.period);
        let is_last = signal.ends_before(end);
        let place = signal.place_of(time).max(0.0);
        lock.start =
            resume.map_or(Start::Anywhere(place), |node| Start::After(Node { place, ..node }));

        let path = read_block(lock, &signal);
        lock.is_proven |= path.is_varied();
        // A path that has gone astray stays so while the bytes repeat; a fresh search will not.
        let start_of = |frame: &Frame| signal.time_of(path.nodes[frame.nodes.start].place);
        let is_astray =
            |row: &&[Frame]| row.iter().all(|frame| frame.is_astray && frame.is_present);
        let mut strays = path.frames.windows(ASTRAY).filter(is_astray).map(|row| &row[0]);
        let stray = strays.next().filter(|frame| start_of(frame) > fresh_at + FRESH);
        let end = path.nodes.len().saturating_sub(if is_last { 0 } else { UNSETTLED });
        let settled = stray.map_or(end, |frame| frame.nodes.start);
        for (index, frame) in path.frames.iter().enumerate() {
            if frame.is_present && frame.nodes.end <= settled {
                reading.add(to_byte(&path, index, &signal));
            }
        }
        if let Some(frame) = stray {
            (resume, time, fresh_at) = (None, start_of(frame), start_of(frame));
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
    reading.finished_at(time)
}

/// Searches a block. While it is in doubt, tries a fresh channel, the other whitening and other
/// agilities, and keeps in the lock whatever fits better.
fn read_block(lock: &mut Lock, signal: &Excerpt) -> Path {
    let mut path = lock.search(signal, WIDTH);
    if let Some(stop) = path.usual_stop() {
        let is_surprise = !lock.expect.usual_stops().contains(&stop);
        lock.expect = Expect::DataWithStop(stop);
        if is_surprise {
            path = lock.search(signal, WIDTH);
        }
    }
    let try_out = |lock: &mut Lock, path: &mut Path, rival: Lock| {
        let other = rival.search(signal, WIDTH);
        let is_better = other.misfit(&path.extent()) < path.misfit(&path.extent());
        if is_better {
            (*lock, *path) = (rival, other);
        }
        is_better
    };
    if in_doubt(&path)
        && let Some(rival) = lock.refined(signal, &path)
    {
        try_out(lock, &mut path, rival);
    }
    let otherwise = || Lock { whitening: lock.whitening.other(), ..lock.clone() };
    if in_doubt(&path)
        && let Some(rival) = otherwise().refined(signal, &path)
    {
        // Keen whitening always leaves less error, so these two are judged by their results.
        let other = rival.search(signal, WIDTH);
        if other.trusted().count() > path.trusted().count() {
            (*lock, path) = (rival, other);
        }
    }
    let mut changed = false;
    for step in 0..4 {
        if !in_doubt(&path) {
            break;
        }
        if let Some(agility) = lock.agility.neighbour(step) {
            changed |= try_out(lock, &mut path, Lock { agility, ..lock.clone() });
        }
    }
    if changed
        && in_doubt(&path)
        && let Some(rival) = lock.refined(signal, &path)
    {
        try_out(lock, &mut path, rival);
    }
    path
}

/// Whether there is a doubtful byte before the last one that is surely there.
fn in_doubt(path: &Path) -> bool {
    let is_settled = |frame: &&Frame| frame.nodes.end + UNSETTLED / 2 < path.nodes.len();
    let frames = path.frames.iter().filter(is_settled);
    frames.rev().skip_while(|frame| !frame.is_present).any(|frame| !frame.is_trusted())
}

/// Whether the second half of a block still has a fair share of trusted bytes.
fn holds(path: &Path) -> bool {
    let half = path.nodes.len() / 2;
    let trusted = path.trusted().filter(|frame| frame.nodes.end > half);
    half > BLOCK / 4 && 5 * trusted.count() * BYTE > half
}

fn to_byte(path: &Path, index: usize, signal: &Excerpt) -> Byte {
    let Frame { nodes, value, confidence, .. } = &path.frames[index];
    let (first, last) = (path.nodes[nodes.start], path.nodes[nodes.end - 1]);
    let chip = first.period / signal.rate as f32;
    // A frame begins one chip into the long half-wave that opens it.
    let start = signal.time_of(first.place - first.period);
    Byte {
        start,
        length: (signal.time_of(last.place) - start) as f32,
        lead: path.lead(index) as f32 * chip,
        confidence: *confidence,
        value: *value,
        speed: Speed::Fast,
    }
}

//! Reading on from a lock, block by block, for as long as it holds.

use std::ops::Range;

use super::grammar::{Expect, Grammar};
use super::lock::Lock;
use super::path::{Frame, Path};
use super::reel::{Excerpt, Reel};
use super::trellis::{Node, Start};
use crate::rescue::byte::Byte;

/// Chips in a block.
const BLOCK: usize = 4096;
/// The last chips of a block are left to the next, which sees what comes after them.
const UNSETTLED: usize = 96;
/// Seconds before a block in which its filters settle.
const SETTLING: f64 = 0.005;
const WIDTH: usize = 48;
/// The channel is learned anew after so many blocks, even if none was in doubt.
const REFRESH: usize = 8;

/// Adds to `bytes` those of a span, and returns the time after which nothing could be read.
pub(super) fn follow(
    reel: &mut Reel,
    lock: &mut Lock,
    span: Range<f64>,
    bytes: &mut Vec<Byte>,
) -> f64 {
    let (mut time, mut read_until, mut good_until) = (span.start, span.start, span.start);
    let mut resume: Option<Node> = None;
    for count in 0.. {
        let end = time + BLOCK as f64 * f64::from(lock.period) / reel.rate();
        let signal = reel.excerpt(time - SETTLING..end).in_band(lock.period);
        let is_last = signal.place_of(end) > signal.samples.len() as f32 + 2.0;
        let place = signal.place_of(time).max(0.0);
        lock.start =
            resume.map_or(Start::Anywhere(place), |node| Start::After(Node { place, ..node }));

        let path = read_block(lock, &signal, count % REFRESH == 0);
        let settled = path.nodes.len().saturating_sub(if is_last { 0 } else { UNSETTLED });
        for (index, frame) in path.frames.iter().enumerate() {
            let byte = to_byte(&path, index, &signal, lock);
            if frame.is_present && frame.nodes.end <= settled && byte.start >= read_until {
                read_until = byte.start + f64::from(byte.length) / 2.0;
                good_until = if byte.is_trusted() { byte.end() } else { good_until };
                bytes.push(byte);
            }
        }
        if is_last || !holds(&path, lock) {
            break;
        }
        // Far enough back for the first unsettled byte to lie wholly in the next block.
        let node =
            path.nodes[settled.saturating_sub(Grammar::chips_per_byte(lock.speed) + UNSETTLED)];
        (resume, time) = (Some(node), signal.time_of(node.place));
        if let Some(stop) = path.usual_stop() {
            lock.expect = Expect::DataWithStop(stop);
        }
        if time > span.end {
            return time;
        }
    }
    good_until
}

/// Searches a block. While it is in doubt, tries a fresh channel and other agilities, and keeps in
/// the lock whatever fits better.
fn read_block(lock: &mut Lock, signal: &Excerpt, refresh: bool) -> Path {
    let mut path = lock.search(signal, WIDTH);
    let try_out = |lock: &mut Lock, path: &mut Path, rival: Lock| {
        let other = rival.search(signal, WIDTH);
        let is_better = other.misfit() < path.misfit();
        if is_better {
            (*lock, *path) = (rival, other);
        }
        is_better
    };
    if (refresh || in_doubt(&path))
        && let Some(rival) = lock.refined(signal, &path)
    {
        try_out(lock, &mut path, rival);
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
    log::trace!(
        "{:.2} s: period {:.3} {:?} leaves {:.4}, {} of {} trusted",
        signal.time_of(0.0),
        lock.period,
        lock.agility,
        path.unexplained(),
        path.frames.iter().filter(|f| f.is_trusted()).count(),
        path.frames.len()
    );
    path
}

/// Whether there is a doubtful byte before the last one that is surely there.
fn in_doubt(path: &Path) -> bool {
    let is_settled = |frame: &&Frame| frame.nodes.end + UNSETTLED / 2 < path.nodes.len();
    let frames = path.frames.iter().filter(is_settled);
    frames.rev().skip_while(|frame| !frame.is_present).any(|frame| !frame.is_trusted())
}

/// Whether the second half of a block still has a fair share of trusted bytes.
fn holds(path: &Path, lock: &Lock) -> bool {
    let half = path.nodes.len() / 2;
    let trusted = path.frames.iter().filter(|frame| frame.nodes.end > half && frame.is_trusted());
    half > BLOCK / 4 && 5 * trusted.count() * Grammar::chips_per_byte(lock.speed) > half
}

fn to_byte(path: &Path, index: usize, signal: &Excerpt, lock: &Lock) -> Byte {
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
        speed: lock.speed,
    }
}

//! Finding where files begin in a row of bytes, some of which are wrong.

use super::byte::Byte;
use crate::Header;
use crate::tap::{MARKER, SYNC};

/// The sync bytes without which a marker means nothing.
const LEAST_SYNC: usize = 3;
/// So many sync bytes after a pause are a new recording, even where a body is still expected.
const FRESH_SYNC: usize = 16;
/// A leader may be silent for so many seconds, and still be one leader.
const LONGEST_DROPOUT: f64 = 1.0;

/// Whether the byte at `at` ends a leader.
pub(super) fn is_marker(bytes: &[Byte], at: usize) -> bool {
    let (before, [byte, after @ ..]) = bytes.split_at(at) else { return false };
    let syncs_before = |within| count_sync(before.iter().rev().take(within));
    let in_leader = syncs_before(LEAST_SYNC) == LEAST_SYNC || syncs_before(48) >= FRESH_SYNC;
    if byte.value == SYNC || byte.is_trusted() && byte.value != MARKER || !in_leader {
        return false;
    }
    let last_trusted = before.iter().rev().take(48).find(|byte| byte.is_trusted());
    if byte.is_trusted() {
        return syncs_before(LEAST_SYNC) == LEAST_SYNC
            || last_trusted.is_some_and(|b| b.value == SYNC);
    }
    // Noise in a leader spells anything, so a doubtful byte must be followed by what looks like a
    // header, and not by more leader or a better marker.
    let header = &after[..after.len().min(Header::LEN)];
    let is_real = |byte: &&Byte| byte.is_trusted() && byte.value != SYNC;
    let rival = byte.value != MARKER && header.iter().any(|byte| byte.value == MARKER);
    let least_real = if byte.value == MARKER { 2 } else { Header::LEN - 2 };
    syncs_before(2 * FRESH_SYNC) >= FRESH_SYNC / 2
        && header.iter().filter(is_real).count() >= least_real
        && count_sync(after.iter().take(FRESH_SYNC)) < LEAST_SYNC
        && !rival
}

/// Where the leader begins that these bytes end with.
pub(super) fn leader_start(bytes: &[Byte]) -> usize {
    let mut start = bytes.len();
    for (at, byte) in bytes.iter().enumerate().rev() {
        let is_far = bytes.get(start).is_some_and(|next| next.start - byte.start > LONGEST_DROPOUT);
        if is_far || byte.is_trusted() && byte.value != SYNC && start - at > 1 {
            break;
        }
        if byte.value == SYNC {
            start = at;
        }
    }
    start
}

/// Where the first new recording begins: a break, then a long leader and its marker. Sync bytes
/// and a marker that follow on from other bytes are data.
pub(super) fn next_recording(bytes: &[Byte]) -> usize {
    let fresh_start = |marker: usize| {
        let start = leader_start(&bytes[..marker]);
        let is_break = |at: usize| {
            let trusted = bytes[..at].iter().rev().take(FRESH_SYNC).find(|byte| byte.is_trusted());
            bytes[at].is_trusted() && trusted.is_none_or(|before| !before.adjoins(&bytes[at]))
        };
        (start..marker.saturating_sub(FRESH_SYNC)).find(|&at| is_break(at))
    };
    let mut markers = (0..bytes.len()).filter(|&at| is_marker(bytes, at));
    markers.find_map(fresh_start).unwrap_or(bytes.len())
}

fn count_sync<'a>(bytes: impl Iterator<Item = &'a Byte>) -> usize {
    bytes.filter(|byte| byte.value == SYNC).count()
}

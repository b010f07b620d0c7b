//! The search for the slow format, in which a bit is a burst of one of two tones.
//!
//! ```text
//! clock ─→ bits ─→ frames
//! ```
//!
//! A bit is so long that echoes of its neighbours hardly matter, and neither does the tones' phase.

mod bits;
mod clock;
mod frames;

use self::frames::{FRAME, PITCH};
use super::reel::{Excerpt, Reel};
use super::{Reading, Stretch};
use crate::Speed;
use crate::rescue::byte::Byte;

/// The lengths of a chip that are tried, against the ROM's. The clock finds those between.
const GUESSES: [f32; 5] = [1.0, 0.83, 1.2, 0.69, 1.44];
/// Trusted bytes in a row, and their purity, that are not chance or the fast format.
const LEAST_RUN: usize = 3;
const LEAST_PURITY: f32 = 0.45;
/// Chips in a block. The last few bytes of each are left to the next.
const BLOCK: usize = 24 * PITCH;
const UNSETTLED: usize = 3 * PITCH;
/// Chips of stop bits with which a block begins.
const RUN_UP: f64 = 32.0;

/// The samples in a chip, if the excerpt holds slow bytes. `period` is the ROM's.
pub(super) fn acquire(excerpt: &Excerpt, period: f32) -> Option<f32> {
    GUESSES.into_iter().find_map(|guess| {
        let found = read(excerpt, period * guess, [true; 2]);
        let is_sound = |(byte, purity): &(Byte, f32)| byte.is_trusted() && *purity > LEAST_PURITY;
        let mut runs = found.chunk_by(|a, b| is_sound(a) && is_sound(b) && a.0.adjoins(&b.0));
        let run = runs.find(|run| run.len() >= LEAST_RUN)?;
        mean_period(run.iter().map(|(byte, _)| byte), excerpt.rate)
    })
}

/// Reads block by block, for as long as there are bytes.
pub(super) fn follow(reel: &mut Reel, mut period: f32, stretch: &Stretch) -> Reading {
    let mut reading = Reading::new(stretch);
    let (mut time, mut is_framed) = (stretch.start, false);
    while time < stretch.end {
        let chip = f64::from(period) / reel.rate();
        let end = time + BLOCK as f64 * chip;
        let excerpt = reel.excerpt(time..end);
        let is_last = excerpt.ends_before(end);
        let settled = if is_last { end } else { end - UNSETTLED as f64 * chip };
        let found = read(&excerpt, period, [!is_framed, !is_last]);
        let bytes = || found.iter().map(|(byte, _)| byte).filter(|byte| byte.start < settled);
        bytes().for_each(|&byte| reading.add(byte));
        period = mean_period(bytes(), reel.rate()).unwrap_or(period);

        let middle = (time + end) / 2.0;
        let anchor = bytes().rfind(|byte| byte.is_trusted() && byte.start > middle);
        if is_last || anchor.is_none() && middle > stretch.locked_at {
            return reading;
        }
        is_framed = anchor.is_some();
        time = anchor.map_or(middle, |byte| byte.start - RUN_UP * chip);
    }
    reading.finished_at(time)
}

/// The bytes of an excerpt, each with its purity.
fn read(excerpt: &Excerpt, period: f32, open: [bool; 2]) -> Vec<(Byte, f32)> {
    let chips = clock::recover(&excerpt.in_band(period), period);
    let time = |chip: usize| excerpt.time_of(chips.places[chip]);
    let frames = frames::read(&bits::weigh(&chips.heard), open).into_iter().map(|frame| {
        let start = time(frame.start);
        let byte = Byte {
            start,
            length: (time(frame.start + FRAME) - start) as f32,
            lead: (start - time(frame.start - frame.lead)) as f32,
            confidence: frame.confidence,
            value: frame.value,
            speed: Speed::Slow,
        };
        (byte, frame.purity)
    });
    frames.collect()
}

/// The samples in a chip of the trusted bytes, if there are any.
fn mean_period<'a>(bytes: impl Iterator<Item = &'a Byte>, rate: f64) -> Option<f32> {
    let lengths: Vec<f32> =
        bytes.filter(|byte| byte.is_trusted()).map(|byte| byte.length).collect();
    let chips = lengths.len() * FRAME;
    (chips > 0).then(|| lengths.iter().sum::<f32>() * rate as f32 / chips as f32)
}

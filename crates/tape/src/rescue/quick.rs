//! The quick pass: bytes from the times between edges.
//!
//! Each byte is its own clock: the stop bits before it show how long a 1 is, and its start bit
//! how long a 0 is. So any timing reads, F16's included. The pass trusts only what is plainly
//! right, and leaves the rest to the search.

use super::byte::{Byte, CERTAIN, FRAME_BITS};
use crate::{Signal, Speed};

/// A 0 is at least this much longer than a 1. The ROM's fast format has 1.5.
const LEAST_CONTRAST: f32 = 1.25;
/// Half-waves in a slow 0 and in a slow 1.
const SLOW_HALVES: [usize; 2] = [8, 16];
/// Half-waves that are looked at before a start bit, and the most after it.
const BEHIND: usize = 3;
const AHEAD: usize = (FRAME_BITS + 1) * SLOW_HALVES[1];
/// Half-waves that are held at a time.
const BATCH: usize = 1 << 14;
/// Good bytes in a row after which the framing is believed again.
const PROBATION: u8 = 4;
/// So many even half-waves cannot lie inside a fast byte, so the framing after them is right.
const IDLE_HALVES: usize = 24;
/// The longest wave of any format, in seconds.
const LONGEST_WAVE: f32 = 2.5e-3;
/// Jitter measured on one byte is a rough guide, so odds are taken at this share of their worth.
const CAUTION: f32 = 0.4;

/// Reads every byte that the edges spell.
pub(super) fn read(signal: &Signal) -> Vec<Byte> {
    // The end of the tape closes the last wave.
    let ends = signal.edges().map(|edge| edge.time).chain([signal.duration()]);
    let mut ends = ends.map(|time| time.as_secs_f64());
    let mut reader = Reader { probation: PROBATION, ..Reader::default() };
    let mut halves = Vec::with_capacity(BATCH + AHEAD);
    let mut last = 0.0;
    loop {
        for end in ends.by_ref().take(BATCH) {
            halves.push((end - last) as f32);
            last = end;
        }
        let is_last = halves.len() < BATCH;
        let limit = if is_last { halves.len() } else { halves.len() - AHEAD };
        let used = reader.read(&halves, limit);
        if is_last {
            return reader.bytes;
        }
        halves.drain(..used);
    }
}

#[derive(Default)]
struct Reader {
    bytes: Vec<Byte>,
    /// When the first half-wave in hand begins.
    time: f64,
    probation: u8,
    /// The even half-waves since anything else was seen, and their length.
    idle: (usize, f32),
}

impl Reader {
    /// Reads the bytes that start before `limit`, and says how many half-waves are finished with.
    fn read(&mut self, halves: &[f32], limit: usize) -> usize {
        let mut at = 0;
        while at + BEHIND + 2 < limit {
            let step = self.step(&halves[at..]);
            self.time += f64::from(halves[at..at + step].iter().sum::<f32>());
            at += step;
        }
        at
    }

    fn step(&mut self, halves: &[f32]) -> usize {
        let (before, rest) = halves.split_at(BEHIND);
        let one = before[0] + before[1];
        let zero = rest[0] + rest[1];
        if zero < one * LEAST_CONTRAST || rest[2] + rest[1] > zero && rest[0] < rest[1] * 0.8 {
            self.idle = (self.idle.0 + 1, self.idle.1 + rest[0]);
            return 1;
        }
        let (idle_halves, lead) = std::mem::take(&mut self.idle);
        if idle_halves >= IDLE_HALVES {
            self.probation = 0;
        }
        let frame = slow_frame(rest, one).or_else(|| fast_frame(rest, one));
        let Some(frame) = frame.filter(|_| zero < LONGEST_WAVE) else {
            self.probation = PROBATION;
            return 1;
        };
        let believed = self.probation == 0 && frame.bits.count_ones() % 2 == 1;
        self.probation = self.probation.saturating_sub(1);
        self.bytes.push(Byte {
            start: self.time + f64::from(before.iter().sum::<f32>()),
            length: rest[..frame.halves].iter().sum(),
            lead,
            confidence: if believed { frame.waves.confidence() } else { 0.0 },
            value: (frame.bits >> 1) as u8,
            speed: frame.speed,
        });
        frame.halves
    }
}

struct Frame {
    /// The start bit is lowest.
    bits: u16,
    halves: usize,
    waves: Waves,
    speed: Speed,
}

/// The wave that begins at `at`. A tape may stop without the half that follows the last bit.
fn wave(halves: &[f32], at: usize, one: f32) -> Option<f32> {
    let first = *halves.get(at)?;
    Some(first + if at + 2 < halves.len() { halves[at + 1] } else { one / 2.0 })
}

fn fast_frame(halves: &[f32], one: f32) -> Option<Frame> {
    let mut waves = Waves::new(one, wave(halves, 0, one)?);
    let mut bits = 0;
    for bit in 0..FRAME_BITS {
        bits |= u16::from(waves.sort(wave(halves, 2 * bit, one)?)) << bit;
    }
    let length = 2 * FRAME_BITS;
    // A stop bit may run on into a pause, but a 0 in its place is a framing error.
    let stop = wave(halves, length, one).filter(|&stop| stop < LONGEST_WAVE);
    let stopped = halves.len() <= length + 2 || stop.is_none_or(|stop| waves.sort(stop));
    stopped.then(|| Frame { bits, halves: length.min(halves.len()), waves, speed: Speed::Fast })
}

fn slow_frame(halves: &[f32], one: f32) -> Option<Frame> {
    let mut waves = Waves::new(one, wave(halves, 2, one)?);
    if waves.expected[0] < one * LEAST_CONTRAST {
        return None;
    }
    let (mut bits, mut at) = (0, 0);
    for bit in 0..FRAME_BITS {
        let is_one = waves.sort(wave(halves, at + 2, one)?);
        let length = SLOW_HALVES[usize::from(is_one)];
        for inner in (0..length).step_by(2) {
            if waves.sort(wave(halves, at + inner, one)?) != is_one {
                return None;
            }
        }
        bits |= u16::from(is_one) << bit;
        at += length;
    }
    Some(Frame { bits, halves: at.min(halves.len()), waves, speed: Speed::Slow })
}

/// The waves of one byte, sorted into 0s and 1s.
struct Waves {
    expected: [f32; 2],
    count: [f32; 2],
    sum: [f32; 2],
    squares: f32,
    shortest_zero: f32,
    longest_one: f32,
}

impl Waves {
    fn new(one: f32, zero: f32) -> Self {
        let mut waves = Self {
            expected: [zero, one],
            count: [0.0; 2],
            sum: [0.0; 2],
            squares: 0.0,
            shortest_zero: f32::MAX,
            longest_one: 0.0,
        };
        waves.sort(one);
        waves
    }

    /// Takes in a wave, and says whether it is a 1.
    fn sort(&mut self, wave: f32) -> bool {
        let is_one = 2.0 * wave < self.expected[0] + self.expected[1];
        let kind = usize::from(is_one);
        self.count[kind] += 1.0;
        self.sum[kind] += wave;
        self.squares += wave * wave;
        if is_one {
            self.longest_one = self.longest_one.max(wave);
        } else {
            self.shortest_zero = self.shortest_zero.min(wave);
        }
        is_one
    }

    /// The odds on the most doubtful wave, were the jitter Gaussian.
    fn confidence(&self) -> f32 {
        let [zero, one] = [0, 1].map(|kind| self.sum[kind] / self.count[kind].max(1.0));
        let scatter = self.squares - zero * self.sum[0] - one * self.sum[1];
        let jitter = (scatter / (self.count[0] + self.count[1] - 2.0)).max(f32::MIN_POSITIVE);
        let middle = (zero + one) / 2.0;
        let margin = (self.shortest_zero - middle).min(middle - self.longest_one);
        (CAUTION * (zero - one) * margin / jitter).clamp(0.0, CERTAIN)
    }
}

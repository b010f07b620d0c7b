//! The quick pass: bytes from the times between edges.
//!
//! Each byte is its own clock: the stop bits before it show how long a 1 is, and its start bit
//! how long a 0 is. So any timing reads, F16's included. The pass trusts only what is plainly
//! right, and leaves the rest to the search.

use super::byte::{Byte, CERTAIN, FRAME_BITS, TRUSTED};
use crate::tap::SYNC;
use crate::{Signal, Speed};

/// A 0 is at least this much longer than a 1. The ROM's fast format has 1.5.
const LEAST_CONTRAST: f32 = 1.25;
/// From one byte to the next, that ratio changes by less than this share.
const STEADY: f32 = 0.15;
/// Half-waves in a slow 0 and in a slow 1.
const SLOW_HALVES: [usize; 2] = [8, 16];
/// Half-waves that are looked at before a start bit, and the most after it.
const BEHIND: usize = 3;
const AHEAD: usize = (FRAME_BITS + 1) * SLOW_HALVES[1];
/// Half-waves that are held at a time.
const BATCH: usize = 1 << 14;
/// Good bytes in a row after which the framing is believed again.
const PROBATION: u8 = 4;
/// So many even half-waves cannot lie inside a fast byte, or a slow one, so the framing after them
/// is right.
const IDLE_HALVES: [usize; 2] = [24, 160];
/// The fewest half-waves of stop bits before a slow byte that is believed.
const LEAST_SLOW_STOP: usize = 28;
/// The longest wave of any format, in seconds.
const LONGEST_WAVE: f32 = 2.5e-3;
/// Fewer good bytes in a row than this may be chance, and where faults are so frequent, some
/// cancel out in the parity.
const LEAST_RUN: usize = 16;
/// A byte is astray if its stop bits differ from those before by this share of a byte.
const ASTRAY: f32 = 0.06;
/// Like halves may differ by this share of the difference between a 0 and a 1.
const UNEVEN: f32 = 0.6;
/// Seconds after a clear byte for which unclear ones are kept. Hiss spells them without end.
const GUESSING: f64 = 0.2;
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
            doubt_short_runs(&mut reader.bytes);
            return reader.bytes;
        }
        halves.drain(..used);
    }
}

/// Takes the trust from bytes that have too little good company.
fn doubt_short_runs(bytes: &mut [Byte]) {
    for run in bytes.chunk_by_mut(Byte::leads_surely_to) {
        match run {
            _ if run.len() < LEAST_RUN => run.iter_mut().for_each(|byte| byte.confidence = 0.0),
            // A start bit that is missed or imagined makes a byte astray, and breaks the next one.
            [.., before, last]
                if (ASTRAY..1.0).contains(&((last.lead - before.lead).abs() / last.length)) =>
            {
                last.confidence = 0.0;
            }
            _ => {}
        }
    }
}

#[derive(Default)]
struct Reader {
    bytes: Vec<Byte>,
    /// When the first half-wave in hand begins.
    time: f64,
    /// When the last byte with clear waves began.
    clear_at: f64,
    probation: u8,
    /// How many times longer a 0 was than a 1 in the last byte.
    contrast: f32,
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
        if !starts_byte(halves) {
            self.idle = (self.idle.0 + 1, self.idle.1 + rest[0]);
            return 1;
        }
        let (idle_halves, lead) = std::mem::take(&mut self.idle);
        let Some(frame) = frame(halves) else {
            self.probation = PROBATION;
            return 1;
        };
        if idle_halves >= IDLE_HALVES[usize::from(frame.speed == Speed::Slow)] {
            self.probation = 0;
        }
        if frame.speed == Speed::Slow && idle_halves < LEAST_SLOW_STOP {
            self.probation = PROBATION;
        }
        // A byte that repeats may be framed in more ways than one, and so proves nothing.
        if self.probation > 0 && frame.value() != SYNC && self.repeats(&frame) {
            let inside = (1..frame.halves).filter(|&at| at + BEHIND + 2 < halves.len());
            let others = inside.filter(|&at| starts_byte(&halves[at..]));
            for (at, other) in others.filter_map(|at| Some((at, self::frame(&halves[at..])?))) {
                if other.has_odd_parity() {
                    self.probation = PROBATION;
                    if other.value() == SYNC {
                        return at;
                    }
                }
            }
        }
        // Lost edges make one huge start bit, against which all that follows is a 1.
        let contrast = frame.waves.contrast();
        let before_contrast = std::mem::replace(&mut self.contrast, contrast);
        let is_steady = (contrast / before_contrast - 1.0).abs() < STEADY;
        let believed = self.probation == 0 && is_steady && frame.has_odd_parity();
        self.probation = self.probation.saturating_sub(1);
        let confidence = frame.waves.confidence();
        if confidence >= TRUSTED {
            self.clear_at = self.time;
        } else if self.time > self.clear_at + GUESSING {
            return frame.halves;
        }
        self.bytes.push(Byte {
            start: self.time + f64::from(before.iter().sum::<f32>()),
            length: rest[..frame.halves].iter().sum(),
            lead,
            confidence: if believed { confidence } else { 0.0 },
            value: frame.value(),
            speed: frame.speed,
        });
        frame.halves
    }

    fn repeats(&self, frame: &Frame) -> bool {
        self.bytes.last().is_some_and(|last| last.value == frame.value())
    }
}

/// Whether a start bit follows the first few half-waves.
fn starts_byte(halves: &[f32]) -> bool {
    let (before, rest) = halves.split_at(BEHIND);
    let (one, zero) = (before[0] + before[1], rest[0] + rest[1]);
    // Where both halves of a 0 are long, the last short one before them is not part of it.
    let is_early = rest[0] * LEAST_CONTRAST < rest[1].min(rest[2]);
    zero >= one * LEAST_CONTRAST && !is_early
}

/// The byte that starts after the first few half-waves.
fn frame(halves: &[f32]) -> Option<Frame> {
    let (before, rest) = halves.split_at(BEHIND);
    let one = before[0] + before[1];
    (rest[0] + rest[1] < LONGEST_WAVE)
        .then(|| slow_frame(rest, one).or_else(|| fast_frame(rest, one)))?
}

struct Frame {
    /// The start bit is lowest.
    bits: u16,
    halves: usize,
    waves: Waves,
    speed: Speed,
}

impl Frame {
    fn value(&self) -> u8 {
        (self.bits >> 1) as u8
    }

    fn has_odd_parity(&self) -> bool {
        self.bits.count_ones() % 2 == 1
    }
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
        let is_one = waves.sort(wave(halves, 2 * bit, one)?);
        waves.note_first_half(is_one, halves[2 * bit]);
        bits |= u16::from(is_one) << bit;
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
    /// The shortest and the longest first half of each kind.
    first_halves: [[f32; 2]; 2],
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
            first_halves: [[f32::MAX, 0.0]; 2],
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

    fn means(&self) -> [f32; 2] {
        [0, 1].map(|kind| self.sum[kind] / self.count[kind].max(1.0))
    }

    fn contrast(&self) -> f32 {
        let [zero, one] = self.means();
        zero / one
    }

    fn note_first_half(&mut self, is_one: bool, half: f32) {
        let [shortest, longest] = &mut self.first_halves[usize::from(is_one)];
        (*shortest, *longest) = (shortest.min(half), longest.max(half));
    }

    /// The odds on the most doubtful wave, were the jitter Gaussian.
    fn confidence(&self) -> f32 {
        let [zero, one] = self.means();
        // One edge that is far out swaps two bits. That leaves parity and all waves looking right,
        // but not their halves.
        let is_uneven =
            |&[shortest, longest]: &[f32; 2]| longest - shortest > UNEVEN * (zero - one);
        if self.first_halves.iter().any(is_uneven) {
            return 0.0;
        }
        let scatter = self.squares - zero * self.sum[0] - one * self.sum[1];
        let jitter = (scatter / (self.count[0] + self.count[1] - 2.0)).max(f32::MIN_POSITIVE);
        let middle = (zero + one) / 2.0;
        let margin = (self.shortest_zero - middle).min(middle - self.longest_one);
        (CAUTION * (zero - one) * margin / jitter).clamp(0.0, CERTAIN)
    }
}

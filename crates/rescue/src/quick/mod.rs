//! The quick pass: bytes from the times between edges.
//!
//! Each frame gives its own timing: the stop bits before it show how long a 1 is, and its start bit
//! how long a 0 is. So any timing can be read, F16's included. The pass trusts only long runs of
//! regular frames, and leaves the rest to the search.

mod sync_monitor;
mod waves;

use oric_signal::format::{FRAME_BITS, SLOW_WAVES, SYNC};
use oric_signal::{Signal, Speed};

use self::sync_monitor::SyncMonitor;
use self::waves::Waves;
use super::byte::{Byte, FrameSync, Parity, TRUSTED};

/// A 0 is at least this much longer than a 1. The ROM's fast format has 1.5.
const LEAST_CONTRAST: f32 = 1.25;
/// From this ratio on, the waves are F16's, whose edges lie only to the nearest sample.
const SHORTENED_CONTRAST: f32 = 2.5;
/// From one byte to the next, the ratio of a 0 to a 1 changes by less than this share.
const MOST_CONTRAST_CHANGE: f32 = 0.15;
/// Half-waves in a slow 0 and in a slow 1.
const SLOW_HALVES: [usize; 2] = [2 * SLOW_WAVES[0], 2 * SLOW_WAVES[1]];
/// Half-waves that are looked at before a start bit, and the most after it.
const BEHIND: usize = 3;
const AHEAD: usize = (FRAME_BITS + 1) * SLOW_HALVES[1];
/// Half-waves that are held at a time.
const BATCH: usize = 1 << 14;
/// Good bytes in a row after which the framing is believed again.
const BYTES_TO_CONFIRM: u8 = 4;
/// This many equal half-waves cannot lie inside a fast frame, or a slow one, so the next start bit
/// is a true one.
const IDLE_HALVES: [usize; 2] = [24, 160];
/// The fewest half-waves of stop bits before a slow byte that is believed.
const LEAST_SLOW_STOP: usize = 28;
/// The longest wave of any format, in seconds.
const LONGEST_WAVE: f32 = 2.5e-3;
/// Fewer good bytes in a row than this may be chance, and where faults are so frequent, some
/// cancel out in the parity.
const LEAST_RUN: usize = 16;
/// A byte is misframed if its stop bits differ from those before by this share of a byte.
const MISFRAMED_STOP: f32 = 0.06;
/// So many clear sync bytes in a row show what parity the tape has.
const SYNC_TO_SET_PARITY: u8 = 12;
/// Unclear bytes are kept for only this many seconds after a clear one, since hiss decodes as an
/// endless stream of them.
const UNCLEAR_SECONDS: f64 = 0.2;

/// Decodes every frame in the edges.
pub(super) fn read(signal: &Signal) -> Vec<Byte> {
    // The end of the tape closes the last wave.
    let ends = signal.edges().map(|edge| edge.time).chain([signal.duration()]);
    let mut ends = ends.map(|time| time.as_secs_f64());
    let mut reader = Reader { unconfirmed: BYTES_TO_CONFIRM, ..Reader::default() };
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
            reader.close_idle();
            doubt_short_runs(&mut reader.bytes);
            return reader.bytes;
        }
        halves.drain(..used);
    }
}

/// Doubts the bytes of runs that are too short to trust, and a misframed byte at the end of a run.
fn doubt_short_runs(bytes: &mut [Byte]) {
    for run in bytes.chunk_by_mut(Byte::leads_surely_to) {
        match run {
            _ if run.len() < LEAST_RUN => run.iter_mut().for_each(|byte| byte.confidence = 0.0),
            // A start bit that is missed or imagined makes a byte misframed, and breaks the next one.
            [.., before, last]
                if (MISFRAMED_STOP..1.0)
                    .contains(&((last.tone_before - before.tone_before).abs() / last.length)) =>
            {
                last.confidence = 0.0;
            }
            _ => {}
        }
    }
    for byte in bytes.iter_mut().filter(|byte| !byte.is_trusted()) {
        byte.sync = FrameSync::Lost;
    }
}

#[derive(Default)]
struct Reader {
    bytes: Vec<Byte>,
    /// When the first half-wave in hand begins.
    time: f64,
    /// When the last byte with clear waves began.
    clear_at: f64,
    unconfirmed: u8,
    /// How many times longer a 0 was than a 1 in the last byte.
    contrast: f32,
    /// The even half-waves since anything else was seen, and their length.
    idle: (usize, f32),
    /// The wave of a 1 in the last byte, while nothing but such waves has followed it.
    closing_wave: Option<f32>,
    sync_monitor: SyncMonitor,
    parity: Parity,
    /// Sync bytes in a row that have had the other parity.
    contrary_sync: u8,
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
            let is_tone = |one: f32| (rest[0] + rest[1]) * LEAST_CONTRAST > one;
            if self.closing_wave.is_some_and(|one| !is_tone(one)) {
                self.close_idle();
            }
            self.idle = (self.idle.0 + 1, self.idle.1 + rest[0]);
            return 1;
        }
        self.close_idle();
        let (idle_halves, tone_before) = std::mem::take(&mut self.idle);
        let Some(frame) = frame(halves) else {
            self.unconfirmed = BYTES_TO_CONFIRM;
            return 1;
        };
        if idle_halves >= IDLE_HALVES[usize::from(frame.speed == Speed::Slow)] {
            self.unconfirmed = 0;
        }
        if frame.speed == Speed::Slow && idle_halves < LEAST_SLOW_STOP {
            self.unconfirmed = BYTES_TO_CONFIRM;
        }
        // A byte that repeats may be framed in more ways than one, and so proves nothing.
        let repeats = || self.bytes.last().is_some_and(|last| last.value == frame.value());
        if self.unconfirmed > 0 && frame.value() != SYNC && repeats() {
            let inside = (1..frame.halves).filter(|&at| at + BEHIND + 2 < halves.len());
            let others = inside.filter(|&at| starts_byte(&halves[at..]));
            for (at, other) in others.filter_map(|at| Some((at, self::frame(&halves[at..])?))) {
                if other.has(self.parity) {
                    self.unconfirmed = BYTES_TO_CONFIRM;
                    if other.value() == SYNC {
                        return at;
                    }
                }
            }
        }
        // Lost edges make one huge start bit, against which all that follows is a 1.
        let [zero, one] = frame.waves.means();
        let contrast = zero / one;
        let before_contrast = std::mem::replace(&mut self.contrast, contrast);
        let is_steady = (contrast / before_contrast - 1.0).abs() < MOST_CONTRAST_CHANGE;
        let confidence = frame.waves.confidence();
        self.learn_parity(&frame, confidence);
        let believed = self.unconfirmed == 0 && is_steady && frame.has(self.parity);
        self.unconfirmed = self.unconfirmed.saturating_sub(1);
        let sync = if believed && confidence >= TRUSTED {
            let scatter = (contrast < SHORTENED_CONTRAST).then(|| frame.waves.scatter());
            let last = self.bytes.last_mut();
            self.sync_monitor.step(frame.speed, idle_halves, tone_before, scatter, last)
        } else {
            FrameSync::Lost
        };
        if confidence >= TRUSTED {
            self.clear_at = self.time;
        } else if self.time > self.clear_at + UNCLEAR_SECONDS {
            return frame.halves;
        }
        self.bytes.push(Byte {
            start: self.time + f64::from(before.iter().sum::<f32>()),
            length: rest[..frame.halves].iter().sum(),
            tone_before,
            tone_after: 0.0,
            confidence: if believed { confidence } else { 0.0 },
            value: frame.value(),
            rival: None,
            speed: frame.speed,
            parity: self.parity,
            sync,
        });
        self.closing_wave = Some(one);
        frame.halves
    }

    /// Notes how long a tone has followed the last byte.
    fn close_idle(&mut self) {
        if self.closing_wave.take().is_some()
            && let Some(last) = self.bytes.last_mut()
        {
            last.tone_after = self.idle.1;
        }
    }

    fn learn_parity(&mut self, frame: &TimedFrame, confidence: f32) {
        let is_contrary = frame.value() == SYNC && confidence >= TRUSTED && !frame.has(self.parity);
        self.contrary_sync = if is_contrary { self.contrary_sync + 1 } else { 0 };
        if self.contrary_sync == SYNC_TO_SET_PARITY {
            self.parity = if frame.has(Parity::Odd) { Parity::Odd } else { Parity::Inverted };
        }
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
fn frame(halves: &[f32]) -> Option<TimedFrame> {
    let (before, rest) = halves.split_at(BEHIND);
    let one = before[0] + before[1];
    (rest[0] + rest[1] < LONGEST_WAVE)
        .then(|| slow_frame(rest, one).or_else(|| fast_frame(rest, one)))?
}

struct TimedFrame {
    /// The start bit is lowest.
    bits: u16,
    halves: usize,
    waves: Waves,
    speed: Speed,
}

impl TimedFrame {
    fn value(&self) -> u8 {
        (self.bits >> 1) as u8
    }

    fn has(&self, parity: Parity) -> bool {
        parity.holds(self.bits >> 1)
    }
}

/// The wave that begins at `at`. A tape may stop without the half that follows the last bit.
fn wave(halves: &[f32], at: usize, one: f32) -> Option<f32> {
    let first = *halves.get(at)?;
    Some(first + if at + 2 < halves.len() { halves[at + 1] } else { one / 2.0 })
}

fn fast_frame(halves: &[f32], one: f32) -> Option<TimedFrame> {
    let mut waves = Waves::new(one, wave(halves, 0, one)?);
    let mut bits = 0;
    for bit in 0..FRAME_BITS {
        let is_one = waves.classify(wave(halves, 2 * bit, one)?);
        waves.note_first_half(is_one, halves[2 * bit]);
        bits |= u16::from(is_one) << bit;
    }
    let length = 2 * FRAME_BITS;
    // A stop bit may run on into a pause, but a 0 in its place is a framing error.
    let stop = wave(halves, length, one).filter(|&stop| stop < LONGEST_WAVE);
    let stopped = halves.len() <= length + 2 || stop.is_none_or(|stop| waves.classify(stop));
    let halves = length.min(halves.len());
    stopped.then_some(TimedFrame { bits, halves, waves, speed: Speed::Fast })
}

fn slow_frame(halves: &[f32], one: f32) -> Option<TimedFrame> {
    let mut waves = Waves::new(one, wave(halves, 2, one)?);
    if wave(halves, 2, one)? < one * LEAST_CONTRAST {
        return None;
    }
    let (mut bits, mut at) = (0, 0);
    for bit in 0..FRAME_BITS {
        let is_one = waves.classify(wave(halves, at + 2, one)?);
        let length = SLOW_HALVES[usize::from(is_one)];
        for inner in (0..length).step_by(2) {
            if waves.classify(wave(halves, at + inner, one)?) != is_one {
                return None;
            }
        }
        bits |= u16::from(is_one) << bit;
        at += length;
    }
    Some(TimedFrame { bits, halves: at.min(halves.len()), waves, speed: Speed::Slow })
}

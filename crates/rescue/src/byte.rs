//! Bytes as they are found along a tape, before anything is known of files.

use oric_signal::format::{FRAME_BITS, LONG_HALF, SLOW_WAVES, SYNC, has_good_parity, parity_bit};
use oric_signal::{Speed, TapeTime};
use serde::{Deserialize, Serialize};

use super::spans::Span;

/// A slot, in seconds: half of the ROM's long half-wave, and almost exactly its short one. The
/// signal is a sequence of slots, each high or low.
pub(super) const SLOT: f64 = LONG_HALF.ticks() as f64 / TapeTime::TICKS_PER_SECOND as f64 / 2.0;
/// The confidence from which a byte is trusted, as the natural logarithm of the odds.
pub(super) const TRUSTED: f32 = 9.0;
/// Confidence is not measured beyond this.
pub(super) const CERTAIN: f32 = 22.0;
/// The cost of a wrong parity bit, in the units of confidence. It is allowed, so that a byte which
/// was recorded wrong is reported and not quietly mended.
pub(super) const BAD_PARITY_COST: f32 = 16.0;
/// The cap on the confidence of a byte that there is reason to doubt. It is well short of trust,
/// but outvotes a lost byte.
pub(super) const DOUBT_CAP: f32 = TRUSTED / 2.0;

/// How well a reader kept frame sync, from the end of the previous byte to the end of this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FrameSync {
    Steady,
    /// Sync was kept, but the timing jumped, as it may at a cut.
    Disturbed,
    /// Sync was lost, so bytes may be missing or repeated here.
    Lost,
}

/// Which parity a tape's bytes have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Parity {
    /// As the ROM writes it.
    #[default]
    Odd,
    /// As some faulty playback devices write it.
    Inverted,
}

impl Parity {
    /// Whether a byte, with its parity bit above it, has this parity.
    pub(super) fn holds(self, bits: u16) -> bool {
        has_good_parity(bits) == (self == Self::Odd)
    }
}

/// One byte, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Byte {
    /// Seconds from the start of the tape to the start bit.
    pub start: f64,
    /// Seconds from the start bit to the end of the parity bit.
    pub length: f32,
    /// Seconds of clear stop bits or tone just before it, in which no byte can have been lost.
    pub tone_before: f32,
    /// Seconds of clear stop bits or tone just after it.
    pub tone_after: f32,
    /// How much likelier this value is than any other, as a natural logarithm.
    pub confidence: f32,
    pub value: u8,
    /// The next likeliest value, if one is known.
    pub rival: Option<u8>,
    pub speed: Speed,
    pub parity: Parity,
    pub sync: FrameSync,
}

impl Byte {
    pub(super) fn end(&self) -> f64 {
        self.start + f64::from(self.length)
    }

    pub(super) fn is_trusted(&self) -> bool {
        self.confidence >= TRUSTED
    }

    /// Whether `next` follows too soon for a byte to have been lost between them.
    pub(super) fn adjoins(&self, next: &Self) -> bool {
        /// The shortest byte is about this share of the longest.
        const SHORTEST: f32 = 0.72;
        let unheard = (next.start - self.end()) as f32 - next.tone_before;
        self.speed == next.speed && unheard < SHORTEST * self.length
    }

    /// Whether a pause comes before this byte: more tone than stop bits would make.
    pub(super) fn follows_tone(&self) -> bool {
        self.tone_before > self.length
    }

    /// Whether a tone follows that is too long for any byte of a body to hide in.
    pub(super) fn is_closed_by_tone(&self) -> bool {
        // A fast $FF is all tone but for one slot, so it could hide in a short tone. A slow start
        // bit cannot be missed.
        self.tone_after > self.length * if self.speed == Speed::Fast { 1.8 } else { 0.6 }
    }

    /// Whether there would be room for a byte before `next`, whatever is heard there.
    pub(super) fn is_far_from(&self, next: &Self) -> bool {
        next.start - self.end() > f64::from(self.length)
    }

    /// Whether both bytes are trusted, and none lies between them.
    pub(super) fn leads_surely_to(&self, next: &Self) -> bool {
        self.is_trusted() && next.is_trusted() && self.adjoins(next)
    }

    /// Whether this byte lies where another reading has trusted bytes and no gap.
    fn is_covered_by(&self, reading: &[Self]) -> bool {
        let middle = (self.start + self.end()) / 2.0;
        let next = reading.partition_point(|byte| byte.start < middle);
        let Some(before) = next.checked_sub(1).map(|at| &reading[at]) else { return false };
        before.is_trusted() && middle < before.end()
            || reading.get(next).is_some_and(|after| before.leads_surely_to(after))
    }

    fn overlaps(&self, other: &Self) -> bool {
        /// Bytes that share less of the shorter one are neighbours with rough ends.
        const LEAST_SHARED: f64 = 0.25;
        let shared = self.end().min(other.end()) - self.start.max(other.start);
        shared > f64::from(self.length.min(other.length)) * LEAST_SHARED
    }
}

pub(super) fn span_of(run: &[Byte]) -> Span {
    run[0].start..run[run.len() - 1].end()
}

/// The tape's speed over its trusted bytes, where 1 is the ROM's. Pauses and dropouts do not count.
pub(super) fn mean_pace(bytes: &[Byte]) -> f32 {
    let slots = |byte: &Byte| match byte.speed {
        Speed::Fast => {
            let parity = parity_bit(byte.value) == (byte.parity == Parity::Odd);
            3 * FRAME_BITS - byte.value.count_ones() as usize - usize::from(parity)
        }
        Speed::Slow => 2 * SLOW_WAVES[1] * FRAME_BITS,
    };
    let trusted = || bytes.iter().filter(|byte| byte.is_trusted());
    let heard: f64 = trusted().map(|byte| f64::from(byte.length)).sum();
    let written = trusted().map(slots).sum::<usize>() as f64 * SLOT;
    if heard > 0.0 { (written / heard) as f32 } else { 1.0 }
}

/// Joins two readings of one recording, keeping the surer byte wherever both have one.
pub(super) fn overlay(mut first: Vec<Byte>, mut second: Vec<Byte>) -> Vec<Byte> {
    first.retain(|byte| byte.is_trusted() || !byte.is_covered_by(&second));
    second.retain(|byte| byte.is_trusted() || !byte.is_covered_by(&first));
    reconcile_sync(&mut first, &mut second);
    first.extend(second);
    first.sort_by(|a, b| a.start.total_cmp(&b.start));
    first.dedup_by(|next, kept| {
        if !kept.overlaps(next) {
            return false;
        }
        if next.confidence > kept.confidence {
            std::mem::swap(next, kept);
        }
        if next.value == kept.value {
            (kept.tone_before, kept.tone_after) =
                (kept.tone_before.max(next.tone_before), kept.tone_after.max(next.tone_after));
        } else {
            (kept.confidence, kept.rival) = (kept.confidence - next.confidence, Some(next.value));
        }
        true
    });
    for at in 1..first.len() {
        let room = (first[at].start - first[at - 1].end()).max(0.0) as f32;
        first[at].tone_before = first[at].tone_before.min(room);
        first[at - 1].tone_after = first[at - 1].tone_after.min(room);
    }
    mark_odd_gaps(&mut first);
    first
}

fn reconcile_sync(first: &mut [Byte], second: &mut [Byte]) {
    // In the slow format, the search's tone detector can miss a cut that the quick pass saw in the
    // edges.
    for pair in first.windows(2).filter(|pair| pair[0].speed == Speed::Slow && pair[0].is_trusted())
    {
        let next = second.partition_point(|other| other.start < pair[0].end());
        if let Some(next) = second.get_mut(next).filter(|_| !pair[0].leads_surely_to(&pair[1])) {
            next.sync = next.sync.max(FrameSync::Disturbed);
        }
    }
    // The later reading is the closer one, so its frame sync wins. But it cannot make a trusted
    // slow byte steady if the earlier reading found it disturbed.
    for byte in first {
        let after = second.partition_point(|other| other.end() < byte.start);
        let is_same = |other: &&mut Byte| other.overlaps(byte) && other.value == byte.value;
        if let Some(other) = second[after..].iter_mut().take(2).find(is_same) {
            let is_outweighed = byte.is_trusted() && !other.is_trusted();
            let least = match byte.speed {
                Speed::Slow if byte.is_trusted() => byte.sync.min(FrameSync::Disturbed),
                _ => FrameSync::Steady,
            };
            let sync = if is_outweighed { byte.sync.min(other.sync) } else { other.sync };
            byte.sync = sync.max(least);
            other.sync = byte.sync;
        }
    }
}

/// Marks sync as lost where the gap before a slow byte differs from the gaps on both sides, as
/// happens where two readings meet across a cut. Readers place fast bytes too roughly for this
/// test.
fn mark_odd_gaps(bytes: &mut [Byte]) {
    /// Half a bit, as a share of a byte.
    const MOST_ODDNESS: f32 = 0.05;
    for at in 2..bytes.len().saturating_sub(1) {
        let most = bytes[at].length * MOST_ODDNESS;
        let [before, own, after] =
            [at - 1, at, at + 1].map(|it| (bytes[it].start - bytes[it - 1].end()) as f32);
        let is_odd = (before - after).abs() < most && (own - before).abs() > most;
        if is_odd && bytes[at].speed == Speed::Slow && bytes[at - 1].adjoins(&bytes[at]) {
            bytes[at].sync = FrameSync::Lost;
        }
    }
}

/// Marks the bytes at which a slip would be invisible. A sound card loses or repeats buffers whose
/// length is a power of two. In a run of equal bytes of that length, such as $FF at 44.1 kHz, the
/// signal would show nothing, so only the body's length can rule the slip out.
pub(super) fn mark_invisible_slips(bytes: &mut [Byte], sample_rate: u32) {
    /// Samples by which a byte may be out without a reader noticing.
    const UNNOTICED: f64 = 0.75;
    for at in 1..bytes.len() {
        let (before, byte) = (bytes[at - 1], &mut bytes[at]);
        if before.value == byte.value && byte.value != SYNC && before.adjoins(byte) {
            let samples = (byte.start - before.start) * f64::from(sample_rate);
            if (samples - samples.log2().round().exp2()).abs() < UNNOTICED {
                byte.sync = byte.sync.max(FrameSync::Disturbed);
            }
        }
    }
}

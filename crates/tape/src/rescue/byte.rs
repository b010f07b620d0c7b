//! Bytes as they are found along a tape, before anything is known of files.

use crate::Speed;

/// The ROM's short half-wave in seconds. Its long one is two of these, so the signal is a row of
/// equal *chips*, each high or low.
pub(super) const CHIP: f64 = 209e-6;
/// The confidence from which a byte is trusted, as the natural logarithm of the odds.
pub(super) const TRUSTED: f32 = 9.0;
/// Confidence is not measured beyond this.
pub(super) const CERTAIN: f32 = 22.0;
/// The cost of a wrong parity bit, in the units of confidence. It is allowed, so that a byte which
/// was recorded wrong is reported and not quietly mended.
pub(super) const BAD_PARITY: f32 = 16.0;
/// The bits that are read of each byte: start, eight of data, and parity.
pub(super) const FRAME_BITS: usize = 10;

/// One byte, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Byte {
    /// Seconds from the start of the tape to the start bit.
    pub start: f64,
    /// Seconds from there to the end of the parity bit.
    pub length: f32,
    /// Seconds of clear stop bits or tone just before it, in which no byte can have been lost.
    pub lead: f32,
    /// How much likelier this value is than any other, as a natural logarithm.
    pub confidence: f32,
    pub value: u8,
    pub speed: Speed,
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
        let unheard = (next.start - self.end()) as f32 - next.lead;
        self.speed == next.speed && unheard < SHORTEST * self.length
    }

    /// Whether there is more tone before it than stop bits make.
    pub(super) fn follows_tone(&self) -> bool {
        self.lead > self.length
    }

    /// Whether there would be room for a byte before `next`, whatever is heard there.
    pub(super) fn is_far_from(&self, next: &Self) -> bool {
        next.start - self.end() > f64::from(self.length)
    }

    /// Whether both bytes are trusted, and none lies between them.
    pub(super) fn leads_surely_to(&self, next: &Self) -> bool {
        self.is_trusted() && next.is_trusted() && self.adjoins(next)
    }

    /// Whether this byte is doubtful, and lies where another reading has trusted bytes and no gap.
    fn is_ruled_out_by(&self, reading: &[Self]) -> bool {
        if self.is_trusted() {
            return false;
        }
        let middle = (self.start + self.end()) / 2.0;
        let next = reading.partition_point(|byte| byte.start < middle);
        let Some(before) = next.checked_sub(1).map(|at| &reading[at]) else { return false };
        before.is_trusted() && middle < before.end()
            || reading.get(next).is_some_and(|after| before.leads_surely_to(after))
    }

    fn overlaps(&self, other: &Self) -> bool {
        let shared = self.end().min(other.end()) - self.start.max(other.start);
        shared > f64::from(self.length.min(other.length)) / 4.0
    }
}

/// Joins two readings of one recording, keeping the surer byte wherever both have one.
pub(super) fn overlay(mut first: Vec<Byte>, mut second: Vec<Byte>) -> Vec<Byte> {
    first.retain(|byte| !byte.is_ruled_out_by(&second));
    second.retain(|byte| !byte.is_ruled_out_by(&first));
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
            kept.lead = kept.lead.max(next.lead);
        } else {
            kept.confidence -= next.confidence;
        }
        true
    });
    for at in 1..first.len() {
        let room = (first[at].start - first[at - 1].end()).max(0.0) as f32;
        first[at].lead = first[at].lead.min(room);
    }
    first
}

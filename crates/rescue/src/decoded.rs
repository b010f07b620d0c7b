//! A file as far as it could be read.

use std::ops::Range;

use oric_signal::{Header, Speed};
use serde::{Deserialize, Serialize};

use super::byte::{Byte, DOUBT_CAP, Parity, TRUSTED};
use super::row::Row;

/// One byte of a file, as a soft decision. A byte that was lost is a zero with no confidence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SoftByte {
    pub value: u8,
    pub confidence: f32,
    /// The next likeliest value, if one is known.
    pub rival: Option<u8>,
}

impl SoftByte {
    pub(super) fn of(byte: &Byte) -> Self {
        Self { value: byte.value, confidence: byte.confidence, rival: byte.rival }
    }

    pub(super) fn guess(value: u8) -> Self {
        Self { value, ..Self::default() }
    }

    pub(super) fn doubt(&mut self) {
        self.confidence = self.confidence.min(DOUBT_CAP);
    }

    pub(super) fn is_trusted(&self) -> bool {
        self.confidence >= TRUSTED
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct DecodedFile {
    pub speed: Speed,
    pub parity: Parity,
    /// The tape's speed over this file, where 1 is the ROM's.
    pub pace: f32,
    pub header: [SoftByte; Header::LEN],
    /// The name, with the zero that ends it.
    pub name: Vec<SoftByte>,
    pub body: Vec<SoftByte>,
    /// Parts of the body that were read, but may lie a few places from where they belong.
    pub floating: Vec<Range<usize>>,
    /// Whether bytes have been lost or repeated where the time does not show it.
    pub is_miscounted: bool,
    /// How many more bytes were recorded than the header says, if no break shows where.
    pub surplus: isize,
    /// Whether it is a whole BASIC program that lacks the spare byte which `CSAVE` writes after
    /// one.
    pub lacks_spare_byte: bool,
    /// Trusted bytes that follow the body.
    pub trailing: Vec<u8>,
    pub times: Times,
}

/// Where the parts of a file lie, in seconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Times {
    pub leader: f64,
    pub header: Range<f64>,
    pub body: Range<f64>,
    pub trailing: Range<f64>,
    /// When some of the body's bytes start, by their places. Those in doubt are among them, unless
    /// they were not heard at all.
    pub marks: Vec<(usize, f64)>,
}

impl Times {
    pub(super) fn whole(&self) -> Range<f64> {
        self.leader..self.trailing.end
    }

    /// When a place starts, in a body of `length` bytes. Between marks, bytes are taken to be alike.
    pub(super) fn of_place(&self, at: usize, length: usize) -> f64 {
        let next = self.marks.partition_point(|&(place, _)| place <= at);
        let before = next.checked_sub(1).map_or((0, self.body.start), |it| self.marks[it]);
        let after = self.marks.get(next).copied().unwrap_or((length, self.body.end));
        let share = (at - before.0) as f64 / after.0.saturating_sub(before.0).max(1) as f64;
        before.1 + (after.1 - before.1) * share
    }
}

pub(super) fn values(soft_bytes: &[SoftByte]) -> Vec<u8> {
    soft_bytes.iter().map(|soft| soft.value).collect()
}

pub(super) fn header_of(soft_bytes: &[SoftByte; Header::LEN]) -> Header {
    Header::from_bytes(soft_bytes.map(|soft| soft.value))
}

/// Whether both addresses of a header are trusted.
pub(super) fn has_addresses(header: &[SoftByte; Header::LEN]) -> bool {
    header[Header::ADDRESSES].iter().all(SoftByte::is_trusted)
}

/// The soft decision for each place of a row.
pub(super) fn soft_bytes(row: &Row) -> Vec<SoftByte> {
    // A $FF that has lost its start bit is heard as tone.
    let lost = |at: usize| {
        let around = at.checked_sub(1).and_then(|before| row.byte(before)).zip(row.byte(at + 1));
        let is_tone = around.is_some_and(|(a, b)| a.is_far_from(b) && a.adjoins(b));
        SoftByte::guess(if is_tone { 0xFF } else { 0 })
    };
    (0..row.places.len()).map(|at| row.byte(at).map_or_else(|| lost(at), SoftByte::of)).collect()
}

impl DecodedFile {
    pub(super) fn header(&self) -> Header {
        header_of(&self.header)
    }

    pub(super) fn preamble(&self) -> impl Iterator<Item = &SoftByte> {
        self.header.iter().chain(&self.name)
    }

    /// Whether a place of the body is known to hold the byte that belongs there.
    pub(super) fn is_anchored(&self, at: usize) -> bool {
        let after = self.floating.partition_point(|range| range.end <= at);
        self.floating.get(after).is_none_or(|range| at < range.start)
    }

    /// Whether the file is whole, and every byte is trusted in its value and its place.
    pub(super) fn is_trusted(&self) -> bool {
        self.floating.is_empty()
            && self.preamble().chain(&self.body).all(SoftByte::is_trusted)
            && self.is_whole()
    }

    pub(super) fn is_whole(&self) -> bool {
        self.lacks_spare_byte || self.body.len() >= self.header().body_len(&values(&self.body))
    }
}

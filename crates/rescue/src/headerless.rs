//! Bytes that belong to no file that was found.

use std::ops::Range;

use oric_signal::format::SYNC;
use oric_signal::{Header, Speed, TapFile, TapeTime};
use serde::{Deserialize, Serialize};

use super::basic;
use super::byte::{Byte, span_of};
use super::decoded::{soft_bytes, values};
use super::row::{IsDropout, Row};
use super::spans::{Span, tape_time};

/// Fewer trusted bytes are not worth keeping, and may be chance.
const LEAST_BYTES: usize = 16;

/// A body, or the rest of one, whose header is lost. It may also be what a program reads with the
/// ROM's byte routines.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeaderlessBody {
    /// Where it is on the tape.
    pub time: Range<TapeTime>,
    /// Its format.
    pub speed: Speed,
    /// The best reading. Bytes lost in a dropout are zeros.
    pub bytes: Vec<u8>,
    /// How many of them may be wrong.
    pub doubtful_bytes: usize,
    /// How often the count of bytes is in doubt, so that those after may be out of place.
    pub breaks: usize,
    /// If it holds lines of BASIC, the address of its first byte, as their links give it.
    pub basic_address: Option<u16>,
}

impl HeaderlessBody {
    /// The bytes in a span, from the end of any leader to the last that is trusted.
    pub(super) fn read(bytes: &[Byte], span: &Span, is_dropout: IsDropout) -> Option<Self> {
        let [first, last] =
            [span.start, span.end].map(|time| bytes.partition_point(|it| it.start < time));
        let bytes = &bytes[first..last];
        let first = bytes.iter().position(|byte| byte.is_trusted() && byte.value != SYNC)?;
        // The first bytes are read before the framing has been proved.
        let is_lead_in = |&at: &usize| bytes[at].adjoins(&bytes[at + 1]) && bytes[at].value != SYNC;
        let first = (0..first).rev().take_while(is_lead_in).last().unwrap_or(first);
        let bytes = &bytes[first..=bytes.iter().rposition(Byte::is_trusted)?];
        let row = Row::new(bytes, 0, is_dropout);
        let soft_bytes = soft_bytes(&row);
        let trusted = soft_bytes.iter().filter(|soft| soft.is_trusted()).count();
        (trusted >= LEAST_BYTES).then(|| Self {
            time: tape_time(&span_of(bytes)),
            speed: bytes[0].speed,
            bytes: values(&soft_bytes),
            doubtful_bytes: soft_bytes.len() - trusted,
            breaks: row.breaks().count(),
            basic_address: basic::address_of(&soft_bytes),
        })
    }

    /// The whole lines of BASIC that it holds, as [`TapFile::basic_lines`] gives them.
    pub fn basic_lines(&self) -> Vec<String> {
        let Some(address) = self.basic_address else { return Vec::new() };
        let links_on = |&at: &usize| {
            let link = self.bytes.get(at..at + 2).map(|it| u16::from_le_bytes([it[0], it[1]]));
            let length = self.bytes.iter().skip(at + 4).position(|&byte| byte == 0);
            length
                .is_some_and(|length| link == Some(address.wrapping_add((at + length + 5) as u16)))
        };
        let first = (0..self.bytes.len()).find(links_on).unwrap_or(0);
        let start = address.wrapping_add(first as u16);
        let header =
            Header { spare: [0; 3], file_type: Header::BASIC, autorun: 0, start, end: u16::MAX };
        TapFile::new(header, "", &self.bytes[first..]).basic_lines()
    }
}

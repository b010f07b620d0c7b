//! A file as far as it could be read.

use std::ops::Range;

use super::byte::{Byte, TRUSTED};
use super::layout::{Layout, Slot};
use super::leaders;
use crate::tap::MARKER;
use crate::{Header, Speed};

/// More places than any header, name and body fill.
const MOST_PLACES: usize = 0x11000;
/// A name that has gone on for so many bytes has lost its end.
const LONGEST_NAME: usize = 255;
/// Where the two addresses lie in a header.
const ADDRESSES: Range<usize> = 4..8;
/// Seconds after a body within which further bytes are taken to belong with it.
const TRAILING_PAUSE: f32 = 0.5;

/// One byte of a file. A byte that was lost is a zero with no confidence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Cell {
    pub value: u8,
    pub confidence: f32,
}

impl Cell {
    pub(super) fn is_trusted(&self) -> bool {
        self.confidence >= TRUSTED
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Draft {
    pub speed: Speed,
    pub header: [Cell; Header::LEN],
    /// The name, with the zero that ends it.
    pub name: Vec<Cell>,
    pub body: Vec<Cell>,
    /// Parts of the body that were read, but may lie a few places from where they belong.
    pub floating: Vec<Range<usize>>,
    /// Trusted bytes that follow the body.
    pub trailing: Vec<u8>,
    pub times: Times,
}

/// Where the parts of a file lie, in seconds.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Times {
    pub leader: f64,
    pub header: Range<f64>,
    pub body: Range<f64>,
    pub trailing: Range<f64>,
}

impl Times {
    pub(super) fn whole(&self) -> Range<f64> {
        self.leader..self.trailing.end
    }
}

/// The files in a row of bytes.
pub(super) fn drafts(mut bytes: &[Byte]) -> Vec<Draft> {
    let mut drafts = Vec::new();
    // The bytes that are left after the present recording.
    let mut beyond = bytes.len();
    while let Some(marker) = next_marker(bytes) {
        let leader = bytes[leaders::leader_start(&bytes[..marker])].start;
        bytes = &bytes[marker..];
        if beyond >= bytes.len() {
            beyond = bytes.len() - 1 - leaders::next_recording(&bytes[1..]);
        }
        let Some((mut draft, used)) = Draft::read(&bytes[..bytes.len() - beyond], leader) else {
            bytes = &bytes[1..];
            continue;
        };
        bytes = &bytes[used..];
        let next = next_marker(bytes).map_or(bytes.len(), |at| leaders::leader_start(&bytes[..at]));
        draft.take_trailing(&bytes[..next]);
        drafts.push(draft);
    }
    drafts
}

fn next_marker(bytes: &[Byte]) -> Option<usize> {
    (0..bytes.len()).find(|&at| leaders::is_marker(bytes, at))
}

/// The length of a name, with its closing zero. A byte that is lost counts as a zero only if the
/// name does not seem to go on after it.
fn name_length(cells: &[Cell]) -> Option<usize> {
    const USUAL_LONGEST: usize = 17;
    let is_text = |cell: &Cell| !cell.is_trusted() || (b' '..=b'~').contains(&cell.value);
    let first = cells.iter().take(LONGEST_NAME).position(|cell| cell.value == 0)?;
    let goes_on_to = |&end: &usize| {
        cells[end].value == 0
            && cells.get(first..end).is_some_and(|more| more.iter().any(Cell::is_trusted))
    };
    let sure = cells.iter().take(USUAL_LONGEST).position(|cell| !is_text(cell));
    Some(sure.filter(goes_on_to).unwrap_or(first) + 1)
}

pub(super) fn values(cells: &[Cell]) -> Vec<u8> {
    cells.iter().map(|cell| cell.value).collect()
}

impl Draft {
    /// Reads a file from its marker on, and says how many bytes that took.
    fn read(bytes: &[Byte], leader: f64) -> Option<(Self, usize)> {
        let cell = |slot: &Slot| {
            slot.map_or(Cell::default(), |at| Cell {
                value: bytes[at].value,
                confidence: bytes[at].confidence,
            })
        };
        let cells = |slots: &[Slot]| slots.iter().map(cell).collect::<Vec<_>>();
        let mut layout = Layout::new(bytes, MOST_PLACES);
        let mut header: [Cell; Header::LEN] =
            cells(layout.slots.get(1..=Header::LEN)?).try_into().ok()?;
        if bytes[0].value != MARKER {
            header.iter_mut().for_each(|cell| cell.confidence = cell.confidence.min(TRUSTED / 2.0));
        }
        let mut name = cells(&layout.slots[1 + Header::LEN..]);
        name.truncate(name_length(&name)?);
        let preamble = 1 + Header::LEN + name.len();
        let last_of = |slots: &[Slot]| slots.iter().rev().flatten().next().copied();
        let name_end = last_of(&layout.slots[..preamble])?;
        layout.skip(preamble, bytes[0].value == MARKER && name.iter().all(Cell::is_trusted));

        let stated = Header::from_bytes(header.map(|cell| cell.value));
        let length = stated.body_len(&values(&cells(&layout.slots)));
        let is_length_known = header[ADDRESSES].iter().all(Cell::is_trusted);
        let floating = layout.settle(length, is_length_known);
        if is_length_known {
            layout.slots.truncate(length);
        }
        let last = last_of(&layout.slots).unwrap_or(name_end);
        let end = bytes[last].end();
        let body_start = layout
            .slots
            .first()
            .copied()
            .flatten()
            .map_or(bytes[name_end].end(), |at| bytes[at].start);
        let times = Times {
            leader,
            header: bytes[0].start..bytes[name_end].end(),
            body: body_start..end,
            trailing: end..end,
        };
        let (speed, body) = (bytes[0].speed, cells(&layout.slots));
        Some((Self { speed, header, name, body, floating, trailing: Vec::new(), times }, last + 1))
    }

    /// Keeps the bytes between this file and the next, if they follow on and are beyond doubt.
    fn take_trailing(&mut self, bytes: &[Byte]) {
        // The hiss after a closing tone spells bytes too.
        let goes_on = |a: &Byte, b: &Byte| a.adjoins(b) && (b.is_trusted() || !b.follows_tone());
        let bytes = bytes.chunk_by(goes_on).next().unwrap_or_default();
        let (Some(first), Some(last)) = (bytes.first(), bytes.last()) else { return };
        let pause = (first.start - self.times.body.end) as f32;
        if pause < TRAILING_PAUSE.min(first.lead + first.length)
            && bytes.iter().all(|byte| byte.is_trusted() && byte.speed == self.speed)
        {
            self.trailing = bytes.iter().map(|byte| byte.value).collect();
            self.times.trailing = first.start..last.end();
        }
    }

    pub(super) fn header(&self) -> Header {
        Header::from_bytes(self.header.map(|cell| cell.value))
    }

    /// Whether a place of the body is known to hold the byte that belongs there.
    pub(super) fn is_anchored(&self, at: usize) -> bool {
        let after = self.floating.partition_point(|range| range.end <= at);
        self.floating.get(after).is_none_or(|range| at < range.start)
    }
}

//! One track in MFM, as its bytes without their clock bits.
//!
//! ```text
//! gap  12 x 00  A1 A1 A1 FE  track side sector N  CRC  22 x 4E  12 x 00  A1 A1 A1 FB  data  CRC  gap
//! ```

use std::ops::Range;
use std::sync::OnceLock;

use crc::{CRC_16_IBM_3740, Crc};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// What passes the head in the 200 ms of one turn.
pub const TRACK_BYTES: usize = 6250;
/// What an image has room for. A track that holds over [`TRACK_BYTES`] turns that much slower.
pub(crate) const LONGEST_TRACK: usize = 6400;
pub(crate) const GAP: u8 = 0x4E;

const SYNC: [u8; 3] = [0xA1; 3];
const ID_MARK: u8 = 0xFE;
const DATA_MARK: u8 = 0xFB;
const DELETED_MARK: u8 = 0xF8;
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
const CRC_BYTES: usize = 2;
const ID_BYTES: usize = 4;
const ZEROS: usize = 12;
const GAP_AFTER_INDEX: usize = 60;
const GAP_AFTER_ID: usize = 22;
const USUAL_GAP_AFTER_DATA: usize = 38;
const FIELD_OVERHEAD: usize = ZEROS + SYNC.len() + 1 + CRC_BYTES;
/// A controller writes a data mark this far after the ID's, wherever the old one was.
const MARK_TO_MARK: usize = ID_BYTES + GAP_AFTER_ID + FIELD_OVERHEAD;

/// A sector, as it lies on a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sector<'a> {
    /// Its track, its side, its number, and N for a length of 128 << N.
    pub id: [u8; ID_BYTES],
    /// Its bytes.
    pub data: &'a [u8],
    /// Whether it has the mark of deleted data.
    pub is_deleted: bool,
}

/// The bytes from one index pulse to the next.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "ByteBuf", into = "ByteBuf")]
pub struct Track {
    bytes: Vec<u8>,
    /// Each ID and data field, from its mark up to its CRC.
    fields: OnceLock<Vec<Range<usize>>>,
}

impl Track {
    /// Lays out `sectors` in that order, unless they do not fit.
    pub fn of_sectors(sectors: &[Sector]) -> Option<Self> {
        let size = |it: &Sector| MARK_TO_MARK + it.data.len() + FIELD_OVERHEAD;
        let spare = TRACK_BYTES.saturating_sub(sectors.iter().map(size).sum());
        let gap = (spare / (sectors.len() + 1)).min(USUAL_GAP_AFTER_DATA);
        let mut bytes = vec![GAP; (spare - gap * sectors.len()).min(GAP_AFTER_INDEX)];
        for Sector { id, data, is_deleted } in sectors {
            let data_mark = if *is_deleted { DELETED_MARK } else { DATA_MARK };
            for (mark, body, gap) in [(ID_MARK, &id[..], GAP_AFTER_ID), (data_mark, data, gap)] {
                let crc = [0; CRC_BYTES];
                bytes.extend(
                    [&[0; ZEROS], &SYNC[..], &[mark], body, &crc, &vec![GAP; gap]].concat(),
                );
            }
        }
        (bytes.len() <= LONGEST_TRACK).then(|| Self::padded(bytes).mended())
    }

    /// A track of an image. Tools have left wrong CRCs in many, so none is believed. One on which a
    /// write would land beside its sector is laid out anew.
    pub(crate) fn of_image(bytes: &[u8]) -> Self {
        let mut track = Self::padded(bytes.into());
        let end = track.fields().last().map_or(0, |field| field.end + CRC_BYTES);
        track.bytes.truncate(end.max(TRACK_BYTES));
        let is_odd = track.pairs().any(|[id, data]| data.start - id.start != MARK_TO_MARK);
        let anew = is_odd.then(|| Self::of_sectors(&Vec::from_iter(track.sectors())));
        anew.flatten().unwrap_or_else(|| track.mended())
    }

    fn padded(mut bytes: Vec<u8>) -> Self {
        bytes.resize(bytes.len().max(TRACK_BYTES), GAP);
        Self { bytes, fields: OnceLock::new() }
    }

    /// The same with every CRC right.
    pub(crate) fn mended(mut self) -> Self {
        for field in self.fields().to_vec() {
            let crc = CRC.checksum(&self.bytes[field.start - SYNC.len()..field.end]);
            self.bytes[field.end..][..CRC_BYTES].copy_from_slice(&crc.to_be_bytes());
        }
        self
    }

    /// All its bytes. There are [`TRACK_BYTES`] or a few more.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Replaces one of those.
    pub fn set_byte(&mut self, at: usize, byte: u8) {
        self.bytes[at] = byte;
        self.fields.take();
    }

    /// Where the marks of its ID and data fields are, in order.
    pub fn marks(&self) -> impl Iterator<Item = usize> {
        self.fields().iter().map(|field| field.start)
    }

    /// Its sectors, in the order in which they pass.
    pub fn sectors(&self) -> impl Iterator<Item = Sector<'_>> {
        self.pairs().map(|[id, data]| Sector {
            id: std::array::from_fn(|n| self.bytes[id.start + 1 + n]),
            data: &self.bytes[data.start + 1..data.end],
            is_deleted: self.bytes[data.start] == DELETED_MARK,
        })
    }

    /// The same with `data` in sector `number`, if it has one of that length.
    pub(crate) fn with_sector(mut self, number: u8, data: &[u8]) -> Option<Self> {
        let is_it = |it: Sector| it.id[2] == number && it.data.len() == data.len();
        let [_, field] = self.pairs().nth(self.sectors().position(is_it)?)?.clone();
        self.bytes[field.start + 1..field.end].copy_from_slice(data);
        Some(self.mended())
    }

    /// Each ID field that a data field follows, with that field.
    fn pairs(&self) -> impl Iterator<Item = &[Range<usize>; 2]> {
        self.fields().array_windows().filter(|[_, next]| self.bytes[next.start] != ID_MARK)
    }

    /// With no clock bits, only its place tells a mark from data that looks like one.
    fn fields(&self) -> &[Range<usize>] {
        self.fields.get_or_init(|| {
            let (mut fields, mut at, mut data_bytes) = (Vec::new(), SYNC.len(), None);
            while at < self.bytes.len() {
                let length = match self.bytes[at] {
                    _ if !self.bytes[..at].ends_with(&SYNC) => None,
                    ID_MARK => Some(ID_BYTES),
                    DATA_MARK | DELETED_MARK => data_bytes.take(),
                    _ => None,
                };
                let end = length.map(|length| at + 1 + length);
                if let Some(end) = end.filter(|end| end + CRC_BYTES <= self.bytes.len()) {
                    data_bytes =
                        (self.bytes[at] == ID_MARK).then(|| 128 << (self.bytes[end - 1] & 3));
                    fields.push(at..end);
                    at = end + CRC_BYTES + SYNC.len();
                } else {
                    at += 1;
                }
            }
            fields
        })
    }
}

/// An unformatted track.
impl Default for Track {
    fn default() -> Self {
        Self::padded(Vec::new())
    }
}

impl PartialEq for Track {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Track {}

impl TryFrom<ByteBuf> for Track {
    type Error = &'static str;

    fn try_from(bytes: ByteBuf) -> Result<Self, Self::Error> {
        let fits = (TRACK_BYTES..=LONGEST_TRACK).contains(&bytes.len());
        fits.then(|| Self::padded(bytes.into_vec())).ok_or("no track has that length")
    }
}

impl From<Track> for ByteBuf {
    fn from(track: Track) -> Self {
        track.bytes.into()
    }
}

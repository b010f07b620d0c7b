//! The nine bytes between a file's leader and its name.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::rom::format::leader_len;

/// What the ROM takes a file to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A BASIC program.
    Basic,
    /// Machine code or any other block of memory.
    Code,
    /// An array saved by `STORE`.
    Array,
}

impl fmt::Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Basic => "BASIC",
            Self::Code => "code",
            Self::Array => "array",
        })
    }
}

/// A file's header, with every byte as it is on the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Header {
    /// The two bytes before the type and the one before the name. Only arrays use any of them.
    pub spare: [u8; 3],
    /// The type byte; see [`Header::kind`].
    pub file_type: u8,
    /// Anything but zero starts the file once it has loaded.
    pub autorun: u8,
    /// The address of the last byte.
    pub end: u16,
    /// The address of the first byte. For an array, its size in memory less one.
    pub start: u16,
}

impl Header {
    /// The header's length on tape.
    pub const LEN: usize = 9;

    /// Where the end address and the start address lie in a header's bytes.
    pub const ADDRESSES: std::ops::Range<usize> = 4..8;

    /// The file type of a BASIC program.
    pub const BASIC: u8 = 0x00;
    /// The file type of an array that `STORE` has saved.
    pub const ARRAY: u8 = 0x40;
    /// The file type of a block of memory.
    pub const CODE: u8 = 0x80;
    /// What BASIC 1.1 writes for `AUTO`.
    pub const AUTORUN: u8 = 0xC7;

    /// Reads a header in tape order.
    pub fn from_bytes(bytes: [u8; Self::LEN]) -> Self {
        Self {
            spare: [bytes[0], bytes[1], bytes[8]],
            file_type: bytes[2],
            autorun: bytes[3],
            end: u16::from_be_bytes([bytes[4], bytes[5]]),
            start: u16::from_be_bytes([bytes[6], bytes[7]]),
        }
    }

    /// The header in tape order.
    pub fn to_bytes(self) -> [u8; Self::LEN] {
        let Self { spare, file_type, autorun, .. } = self;
        let (end, start) = (self.end.to_be_bytes(), self.start.to_be_bytes());
        [spare[0], spare[1], file_type, autorun, end[0], end[1], start[0], start[1], spare[2]]
    }

    /// What the type byte means.
    pub fn kind(self) -> FileKind {
        match self.file_type {
            Self::BASIC => FileKind::Basic,
            bits if bits & Self::ARRAY != 0 => FileKind::Array,
            _ => FileKind::Code,
        }
    }

    /// The bytes that `CLOAD` reads. It tests for the end after each, so it always reads one.
    pub fn span(self) -> usize {
        usize::from(self.end.saturating_sub(self.start)) + 1
    }

    /// Whether `CSAVE` could have written it, which chance bytes seldom seem to be.
    pub fn is_ordinary(self) -> bool {
        matches!(self.file_type, Self::BASIC | Self::CODE) && self.start <= self.end
    }

    /// The length of the body, given the bytes that follow the name.
    ///
    /// Only an array needs those: its header leaves out how many dimensions it has, each of which
    /// takes two bytes of its size, and the text of its strings.
    pub fn body_len(self, following: &[u8]) -> usize {
        if self.kind() != FileKind::Array {
            return self.span();
        }
        let is_boundary = |rest: &[u8]| rest.is_empty() || leader_len(rest).is_some();
        let ends_file = |len: &usize| following.get(*len..).is_some_and(is_boundary);
        let mut lengths = self.array_shapes(following).map(|(_, length)| length);
        let fitting = lengths.clone().find(ends_file);
        // Loaders of their own use other types with the array bit, and mean addresses.
        fitting.or(lengths.next().filter(|_| self.file_type == Self::ARRAY)).unwrap_or(self.span())
    }

    /// The shapes that this array could have, from one dimension upwards, each with its length.
    pub(super) fn array_shapes(
        self,
        following: &[u8],
    ) -> impl Iterator<Item = (ArrayShape, usize)> + Clone {
        const PREAMBLE: usize = 5;
        const MOST_DIMENSIONS: usize = 10;
        const FLAG: u8 = 0x80;
        let [integers, strings] = [self.spare[0] & FLAG != 0, self.spare[1] & FLAG != 0];
        let (suffix, element) = match (strings, integers) {
            (true, _) => ("$", 3),
            (false, true) => ("%", 2),
            (false, false) => ("", 5),
        };
        let size = usize::from(self.start) + 1;
        (1..=MOST_DIMENSIONS).filter_map(move |dimensions| {
            let table = size
                .checked_sub(PREAMBLE + 2 * dimensions)
                .filter(|&it| it > 0 && it % element == 0)?;
            let text_lengths = following.iter().take(table).step_by(element);
            let text = if strings { text_lengths.map(|&len| usize::from(len)).sum() } else { 0 };
            Some((ArrayShape { suffix, dimensions, elements: table / element }, table + text))
        })
    }
}

/// What `RECALL` needs to have been dimensioned. A tape does not hold each dimension's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayShape {
    /// What follows the array's name: `$`, `%` or nothing.
    pub suffix: &'static str,
    /// How many dimensions it has.
    pub dimensions: usize,
    /// How many elements it has in all.
    pub elements: usize,
}

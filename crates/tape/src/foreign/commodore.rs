//! The Commodore 64's files: a header block, then data and its checksum.

use super::blocks::Search;
use super::{Block, Computer, ForeignFile, built_in, word, xor};
use crate::Signal;

const START_AT: usize = 1;
/// The address after the last byte.
const END_AT: usize = 3;
const NAME_LEN: usize = 16;

/// What differs between the two formats that are known.
struct Layout {
    format: &'static str,
    scheme: &'static str,
    name_at: usize,
    /// The first byte of a header, for a program that loads where BASIC is and for one that
    /// loads at its own address.
    kinds: [u8; 2],
    /// What a data block starts with.
    data_prefix: &'static [u8],
    /// Whether each block is followed by a copy.
    repeats: bool,
}

const LAYOUTS: [Layout; 2] = [
    Layout {
        format: "Turbo Tape 64",
        scheme: include_str!("schemes/turbo-tape-64.toml"),
        name_at: 6,
        kinds: [1, 2],
        data_prefix: &[0],
        repeats: false,
    },
    Layout {
        format: "KERNAL",
        scheme: include_str!("schemes/kernal.toml"),
        name_at: 5,
        kinds: [1, 3],
        data_prefix: &[],
        repeats: true,
    },
];

pub(super) fn files(signal: &Signal) -> Vec<ForeignFile> {
    LAYOUTS.iter().flat_map(|layout| layout.files(signal)).collect()
}

impl Layout {
    fn files(&self, signal: &Signal) -> Vec<ForeignFile> {
        let scheme = built_in(self.scheme);
        let mut search = Search::new(&scheme, signal);
        let mut files = Vec::new();
        // Blocks can follow each other with no pause, so each is read only to its known length.
        let header_len = self.name_at + NAME_LEN;
        let mut next = search.next_block(|bytes| bytes.len() == header_len);
        while let Some(header) = next.take() {
            if header.bytes.len() == header_len && self.kinds.contains(&header.bytes[0]) {
                let data_len = self.data_prefix.len() + body_len(&header) + 1;
                next = search.next_block(|bytes| {
                    bytes.len() == if self.is_data(bytes) { data_len } else { header_len }
                });
                let data = next.take_if(|block| self.is_data(&block.bytes));
                files.push(self.file(&header, data));
            }
            next = next.or_else(|| search.next_block(|bytes| bytes.len() == header_len));
        }
        files
    }

    fn is_data(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(self.data_prefix)
    }

    fn file(&self, header: &Block, data: Option<Block>) -> ForeignFile {
        let (len, address) = (body_len(header), word(&header.bytes, START_AT));
        let last = data.as_ref().unwrap_or(header);
        let end = if self.repeats { last.end + (last.end - last.start) } else { last.end };
        let data = data.as_ref().map_or(&[][..], |data| &data.bytes[self.data_prefix.len()..]);
        let (body, checksum) = (&data[..len.min(data.len())], data.get(len).copied());
        ForeignFile {
            computer: Computer::Commodore64,
            format: self.format,
            position: header.start,
            end,
            name: header.bytes[self.name_at..].trim_ascii_end().to_vec(),
            kind: if header.bytes[0] == self.kinds[0] { "BASIC" } else { "code" },
            address: Some(address),
            body: body.to_vec(),
            missing: len - body.len(),
            checksum,
            intact: checksum == Some(xor(body)),
            image: [&address.to_le_bytes(), body].concat(),
        }
    }
}

fn body_len(header: &Block) -> usize {
    word(&header.bytes, END_AT).wrapping_sub(word(&header.bytes, START_AT)).into()
}

//! The Commodore 64's files: a header block, then data and its checksum. Any other block is listed
//! by itself.

use super::blocks::Search;
use super::{Block, ForeignFile, built_in, word, xor};
use crate::container::Computer;
use crate::signal::{Signal, TapeTime};

const START_AT: usize = 1;
/// The address after the last byte.
const END_AT: usize = 3;
const NAME_LEN: usize = 16;
/// The KERNAL's cassette buffer, which a header or a part of a data file fills.
const BUFFER_LEN: usize = 192;
/// What the first byte of that buffer says, where it is no program's header.
const DATA_PART: u8 = 2;
const DATA_HEADER: u8 = 4;
const END_OF_TAPE: u8 = 5;
/// So much of Turbo Tape's lead-in, which is four times as long, ends a block of unknown length.
const NEXT_LEAD_IN: [u8; 64] = [2; 64];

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
    /// Whether each block ends with a mark, and is followed by a copy.
    repeats: bool,
    /// That mark's waves, in microseconds.
    end_mark: &'static [f32],
}

const LAYOUTS: [Layout; 2] = [
    Layout {
        format: "Turbo Tape 64",
        scheme: include_str!("schemes/turbo-tape-64.toml"),
        name_at: 6,
        kinds: [1, 2],
        data_prefix: &[0],
        repeats: false,
        end_mark: &[],
    },
    Layout {
        format: "KERNAL",
        scheme: include_str!("schemes/kernal.toml"),
        name_at: 5,
        kinds: [1, 3],
        data_prefix: &[],
        repeats: true,
        end_mark: &[690.0, 375.0],
    },
];

pub(super) fn files(signal: &Signal) -> Vec<ForeignFile> {
    LAYOUTS.iter().flat_map(|layout| layout.files(signal)).collect()
}

impl Layout {
    fn files(&self, signal: &Signal) -> Vec<ForeignFile> {
        let scheme = built_in(self.scheme);
        let mut search = Search::new(&scheme, signal).with_end_mark(self.end_mark);
        let mut files = Vec::new();
        let mut next = self.next_block(&mut search, None);
        while let Some(block) = next.take() {
            if self.is_header(&block.bytes) {
                let data_len = self.data_prefix.len() + body_len(&block) + 1;
                next = self.next_block(&mut search, Some(data_len));
                let data = next.take_if(|next| {
                    let is_other_file = next.bytes.len() != data_len && is_buffer(&next.bytes);
                    self.is_data(&next.bytes) && !(self.repeats && is_other_file)
                });
                files.push(self.file(&block, data));
            } else if self.is_data(&block.bytes) {
                files.push(self.lone_block(&block));
            }
            next = next.or_else(|| self.next_block(&mut search, None));
        }
        files
    }

    /// Blocks with no mark at their end can run into each other, so each is read only to its length.
    fn next_block(&self, search: &mut Search, data_len: Option<usize>) -> Option<Block> {
        search.next_block(|bytes| match data_len {
            _ if self.repeats => false,
            _ if !self.is_data(bytes) => bytes.len() == self.name_at + NAME_LEN,
            Some(len) => bytes.len() == len,
            None => bytes.ends_with(&NEXT_LEAD_IN),
        })
    }

    /// Data may start as a header does, but then its checksum holds at another length.
    fn is_header(&self, bytes: &[u8]) -> bool {
        bytes.len() >= self.name_at + NAME_LEN
            && self.kinds.contains(&bytes[0])
            && (!self.repeats || bytes.len() == BUFFER_LEN + 1 || xor(bytes) != 0)
    }

    fn is_data(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(self.data_prefix)
    }

    fn name(&self, header: &[u8]) -> Vec<u8> {
        header[self.name_at..][..NAME_LEN].trim_ascii_end().to_vec()
    }

    fn end_of(&self, block: &Block) -> TapeTime {
        if self.repeats { block.end + (block.end - block.start) } else { block.end }
    }

    /// A block that is no part of a program.
    fn lone_block(&self, block: &Block) -> ForeignFile {
        let mut bytes = &block.bytes[self.data_prefix.len()..];
        if !self.repeats {
            // Its trailer is zeros, and the next lead-in may follow at once.
            bytes = bytes.strip_suffix(&NEXT_LEAD_IN).unwrap_or(bytes);
            bytes = &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
        }
        let (checksum, body) =
            bytes.split_last().map_or((None, bytes), |(&sum, body)| (Some(sum), body));
        let (kind, name, data) =
            match body.first().filter(|_| self.repeats && body.len() == BUFFER_LEN) {
                Some(&DATA_HEADER) => ("data header", self.name(body), body),
                Some(&DATA_PART) => ("data", Vec::new(), &body[1..]),
                Some(&END_OF_TAPE) => ("end of tape", self.name(body), body),
                _ => ("headerless", Vec::new(), body),
            };
        ForeignFile {
            computer: Computer::Commodore64,
            format: self.format,
            position: block.start,
            end: self.end_of(block),
            name,
            kind,
            address: None,
            body: data.to_vec(),
            missing: 0,
            checksum,
            intact: checksum == Some(xor(body)),
            image: data.to_vec(),
        }
    }

    fn file(&self, header: &Block, data: Option<Block>) -> ForeignFile {
        let (len, address) = (body_len(header), word(&header.bytes, START_AT));
        let end = self.end_of(data.as_ref().unwrap_or(header));
        let data = data.as_ref().map_or(&[][..], |data| &data.bytes[self.data_prefix.len()..]);
        let (body, checksum) = (&data[..len.min(data.len())], data.get(len).copied());
        ForeignFile {
            computer: Computer::Commodore64,
            format: self.format,
            position: header.start,
            end,
            name: self.name(&header.bytes),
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

/// Whether `bytes` are the KERNAL's buffer and its checksum.
fn is_buffer(bytes: &[u8]) -> bool {
    bytes.len() == BUFFER_LEN + 1 && (1..=END_OF_TAPE).contains(&bytes[0]) && xor(bytes) == 0
}

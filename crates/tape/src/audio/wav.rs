//! WAV headers, damaged ones included.

use std::io::{Read, SeekFrom};

use crate::Cause;
use crate::source::{Source, Stream};

const EXTENSIBLE: u16 = 0xFFFE;
const PLAIN_FORMAT_LEN: usize = 16;
const SUBFORMAT_OFFSET: usize = 24;
const LONGEST_FORMAT: u64 = 1024;
const CHUNK_HEADER_LEN: u64 = 8;
const FIRST_CHUNK: u64 = 12;
/// The most chunks to pass on the way to the samples.
const MOST_CHUNKS: usize = 1024;

/// Where a WAV's samples really are, and what they are.
#[derive(Clone, Debug)]
pub(super) struct Wav {
    /// The `fmt ` chunk's contents.
    pub(super) format: Vec<u8>,
    pub(super) data_start: u64,
    pub(super) data_len: u64,
}

struct Chunk {
    id: [u8; 4],
    start: u64,
    len: u64,
}

impl Chunk {
    /// The chunk at `at`, if there is what looks like one.
    fn read(stream: &mut dyn Stream, at: u64) -> Option<Self> {
        let (mut id, mut len) = ([0; 4], [0; 4]);
        stream.seek(SeekFrom::Start(at)).ok()?;
        stream.read_exact(&mut id).and_then(|()| stream.read_exact(&mut len)).ok()?;
        let named = id.iter().all(|&byte| byte.is_ascii_alphanumeric() || b" _".contains(&byte));
        let len = u32::from_le_bytes(len).into();
        named.then_some(Self { id, start: at + CHUNK_HEADER_LEN, len })
    }

    /// The chunk after one that ends at `end`. Not every writer pads an odd length, as it should.
    fn after(stream: &mut dyn Stream, end: u64, odd: bool, file_len: u64) -> Option<Self> {
        let mut places = [end + u64::from(odd), end].into_iter();
        places.find_map(|at| {
            let chunk = Self::read(stream, at)?;
            (&chunk.id == b"data" || chunk.start + chunk.len <= file_len).then_some(chunk)
        })
    }

    fn contents(&self, stream: &mut dyn Stream) -> Result<Vec<u8>, Cause> {
        let mut bytes = Vec::new();
        stream.seek(SeekFrom::Start(self.start))?;
        stream.take(self.len.min(LONGEST_FORMAT)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Wav {
    pub(super) fn read(source: &Source, warnings: &mut Vec<String>) -> Result<Self, Cause> {
        let (stream, file_len) = (&mut *source.open()?, source.len()?);
        let (mut format, mut long_len) = (Vec::new(), None);
        let mut next = Chunk::read(stream, FIRST_CHUNK);
        for _ in 0..MOST_CHUNKS {
            let Some(mut chunk) = next else { break };
            match &chunk.id {
                b"fmt " => format = chunk.contents(stream)?,
                // RF64 keeps the true length here, after that of the whole file.
                b"ds64" => {
                    let sizes = chunk.contents(stream)?;
                    long_len = sizes.as_chunks().0.get(1).copied().map(u64::from_le_bytes);
                }
                b"data" if format.len() < PLAIN_FORMAT_LEN => {
                    return Err(Cause::damaged("the WAV does not say what its samples are"));
                }
                b"data" => {
                    chunk.len = long_len.unwrap_or(chunk.len);
                    let data_len = true_len(stream, &chunk, file_len, warnings);
                    return Ok(Self { format, data_start: chunk.start, data_len });
                }
                _ => {}
            }
            next = Chunk::after(stream, chunk.start + chunk.len, chunk.len % 2 == 1, file_len);
        }
        Err(Cause::damaged("the WAV ends before its samples start"))
    }

    /// A header with nothing but the format and the true length.
    pub(super) fn plain_header(&self) -> Vec<u8> {
        let mut format = self.format.clone();
        // Strict readers want the count of extra bytes, even where there are none.
        format.resize(format.len().next_multiple_of(2).max(PLAIN_FORMAT_LEN + 2), 0);
        let len = |len: u64| u32::try_from(len).unwrap_or(u32::MAX).to_le_bytes();
        let format_len = format.len() as u64;
        let riff_len = len(4 + 2 * CHUNK_HEADER_LEN + format_len + self.data_len);
        let riff = [&b"RIFF"[..], &riff_len, b"WAVEfmt ", &len(format_len)].concat();
        [&riff[..], &format, b"data", &len(self.data_len)].concat()
    }

    fn field(&self, offset: usize) -> u16 {
        u16::from_le_bytes([self.format[offset], self.format[offset + 1]])
    }

    pub(super) fn codec(&self) -> u16 {
        match self.field(0) {
            EXTENSIBLE if self.format.len() >= SUBFORMAT_OFFSET + 2 => self.field(SUBFORMAT_OFFSET),
            codec => codec,
        }
    }

    pub(super) fn channels(&self) -> usize {
        self.field(2).into()
    }

    pub(super) fn sample_rate(&self) -> u32 {
        u32::from(self.field(4)) | u32::from(self.field(6)) << 16
    }

    pub(super) fn block_len(&self) -> usize {
        self.field(12).into()
    }

    pub(super) fn bits(&self) -> usize {
        self.field(14).into()
    }
}

/// A recorder that stops early leaves a length of nothing, of everything, or of long ago.
fn true_len(stream: &mut dyn Stream, data: &Chunk, file_len: u64, notes: &mut Vec<String>) -> u64 {
    /// More than the padding and the short tags that some programs add without a chunk.
    const SLACK: u64 = 256;
    let (stated, present) = (data.len, file_len.saturating_sub(data.start));
    if stated > present {
        notes.push(match u32::try_from(stated) {
            Ok(u32::MAX) => "the WAV does not give its length; all of it is read".into(),
            _ => format!("the WAV is cut short: {present} of {stated} bytes of sound are there"),
        });
        return present;
    }
    let unexplained = present - stated > if stated == 0 { 0 } else { SLACK };
    if unexplained && Chunk::after(stream, data.start + stated, stated % 2 == 1, file_len).is_none()
    {
        notes.push(format!("the WAV claims {stated} bytes of sound; all {present} are read"));
        return present;
    }
    stated
}

//! Uncompressed WAV samples, read directly because most tapes are these and speed matters.

use std::io::{Read, SeekFrom, Take};

use super::wav::Wav;
use super::{BLOCK_FRAMES, Blocks};
use crate::Cause;
use crate::source::{Source, Stream};

const INTEGER: u16 = 1;
const FLOAT: u16 = 3;

#[derive(Clone, Copy, Debug)]
pub(super) enum Pcm {
    U8,
    I16,
    I24,
    I32,
    F32,
    F64,
}

impl Pcm {
    pub(super) fn of(wav: &Wav) -> Option<Self> {
        // Samples sit at the top of their bytes, so only the room that they take matters.
        let least = wav.bits().div_ceil(8);
        let width = wav.block_len().checked_div(wav.channels())?.max(least);
        Some(match (wav.codec(), width) {
            (INTEGER, 1) => Self::U8,
            (INTEGER, 2) => Self::I16,
            (INTEGER, 3) => Self::I24,
            (INTEGER, 4) => Self::I32,
            (FLOAT, 4) => Self::F32,
            (FLOAT, 8) => Self::F64,
            _ => return None,
        })
    }

    pub(super) fn width(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::I16 => 2,
            Self::I24 => 3,
            Self::I32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    fn convert(self, bytes: &[u8], out: &mut Vec<f32>) {
        fn each<const N: usize>(bytes: &[u8], out: &mut Vec<f32>, to: impl Fn([u8; N]) -> f32) {
            out.extend(bytes.as_chunks().0.iter().map(|&sample| to(sample)));
        }
        let wide = |sample| i32::from_le_bytes(sample) as f32 / -(i32::MIN as f32);
        match self {
            Self::U8 => each(bytes, out, |[sample]| (f32::from(sample) - 128.0) / 128.0),
            Self::I16 => each(bytes, out, |sample| f32::from(i16::from_le_bytes(sample)) / 32768.0),
            Self::I24 => each(bytes, out, |[low, middle, high]| wide([0, low, middle, high])),
            Self::I32 => each(bytes, out, wide),
            Self::F32 => each(bytes, out, |sample| super::tame(f32::from_le_bytes(sample))),
            Self::F64 => each(bytes, out, |sample| super::tame(f64::from_le_bytes(sample) as f32)),
        }
    }
}

pub(super) struct PcmBlocks {
    stream: Take<Box<dyn Stream>>,
    pcm: Pcm,
    frame_len: usize,
    bytes: Vec<u8>,
}

impl PcmBlocks {
    pub(super) fn open(source: &Source, wav: &Wav, pcm: Pcm) -> Result<Self, Cause> {
        let mut stream = source.open()?;
        stream.seek(SeekFrom::Start(wav.data_start))?;
        let frame_len = pcm.width() * wav.channels();
        let whole_frames = wav.data_len - wav.data_len % frame_len as u64;
        let bytes = vec![0; BLOCK_FRAMES * frame_len];
        Ok(Self { stream: stream.take(whole_frames), pcm, frame_len, bytes })
    }
}

impl Blocks for PcmBlocks {
    fn fill(&mut self, block: &mut Vec<f32>) -> Result<(), Cause> {
        let len = self.stream.limit().min((BLOCK_FRAMES * self.frame_len) as u64) as usize;
        self.stream.read_exact(&mut self.bytes[..len])?;
        self.pcm.convert(&self.bytes[..len], block);
        Ok(())
    }
}

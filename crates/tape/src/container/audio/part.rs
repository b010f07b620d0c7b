//! One of the recordings that have been joined to make a file. Most files are one part.

use std::ops::Range;

use super::packed::{Packed, PackedReader};
use super::pcm::{Pcm, PcmReader};
use crate::container::{Cause, Source, limits};

pub(super) struct Part {
    pub(super) sample_rate: u32,
    pub(super) channels: usize,
    pub(super) frames: Option<u64>,
    pub(super) coding: Coding,
}

pub(super) enum Coding {
    /// Plain samples, and the bytes of the file that hold them.
    Pcm(Pcm, Range<u64>),
    Packed(Packed),
}

impl Part {
    pub(super) fn checked(self) -> Result<Self, Cause> {
        limits::check_sample_rate(self.sample_rate)?;
        match self.channels {
            0 => Err(Cause::damaged("its sound has no channels")),
            1..=limits::CHANNELS => Ok(self),
            _ => Err(Cause::TooLarge(format!("{} channels", limits::CHANNELS))),
        }
    }

    pub(super) fn reader(&self, source: &Source) -> Result<Box<dyn PartReader>, Cause> {
        Ok(match &self.coding {
            Coding::Pcm(pcm, bytes) => {
                Box::new(PcmReader::open(source, bytes, *pcm, self.channels)?)
            }
            Coding::Packed(packed) => Box::new(PackedReader::open(source, packed)?),
        })
    }
}

pub(super) trait PartReader: Send {
    /// Adds the next whole frames, if there are any, to the empty `sound`.
    fn read(&mut self, sound: &mut Vec<f32>) -> Result<Step, Cause>;
}

pub(super) enum Step {
    /// There may be more to read. The loss, if there is one, comes before the frames just read.
    More(Option<Loss>),
    End,
    /// The end, where more was due.
    CutShort,
}

/// Frames that are missing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loss {
    pub(super) frames: u64,
    /// Whether the file says how many. Otherwise they are estimated.
    pub(super) is_exact: bool,
}

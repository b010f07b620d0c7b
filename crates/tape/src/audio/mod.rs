//! Recordings, read a block at a time so that their length does not matter.

mod mono;
mod packed;
mod pcm;
mod wav;

use std::fmt;
use std::sync::Arc;

pub use mono::MonoReader;

use self::packed::Packed;
use self::pcm::{Pcm, PcmBlocks};
use self::wav::Wav;
use crate::source::Source;
use crate::{Cause, Error, TapeTime, limits};

/// The frames in a block, where the format leaves the choice.
const BLOCK_FRAMES: usize = 8192;

/// A recording that can be read any number of times. Cloning it is cheap.
#[derive(Clone)]
pub struct Audio {
    name: Arc<str>,
    sample_rate: u32,
    channels: usize,
    frames: Option<u64>,
    store: Arc<Store>,
    progress: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

enum Store {
    Samples(Arc<Vec<f32>>),
    Pcm(Source, Wav, Pcm),
    Packed(Packed),
}

impl Audio {
    /// A recording in memory: frame after frame of samples, with full scale at 1.
    ///
    /// # Panics
    /// If `sample_rate` or `channels` is zero.
    pub fn from_samples(sample_rate: u32, channels: usize, mut samples: Vec<f32>) -> Self {
        assert!(sample_rate > 0 && channels > 0, "audio needs a sample rate and a channel");
        let frames = samples.len() / channels;
        samples.truncate(frames * channels);
        samples.iter_mut().for_each(|sample| *sample = tame(*sample));
        let store = Store::Samples(Arc::new(samples));
        Self::new("audio", sample_rate, channels, Some(frames as u64), store)
    }

    pub(crate) fn open_wav(
        name: &str,
        source: Source,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Cause> {
        let wav = Wav::read(&source, warnings)?;
        let (rate, channels) = (wav.sample_rate(), wav.channels());
        limits::check_sample_rate(rate)?;
        if channels == 0 {
            return Err(Cause::damaged("the WAV has no channels"));
        }
        let Some(pcm) = Pcm::of(&wav) else { return Self::open_packed(name, source, Some(wav)) };
        let frames = wav.data_len / (pcm.width() * channels) as u64;
        Self::new(name, rate, channels, Some(frames), Store::Pcm(source, wav, pcm)).checked()
    }

    pub(crate) fn open_compressed(name: &str, source: Source) -> Result<Self, Cause> {
        Self::open_packed(name, source, None)
    }

    fn open_packed(name: &str, source: Source, wav: Option<Wav>) -> Result<Self, Cause> {
        let packed = Packed::new(name, source, wav);
        let track = packed.blocks()?.track;
        let store = Store::Packed(packed);
        Self::new(name, track.sample_rate, track.channels, track.frames, store).checked()
    }

    fn new(name: &str, rate: u32, channels: usize, frames: Option<u64>, store: Store) -> Self {
        let store = Arc::new(store);
        Self { name: name.into(), sample_rate: rate, channels, frames, store, progress: None }
    }

    fn checked(self) -> Result<Self, Cause> {
        limits::check_sample_rate(self.sample_rate)?;
        limits::check_duration(self.duration().unwrap_or_default())?;
        if self.channels > limits::CHANNELS {
            return Err(Cause::TooLarge(format!("{} channels", limits::CHANNELS)));
        }
        Ok(self)
    }

    /// Frames a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// Samples in a frame.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The number of frames, if the file says.
    pub fn frames(&self) -> Option<u64> {
        self.frames
    }

    /// The length, if the file says.
    pub fn duration(&self) -> Option<TapeTime> {
        self.frames.map(|frames| self.time_of(frames))
    }

    fn time_of(&self, frames: u64) -> TapeTime {
        TapeTime::from_secs_f64(frames as f64 / f64::from(self.sample_rate))
    }

    /// The same recording, whose readers tell `hook` how many frames they have read so far.
    #[must_use]
    pub fn with_progress(&self, hook: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(hook)), ..self.clone() }
    }

    /// Starts to read all the channels.
    pub fn reader(&self) -> Result<AudioReader, Error> {
        let blocks = self.blocks().map_err(|cause| self.error(cause))?;
        Ok(AudioReader { audio: self.clone(), blocks, block: Vec::new(), frames: 0 })
    }

    /// Starts to read whichever channel is the strongest.
    pub fn mono_reader(&self) -> Result<MonoReader, Error> {
        self.reader().map(MonoReader::new)
    }

    fn blocks(&self) -> Result<Box<dyn Blocks>, Cause> {
        Ok(match &*self.store {
            Store::Samples(samples) => {
                let (samples, step) = (Arc::clone(samples), BLOCK_FRAMES * self.channels);
                Box::new(MemoryBlocks { samples, step, at: 0 })
            }
            Store::Pcm(source, wav, pcm) => Box::new(PcmBlocks::open(source, wav, *pcm)?),
            Store::Packed(packed) => Box::new(packed.blocks()?),
        })
    }

    pub(crate) fn error(&self, cause: impl Into<Cause>) -> Error {
        Error::new(&self.name, cause)
    }
}

impl fmt::Debug for Audio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Audio({:?}, {} Hz, {} channels)", self.name, self.sample_rate, self.channels)
    }
}

/// One pass through an [`Audio`].
pub struct AudioReader {
    audio: Audio,
    blocks: Box<dyn Blocks>,
    block: Vec<f32>,
    frames: u64,
}

impl AudioReader {
    /// The next few whole frames, or nothing at the end. Every sample is a finite number.
    pub fn next_block(&mut self) -> Result<Option<&[f32]>, Error> {
        let audio = &self.audio;
        self.block.clear();
        self.blocks.fill(&mut self.block).map_err(|cause| audio.error(cause))?;
        self.frames += (self.block.len() / audio.channels) as u64;
        limits::check_duration(audio.time_of(self.frames)).map_err(|cause| audio.error(cause))?;
        if let Some(progress) = &audio.progress {
            progress(self.frames);
        }
        Ok((!self.block.is_empty()).then_some(&self.block))
    }
}

trait Blocks: Send {
    /// Adds the next whole frames to the empty `block`, or none at the end.
    fn fill(&mut self, block: &mut Vec<f32>) -> Result<(), Cause>;
}

struct MemoryBlocks {
    samples: Arc<Vec<f32>>,
    step: usize,
    at: usize,
}

impl Blocks for MemoryBlocks {
    fn fill(&mut self, block: &mut Vec<f32>) -> Result<(), Cause> {
        let end = self.samples.len().min(self.at + self.step);
        block.extend_from_slice(&self.samples[self.at..end]);
        self.at = end;
        Ok(())
    }
}

/// Silences what is no sound at all. Some programs write floats on the scale of 16-bit samples.
fn tame(sample: f32) -> f32 {
    const LOUDEST: f32 = 65536.0;
    if sample.abs() <= LOUDEST { sample } else { 0.0 }
}

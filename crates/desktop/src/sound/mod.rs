//! The sound card.

mod playout;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, Device, Error, ErrorKind, FromSample, SampleFormat, SizedSample};
use cpal::{Stream, StreamConfig};
use oric_machine::{Machine, Speaker};

use playout::{Feed, Playout};

/// The card is asked to take sound in blocks of 8 ms, and holds two of them.
const BLOCKS_PER_SECOND: u32 = 125;

pub(crate) struct Sound {
    _stream: Stream,
    feed: Feed,
    speaker: Speaker,
    is_lost: Arc<AtomicBool>,
}

impl Sound {
    /// Opens the default device.
    pub(crate) fn open() -> Result<Self, Error> {
        // Left alone, ALSA fills the terminal with its own account of a missing card.
        #[cfg(target_os = "linux")]
        let _hushed = alsa::Output::local_error_handler();
        let device = cpal::default_host().default_output_device();
        let device = device.ok_or(ErrorKind::DeviceNotAvailable)?;
        let usual = device.default_output_config()?;
        let buffer_size = BufferSize::Fixed(usual.sample_rate() / BLOCKS_PER_SECOND);
        Self::start(&device, StreamConfig { buffer_size, ..usual.config() }, usual.sample_format())
            .or_else(|_| Self::start(&device, usual.config(), usual.sample_format()))
    }

    fn start(device: &Device, config: StreamConfig, format: SampleFormat) -> Result<Self, Error> {
        let build = match format {
            SampleFormat::I16 => build_stream::<i16>,
            SampleFormat::U16 => build_stream::<u16>,
            SampleFormat::I32 => build_stream::<i32>,
            _ => build_stream::<f32>,
        };
        let (feed, playout) = playout::queue(config.sample_rate);
        let is_lost = Arc::<AtomicBool>::default();
        log::debug!("sound: {config:?}, {format}");
        let stream = build(device, config, playout, is_lost.clone())?;
        stream.play()?;
        Ok(Self { _stream: stream, speaker: Speaker::new(feed.wanted_rate()), feed, is_lost })
    }

    /// Plays what `machine` has sounded since the last call.
    pub(crate) fn play(&mut self, machine: &mut Machine, gain: f32) {
        self.speaker.set_sample_rate(self.feed.wanted_rate());
        let scale = gain / f32::from(i16::MAX);
        self.feed.push(self.speaker.listen(machine).iter().map(|&it| f32::from(it) * scale));
    }

    /// Whether the device has gone, as headphones do.
    pub(crate) fn is_lost(&self) -> bool {
        self.is_lost.load(Relaxed)
    }
}

fn build_stream<T: SizedSample + FromSample<f32>>(
    device: &Device,
    config: StreamConfig,
    mut playout: Playout,
    is_lost: Arc<AtomicBool>,
) -> Result<Stream, Error> {
    let channels = usize::from(config.channels);
    let fill = move |block: &mut [T], _: &cpal::OutputCallbackInfo| {
        let frames = block.chunks_mut(channels);
        for (sample, frame) in playout.block(frames.len()).zip(frames) {
            frame.fill(T::from_sample(sample));
        }
    };
    let note = move |error: Error| {
        log::debug!("sound: {error}");
        if matches!(error.kind(), ErrorKind::DeviceNotAvailable | ErrorKind::StreamInvalidated) {
            is_lost.store(true, Relaxed);
        }
    };
    device.build_output_stream(config, fill, note, None)
}

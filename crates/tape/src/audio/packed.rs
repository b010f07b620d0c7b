//! Compressed and companded sound, which `symphonia` decodes.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Once};

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error as SymphoniaError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::meta::MetadataOptions;

use super::wav::Wav;
use super::{BLOCK_FRAMES, Blocks};
use crate::Cause;
use crate::source::{Source, Stream};

/// No codec that is read has longer packets.
const LONGEST_PACKET: u64 = 1 << 16;

/// A file for `symphonia`.
#[derive(Clone)]
pub(super) struct Packed {
    name: Arc<str>,
    source: Source,
    /// The header to put in place of a WAV's own, which may be damaged.
    wav: Option<Wav>,
    /// Damage shows only in the reading, and is reported once however many passes there are.
    reported: Arc<Once>,
}

impl Packed {
    pub(super) fn new(name: &str, source: Source, wav: Option<Wav>) -> Self {
        Self { name: name.into(), source, wav, reported: Arc::new(Once::new()) }
    }

    pub(super) fn blocks(&self) -> Result<PackedBlocks, Cause> {
        let stream = MediaSourceStream::new(self.media()?, Default::default());
        let (format, metadata) = (FormatOptions::default(), MetadataOptions::default());
        let probe = symphonia::default::get_probe();
        let reader = probe.probe(&Hint::new(), stream, format, metadata).map_err(cause)?;
        let track = Track::first_of(&*reader)?;
        Ok(PackedBlocks { file: self.clone(), reader, track, packet: Vec::new(), read: 0 })
    }

    fn media(&self) -> io::Result<Box<dyn MediaSource>> {
        let mut stream = self.source.open()?;
        let Some(wav) = &self.wav else {
            return Ok(Box::new(Seekable { stream, len: self.source.len()? }));
        };
        stream.seek(SeekFrom::Start(wav.data_start))?;
        let header = io::Cursor::new(wav.plain_header());
        Ok(Box::new(ReadOnlySource::new(header.chain(stream.take(wav.data_len)))))
    }
}

pub(super) struct Track {
    id: u32,
    decoder: Box<dyn AudioDecoder>,
    pub(super) sample_rate: u32,
    pub(super) channels: usize,
    pub(super) frames: Option<u64>,
}

impl Track {
    fn first_of(reader: &dyn FormatReader) -> Result<Self, Cause> {
        let silent = || Cause::damaged("it holds no sound");
        let track = reader.default_track(TrackType::Audio).ok_or_else(silent)?;
        let params = track.codec_params.as_ref().and_then(|all| all.audio()).ok_or_else(silent)?;
        let channels = params.channels.as_ref().map(|channels| channels.count());
        let channels = channels.filter(|&count| count > 0).ok_or_else(silent)?;
        let sample_rate = params.sample_rate.ok_or_else(silent)?;
        let codecs = symphonia::default::get_codecs();
        let decoder =
            codecs.make_audio_decoder(params, &AudioDecoderOptions::default()).map_err(cause)?;
        Ok(Self { id: track.id, decoder, sample_rate, channels, frames: track.num_frames })
    }
}

pub(super) struct PackedBlocks {
    file: Packed,
    reader: Box<dyn FormatReader>,
    pub(super) track: Track,
    packet: Vec<f32>,
    /// The frames so far.
    read: u64,
}

impl PackedBlocks {
    /// Decodes the next packet into `self.packet`, and says whether there may be more.
    fn decode_packet(&mut self) -> Result<bool, Cause> {
        self.packet.clear();
        let packet = match self.reader.next_packet() {
            Ok(Some(packet)) if packet.track_id == self.track.id => packet,
            Ok(Some(_)) => return Ok(true),
            // An MP3 simply stops. Its stated length may be an estimate, so only a large lack counts.
            Ok(None) if self.track.frames.is_none_or(|due| self.read >= due - due / 10) => {
                return Ok(false);
            }
            Err(SymphoniaError::ResetRequired) => return self.follow_chain().map(|()| true),
            Err(SymphoniaError::IoError(error)) if error.kind() != io::ErrorKind::UnexpectedEof => {
                return Err(error.into());
            }
            Ok(None) | Err(_) => {
                self.report("is cut short or damaged, and is read only as far as");
                return Ok(false);
            }
        };
        let Track { sample_rate, channels, .. } = self.track;
        match self.track.decoder.decode(&packet) {
            Ok(sound) if sound.spec().rate() != sample_rate => return Err(changes_format()),
            Ok(sound) if sound.spec().channels().count() != channels => {
                return Err(changes_format());
            }
            Ok(sound) => sound.copy_to_vec_interleaved(&mut self.packet),
            Err(_) => {
                self.report("has damage, which is read as silence, first at");
                let frames = packet.dur.get().min(LONGEST_PACKET) as usize;
                self.packet.resize(frames * channels, 0.0);
            }
        }
        self.read += (self.packet.len() / channels) as u64;
        Ok(true)
    }

    /// Ogg files can be joined end to end.
    fn follow_chain(&mut self) -> Result<(), Cause> {
        let next = Track::first_of(&*self.reader)?;
        if (next.sample_rate, next.channels) != (self.track.sample_rate, self.track.channels) {
            return Err(changes_format());
        }
        self.track = next;
        Ok(())
    }

    fn report(&self, what: &str) {
        let (name, seconds) = (&self.file.name, self.read as f64 / self.track.sample_rate as f64);
        self.file.reported.call_once(|| log::warn!("{name}: the sound {what} {seconds:.1} s"));
    }
}

impl Blocks for PackedBlocks {
    fn fill(&mut self, block: &mut Vec<f32>) -> Result<(), Cause> {
        while block.len() < BLOCK_FRAMES * self.track.channels && self.decode_packet()? {
            block.extend(self.packet.iter().map(|&sample| super::tame(sample)));
        }
        Ok(())
    }
}

fn changes_format() -> Cause {
    Cause::Unsupported("the sample rate or the channels change part of the way through".into())
}

fn cause(error: SymphoniaError) -> Cause {
    match error {
        SymphoniaError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Cause::damaged("it ends before its sound starts")
        }
        SymphoniaError::IoError(error) => error.into(),
        SymphoniaError::Unsupported(what) => {
            Cause::Unsupported(format!("its sound cannot be read ({what}); convert it to WAV"))
        }
        other => Cause::damaged(other),
    }
}

struct Seekable {
    stream: Box<dyn Stream>,
    len: u64,
}

impl Read for Seekable {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.stream.read(bytes)
    }
}

impl Seek for Seekable {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.stream.seek(to)
    }
}

impl MediaSource for Seekable {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.len)
    }
}

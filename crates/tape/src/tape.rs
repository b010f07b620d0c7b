//! A tape of any format, ready to play.

use std::path::Path;
use std::sync::Arc;

use crate::encode::{LEADER_BYTES, Waveform};
use crate::source::Source;
use crate::{
    Audio, Cause, Circuit, Computer, Encoding, Error, Signal, Speed, Tap, TapeTime, foreign,
    limits, open,
};

/// How a recording's sound becomes edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A plain comparator: the recording as it is, faults and all.
    #[default]
    Comparator,
    /// The files that [`Tape::rescue`] finds, encoded afresh. Whatever else is on the tape, such as
    /// a custom loader's signal, passes as the comparator gives it.
    Restored,
    /// A sound card and the Oric's own input stage, set by [`Playback::circuit`]. A tape that is
    /// not a recording passes through as the WAV that it would be saved as.
    Circuit,
}

/// How a [`Tape`] is played.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Playback {
    /// The format that a TAP is played in. Other tapes have their own.
    pub speed: Speed,
    /// How a recording is read.
    pub input: Input,
    /// The settings of [`Input::Circuit`].
    pub circuit: Circuit,
    /// How much too fast the tape runs: 0.03 is 3%. It is held between -0.75 and 3.
    pub speed_error: f64,
    /// Whether the signal arrives upside down.
    pub inverted: bool,
}

impl Playback {
    /// The same, with a TAP played at `speed`.
    #[must_use]
    pub fn with_speed(self, speed: Speed) -> Self {
        Self { speed, ..self }
    }

    /// The same, with a recording read through `input`.
    #[must_use]
    pub fn with_input(self, input: Input) -> Self {
        Self { input, ..self }
    }
}

#[derive(Debug)]
pub(crate) enum Content {
    Tap(Tap),
    /// A signal, and the other machine that its format belongs to.
    Signal(Signal, Option<Computer>),
    Audio(Audio),
}

/// A TAP, a signal or a recording. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Tape {
    name: Arc<str>,
    content: Arc<Content>,
    warnings: Arc<[String]>,
}

impl Tape {
    /// Opens a file, whose contents and not whose name say what it is. A recording stays on disk,
    /// and is read when it is played.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let source = Source::of_path(path).map_err(|cause| Error::new(path.display(), cause))?;
        Self::read(&path.display().to_string(), source)
    }

    /// As [`Tape::open`], for a file that is in memory. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read(name, Source::Memory(bytes.as_ref().into()))
    }

    fn read(name: &str, source: Source) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let content = open::read(name, source, &mut warnings);
        Ok(Self::new(name, content.map_err(|cause| Error::new(name, cause))?, warnings))
    }

    fn new(name: &str, content: Content, mut warnings: Vec<String>) -> Self {
        if let Content::Tap(tap) = &content {
            warnings.extend(tap.warnings());
        }
        Self { name: name.into(), content: Arc::new(content), warnings: warnings.into() }
    }

    /// The path that it was opened by, or the name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is wrong with the file, though it can be played.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The files, if this is a TAP.
    pub fn tap(&self) -> Option<&Tap> {
        match &*self.content {
            Content::Tap(tap) => Some(tap),
            _ => None,
        }
    }

    /// The sound, if this is a recording.
    pub fn audio(&self) -> Option<&Audio> {
        match &*self.content {
            Content::Audio(audio) => Some(audio),
            _ => None,
        }
    }

    /// The same tape, which tells `hook` how many [frames](Audio::frames) have been read whenever
    /// it is played. Only a recording has any to read.
    #[must_use]
    pub fn with_progress(&self, hook: impl Fn(u64) + Send + Sync + 'static) -> Self {
        let Some(audio) = self.audio() else { return self.clone() };
        Self { content: Arc::new(Content::Audio(audio.with_progress(hook))), ..self.clone() }
    }

    /// What the tape puts on the Oric's input pin.
    ///
    /// A tape that holds another machine's files and none of the Oric's is refused, with
    /// [`Cause::OtherComputer`].
    pub fn signal(&self, playback: &Playback) -> Result<Signal, Error> {
        let signal = self.any_signal(playback)?;
        let other_machine = match &*self.content {
            Content::Tap(_) => None,
            Content::Signal(_, Some(machine)) => Some(*machine),
            // An Oric's tape shows a leader within moments, and is looked at no further.
            _ if crate::first_speed(&signal).is_some() => None,
            _ => foreign::files(&signal).first().map(|file| file.computer),
        };
        other_machine.map_or(Ok(signal), |machine| Err(self.error(Cause::OtherComputer(machine))))
    }

    /// As [`Tape::signal`], whichever machine the tape is for.
    pub fn any_signal(&self, playback: &Playback) -> Result<Signal, Error> {
        let Playback { input, circuit, inverted, .. } = *playback;
        let pace = 1.0 + playback.speed_error.clamp(-0.75, 3.0);
        let signal = match (&*self.content, input) {
            (Content::Tap(tap), _) => encode_within_limits(tap, playback.speed.into())
                .map_err(|cause| self.error(cause))?,
            (_, Input::Restored) => self.restored()?,
            (Content::Signal(signal, _), _) => signal.clone(),
            (Content::Audio(audio), Input::Comparator) => audio.compare()?,
            (Content::Audio(audio), Input::Circuit) => {
                return circuit.hear_audio(audio, pace, inverted);
            }
        };
        if input == Input::Circuit {
            return Ok(circuit.hear_signal(&signal, pace, inverted));
        }
        let signal = if pace == 1.0 { signal } else { signal.at_speed(pace) };
        Ok(if inverted { signal.inverted() } else { signal })
    }

    /// A TAP as a signal in `encoding`, under the same name. Any other tape has an encoding
    /// already, and stays as it is.
    pub fn encoded(&self, encoding: Encoding) -> Result<Self, Error> {
        let Some(tap) = self.tap() else { return Ok(self.clone()) };
        let signal = encode_within_limits(tap, encoding).map_err(|cause| self.error(cause))?;
        Ok(Self { content: Arc::new(Content::Signal(signal, None)), ..self.clone() })
    }

    /// The other machine that the file's very format belongs to.
    pub(crate) fn format_computer(&self) -> Option<Computer> {
        if let Content::Signal(_, machine) = &*self.content { *machine } else { None }
    }

    pub(crate) fn error(&self, cause: Cause) -> Error {
        Error::new(&self.name, cause)
    }
}

pub(crate) fn encode_within_limits(tap: &Tap, encoding: Encoding) -> Result<Signal, Cause> {
    check_length(tap, if encoding == Encoding::Slow { Speed::Slow } else { Speed::Fast })?;
    let signal = tap.encode(encoding);
    limits::check_duration(signal.duration()).map(|()| signal)
}

/// A small TAP can be a very long tape, since each of its files gets a full leader.
pub(crate) fn check_length(tap: &Tap, speed: Speed) -> Result<(), Cause> {
    let waveform = if speed == Speed::Slow { Waveform::SLOW } else { Waveform::FAST };
    let bytes = tap.to_bytes().len() + tap.files().len() * LEADER_BYTES;
    limits::check_duration(TapeTime::from_ticks(waveform.shortest_byte().ticks() * bytes as u64))
}

impl From<Tap> for Tape {
    fn from(tap: Tap) -> Self {
        Self::new("tape", Content::Tap(tap), Vec::new())
    }
}

impl From<Signal> for Tape {
    fn from(signal: Signal) -> Self {
        Self::new("tape", Content::Signal(signal, None), Vec::new())
    }
}

impl From<Audio> for Tape {
    fn from(audio: Audio) -> Self {
        Self::new("tape", Content::Audio(audio), Vec::new())
    }
}

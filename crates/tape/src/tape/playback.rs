//! A tape of any format, ready to play.

use std::sync::Arc;

use oric_signal::encode::Waveform;
use oric_signal::format::LEADER_BYTES;
use oric_signal::{Circuit, Encoding, Signal, SignalBuilder, Speed, Tap, TapeTime, first_speed};

use super::Doubts;
use crate::container::{Audio, Cause, Channel, Clip, Computer, Error, Gap, Warnings, limits};
use crate::foreign;

/// How a recording's sound becomes edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A plain comparator: the recording as it is, faults and all. A file that the ROM would misread
    /// through it, and not through [the circuit](Self::Circuit), is played through that instead.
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

/// The form that a tape is held in.
#[derive(Debug)]
pub(super) enum Medium {
    Tap(Tap),
    /// A signal, and the other machine that its format belongs to.
    Signal(Signal, Option<Computer>),
    Audio(Audio),
}

/// A TAP, a signal or a recording. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Tape {
    name: Arc<str>,
    medium: Arc<Medium>,
    warnings: Arc<Warnings>,
    pub(super) doubts: Option<Arc<Doubts>>,
}

impl Tape {
    pub(super) fn new(name: &str, medium: Medium, mut warnings: Warnings) -> Self {
        if let Medium::Tap(tap) = &medium {
            warnings.texts.extend(tap.warnings());
        }
        Self {
            name: name.into(),
            medium: Arc::new(medium),
            warnings: warnings.into(),
            doubts: None,
        }
    }

    /// The path that it was opened by, or the name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is wrong with the file, though it can be played: what opening it showed, and then what
    /// reading a recording has shown so far, through this tape or any clone of it. Each of the
    /// latter also goes to the log, once.
    pub fn all_warnings(&self) -> Vec<String> {
        let later = self.audio().map(Audio::warnings).unwrap_or_default();
        self.warnings.texts.iter().cloned().chain(later).collect()
    }

    /// What a recording's file has lost, as far as the tape has been read.
    pub fn gaps(&self) -> Vec<Gap> {
        self.audio().map(Audio::gaps).unwrap_or_default()
    }

    /// Whether its file has been found to lack part of the tape, or to hold a part that is not read.
    pub(super) fn is_incomplete(&self) -> bool {
        self.warnings.has_loss || self.audio().is_some_and(Audio::is_incomplete)
    }

    /// The files, if this is a TAP.
    pub fn tap(&self) -> Option<&Tap> {
        if let Medium::Tap(tap) = &*self.medium { Some(tap) } else { None }
    }

    /// The sound, if this is a recording.
    pub fn audio(&self) -> Option<&Audio> {
        if let Medium::Audio(audio) = &*self.medium { Some(audio) } else { None }
    }

    /// The same tape, which tells `hook` what share of it has been read whenever it is played, from
    /// 0 to 1. Only a recording is read so, and its share stays 0 if its length is not known.
    #[must_use]
    pub fn with_share_read(&self, hook: impl Fn(f32) + Send + Sync + 'static) -> Self {
        let Some(audio) = self.audio() else { return self.clone() };
        self.with_medium(Medium::Audio(audio.with_share_read(hook)))
    }

    /// The same tape, of which only `channel` is ever read. Only a recording has channels.
    #[must_use]
    pub fn with_channel(&self, channel: Channel) -> Self {
        let Some(audio) = self.audio() else { return self.clone() };
        self.with_medium(Medium::Audio(audio.with_channel(channel)))
    }

    /// The same tape upside down, however it is read. A TAP has no polarity, and stays as it is.
    #[must_use]
    pub fn inverted(&self) -> Self {
        self.with_medium(match &*self.medium {
            Medium::Tap(_) => return self.clone(),
            Medium::Signal(signal, machine) => Medium::Signal(signal.inverted(), *machine),
            Medium::Audio(audio) => Medium::Audio(audio.inverted()),
        })
    }

    /// The clips as one tape, under the first one's name, if they are all recordings of one
    /// format or all signals.
    pub(super) fn spliced(clips: &[Clip<&Self>]) -> Option<Self> {
        let (mut recordings, mut signals) = (Vec::new(), SignalBuilder::new(false));
        for &Clip { source, ref time, is_backwards } in clips {
            match &*source.medium {
                Medium::Audio(audio) => {
                    recordings.push(Clip {
                        source: audio.clone(),
                        time: time.clone(),
                        is_backwards,
                    });
                }
                Medium::Signal(signal, None) => {
                    let part = signal.part(time.clone());
                    signals.append(&if is_backwards { part.reversed() } else { part });
                }
                _ => return None,
            }
        }
        let medium = match recordings.len() {
            0 => Medium::Signal(signals.finish(), None),
            all if all == clips.len() => Medium::Audio(Audio::spliced(recordings)?),
            _ => return None,
        };
        let has_loss = clips.iter().any(|clip| clip.source.is_incomplete());
        let first = clips.first()?.source;
        Some(Self::new(&first.name, medium, Warnings { texts: first.all_warnings(), has_loss }))
    }

    pub(super) fn with_warnings(mut self, texts: Vec<String>) -> Self {
        Arc::make_mut(&mut self.warnings).texts.extend(texts);
        self
    }

    fn with_medium(&self, medium: Medium) -> Self {
        Self { medium: Arc::new(medium), ..self.clone() }
    }

    /// What the tape puts on the Oric's input pin.
    ///
    /// A tape that holds another machine's files and none of the Oric's is refused, with
    /// [`Cause::OtherComputer`].
    pub fn signal(&self, playback: &Playback) -> Result<Signal, Error> {
        let signal = self.any_signal(playback)?;
        let other_machine = match &*self.medium {
            Medium::Tap(_) => None,
            Medium::Signal(_, Some(machine)) => Some(*machine),
            // An Oric's tape shows a leader within moments, and is looked at no further.
            _ if first_speed(&signal).is_some() => None,
            _ => foreign::files(&signal).first().map(|file| file.computer),
        };
        other_machine.map_or(Ok(signal), |machine| Err(self.error(Cause::OtherComputer(machine))))
    }

    /// As [`Tape::signal`], whichever machine the tape is for.
    pub fn any_signal(&self, playback: &Playback) -> Result<Signal, Error> {
        let Playback { input, circuit, inverted, .. } = *playback;
        let pace = 1.0 + playback.speed_error.clamp(-0.75, 3.0);
        let signal = match (&*self.medium, input) {
            (Medium::Tap(tap), _) => {
                // Every file starts at this speed. The deck changes it if the ROM listens for the other.
                check_length(tap, playback.speed).map_err(|cause| self.error(cause))?;
                let signal = tap.to_signal(playback.speed);
                limits::check_duration(signal.duration()).map_err(|cause| self.error(cause))?;
                signal
            }
            (_, Input::Restored) => self.transcribe(playback.speed, |_| {})?.restore().signal,
            (Medium::Signal(signal, _), _) => signal.clone(),
            (Medium::Audio(audio), Input::Comparator) => audio.compare()?,
            (Medium::Audio(audio), Input::Circuit) => {
                let whole = TapeTime::ZERO..TapeTime::from_micros(u64::MAX);
                return audio.through_circuit(&circuit, pace, inverted, &[whole]);
            }
        };
        if input == Input::Circuit {
            return Ok(circuit.pass_signal(&signal, pace, inverted));
        }
        let signal = if pace == 1.0 { signal } else { signal.at_speed(pace) };
        let signal = if inverted { signal.inverted() } else { signal };
        match self.audio().filter(|_| input == Input::Comparator) {
            Some(audio) => audio.mend_through_circuit(signal, pace, inverted),
            None => Ok(signal),
        }
    }

    /// A TAP as a signal in `encoding`, under the same name. Any other tape has an encoding
    /// already, and stays as it is.
    pub fn encoded(&self, encoding: Encoding) -> Result<Self, Error> {
        let Some(tap) = self.tap() else { return Ok(self.clone()) };
        let (signal, _) = encode_within_limits(tap, encoding).map_err(|cause| self.error(cause))?;
        Ok(self.with_medium(Medium::Signal(signal, None)))
    }

    /// The other machine, if the file is in a format that only its tapes have.
    pub(super) fn format_computer(&self) -> Option<Computer> {
        if let Medium::Signal(_, machine) = &*self.medium { *machine } else { None }
    }

    pub(crate) fn error(&self, cause: Cause) -> Error {
        Error::new(&self.name, cause)
    }
}

/// As [`Tap::encode`], with its notes.
pub(super) fn encode_within_limits(
    tap: &Tap,
    encoding: Encoding,
) -> Result<(Signal, Vec<String>), Cause> {
    check_length(tap, Speed::Fast)?;
    let readers = tap.readers(encoding.speed());
    check_length_at(tap, std::iter::once(encoding.speed()).chain(readers.iter().map(|it| it.1)))?;
    let (signal, notes) = tap.encode_for(&readers, encoding);
    limits::check_duration(signal.duration()).map(|()| (signal, notes))
}

/// A small TAP can be a very long tape, since each of its files gets a full leader.
pub(super) fn check_length(tap: &Tap, speed: Speed) -> Result<(), Cause> {
    check_length_at(tap, std::iter::repeat(speed))
}

/// `speeds` are those of the bytes before the first file, and then of each file.
fn check_length_at(tap: &Tap, speeds: impl Iterator<Item = Speed>) -> Result<(), Cause> {
    let files = tap.files().iter().map(|file| file.to_bytes().len() + LEADER_BYTES);
    let parts = std::iter::once(tap.leading().len()).chain(files).zip(speeds);
    let ticks = parts.map(|(bytes, at)| Waveform::of(at).shortest_byte().ticks() * bytes as u64);
    limits::check_duration(TapeTime::from_ticks(ticks.sum()))
}

impl From<Tap> for Tape {
    fn from(tap: Tap) -> Self {
        Self::new("tape", Medium::Tap(tap), Warnings::default())
    }
}

impl From<Signal> for Tape {
    fn from(signal: Signal) -> Self {
        Self::new("tape", Medium::Signal(signal, None), Warnings::default())
    }
}

impl From<Audio> for Tape {
    fn from(audio: Audio) -> Self {
        Self::new("tape", Medium::Audio(audio), Warnings::default())
    }
}

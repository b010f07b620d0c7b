//! From tapes of any format to one of another.

use std::path::Path;
use std::sync::Arc;

use oric_rescue::Progress;
use oric_signal::{
    DEFAULT_SAMPLE_RATE, Encoding, Signal, SignalBuilder, Speed, Tap, TapeTime, TurboFile, scan,
};

use super::gaps::with_gaps;
use super::inputs::{Inputs, has_other_signal};
use super::playback::{check_length, encode_within_limits};
use super::{Contents, OtherSignal, Playback, Tape};
use crate::container::{Cause, Error, Format, Sink, limits};

/// A phone that plays a WAV does not stop with the Oric's motor relay, so a program has only this
/// and the next leader in which to get to its `CLOAD`.
const GAP_IN_A_WAV: TapeTime = TapeTime::from_micros(3_000_000);

/// How tapes are converted.
///
/// | From | To TAP | To WAV, ORT or CSW |
/// |---|---|---|
/// | TAPs | Joined, byte for byte | Joined and encoded |
/// | A recording | Rescued | Rescued and written afresh; other signal is copied |
/// | ORT, CSW or TZX | Rescued | Every edge is copied |
/// | Several | Rescued; tracks are joined, and [takes](Self::merging_takes) merged | The same, and encoded; or as a recording, if there is other signal |
///
/// ```
/// use oric_tape::{Conversion, Encoding, Tap, TapFile, Tape};
///
/// let tap = Tap::from(TapFile::code("DOTS", 0xA000, [0x55; 40]));
/// let conversion = Conversion::default().with_encoding(Encoding::F16);
/// let mut wav = std::io::Cursor::new(Vec::new());
/// conversion.run(&[tap.clone().into()], "dots.wav".as_ref(), &mut wav, |_| {})?;
/// assert_eq!(Tape::from_bytes("dots.wav", wav.get_ref())?.contents()?.tap, tap);
/// # Ok::<(), oric_tape::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Conversion {
    plan: Plan,
    sample_rate: u32,
    gap: Option<TapeTime>,
    merges_takes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Plan {
    Automatic,
    Encode(Encoding),
    AsIs,
}

/// What came of a [`Conversion`].
#[derive(Clone, Debug)]
pub struct Converted {
    /// What the inputs held, unless their edges were copied without being decoded.
    pub contents: Option<Contents>,
    /// For each file that is not written in the encoding that was asked for, why. These also go to
    /// the log.
    pub notes: Vec<String>,
    /// What is in doubt or left out. Each starts with the name of the input or the output.
    pub warnings: Vec<String>,
    /// Whether all that was decoded is trusted, and every input is in the output whole.
    pub is_clean: bool,
}

impl Converted {
    fn new(name: &str, contents: Contents, inputs: Option<&Inputs>, other: OtherSignal) -> Self {
        let mut warnings = inputs.map(|inputs| inputs.joins.clone()).unwrap_or_default();
        let mut warn = |name: &str, texts: Vec<String>| {
            warnings.extend(texts.iter().map(|text| format!("{name}: {text}")));
        };
        let mut is_clean =
            contents.is_clean() && (other == OtherSignal::Copied || contents.foreign.is_empty());
        warn(name, contents.file_warnings());
        let takes = inputs.iter().flat_map(|inputs| &inputs.takes);
        for take in takes.filter(|take| !take.rescue.is_in_other_takes) {
            let own = take.contents();
            warn(take.tape.name(), own.tape_warnings(other));
            is_clean &= !own.is_empty();
        }
        if inputs.is_none() {
            warn(name, contents.tape_warnings(other));
        }
        Self { contents: Some(contents), notes: Vec::new(), warnings, is_clean }
    }
}

impl Default for Conversion {
    fn default() -> Self {
        let sample_rate = DEFAULT_SAMPLE_RATE;
        Self { plan: Plan::Automatic, sample_rate, gap: None, merges_takes: false }
    }
}

impl Conversion {
    /// The same, writing the Oric's files in `encoding`, and nothing else.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { plan: Plan::Encode(encoding), ..self }
    }

    /// The same, copying the edges of one tape without decoding them, even if it is a recording.
    pub fn as_is(self) -> Self {
        Self { plan: Plan::AsIs, ..self }
    }

    /// The same, for tapes that the user has named as takes of one, whose files are to be merged.
    /// Otherwise every file is kept, since two that look alike may be versions.
    pub fn merging_takes(self) -> Self {
        Self { merges_takes: true, ..self }
    }

    /// The same, writing a WAV or a CSW at `sample_rate`.
    pub fn with_sample_rate(self, sample_rate: u32) -> Self {
        Self { sample_rate, ..self }
    }

    /// The same, with a pause of `gap` between files. Otherwise a WAV that is encoded has three
    /// seconds there, and what is copied or remastered keeps its own pauses.
    pub fn with_gap(self, gap: TapeTime) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// The signal that a WAV of `tapes` would hold.
    ///
    /// # Errors
    /// If a tape cannot be read, or the sample rate is too low for it.
    pub fn render(
        &self,
        tapes: &[Tape],
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<(Signal, Converted), Error> {
        let name = tapes.first().map_or("", Tape::name);
        self.convert(tapes, Format::Wav, name, Arc::new(progress))
    }

    /// For a TAP the signal is empty, and the contents are the result.
    fn convert(
        &self,
        tapes: &[Tape],
        format: Format,
        name: &str,
        progress: Progress,
    ) -> Result<(Signal, Converted), Error> {
        let failure = |cause| Error::new(name, cause);
        let spaced = |signal: Signal, gap: Option<TapeTime>| match gap {
            Some(gap) => with_gaps(&signal, gap).map_err(failure),
            None => Ok(signal),
        };
        let copied = self.copied(tapes, format);
        self.check(format, tapes.len(), copied.is_some()).map_err(failure)?;
        if let Some(tape) = copied {
            let signal = tape.any_signal(&Playback::default())?;
            if !self.check_copy(&signal, format).map_err(failure)? {
                log::warn!("{name}: some waves are too short for {} Hz", self.sample_rate);
            }
            let is_clean = !tape.is_incomplete();
            let converted =
                Converted { contents: None, notes: Vec::new(), warnings: Vec::new(), is_clean };
            return Ok((spaced(signal, self.gap)?, converted));
        }

        let (contents, inputs) = read(tapes, self.merges_takes, &progress)?;
        let restorable = inputs.as_ref().filter(|inputs| {
            let has_more_than_files =
                inputs.takes.len() == 1 || inputs.takes.iter().any(has_other_signal);
            has_more_than_files && format != Format::Tap && self.plan == Plan::Automatic
        });
        let mut notes = Vec::new();
        let signal = if format == Format::Tap {
            Signal::default()
        } else if let Some(inputs) = restorable {
            if inputs.takes.iter().flat_map(|take| &take.turbo).any(Option::is_some) {
                self.check_format_carries(Encoding::Turbo, format).map_err(failure)?;
            }
            spaced(inputs.restore(), self.gap)?
        } else {
            let gap = self.gap.or((format == Format::Wav).then_some(GAP_IN_A_WAV));
            let signal;
            (signal, notes) = self.encode(&contents).map_err(failure)?;
            spaced(signal, gap.filter(|_| contents.files.len() > 1))?
        };
        let other = if restorable.is_some() { OtherSignal::Copied } else { OtherSignal::LeftOut };
        Ok((signal, Converted { notes, ..Converted::new(name, contents, inputs.as_ref(), other) }))
    }

    /// Writes `tapes` to a file that is called `name`, in the format that its extension names.
    /// `progress` is told how much has been decoded, from 0 to 1.
    pub fn run(
        &self,
        tapes: &[Tape],
        name: &Path,
        to: &mut dyn Sink,
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<Converted, Error> {
        let (format, name) = (Format::of_path(name)?, name.display().to_string());
        let (signal, converted) = self.convert(tapes, format, &name, Arc::new(progress))?;
        let written = match converted.contents.as_ref().filter(|_| format == Format::Tap) {
            Some(contents) => to.write_all(&contents.tap.to_bytes()),
            None => format.write(&signal, self.sample_rate, to).map(drop),
        };
        written.map(|()| converted).map_err(|error| Error::new(name, error))
    }

    /// The tape whose edges are to be copied, if that is the job.
    fn copied<'a>(&self, tapes: &'a [Tape], format: Format) -> Option<&'a Tape> {
        let [tape] = tapes else { return None };
        let is_edges = tape.tap().is_none() && tape.audio().is_none();
        let wanted = self.plan == Plan::AsIs || self.plan == Plan::Automatic && is_edges;
        (wanted && format != Format::Tap).then_some(tape)
    }

    /// Refuses what cannot be done, before any long work.
    fn check(&self, format: Format, tapes: usize, copies: bool) -> Result<(), Cause> {
        limits::check_sample_rate(self.sample_rate)?;
        Err(Cause::Unsupported(match (self.plan, format) {
            _ if tapes == 0 => "there is no tape to convert".into(),
            (Plan::AsIs, _) if tapes > 1 => "only one tape can be copied as it is".into(),
            (Plan::AsIs | Plan::Encode(_), Format::Tap) => {
                "a TAP holds bytes, and no encoding or signal; write .wav, .ort or .csw".into()
            }
            (_, Format::Tap) if self.gap.is_some() => {
                "a TAP holds bytes, and no gaps; write .wav, .ort or .csw".into()
            }
            _ if copies => return Ok(()),
            _ => return self.check_format_carries(self.encoding(), format),
        }))
    }

    fn check_format_carries(&self, encoding: Encoding, format: Format) -> Result<(), Cause> {
        let least = encoding.least_sample_rate();
        Err(Cause::Unsupported(match (encoding, format) {
            (Encoding::Turbo, Format::Csw) => {
                "a CSW rounds each edge to a whole sample, which spoils a turbo tape; write .wav or .ort".into()
            }
            (_, Format::Wav | Format::Csw) if self.sample_rate < least => {
                format!("this encoding needs a sample rate of {least} Hz or more")
            }
            _ => return Ok(()),
        }))
    }

    /// Fails if a copy in `format` would surely be spoilt. Otherwise says whether the sample rate
    /// carries its shortest waves.
    fn check_copy(&self, signal: &Signal, format: Format) -> Result<bool, Cause> {
        if format == Format::Ort {
            Ok(true)
        } else if scan(signal).iter().any(|found| TurboFile::is_loader(&found.file)) {
            self.check_format_carries(Encoding::Turbo, format).map(|()| true)
        } else {
            Ok(signal.fits(self.sample_rate))
        }
    }

    fn encoding(&self) -> Encoding {
        if let Plan::Encode(encoding) = self.plan { encoding } else { Encoding::default() }
    }

    /// Unless an encoding is asked for, a file keeps the speed that it was found at.
    fn encode(&self, contents: &Contents) -> Result<(Signal, Vec<String>), Cause> {
        let has_slow = contents.files.iter().any(|listed| listed.speed == Some(Speed::Slow));
        if self.plan != Plan::Automatic || !has_slow {
            return encode_within_limits(&contents.tap, self.encoding());
        }
        let mut builder = SignalBuilder::new(false);
        for listed in &contents.files {
            let speed = listed.speed.unwrap_or_default();
            builder.append(&Tap::from(listed.file.clone()).encode(speed));
            limits::check_duration(builder.now())?;
        }
        Ok((builder.finish(), Vec::new()))
    }
}

/// The files of all the tapes together and, unless all are TAPs, their transcripts.
fn read(
    tapes: &[Tape],
    are_takes: bool,
    progress: &Progress,
) -> Result<(Contents, Option<Inputs>), Error> {
    if tapes.iter().all(|tape| tape.tap().is_some()) {
        let mut joined = Tap::default();
        for tape in tapes {
            joined.append(tape.tap().cloned().unwrap_or_default());
            check_length(&joined, Speed::Fast).map_err(|cause| tape.error(cause))?;
        }
        return Ok((Contents::of_tap(joined).with_doubts_of(tapes), None));
    }
    let inputs = Inputs::read(tapes, are_takes, progress)?;
    Ok((Contents::of_takes(&inputs.takes, &inputs.files), Some(inputs)))
}

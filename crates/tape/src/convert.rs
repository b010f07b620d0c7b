//! From tapes of any format to one of another.

use std::io::Write;
use std::sync::Arc;

use crate::contents::Reading;
use crate::output::Output;
use crate::rescue::{self, Progress, Rescue};
use crate::{
    Cause, Contents, DEFAULT_SAMPLE_RATE, Encoding, Error, Format, Playback, Signal, SignalBuilder,
    Speed, Tap, Tape, limits, tape,
};

/// How tapes are converted.
///
/// | From | To TAP | To WAV, ORT or CSW |
/// |---|---|---|
/// | TAPs | Joined, byte for byte | Joined and encoded |
/// | A recording | Rescued | Rescued and written afresh; other signal is copied |
/// | ORT, CSW or TZX | Rescued | Every edge is copied |
/// | Several takes | Rescued and merged | Rescued, merged and encoded |
///
/// ```
/// use oric_tape::output::{Existing, Output};
/// use oric_tape::{Conversion, Encoding, Tap, TapFile, Tape};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("dots.wav");
/// let tap = Tap::from(TapFile::code("DOTS", 0xA000, [0x55; 40]));
/// let conversion = Conversion::default().with_encoding(Encoding::F16);
/// conversion.run(&[tap.clone().into()], Output::create(&path, Existing::Refuse)?, |_| {})?;
/// assert_eq!(Tape::open(&path)?.contents()?.tap, tap);
/// # Ok::<(), oric_tape::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conversion {
    plan: Plan,
    sample_rate: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Plan {
    Usual,
    Encode(Encoding),
    AsIs,
}

/// What came of a [`Conversion`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// What the inputs held, unless their edges were copied without being decoded.
    pub contents: Option<Contents>,
    /// Whether the output has the signal that is in none of the Oric's files. If not, the
    /// contents' undecoded stretches and other machines' files are left out.
    pub keeps_other_signal: bool,
}

impl Converted {
    /// Whether all that was decoded is trusted, and nothing is left out.
    pub fn is_clean(&self) -> bool {
        self.contents.as_ref().is_none_or(|contents| {
            contents.is_clean() && (self.keeps_other_signal || contents.foreign.is_empty())
        })
    }
}

impl Default for Conversion {
    fn default() -> Self {
        Self { plan: Plan::Usual, sample_rate: DEFAULT_SAMPLE_RATE }
    }
}

impl Conversion {
    /// The same, writing the Oric's files in `encoding`, and nothing else.
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { plan: Plan::Encode(encoding), ..self }
    }

    /// The same, copying the edges of one tape without decoding them, even if it is a recording.
    #[must_use]
    pub fn as_is(self) -> Self {
        Self { plan: Plan::AsIs, ..self }
    }

    /// The same, writing a WAV or a CSW at `sample_rate`.
    #[must_use]
    pub fn with_sample_rate(self, sample_rate: u32) -> Self {
        Self { sample_rate, ..self }
    }

    /// Writes `tapes` in the format that the extension of `output` names. `progress` is told how
    /// much has been decoded, from 0 to 1.
    pub fn run(
        &self,
        tapes: &[Tape],
        output: Output,
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<Converted, Error> {
        let format = Format::of_path(output.path())?;
        let name = output.path().display().to_string();
        let failure = |cause| Error::new(&name, cause);
        let copied = self.copied(tapes, format);
        self.check(format, tapes.len(), copied.is_some()).map_err(failure)?;
        if let Some(tape) = copied {
            let signal = tape.any_signal(&Playback::default())?;
            if format != Format::Ort && !signal.fits(self.sample_rate) {
                log::warn!("{name}: some waves are too short for {} Hz", self.sample_rate);
            }
            signal.save_to(output, self.sample_rate)?;
            return Ok(Converted { contents: None, keeps_other_signal: true });
        }

        let (contents, sole_take) = read(tapes, Arc::new(progress))?;
        let restorable = sole_take.filter(|_| format != Format::Tap && self.plan == Plan::Usual);
        let keeps_other_signal = restorable.is_some();
        if format == Format::Tap {
            output.fill(|file| file.write_all(&contents.tap.to_bytes()))?;
        } else {
            let signal = match restorable {
                Some((edges, rescue)) => rescue::restore(&edges, &rescue.files),
                None => self.encode(&contents).map_err(failure)?,
            };
            signal.save_to(output, self.sample_rate)?;
        }
        Ok(Converted { contents: Some(contents), keeps_other_signal })
    }

    /// The tape whose edges are to be copied, if that is the job.
    fn copied<'a>(&self, tapes: &'a [Tape], format: Format) -> Option<&'a Tape> {
        let [tape] = tapes else { return None };
        let is_edges = tape.tap().is_none() && tape.audio().is_none();
        let wanted = self.plan == Plan::AsIs || self.plan == Plan::Usual && is_edges;
        (wanted && format != Format::Tap).then_some(tape)
    }

    /// Refuses what cannot be done, before any long work.
    fn check(&self, format: Format, tapes: usize, copies: bool) -> Result<(), Cause> {
        limits::check_sample_rate(self.sample_rate)?;
        let least = self.encoding().least_sample_rate();
        Err(Cause::Unsupported(match (self.plan, format) {
            _ if tapes == 0 => "there is no tape to convert".into(),
            (Plan::AsIs, _) if tapes > 1 => "only one tape can be copied as it is".into(),
            (Plan::AsIs | Plan::Encode(_), Format::Tap) => {
                "a TAP holds bytes, and no encoding or signal; write .wav, .ort or .csw".into()
            }
            (Plan::Encode(Encoding::Turbo), Format::Csw) => {
                "a CSW rounds each edge to a whole sample, which spoils a turbo tape; write .wav or .ort".into()
            }
            (_, Format::Wav | Format::Csw) if !copies && self.sample_rate < least => {
                format!("this encoding needs a sample rate of {least} Hz or more")
            }
            _ => return Ok(()),
        }))
    }

    fn encoding(&self) -> Encoding {
        if let Plan::Encode(encoding) = self.plan { encoding } else { Encoding::default() }
    }

    /// Unless an encoding is asked for, a file keeps the speed that it was found at.
    fn encode(&self, contents: &Contents) -> Result<Signal, Cause> {
        let has_slow = contents.files.iter().any(|listed| listed.speed == Some(Speed::Slow));
        if self.plan != Plan::Usual || !has_slow {
            return tape::encode_within_limits(&contents.tap, self.encoding());
        }
        let mut builder = SignalBuilder::new(false);
        for listed in &contents.files {
            let speed = listed.speed.unwrap_or_default();
            builder.append(&Tap::from(listed.file.clone()).encode(speed));
            limits::check_duration(builder.now())?;
        }
        Ok(builder.finish())
    }
}

/// What the tapes hold between them; and, of a single take, what it takes to restore it.
fn read(tapes: &[Tape], progress: Progress) -> Result<(Contents, Option<(Signal, Rescue)>), Error> {
    if tapes.iter().all(|tape| tape.tap().is_some()) {
        let mut joined = Tap::default();
        for tape in tapes {
            joined.append(tape.tap().cloned().unwrap_or_default());
            tape::check_length(&joined, Speed::Fast).map_err(|cause| tape.error(cause))?;
        }
        return Ok((Contents::of_tap(joined), None));
    }
    let (mut takes, mut all_turbo, mut all_foreign) = (Vec::new(), Vec::new(), Vec::new());
    for (index, tape) in tapes.iter().enumerate() {
        let (progress, count) = (Arc::clone(&progress), tapes.len());
        let share: Progress = Arc::new(move |done| progress((index as f32 + done) / count as f32));
        let Reading { edges, rescue, turbo, foreign } = tape.decode(&share)?;
        let owner = tape.format_computer().or(foreign.first().map(|file| file.computer));
        if let Some(machine) = owner.filter(|_| rescue.files.is_empty()) {
            return Err(tape.error(Cause::OtherComputer(machine)));
        } else if count == 1 {
            return Ok((Contents::of_rescue(&rescue, &turbo, foreign), Some((edges, rescue))));
        }
        takes.push(rescue);
        all_turbo.extend(turbo);
        all_foreign.extend(foreign);
    }
    Ok((Contents::of_rescue(&Rescue::merge(takes), &all_turbo, all_foreign), None))
}

//! The catalogue. These types are its JSON, so fields are only ever added. Times are seconds of tape.

use std::io::Write;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use oric_native::output::{Existing, Output};
use oric_tape::text::{count, printable_json};
use oric_tape::{Contents, ForeignFile, ListedFile, TapeTime, content_hash};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::folder::Input;
use crate::found::Found;
use crate::side::{Place, Side, Take};
use crate::trial::{self, Trial};

pub(crate) const FILE: &str = "catalogue.json";
const VERSION: u32 = 1;
const USUAL_ADVICE: &str = "Clean the head, and adjust its azimuth for the brightest sound.";

/// What an archive holds, in figures.
#[derive(Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many programs there are.
    pub programs: usize,
    /// How many tapes they have come from.
    pub recordings: usize,
    /// Each thing that keeps the collection from being clean.
    pub faults: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Catalogue {
    version: u32,
    pub(crate) clean: bool,
    pub(crate) programs: Vec<Program>,
    pub(crate) recordings: Vec<Recording>,
    pub(crate) record_again: Vec<Retake>,
    pub(crate) unusable: Vec<Unusable>,
    pub(crate) passed_over: Vec<String>,
}

#[derive(Default, Serialize)]
pub(crate) struct Program {
    pub(crate) name: String,
    pub(crate) tap: String,
    pub(crate) sha256: String,
    pub(crate) clean: bool,
    pub(crate) edited: bool,
    pub(crate) screenshot: String,
    pub(crate) signals: Vec<String>,
    pub(crate) rom: String,
    pub(crate) starts: bool,
    pub(crate) verdict: String,
    pub(crate) notes: Vec<String>,
    pub(crate) files: Vec<File>,
    pub(crate) sources: Vec<Source>,
    #[serde(skip)]
    pub(crate) wants_more: bool,
}

#[derive(Serialize)]
pub(crate) struct File {
    pub(crate) name: String,
    #[serde(rename = "type")]
    pub(crate) kind: String,
    pub(crate) start: Option<u16>,
    pub(crate) length: usize,
    pub(crate) autorun: bool,
    sha256: String,
    trusted: bool,
    doubtful: Vec<RangeInclusive<u16>>,
    inferred: Vec<RangeInclusive<u16>>,
    edited: Vec<RangeInclusive<u16>>,
    pub(crate) notes: Vec<String>,
}

/// Where a program lies on one recording.
#[derive(Default, Serialize)]
pub(crate) struct Source {
    pub(crate) recording: String,
    pub(crate) side: usize,
    /// Those of its files there.
    pub(crate) names: Vec<String>,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) clean: bool,
    pub(crate) doubtful_bytes: usize,
    pub(crate) inferred_bytes: usize,
    pub(crate) inferred_from: Vec<String>,
    #[serde(skip)]
    pub(crate) is_all_of_it: bool,
    /// What to do about it, if it is not clean and this is its side's first take.
    #[serde(skip)]
    pub(crate) advice: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Recording {
    pub(crate) name: String,
    /// Takes of one side have the same number.
    pub(crate) side: usize,
    pub(crate) seconds: Option<f64>,
    /// Whether it has data, and all of that has been read.
    pub(crate) complete: bool,
    pub(crate) foreign: Vec<Foreign>,
    pub(crate) undecoded: Vec<Range<f64>>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Foreign {
    pub(crate) machine: String,
    pub(crate) name: String,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) intact: bool,
}

#[derive(Serialize)]
pub(crate) struct Retake {
    pub(crate) recording: String,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) why: String,
    pub(crate) how: String,
}

#[derive(Serialize)]
pub(crate) struct Unusable {
    pub(crate) name: String,
    pub(crate) error: String,
}

impl Catalogue {
    pub(crate) fn new(
        programs: Vec<Program>,
        sides: &[Side],
        unusable: Vec<Unusable>,
        passed_over: Vec<String>,
    ) -> Self {
        let takes = sides.iter().flat_map(|side| side.takes.iter().map(move |take| (side, take)));
        let recordings: Vec<_> = takes.map(|(side, take)| Recording::of(side, take)).collect();
        let mut record_again: Vec<_> = programs.iter().flat_map(Program::retakes).collect();
        record_again.extend(recordings.iter().flat_map(|it| it.retakes(&programs)));
        record_again
            .sort_by(|a, b| a.recording.cmp(&b.recording).then(a.start.total_cmp(&b.start)));
        let (version, clean) = (VERSION, false);
        let all =
            Self { version, clean, programs, recordings, record_again, unusable, passed_over };
        Self { clean: all.faults().is_empty(), ..all }
    }

    pub(crate) fn write(&self, out: &Path) -> Result<()> {
        let json = serde_json::to_string_pretty(self).expect("it is only text and numbers");
        let mut lines = json.lines().map(printable_json);
        let output = Output::create(out.join(FILE), Existing::Replace)?;
        Ok(output.fill(|file| lines.try_for_each(|line| writeln!(file, "{line}")))?)
    }

    pub(crate) fn summary(&self) -> Summary {
        let (programs, recordings) = (self.programs.len(), self.recordings.len());
        Summary { programs, recordings, faults: self.faults() }
    }

    pub(crate) fn faults(&self) -> Vec<String> {
        let programs =
            self.programs.iter().filter(|it| !it.clean && it.retakes().is_empty()).map(|program| {
                let notes = program.files.iter().flat_map(|file| &file.notes);
                let note = program.notes.iter().chain(notes).next().map_or("", |note| note);
                // The addresses that follow may be thousands.
                format!("{}: {}", program.tap, note.split(':').next().unwrap_or(note))
            });
        let retakes = self.record_again.iter().map(|it| format!("{}: {}", it.recording, it.why));
        let recordings =
            self.recordings.iter().filter(|it| !it.complete && !it.warnings.is_empty());
        let recordings = recordings.map(|it| format!("{}: {}", it.name, it.warnings.join("; ")));
        let unusable = self.unusable.iter().map(|it| it.error.clone());
        programs.chain(retakes).chain(recordings).chain(unusable).collect()
    }
}

impl Program {
    pub(crate) fn describe(&mut self, contents: &Contents, trial: &Trial) {
        self.sha256 = content_hash(contents.tap.files());
        self.clean = contents.is_clean();
        self.files = contents.files.iter().map(File::of).collect();
        let first = &contents.tap.files()[0];
        let can_start = trial::can_start(first);
        self.rom.clone_from(&trial.rom);
        self.starts = trial.failure.is_none() && can_start;
        self.verdict = match &trial.failure {
            _ if !can_start => "It is data or code that does not start by itself".into(),
            Some(failure) => format!("On {}, {failure}", trial.rom),
            None => format!("It starts on {}", trial.rom),
        };
    }

    /// The user's own mending settles the doubts of its sources.
    fn retakes(&self) -> Vec<Retake> {
        let retake = |source: &Source, why: String, how: &str| {
            let Source { recording, start, end, .. } = source;
            Retake { recording: recording.clone(), start: *start, end: *end, why, how: how.into() }
        };
        let in_doubt =
            self.sources.iter().filter(|_| !(self.edited && self.clean)).filter_map(|source| {
                let what = match source.doubtful_bytes {
                    0 => "a header that is a guess".into(),
                    bytes => count(bytes, "doubtful byte"),
                };
                let rest =
                    if self.clean { ", which matter only if it is another version" } else { "" };
                Some(retake(
                    source,
                    format!("{} has {what} here{rest}", self.name),
                    source.advice.as_ref()?,
                ))
            });
        let cut_short = self.sources.first().filter(|_| self.wants_more).map(|source| {
            let how = "Record it with all that follows it, or find the side that it goes on from.";
            retake(source, format!("{} asks for more tape than there is", self.name), how)
        });
        in_doubt.chain(cut_short).collect()
    }
}

impl File {
    fn of(listed: &ListedFile) -> Self {
        let file = &listed.file;
        Self {
            name: file.display_name(),
            kind: file.kind().to_string(),
            start: file.address(),
            length: file.body().len(),
            autorun: file.autoruns(),
            sha256: content_hash([file]),
            trusted: listed.is_trusted(),
            doubtful: listed.doubtful.clone(),
            inferred: listed.inferred.clone(),
            edited: listed.edited.clone(),
            notes: listed.notes(),
        }
    }
}

impl Source {
    /// One for each take that has any of the `finds`.
    pub(crate) fn all_of(finds: &[&Found]) -> Vec<Self> {
        let mut sources = Vec::new();
        for found in finds {
            let mut places: Vec<&Place> = found.places.iter().collect();
            places.sort_by_key(|place| (place.side, place.take, place.index));
            let mut last_side = None;
            for places in places.chunk_by(|a, b| (a.side, a.take) == (b.side, b.take)) {
                let is_first = last_side.replace(places[0].side) != Some(places[0].side);
                let source = Self::of(places, found.take(places[0]));
                sources.push(Self { advice: source.advice.filter(|_| is_first), ..source });
            }
        }
        sources
    }

    fn of(places: &[&Place], Take { outline, .. }: &Take) -> Self {
        let (first, last) = (places[0], places[places.len() - 1]);
        let damaged = places.iter().find(|place| !place.is_trusted);
        let advice = damaged.map(|place| {
            let is_here =
                |time: &Range<TapeTime>| time.start < place.span.end && place.span.start < time.end;
            let flaw = outline.flaws.iter().find(|(time, _)| is_here(time)).map(|it| &it.1[..]);
            let usual = if outline.is_tap {
                "Record the cassette that it came from."
            } else {
                USUAL_ADVICE
            };
            flaw.unwrap_or(usual).into()
        });
        Self {
            recording: outline.name.clone(),
            side: first.side + 1,
            names: places.iter().map(|place| place.name.clone()).collect(),
            start: seconds(first.span.start),
            end: seconds(last.span.end),
            clean: damaged.is_none(),
            doubtful_bytes: places.iter().map(|place| place.doubtful_bytes).sum(),
            inferred_bytes: places.iter().map(|place| place.inferred_bytes).sum(),
            inferred_from: places.iter().flat_map(|place| place.inferred_from.clone()).collect(),
            is_all_of_it: places.len() >= outline.files().count(),
            advice,
        }
    }
}

impl Recording {
    fn of(side: &Side, Take { outline, undecoded }: &Take) -> Self {
        let has_data = !outline.items.is_empty() || !outline.foreign.is_empty();
        Self {
            name: outline.name.clone(),
            side: side.number + 1,
            seconds: (!outline.is_tap).then(|| seconds(outline.length)),
            complete: has_data
                && undecoded.is_empty()
                && !outline.is_incomplete
                && outline.foreign.iter().all(|file| file.intact),
            foreign: outline.foreign.clone(),
            undecoded: undecoded.iter().map(|it| seconds(it.start)..seconds(it.end)).collect(),
            warnings: outline.warnings.clone(),
        }
    }

    /// Signal that a program's own loader reads would be no better for another take.
    fn retakes(&self, programs: &[Program]) -> Vec<Retake> {
        let sources =
            programs.iter().flat_map(|it| it.sources.iter().map(move |source| (it, source)));
        let here: Vec<_> = sources.filter(|(_, source)| source.recording == self.name).collect();
        if here.is_empty() && self.foreign.is_empty() {
            return vec![Retake {
                recording: self.name.clone(),
                start: 0.0,
                end: self.seconds.unwrap_or(0.0),
                why: "no file was found: it may be blank, music, another machine's, or too worn"
                    .into(),
                how: format!("If it is an Oric's, record all of it. {USUAL_ADVICE}"),
            }];
        }
        let is_kept = |time: &&Range<f64>| {
            let earlier = here.iter().filter(|(_, source)| source.start <= time.start);
            let last = earlier.max_by(|a, b| a.1.start.total_cmp(&b.1.start));
            last.is_some_and(|(program, _)| !program.signals.is_empty() && program.starts)
        };
        let retake = |time: &Range<f64>| Retake {
            recording: self.name.clone(),
            start: time.start,
            end: time.end,
            why: "some signal is in no file".into(),
            how: format!(
                "{USUAL_ADVICE} Start well before it, since its header may be lost. `oric tape extract` writes any bytes that can be read."
            ),
        };
        self.undecoded.iter().filter(|time| !is_kept(time)).map(retake).collect()
    }
}

impl Foreign {
    pub(crate) fn of(file: &ForeignFile) -> Self {
        let (machine, name) = (file.computer.to_string(), file.display_name());
        Self {
            machine,
            name,
            start: seconds(file.position),
            end: seconds(file.end),
            intact: file.intact,
        }
    }
}

impl Unusable {
    pub(crate) fn new(input: &Input, error: &str) -> Self {
        Self { name: input.shown_name(), error: input.shorten(error) }
    }
}

/// To the tenth, which is as well as a deck can be wound.
fn seconds(time: TapeTime) -> f64 {
    (time.as_secs_f64() * 10.0).round() / 10.0
}

//! The collection: each program once, as a TAP with its doubts, its signal and its picture.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::Cursor;
use std::path::Path;

use oric_native::output::{self, Existing};
use oric_player::Error;
use oric_tape::text::{printable, safe_name};
use oric_tape::{Contents, DEFAULT_SAMPLE_RATE, Doubts, Signal, Tape, TapeTime, content_hash};

use crate::catalogue::{Program, Source};
use crate::found::Found;
use crate::outputs::Outputs;
use crate::side::{Place, SideFile};
use crate::trial::{Trial, Trials, can_start};
use crate::{Result, Step, naming};

const PROGRAMS: &str = "programs";
const SCREENSHOTS: &str = "screenshots";
/// The decoder gives the end of undecoded signal only roughly.
const RUN_OUT: TapeTime = TapeTime::from_micros(1_000_000);

/// A program that is to be in the catalogue.
struct Planned<'a> {
    name: String,
    /// Of its TAP, without the folder and the extension.
    stem: String,
    /// Wherever it was found, the best place first. A TAP that the user has added has none.
    finds: &'a [&'a Found<'a>],
    is_the_user_s: bool,
}

/// Writes each program that was `found`, unless a TAP of the user's stands for it.
pub(crate) fn write(
    found: &[Found],
    trials: &Trials,
    outputs: &Outputs,
    step: &Step,
) -> Result<Vec<Program>> {
    let mut by_hash: HashMap<&str, Vec<&Found>> = HashMap::new();
    found.iter().for_each(|it| by_hash.entry(&it.hash).or_default().push(it));
    by_hash.values_mut().for_each(|finds| finds.sort_by_key(|it| it.shortfall));

    let (mut planned, mut done) = (Vec::new(), HashSet::new());
    let mut taken = HashMap::new();
    for stem in stems_of_taps(outputs) {
        let path = tap_path(&stem);
        let written = outputs.program_at(&path).map(String::from);
        if !outputs.is_the_user_s(&path) {
            let holder = written.filter(|hash| by_hash.contains_key(&hash[..]));
            taken.extend(holder.map(|hash| (stem.to_lowercase(), Some(hash))));
            continue;
        }
        taken.insert(stem.to_lowercase(), None);
        adopt_doubts(&outputs.full(&path))?;
        let Ok(contents) = read(&outputs.full(&path)) else { continue };
        let hashes = [Some(content_hash(contents.tap.files())), contents.edited_from, written];
        let finds = hashes.iter().flatten().find_map(|hash| by_hash.get(&hash[..]));
        done.extend(finds.map(|finds| &finds[0].hash));
        let finds = finds.map_or(&[][..], Vec::as_slice);
        planned.push(Planned { name: printable(&stem), stem, finds, is_the_user_s: true });
    }
    for found in found.iter().filter(|found| done.insert(&found.hash)) {
        let finds = &by_hash[&found.hash[..]];
        let files = finds[0].files(trials.store)?;
        let name = naming::of(files.iter().map(|it| &it.listed.file), &Source::all_of(finds));
        let stem = free_stem(&name, &found.hash, &mut taken);
        planned.push(Planned { name, stem, finds, is_the_user_s: false });
    }
    planned.sort_by_cached_key(|it| (it.name.to_lowercase(), it.stem.clone()));
    let writer = Writer { trials, outputs };
    step.map(&planned, |planned| writer.write(planned))
}

pub(crate) fn read(tap: &Path) -> Result<Contents> {
    let tape = Tape::open(tap)?;
    let has_file = tape.tap().is_some_and(|tap| !tap.files().is_empty());
    has_file.then_some(tape.contents()?).ok_or_else(|| Error::of(tap.display(), "this is no TAP"))
}

/// Gives a TAP that the user has renamed or copied its own copy of the doubts, since the archive may
/// remove those that it wrote.
fn adopt_doubts(tap: &Path) -> Result<()> {
    let own = Doubts::path_beside(tap);
    let beside = fs::read_dir(output::folder_of(tap)).into_iter().flatten().flatten();
    let paths = beside.map(|entry| entry.path()).filter(|path| Doubts::is_named_so(path));
    let sources = Vec::from_iter(paths.filter(|_| !own.exists()).flat_map(oric_tape::Source::open));
    let tape = Tape::open(tap).and_then(|tape| tape.with_doubts_in(&sources));
    let doubts =
        tape.ok().and_then(|tape| tape.doubts().map(Doubts::to_json)).filter(|_| !own.exists());
    Ok(doubts.map_or(Ok(()), |json| output::write(&own, &json, Existing::Refuse))?)
}

fn tap_path(stem: &str) -> String {
    format!("{PROGRAMS}/{stem}.tap")
}

fn stems_of_taps(outputs: &Outputs) -> Vec<String> {
    let entries = fs::read_dir(outputs.full(PROGRAMS)).into_iter().flatten().flatten();
    let names = entries.flat_map(|entry| entry.file_name().into_string());
    names.filter_map(|name| name.strip_suffix(".tap").map(String::from)).collect()
}

/// A program keeps the file name that it has. Some file systems take no notice of case.
fn free_stem(name: &str, hash: &str, taken: &mut HashMap<String, Option<String>>) -> String {
    /// Windows has devices of these names.
    const RESERVED: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let safe = safe_name(name.as_bytes());
    let safe = Some(safe.trim_start_matches('-')).filter(|it| !it.is_empty()).unwrap_or("program");
    let is_reserved = RESERVED.contains(&safe.to_lowercase().trim_end_matches(char::is_numeric));
    let numbered = (1 + usize::from(is_reserved)..)
        .map(|number| if number == 1 { safe.into() } else { format!("{safe}-{number}") });
    let holder = |stem: &String| taken.get(&stem.to_lowercase());
    let mut own = numbered.clone().take(taken.len() + 1);
    let stem = own.find(|stem| holder(stem).is_some_and(|it| it.as_deref() == Some(hash)));
    let stem = stem.or_else(|| numbered.clone().find(|stem| holder(stem).is_none()));
    let stem = stem.expect("the numbers do not end");
    taken.insert(stem.to_lowercase(), Some(hash.into()));
    stem
}

struct Writer<'a> {
    trials: &'a Trials<'a>,
    outputs: &'a Outputs,
}

impl Writer<'_> {
    fn write(&self, planned: &Planned) -> Result<Program> {
        let Planned { name, stem, finds, is_the_user_s } = planned;
        let tap = tap_path(stem);
        let mut program = Program {
            name: name.clone(),
            sources: Source::all_of(finds),
            tap,
            ..Program::default()
        };
        let (contents, trial) = match is_the_user_s {
            true => self.describe_own(finds, &mut program)?,
            false => self.write_found(finds, stem, &mut program)?,
        };
        program.describe(&contents, &trial);
        program.screenshot = format!("{SCREENSHOTS}/{stem}.png");
        self.outputs.write(&program.screenshot, &trial.png, &program.sha256).map(|()| program)
    }

    fn describe_own(&self, finds: &[&Found], program: &mut Program) -> Result<(Contents, Trial)> {
        let mut contents = read(&self.outputs.full(&program.tap))?;
        self.outputs.keep(&Doubts::path_beside(program.tap.as_ref()).to_string_lossy());
        let was_in_doubt = finds.first().is_some_and(|it| it.shortfall != (false, 0, 0));
        if was_in_doubt && contents.doubts().is_none() {
            program
                .notes
                .push("It was in doubt, and has been changed with no record of how".into());
            contents.is_incomplete = true;
        }
        program.edited = true;
        self.trials.of_tap(&contents.tap).map(|trial| (contents, trial))
    }

    fn write_found(
        &self,
        finds: &[&Found],
        stem: &str,
        program: &mut Program,
    ) -> Result<(Contents, Trial)> {
        let (best, files) = (finds[0], finds[0].files(self.trials.store)?);
        let mut contents = Contents::of_files(files.iter().map(|it| it.listed.clone()));
        let mut trial = match best.trial(self.trials)? {
            Some(trial) => trial,
            None => self.trials.of_tap(&contents.tap)?,
        };
        // CLOAD passes over an array, and so runs out of tape.
        trial.wants_more &= can_start(&contents.tap.files()[0]);
        let reads_on = trial.wants_more || contents.tap.ends_in_a_loader();
        for found in finds.iter().filter(|_| reads_on) {
            for signal in self.signals(found)? {
                let mut wav = Cursor::new(Vec::new());
                let number = program.signals.len() + 1;
                let path = format!("{PROGRAMS}/{stem}.signal-{number}.wav");
                oric_tape::write_signal_wav(&signal, DEFAULT_SAMPLE_RATE, &mut wav)
                    .map_err(|cause| Error::of(&path, cause))?;
                self.outputs.write(&path, wav.get_ref(), &best.hash)?;
                if number == 1 {
                    trial = self.trials.of_signal(signal, wav.get_ref())?;
                }
                program.signals.push(path);
            }
        }
        let has_signal = !program.signals.is_empty();
        program.wants_more = trial.wants_more && !has_signal;
        let lacks = [
            (
                has_signal,
                "It goes on in signal that is in no file, which is kept unchecked as a WAV",
            ),
            (program.wants_more, "It asks for more tape than there is"),
            (
                best.shortfall.0,
                "A file just before it has lost its header, and may be a part of it",
            ),
            (
                best.may_span_cassettes(&files),
                "It takes the first file of the next side or cassette, which may be another program's",
            ),
        ];
        program.notes.extend(lacks.iter().filter(|it| it.0).map(|it| it.1.into()));
        contents.is_incomplete = !program.notes.is_empty();

        let doubts_path = Doubts::path_beside(program.tap.as_ref()).to_string_lossy().into_owned();
        match contents.doubts() {
            Some(doubts) => self.outputs.write(&doubts_path, &doubts.to_json(), &best.hash)?,
            None => self.outputs.remove(&doubts_path)?,
        }
        self.outputs.write(&program.tap, &contents.tap.to_bytes(), &best.hash)?;
        Ok((contents, trial))
    }

    /// The program with the undecoded signal after it, from each take that has some.
    fn signals(&self, found: &Found) -> Result<Vec<Signal>> {
        let files: Vec<SideFile> = found.files(self.trials.store)?;
        let mut signals = Vec::new();
        for last in &files[files.len() - 1].places {
            let Some(end) = last.signal_end else { continue };
            let is_here = |place: &&Place| (place.side, place.take) == (last.side, last.take);
            let first = found.places.iter().find(is_here).unwrap_or(last);
            let reading = found.take(last).outline.reading(self.trials.store)?;
            let (restored, places) = oric_rescue::restore(&reading.edges, &reading.rescue.files);
            let start = match first.index.checked_sub(1) {
                Some(before) => places[before].of_later(first.span.start),
                None => first.span.start,
            };
            let end = places[last.index].of_later(end + RUN_OUT).min(restored.duration());
            signals.push(restored.part(start..end));
        }
        Ok(signals)
    }
}

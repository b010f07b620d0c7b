//! `oric verify`: one tape, or a whole archive.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc;

use anyhow::{Context, Result, anyhow, ensure};
use oric_lab::{Lab, ReadingsCsv, Report, shell_word};
use oric_machine::Rom;
use oric_native::files::{self, Remade};
use oric_native::output::{self, Output};
use oric_native::roms;
use oric_player::FileSet;
use oric_tape::{Playback, Tap, Tape, text};
use rayon::prelude::*;
use serde::Serialize;

use crate::options::{AUTO_ROM, PlaybackOptions, RecordingOptions};
use crate::progress::{self, Progress};
use crate::{FAILED, UNUSABLE, input, notice, stdout};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Tapes, or folders of them
    #[arg(value_name = "TAPE", required = true)]
    tapes: Vec<PathBuf>,
    /// atmos, oric1, free, free-1.0, auto or a file; repeat it to compare ROMs [default: the best one installed]
    #[arg(long)]
    rom: Vec<String>,
    /// Check the bytes against these files [default: against parity and the rescue decoder]
    #[arg(long, value_name = "FILE.tap")]
    expect: Option<PathBuf>,
    /// Find the speeds and volumes at which the tape still loads
    #[arg(long)]
    margins: bool,
    /// Print a line of JSON for each tape
    #[arg(long)]
    json: bool,
    /// Write a page of charts about one tape
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write every timer reading that the ROM took
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// Let an output replace a file of another kind, though never an input
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    playback: PlaybackOptions,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonLine<'a> {
    Verified {
        right: bool,
        #[serde(flatten)]
        report: &'a Report,
    },
    Unusable {
        right: bool,
        tape: String,
        error: String,
    },
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let tapes = find_tapes(&args.tapes)?;
    if args.report.is_some() {
        ensure!(tapes.len() == 1, "--report takes one tape, and there are {}", tapes.len());
        ensure!(args.report != args.csv, "--report and --csv cannot share a file");
    }
    let examiner = Examiner::new(args)?;
    let create = |path: &Option<PathBuf>, kind| -> Result<Option<Output>> {
        let Some(path) = path else { return Ok(None) };
        let inputs = tapes.iter().chain(&args.expect).map(PathBuf::as_path);
        output::check_not_input(path, inputs.chain(args.rom.iter().map(Path::new)))?;
        Ok(Some(files::create_remade(path, kind, args.force)?))
    };
    let mut results = Results {
        args,
        page: create(&args.report, Remade::Report)?,
        csv: create(&args.csv, Remade::Readings)?.map(ReadingsCsv::new).transpose()?,
        counts: [0; 3],
    };

    let progress = Progress::new("Verifying", tapes.len() as u64);
    let verify = |path: &PathBuf| {
        let name = path.display().to_string();
        let set = match input::open_tapes(path, &args.playback.recording) {
            Ok(set) => set,
            Err(error) => return vec![(name, Err(error))],
        };
        if set.tapes.len() > 1 && args.report.is_some() {
            let error = anyhow!("--report takes one tape, and {name} holds {}", set.tapes.len());
            return vec![(name, Err(error))];
        }
        let verify_one = |tape: Tape| {
            let tape = if tapes.len() == 1 { progress::while_reading(&tape) } else { tape };
            (tape.name().to_owned(), examiner.verify(&tape))
        };
        let unread = text::count(set.passed_over.len(), "file");
        let unread = (!set.passed_over.is_empty())
            .then(|| (name.clone(), Err(anyhow!("{name}: {unread} in it cannot be verified"))));
        set.tapes.into_iter().map(verify_one).chain(unread).collect()
    };
    in_order(&tapes, verify, |index, set| {
        let add = |(name, result)| results.add(name, result);
        progress.without_bar(|| set.into_iter().try_for_each(add))?;
        progress.set(index as u64 + 1);
        // With no reader and no file to write, the tapes that are left would be verified for nobody.
        if stdout::fault().is_some() && args.csv.is_none() && index + 1 < tapes.len() {
            return Err(io::Error::from(io::ErrorKind::BrokenPipe).into());
        }
        Ok(())
    })?;
    drop(progress);
    results.finish()
}

/// What the options make of the lab. Its ROMs may depend on the tape.
struct Examiner<'a> {
    args: &'a Args,
    /// With nothing for one that is to be chosen.
    roms: Vec<Option<Rom>>,
    playback: Playback,
    expected: Option<Tap>,
}

impl<'a> Examiner<'a> {
    fn new(args: &'a Args) -> Result<Self> {
        let names = args.rom.iter().map(|name| Some(name.as_str()));
        let names = names.chain(args.rom.is_empty().then_some(None));
        let rom = |name| (name != Some(AUTO_ROM)).then(|| roms::choose(name)).transpose();
        Ok(Self {
            roms: names.map(rom).collect::<Result<_, _>>()?,
            playback: args.playback.playback()?,
            expected: args.expect.as_deref().map(expected_files).transpose()?,
            args,
        })
    }

    fn verify(&self, tape: &Tape) -> Result<Report> {
        let choose = || -> Result<Rom> {
            let set = FileSet::from(tape.clone()).read(&self.playback)?;
            let (rom, reasons) = roms::shelf().choose_for(tape.name(), &set);
            reasons.iter().for_each(notice::log);
            Ok(rom)
        };
        let roms = self.roms.iter().map(|rom| rom.clone().map_or_else(choose, Ok));
        let mut lab = Lab::new(roms.collect::<Result<Vec<_>>>()?).with_playback(self.playback);
        lab = self.expected.iter().cloned().fold(lab, Lab::expecting);
        lab = if self.args.margins { lab.with_margins() } else { lab };
        lab = if self.args.csv.is_some() { lab.with_readings() } else { lab };
        Ok(lab.verify(tape)?)
    }
}

fn expected_files(path: &Path) -> Result<Tap> {
    let tape = input::open_tape(path, &RecordingOptions::default())?;
    let tap = tape.tap().filter(|tap| !tap.files().is_empty()).cloned();
    tap.with_context(|| format!("{}: --expect takes a TAP with a file in it", path.display()))
}

fn find_tapes(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut tapes = Vec::new();
    for path in paths {
        let found = files::tapes_in(path);
        if found.is_empty() {
            log::warn!("{}: there is no tape in this folder", path.display());
        }
        tapes.extend(found);
    }
    ensure!(!tapes.is_empty(), "there is nothing to verify");
    Ok(tapes)
}

/// Works on all cores, and delivers each result as soon as those before it have been.
fn in_order<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Send + Sync,
    mut deliver: impl FnMut(usize, R) -> Result<()>,
) -> Result<()> {
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(1);
        let send = move |(index, item)| sender.send((index, work(item))).ok();
        scope.spawn(|| items.iter().enumerate().par_bridge().try_for_each(send));
        let (mut early, mut next) = (BTreeMap::new(), 0);
        for (index, result) in receiver {
            early.insert(index, result);
            while let Some(result) = early.remove(&next) {
                deliver(next, result)?;
                next += 1;
            }
        }
        Ok(())
    })
}

struct Results<'a> {
    args: &'a Args,
    page: Option<Output>,
    csv: Option<ReadingsCsv<Output>>,
    /// How many tapes have earned each exit status.
    counts: [usize; 3],
}

impl Results<'_> {
    fn add(&mut self, tape: String, result: Result<Report>) -> Result<()> {
        let (status, line) = match &result {
            Ok(report) if report.is_right() => (0, JsonLine::Verified { right: true, report }),
            Ok(report) => (FAILED, JsonLine::Verified { right: false, report }),
            Err(error) => {
                log::error!("{error:#}");
                (UNUSABLE, JsonLine::Unusable { right: false, tape, error: format!("{error:#}") })
            }
        };
        self.counts[usize::from(status)] += 1;
        if self.args.json {
            stdout::say(text::printable_json(&serde_json::to_string(&line)?));
        }
        let Ok(report) = &result else { return Ok(()) };
        if !self.args.json {
            stdout::say(report.to_string().trim_end());
            self.point_to_debugger(report);
        }
        if let Some(page) = self.page.take() {
            let html = report.to_html()?;
            page.fill(|file| file.write_all(html.as_bytes()))?;
        }
        self.csv.iter_mut().try_for_each(|csv| csv.add(report)).context("--csv")
    }

    /// For the first fault of each load, the command that stops just before it.
    fn point_to_debugger(&self, report: &Report) {
        /// Two waves before the end of the one at fault.
        const LEAD_SECONDS: f64 = 0.0015;
        let tape = shell_word(&report.tape);
        for (number, file) in (1..).zip(&report.files) {
            for (index, load) in file.loads.iter().enumerate() {
                let Some(fault) = load.faults.first() else { continue };
                let rom = self.args.rom.get(index).map(|it| format!(" --rom {}", shell_word(it)));
                let options = rom.unwrap_or_default() + &self.args.playback.flags();
                let (from, at) = (load.began, fault.time - LEAD_SECONDS);
                let command = format!("oric debug {tape}{options} --from {from:.4} --at {at:.4}");
                stdout::say(format!("  To stop before file {number}'s first fault: {command}"));
            }
        }
    }

    fn finish(self) -> Result<ExitCode> {
        if let Some(csv) = self.csv {
            csv.finish().context("--csv")?.commit()?;
        }
        let [right, failed, unusable] = self.counts;
        if right + failed + unusable > 1 {
            log::info!("Right: {right}. Not right: {failed}. Unusable: {unusable}.");
        }
        Ok(ExitCode::from(self.counts.iter().rposition(|&count| count > 0).unwrap_or(0) as u8))
    }
}

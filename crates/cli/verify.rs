//! `oric verify`: one tape, or a whole archive.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc;

use anyhow::{Context, Result, ensure};
use oric_lab::{Lab, ReadingsCsv, Report};
use oric_tape::output::{self, Output};
use rayon::prelude::*;
use serde::Serialize;
use walkdir::WalkDir;

use crate::options::PlaybackOptions;
use crate::progress::{self, Progress};
use crate::{FAILED, UNUSABLE, files, roms};

/// What is taken for a tape in a folder. A file that is named outright may be called anything.
const TAPE_EXTENSIONS: [&str; 11] =
    ["tap", "wav", "flac", "mp3", "ogg", "aif", "aiff", "ort", "csw", "tzx", "zip"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Tapes, or folders of them
    #[arg(value_name = "TAPE", required = true)]
    tapes: Vec<PathBuf>,
    /// atmos, oric1, free or a file; repeat it to compare ROMs [default: the best one installed]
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
    /// Let an output replace a tape or a snapshot, though never an input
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
    ensure!(
        args.report.is_none() || tapes.len() == 1,
        "--report takes one tape, and there are {}",
        tapes.len()
    );
    ensure!(
        args.report.is_none() || args.report != args.csv,
        "--report and --csv cannot share a file"
    );
    let lab = lab(args)?;
    let create = |path: &PathBuf| -> Result<Output> {
        output::check_not_input(
            path,
            tapes
                .iter()
                .chain(&args.expect)
                .map(PathBuf::as_path)
                .chain(args.rom.iter().map(Path::new)),
        )?;
        files::create_replacing(path, args.force)
    };
    let mut results = Results {
        json: args.json,
        page: args.report.as_ref().map(create).transpose()?,
        csv: args.csv.as_ref().map(create).transpose()?.map(ReadingsCsv::new).transpose()?,
        counts: [0; 3],
    };

    let progress = Progress::new("Verifying", tapes.len() as u64);
    let verify = |path: &PathBuf| {
        let tape = files::open_tape(path)?;
        Ok(lab.verify(&if tapes.len() == 1 { progress::while_reading(&tape) } else { tape })?)
    };
    in_order(&tapes, verify, |index, result| {
        progress.without_bar(|| results.add(&tapes[index], result))?;
        progress.set(index as u64 + 1);
        Ok(())
    })?;
    drop(progress);
    results.finish()
}

fn lab(args: &Args) -> Result<Lab> {
    let names =
        args.rom.iter().map(|name| Some(name.as_str())).chain(args.rom.is_empty().then_some(None));
    let mut lab = Lab::new(names.map(roms::choose).collect::<Result<Vec<_>>>()?)
        .with_playback(args.playback.playback()?);
    if let Some(path) = &args.expect {
        let tape = files::open_tape(path)?;
        let tap = tape.tap().filter(|tap| !tap.files().is_empty());
        lab = lab.expecting(
            tap.with_context(|| {
                format!("{}: --expect takes a TAP with a file in it", path.display())
            })?
            .clone(),
        );
    }
    lab = if args.margins { lab.with_margins() } else { lab };
    Ok(if args.csv.is_some() { lab.with_readings() } else { lab })
}

fn find_tapes(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let is_tape = |path: &Path| {
        path.extension().is_some_and(|extension| {
            TAPE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    };
    let mut tapes = Vec::new();
    for path in paths {
        let before = tapes.len();
        for entry in WalkDir::new(path).sort_by_file_name() {
            match entry {
                Ok(entry)
                    if entry.path().is_dir() || entry.depth() > 0 && !is_tape(entry.path()) => {}
                Ok(entry) => tapes.push(entry.into_path()),
                // Opening it gives the same error, in its turn.
                Err(error) => tapes.push(error.path().unwrap_or(path).to_owned()),
            }
        }
        if tapes.len() == before {
            log::warn!("{}: there is no tape in this folder", path.display());
        }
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

struct Results {
    json: bool,
    page: Option<Output>,
    csv: Option<ReadingsCsv<Output>>,
    /// How many tapes have earned each exit status.
    counts: [usize; 3],
}

impl Results {
    fn add(&mut self, path: &Path, result: Result<Report>) -> Result<()> {
        let (status, line) = match &result {
            Ok(report) => (
                if report.is_right() { 0 } else { FAILED },
                JsonLine::Verified { right: report.is_right(), report },
            ),
            Err(error) => {
                log::error!("{error:#}");
                (
                    UNUSABLE,
                    JsonLine::Unusable {
                        right: false,
                        tape: path.display().to_string(),
                        error: format!("{error:#}"),
                    },
                )
            }
        };
        self.counts[usize::from(status)] += 1;
        if self.json {
            writeln!(io::stdout(), "{}", serde_json::to_string(&line)?)?;
        }
        let Ok(report) = &result else { return Ok(()) };
        if !self.json {
            io::stdout().write_all(report.to_string().as_bytes())?;
        }
        if let Some(page) = self.page.take() {
            let html = report.to_html()?;
            page.fill(|file| file.write_all(html.as_bytes()))?;
        }
        self.csv.iter_mut().try_for_each(|csv| csv.add(report)).context("--csv")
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

//! `oric tape record`.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{self, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use oric_desktop::line::LineIn;
use oric_native::Interruption;
use oric_tape::live::{GrowingWav, Level, Meter, Monitor, Passing};
use oric_tape::text::{count, minutes_and_seconds};

use super::RecordArgs;
use crate::stdout::say;
use crate::tape::{findings, list};

/// How often Ctrl-C is looked for while no sound comes.
const PATIENCE: Duration = Duration::from_millis(100);
/// How often the file is made safe from a power cut.
const SYNC_EVERY: Duration = Duration::from_millis(700);
/// Blocks that may wait for the monitor, which can be busy with a worn file: a minute or two.
const BACKLOG: usize = 2400;
const METER_STEPS: u64 = 100;

pub(in crate::tape) fn run(args: &RecordArgs) -> Result<bool> {
    let path = &args.output;
    let name = path.display().to_string();
    let is_wav = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("wav"));
    ensure!(
        is_wav,
        "{name}: a recording is written as .wav; `oric tape convert` makes the rest from it"
    );
    let output = args.force.create(path, &[""; 0])?;
    let mut line = LineIn::open(args.device.as_deref())?;
    // The name is taken at once, so that the recording has it however the program ends.
    let mut header = io::Cursor::new(Vec::new());
    GrowingWav::new(&mut header, line.sample_rate(), line.channels())?;
    output.fill(|file| file.write_all(header.get_ref()))?;
    let file = File::options().write(true).open(path).context(name.clone())?;

    let interruption = Interruption::catch();
    say(format!("Recording from {} at {} Hz. Ctrl-C ends it.", line.name(), line.sample_rate()));
    let style = ProgressStyle::with_template("{prefix} [{bar:30}] {msg}")?.progress_chars("# ");
    let bar = ProgressBar::new(METER_STEPS).with_style(style).with_finish(ProgressFinish::AndClear);
    let (sender, blocks) = mpsc::sync_channel::<Vec<f32>>(BACKLOG);
    let mut monitor = Monitor::new(line.sample_rate(), line.channels().into());
    let recorded = thread::scope(|scope| {
        scope.spawn(|| {
            let news = blocks.into_iter().flat_map(|block| monitor.hear(&block));
            news.for_each(|passing| bar.suspend(|| say(describe(&passing))));
        });
        record(args, &mut line, &file, &interruption, &bar, sender)
    });
    drop((line, bar));
    interruption.release();

    let is_whole =
        recorded.context(format!("{name}: the recording has ended early, and is kept so far"))?;
    Ok(list::with_defaults(path)? && is_whole)
}

/// Says whether no sound was lost.
fn record(
    args: &RecordArgs,
    line: &mut LineIn,
    file: &File,
    interruption: &Interruption,
    bar: &ProgressBar,
    monitor: SyncSender<Vec<f32>>,
) -> Result<bool> {
    let mut wav = GrowingWav::new(file, line.sample_rate(), line.channels())?;
    let (rate, channels) = (f64::from(line.sample_rate()), usize::from(line.channels()));
    let wanted = args.seconds.map_or(usize::MAX, |seconds| (seconds * rate).round() as usize);
    let (mut frames, mut meter, mut is_whole, mut synced) =
        (0, Meter::default(), true, Instant::now());
    let clock = |frames: usize| minutes_and_seconds(frames as f64 / rate, 1);
    while frames < wanted {
        // Sound from before Ctrl-C may still be waiting, if the disk has been slow.
        let is_ending = interruption.has_come();
        let mut heard = match line.next(if is_ending { Duration::ZERO } else { PATIENCE })? {
            Some(heard) => heard,
            None if is_ending => break,
            None => continue,
        };
        if let Some(lost) = heard.lost {
            let loss =
                format!("an overrun at {} has lost {:.2} s", clock(frames), lost.as_secs_f64());
            bar.suspend(|| log::warn!("{loss}, which is kept as silence"));
            is_whole = false;
        }
        let length = (heard.samples.len() / channels).min(wanted - frames);
        heard.samples.truncate(length * channels);
        wav.add(&heard.samples)?;
        frames += length;
        if synced.elapsed() > SYNC_EVERY {
            // Not every file system can.
            (_, synced) = (file.sync_data(), Instant::now());
        }
        meter.hear(&heard.samples, length as f32 / rate as f32);
        bar.set_position((meter.share() * METER_STEPS as f32) as u64);
        bar.set_prefix(clock(frames));
        bar.set_message(format!("{:3.0} dB  {}", meter.decibels(), meter.level()));
        _ = monitor.send(heard.samples);
    }
    Ok(is_whole)
}

fn describe(Passing { listed, has_ended, level, .. }: &Passing) -> String {
    let verdict = match listed.doubtful_bytes() {
        // Its length is not known yet, since it may be a turbo loader.
        _ if !has_ended => "coming".into(),
        _ if listed.is_trusted() => "good, every byte is trusted".into(),
        0 => "BAD, the header is in doubt".into(),
        bytes => format!("BAD, {} in doubt", count(bytes, "byte")),
    };
    let advice = match level {
        Level::Clipping => " (clipping: turn it down)",
        Level::TooQuiet | Level::Silent => " (too quiet: turn it up)",
        _ => "",
    };
    let position = findings::position(listed.position);
    format!("{position}  \"{}\": {verdict}{advice}", listed.file.display_name())
}

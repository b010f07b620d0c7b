//! What a run leaves behind. Every file is opened before the run, so that a bad path costs no time.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use oric_disk::Disk;
use oric_machine::{Audible, Cycles, Drives, Machine, Picture, Speaker, TapeActivity, Trace};
use oric_native::files::{self, Remade};
use oric_native::output::{self, Output};
use oric_player::{Ending, Save};
use oric_tape::{DEFAULT_SAMPLE_RATE, Format, Signal};

use super::{Animation, Products, Run};

#[derive(clap::Args)]
#[command(next_help_heading = "Outputs (- is the standard output)")]
pub(super) struct OutputOptions {
    /// What the machine saves, as .wav, .tap, .ort or .csw
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// The waveform of a recorded WAV
    #[arg(long, value_name = "SHAPE", default_value = "square", requires = "record")]
    record_shape: Shape,
    /// The disk in drive A as the run leaves it. The disk that was given is never changed
    #[arg(long, value_name = "FILE")]
    write_disk: Option<PathBuf>,
    /// $0000-$BFFF, 49,152 bytes
    #[arg(long, value_name = "FILE")]
    dump_ram: Option<PathBuf>,
    /// Print the 28 rows of the text screen
    #[arg(long)]
    screen_text: bool,
    /// The picture, 240 by 224
    #[arg(long, value_name = "FILE.png")]
    screenshot: Option<PathBuf>,
    /// The picture throughout the run
    #[arg(long, value_name = "FILE.gif")]
    animation: Option<PathBuf>,
    /// Print one line of JSON at the end, with the status, the failures, the cycles and the screen
    #[arg(long, conflicts_with = "screen_text")]
    pub(super) json: bool,
    /// The sound chip's output, at 44.1 kHz
    #[arg(long, value_name = "FILE.wav")]
    audio: Option<PathBuf>,
    /// A line for every instruction: about 20 MB for each emulated second
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Plug in a printer, and keep what LPRINT and LLIST send to it
    #[arg(long, value_name = "FILE")]
    printer: Option<PathBuf>,
    /// The whole machine and its deck, to go on from later
    #[arg(long, value_name = "FILE")]
    pub(super) snapshot: Option<PathBuf>,
    /// Let an output replace a file of another kind, though never an input
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Shape {
    /// PB7 as it is
    Square,
    /// As the Oric's output stage rounds it
    Circuit,
}

impl OutputOptions {
    /// Refuses at the start a run of `length` whose sound no WAV could hold.
    pub(super) fn check_room_for(&self, length: Option<Cycles>) -> Result<()> {
        let (Some(path), Some(length)) = (&self.audio, length) else { return Ok(()) };
        let samples = length.as_secs_f64() * f64::from(DEFAULT_SAMPLE_RATE);
        ensure!(
            oric_tape::fits_wav(samples as u64),
            "{}: a WAV cannot hold over 4 GiB, which is 13 hours of sound; lower --seconds",
            path.display()
        );
        Ok(())
    }
}

pub(super) struct Outputs<'a> {
    options: &'a OutputOptions,
    record: Option<Output>,
    disk: Option<Output>,
    dump_ram: Option<Output>,
    screenshot: Option<Output>,
    pub(super) animation: Option<Output>,
    audio: Option<Output>,
    pub(super) trace: Option<Output>,
    printer: Option<Output>,
    snapshot: Option<Output>,
}

impl<'a> Outputs<'a> {
    pub(super) fn create(options: &'a OutputOptions, inputs: &[&Path]) -> Result<Self> {
        let stdout = Path::new(output::STANDARD_OUTPUT);
        let mut taken =
            Vec::from_iter((options.screen_text || options.json).then(|| stdout.to_owned()));
        let mut open = |path: &Option<PathBuf>, kind: Option<Remade>| {
            let Some(path) = path else { return Ok(None) };
            let (output, place) = if path == stdout {
                // Only a trace is sure to have no codes that would steer a terminal.
                ensure!(
                    kind == Some(Remade::Trace) || options.force || !io::stdout().is_terminal(),
                    "-: the standard output is a terminal; redirect it, or add --force"
                );
                (Output::to_stdout()?, path.clone())
            } else {
                output::check_not_input(path, inputs)?;
                let output = match kind {
                    Some(kind) => files::create_remade(path, kind, options.force),
                    None => files::create_new(path, options.force),
                };
                (output?, place_of(path)?)
            };
            ensure!(!taken.contains(&place), "{}: two outputs cannot share a file", path.display());
            taken.push(place);
            Ok(Some(output))
        };
        let format = options.record.as_ref().map(Format::of_path).transpose()?;
        ensure!(
            options.record_shape == Shape::Square || format == Some(Format::Wav),
            "--record-shape circuit needs a .wav to record into"
        );
        Ok(Self {
            options,
            record: open(&options.record, None)?,
            disk: open(&options.write_disk, None)?,
            dump_ram: open(&options.dump_ram, Some(Remade::MemoryDump))?,
            screenshot: open(&options.screenshot, Some(Remade::Screenshot))?,
            animation: open(&options.animation, Some(Remade::Animation))?,
            audio: open(&options.audio, Some(Remade::Sound))?,
            trace: open(&options.trace, Some(Remade::Trace))?,
            // Nothing tells an earlier printout from any other text, such as a listing.
            printer: open(&options.printer, None)?,
            snapshot: open(&options.snapshot, None)?,
        })
    }

    pub(super) fn connect(&self, machine: &mut Machine) -> Result<()> {
        ensure!(
            self.disk.is_none() || disk_in_a(machine).is_some(),
            "--write-disk needs a disk to run"
        );
        if self.audio.is_some() {
            machine.set_audible(Audible::Chip);
        }
        if self.trace.is_some() {
            machine.set_idle_skipping(false);
        }
        if self.printer.is_some() {
            machine.set_printer(true);
        }
        Ok(())
    }

    /// If sound was asked for, makes the whole run and writes the sound as it comes.
    pub(super) fn record_sound(&mut self, run: &mut Run) -> Result<()> {
        let Some(output) = self.audio.take() else { return Ok(()) };
        let mut speaker = Speaker::new(DEFAULT_SAMPLE_RATE.into());
        let mut frames = std::iter::from_fn(|| {
            run.run_frame().then(|| speaker.listen(run.emulator.machine_mut()).to_vec())
        });
        Ok(output
            .fill(|file| oric_tape::write_sound_chip_wav(file, DEFAULT_SAMPLE_RATE, &mut frames))?)
    }

    /// Whether `--record` or `--write-disk` would get only the start of a save, if the run ended now.
    pub(super) fn would_cut_a_save(&self, machine: &Machine) -> bool {
        self.record.is_some() && is_in_mid_save(machine)
            || self.disk.is_some() && is_in_mid_write(machine)
    }

    /// Writes all the rest, even if one of them fails.
    pub(super) fn finish(
        self,
        machine: &Machine,
        products: Products,
        ending: &Ending,
    ) -> Result<()> {
        let Products { saves, printed } = products;
        let recorded = write_saves(self.record, self.options.record_shape, saves, machine);
        let write = |output: Option<Output>, contents: &dyn Fn() -> Vec<u8>| {
            output.map_or(Ok(()), |output| output.fill(|file| file.write_all(&contents())))
        };
        if self.disk.is_some() && is_in_mid_write(machine) {
            log::warn!("the run ended while a disk was being written to");
        }
        if self.snapshot.is_none() {
            warn_of_dropped_writes(machine, self.disk.is_some());
        }
        let written = [
            write(self.disk, &|| disk_in_a(machine).map(Disk::to_image).unwrap_or_default()),
            write(self.snapshot, &|| machine.snapshot()),
            write(self.dump_ram, &|| machine.ram().to_vec()),
            write(self.screenshot, &|| last_picture(machine, ending).to_png()),
            write(self.printer, &|| printed.clone()),
        ];
        let text = self.options.screen_text.then(|| machine.screen_text());
        let shown = text.map_or(Ok(()), |text| io::stdout().write_all(text.as_bytes()));
        recorded?;
        written.into_iter().collect::<Result<(), _>>()?;
        Ok(shown?)
    }
}

/// What was waited for may be in memory, and not yet have met the beam.
fn last_picture(machine: &Machine, ending: &Ending) -> Picture {
    if *ending == Ending::ConditionMet {
        machine.still_picture()
    } else {
        machine.picture().clone()
    }
}

pub(super) fn finish_animation(
    animation: Animation,
    machine: &Machine,
    ending: &Ending,
) -> Result<()> {
    Ok(animation.finish(machine, last_picture(machine, ending)).context("--animation")?.commit()?)
}

/// A path in a form that shows when two spellings mean one file. Its folder must exist.
fn place_of(path: &Path) -> Result<PathBuf> {
    let folder = output::folder_of(path);
    let folder = folder.canonicalize().with_context(|| folder.display().to_string())?;
    Ok(folder.join(path.file_name().unwrap_or_default()))
}

pub(super) fn finish_trace(trace: Trace<Output>, options: &OutputOptions) -> Result<()> {
    let name = || options.trace.as_deref().unwrap_or(Path::new("--trace")).display().to_string();
    Ok(trace.finish().with_context(name)?.commit()?)
}

fn is_in_mid_save(machine: &Machine) -> bool {
    machine.tape_activity() == TapeActivity::Saving && machine.deck().unfinished_save().is_some()
}

fn is_in_mid_write(machine: &Machine) -> bool {
    machine.is_writing_disk() && machine.drive_at_work().is_some()
}

fn disk_in_a(machine: &Machine) -> Option<&Disk> {
    machine.drives().and_then(|drives| drives.disks().get(drives.contents()[0]?))
}

pub(crate) fn warn_of_dropped_writes(machine: &Machine, keeps_drive_a: bool) {
    let disks = machine.drives().into_iter().flat_map(Drives::disks);
    for disk in disks.filter(|disk| disk.is_written()) {
        let is_in_a = disk_in_a(machine).is_some_and(|in_a| std::ptr::eq(in_a, disk));
        let remedy = match (is_in_a, keeps_drive_a) {
            (true, true) => continue,
            (true, false) => "`oric run --write-disk FILE` would have kept it",
            (false, _) => "--write-disk keeps only drive A, and --snapshot keeps all",
        };
        log::warn!("{}: what was written to the disk is dropped; {remedy}", disk.label);
    }
}

fn write_saves(
    output: Option<Output>,
    shape: Shape,
    mut saves: Vec<Signal>,
    machine: &Machine,
) -> Result<()> {
    if is_in_mid_save(machine) {
        log::warn!("the run ended in the middle of a save");
    }
    saves.extend(machine.deck().unfinished_save());
    match (output, Save::join(&saves)) {
        (Some(output), Some(signal)) if shape == Shape::Circuit => {
            let samples = signal.through_output_stage(DEFAULT_SAMPLE_RATE);
            output.fill(|file| oric_tape::write_wav(file, DEFAULT_SAMPLE_RATE, 1, samples))?;
        }
        (Some(output), Some(signal)) => files::write_save(output, &signal)?,
        (Some(output), None) => {
            log::warn!("{}: not written, since the machine saved nothing", output.path().display())
        }
        (None, Some(_)) => {
            log::warn!("the machine saved to tape; --record FILE would have kept it")
        }
        (None, None) => {}
    }
    Ok(())
}

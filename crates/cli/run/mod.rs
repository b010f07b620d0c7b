//! `oric run`: the machine without a window.

mod ending;
mod outputs;
mod typing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use oric_machine::{Breakpoint, Machine, Trace};
use oric_tape::output::Output;
use signal_hook::consts::TERM_SIGNALS;

use crate::options::{MachineOptions, PlaybackOptions};
use crate::{files, progress, roms};
use ending::{Ending, StopOptions, Watch};
use outputs::{OutputOptions, Outputs};
use typing::TypingOptions;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape, which loads by itself unless something else is typed, or a snapshot
    tape: Option<PathBuf>,
    #[command(flatten)]
    typing: TypingOptions,
    /// Run every turn of a waiting loop. This changes nothing but the speed
    #[arg(long)]
    no_idle_skip: bool,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    playback: PlaybackOptions,
    #[command(flatten)]
    stop: StopOptions,
    #[command(flatten)]
    outputs: OutputOptions,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let mut machine = prepare(args)?;
    let interrupted = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
    }
    let rom_file = args.machine.rom.as_deref().map(Path::new);
    let inputs = [args.tape.as_deref(), args.typing.file(), rom_file].into_iter().flatten();
    let mut outputs = Outputs::create(&args.outputs, &inputs.collect::<Vec<_>>())?;

    outputs.connect(&mut machine);
    let trace = outputs.take_trace().map(Trace::new);
    machine.set_idle_skipping(!args.no_idle_skip && trace.is_none());
    let mut session = Session {
        watch: Watch::new(&args.stop, &machine),
        machine,
        trace,
        interrupted,
        ending: None,
    };
    let sound = outputs.record_sound(&mut session);
    while sound.is_ok() && session.run_frame() {}

    let Session { mut machine, trace, ending, .. } = session;
    let ending = ending.unwrap_or(Ending::Interrupted);
    let rest = outputs.finish(&mut machine, ending);
    let trace = trace.map_or(Ok(()), |trace| outputs::finish_trace(trace, &args.outputs));
    rest.and(sound).and(trace)?;
    Ok(ending.report(args.tape.as_deref(), &machine))
}

/// The machine with its tape in and its text waiting to be typed.
fn prepare(args: &Args) -> Result<Machine> {
    let Some(path) = &args.tape else {
        return args.typing.start(args.machine.switch_on()?);
    };
    if let Some(snapshot) = files::snapshot(path)? {
        let rom = roms::for_snapshot(snapshot.rom_hash(), args.machine.rom.as_deref())?;
        return args
            .typing
            .start(snapshot.resume(rom).with_context(|| path.display().to_string())?);
    }
    let mut machine = args.machine.switch_on()?;
    let playback = args.playback.playback()?;
    let signal = progress::while_reading(&files::open_tape(path)?).signal(&playback)?;
    if args.typing.is_empty() {
        machine.type_cload(oric_tape::first_speed(&signal).unwrap_or(playback.speed));
    }
    machine.insert_tape(path.file_name().unwrap_or_default().to_string_lossy(), signal);
    args.typing.start(machine)
}

/// A run under way.
struct Session {
    machine: Machine,
    watch: Watch,
    trace: Option<Trace<Output>>,
    interrupted: Arc<AtomicBool>,
    ending: Option<Ending>,
}

impl Session {
    /// Runs a frame, or what is left of the run. Returns false if the run had ended already.
    fn run_frame(&mut self) -> bool {
        if self.ending.is_some() {
            return false;
        }
        let end = self.machine.frame_end().min(self.watch.deadline());
        let (time, breakpoint) = (end - self.machine.now(), self.watch.breakpoint());
        let was_stopped = match (&mut self.trace, breakpoint) {
            (Some(trace), _) => {
                self.machine.run_observed(end, &mut (Breakpoint(breakpoint), trace)).is_break()
            }
            (None, Some(address)) => self.machine.run_until_pc(time, address),
            (None, None) => {
                self.machine.run_for(time);
                false
            }
        };
        self.ending = if was_stopped && breakpoint == Some(self.machine.registers().pc) {
            Some(Ending::ConditionMet)
        } else if was_stopped || self.interrupted.load(Ordering::Relaxed) {
            Some(Ending::Interrupted)
        } else {
            self.watch.after_frame(&self.machine)
        };
        true
    }
}

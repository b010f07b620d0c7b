//! `oric run`: the machine without a window.

mod animation;
mod outputs;
mod presses;
mod start;
mod stop;
mod typing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use animation::Animation;
use anyhow::Result;
use oric_machine::Trace;
use oric_native::output::Output;
use oric_native::{Interruption, NativeHost};
use oric_player::debug::Symbols;
use oric_player::{Emulator, Ending, Event, Unattended};
use oric_tape::text::printable_json;
use oric_tape::{Signal, TapeTime};
pub(crate) use outputs::warn_of_dropped_writes;
use outputs::{OutputOptions, Outputs};
use presses::{Press, Schedule};
use serde::Serialize;
pub(crate) use start::StartOptions;
use stop::StopOptions;
pub(crate) use stop::remedy;

use crate::options::MachineOptions;
use crate::{UNUSABLE, notice, stdout};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    start: StartOptions,
    /// Hold a key down S seconds after the start, for a tenth of a second or for LENGTH. It may be repeated
    #[arg(long, value_name = "KEY@S[+LENGTH]", value_parser = Press::parse, allow_hyphen_values = true, help_heading = "Keys")]
    press: Vec<Press>,
    #[command(flatten)]
    stop: StopOptions,
    #[command(flatten)]
    outputs: OutputOptions,
}

/// How a run has ended. This is its JSON, so fields are only ever added.
#[derive(Default, Serialize)]
struct Outcome {
    status: u8,
    failures: Vec<String>,
    cycles: u64,
    pc: u16,
    screen: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let outcome = run_to_the_end(args);
    if args.outputs.json {
        let unusable = |error| Outcome {
            status: UNUSABLE,
            failures: vec![format!("{error:#}")],
            ..Outcome::default()
        };
        let json = outcome
            .as_ref()
            .map_or_else(|it| serde_json::to_string(&unusable(it)), serde_json::to_string);
        stdout::say(printable_json(&json?));
    }
    Ok(outcome?.status.into())
}

fn run_to_the_end(args: &Args) -> Result<Outcome> {
    args.outputs.check_room_for(args.stop.known_length())?;
    let mut symbols = Symbols::default();
    args.start
        .symbols
        .iter()
        .try_for_each(|it| symbols.open(&NativeHost::default(), it).map(drop))?;
    let until = args.stop.until(&symbols)?;
    let mut emulator = args.start.start(TapeTime::ZERO)?;
    let tapes = emulator.inlay().map_or(Vec::new(), |inlay| inlay.sources.clone());
    let mut products = Products::default();
    products.collect(&mut emulator);
    let interruption = Interruption::catch();
    let MachineOptions { rom, disk_rom, .. } = &args.start.machine;
    let rom_files = rom.iter().chain(disk_rom).map(Path::new);
    let inputs =
        args.start.tapes.iter().chain(&tapes).chain(&args.start.symbols).map(PathBuf::as_path);
    let inputs = inputs.chain(args.start.typing.type_file.as_deref()).chain(rom_files);
    let mut outputs = Outputs::create(&args.outputs, &inputs.collect::<Vec<_>>())?;

    outputs.connect(emulator.machine_mut())?;
    let trace = outputs.trace.take().map(Trace::new);
    let unattended = Unattended::new(emulator.machine(), until);
    let keys = Schedule::new(&args.press, emulator.machine());
    let animation =
        outputs.animation.take().map(|output| Animation::new(output, emulator.machine()));
    let mut run =
        Run { emulator, unattended, keys, trace, animation, products, interruption, ending: None };
    let sound = outputs.record_sound(&mut run);
    while sound.is_ok() && run.run_frame() {}

    let Run { emulator, keys, trace, animation, products, ending, .. } = run;
    let (machine, ending) = (emulator.machine(), ending.unwrap_or(Ending::Stopped));
    let has_cut_a_save = outputs.would_cut_a_save(machine);
    let rest = outputs.finish(machine, products, &ending);
    let trace = trace.map_or(Ok(()), |trace| outputs::finish_trace(trace, &args.outputs));
    let animation = animation.map_or(Ok(()), |it| outputs::finish_animation(it, machine, &ending));
    rest.and(sound).and(trace).and(animation)?;
    // A CLOAD that was typed unasked is not the user's text, and a snapshot keeps what is left of that.
    let is_users_text = tapes.is_empty() || !args.start.typing.is_empty();
    let is_wanted = is_users_text && args.outputs.snapshot.is_none();
    let mut losses = typing::losses(&emulator, &ending, is_wanted);
    losses.extend(keys.loss().filter(|_| ending != Ending::ConditionMet));
    losses.iter().for_each(|loss| log::warn!("{loss}"));
    losses.extend(has_cut_a_save.then(|| "the run ended in the middle of a save".into()));
    let file = args.start.tapes.first().map(PathBuf::as_path);
    let (status, failures) = stop::report(&ending, losses, file, machine, &args.start.machine);
    let screen = machine.screen_text().lines().map(String::from).collect();
    Ok(Outcome { status, failures, cycles: machine.now().0, pc: machine.registers().pc, screen })
}

/// A run under way.
struct Run {
    emulator: Emulator,
    unattended: Unattended,
    keys: Schedule,
    trace: Option<Trace<Output>>,
    animation: Option<Animation>,
    products: Products,
    interruption: Interruption,
    ending: Option<Ending>,
}

impl Run {
    /// Runs a frame, or what is left of the run. Returns false if the run had ended already.
    fn run_frame(&mut self) -> bool {
        if self.ending.is_some() {
            return false;
        }
        if self.keys.drive(self.emulator.machine_mut()) {
            self.unattended.note_progress(self.emulator.machine());
        }
        let ending = self.unattended.run_frame(&mut self.emulator, self.trace.as_mut());
        self.animation.iter_mut().for_each(|it| it.note_frame(self.emulator.machine()));
        self.products.collect(&mut self.emulator);
        self.ending = ending.or(self.interruption.has_come().then_some(Ending::Stopped));
        true
    }
}

/// What the machine has saved and printed so far.
#[derive(Default)]
pub(crate) struct Products {
    pub(crate) saves: Vec<Signal>,
    printed: Vec<u8>,
}

impl Products {
    /// Takes the emulator's events. Its notices go to the log.
    pub(crate) fn collect(&mut self, emulator: &mut Emulator) {
        for event in emulator.take_events() {
            match event {
                Event::Notice(it) => notice::log(&it),
                Event::Saved(saved) => self.saves.push(saved.signal),
                Event::Printed(text) => self.printed.extend(text),
                Event::DiskWritten(_) | Event::Typing | Event::Replaced | Event::Collection(_) => {}
            }
        }
    }
}

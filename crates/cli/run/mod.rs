//! `oric run`: the machine without a window.

mod outputs;
mod start;
mod stop;
mod typing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use oric_machine::Trace;
use oric_native::Interruption;
use oric_native::output::Output;
use oric_player::{Emulator, Ending, Event, Unattended};
use oric_tape::{Signal, TapeTime};
pub(crate) use outputs::warn_of_dropped_writes;
use outputs::{OutputOptions, Outputs};
pub(crate) use start::StartOptions;
use stop::StopOptions;
pub(crate) use stop::remedy;

use crate::notice;
use crate::options::MachineOptions;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    start: StartOptions,
    #[command(flatten)]
    stop: StopOptions,
    #[command(flatten)]
    outputs: OutputOptions,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    args.outputs.check_room_for(args.stop.known_length())?;
    let mut emulator = args.start.start(TapeTime::ZERO)?;
    let tapes = emulator.inlay().map_or(Vec::new(), |inlay| inlay.sources.clone());
    let mut products = Products::default();
    products.collect(&mut emulator);
    let interruption = Interruption::catch();
    let MachineOptions { rom, disk_rom, .. } = &args.start.machine;
    let rom_files = rom.iter().chain(disk_rom).map(Path::new);
    let inputs = args.start.tapes.iter().chain(&tapes).map(PathBuf::as_path);
    let inputs = inputs.chain(args.start.typing.type_file.as_deref()).chain(rom_files);
    let mut outputs = Outputs::create(&args.outputs, &inputs.collect::<Vec<_>>())?;

    outputs.connect(emulator.machine_mut())?;
    let trace = outputs.trace.take().map(Trace::new);
    let unattended = Unattended::new(emulator.machine(), args.stop.until());
    let mut run = Run { emulator, unattended, trace, products, interruption, ending: None };
    let sound = outputs.record_sound(&mut run);
    while sound.is_ok() && run.run_frame() {}

    let Run { emulator, trace, products, ending, .. } = run;
    let (machine, ending) = (emulator.machine(), ending.unwrap_or(Ending::Stopped));
    let has_cut_a_save = outputs.would_cut_a_save(machine);
    let rest = outputs.finish(machine, products, &ending);
    let trace = trace.map_or(Ok(()), |trace| outputs::finish_trace(trace, &args.outputs));
    rest.and(sound).and(trace)?;
    // A CLOAD that was typed unasked is not the user's text, and a snapshot keeps what is left of that.
    let is_users_text = tapes.is_empty() || !args.start.typing.is_empty();
    let is_wanted = is_users_text && args.outputs.snapshot.is_none();
    let has_lost = typing::report_losses(machine, &ending, is_wanted) || has_cut_a_save;
    Ok(stop::report(&ending, has_lost, args.start.tapes.first().map(PathBuf::as_path), machine))
}

/// A run under way.
struct Run {
    emulator: Emulator,
    unattended: Unattended,
    trace: Option<Trace<Output>>,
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
        let ending = self.unattended.run_frame(&mut self.emulator, self.trace.as_mut());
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

//! A debugger that goes backwards, and shows the tape beside the code.
//!
//! The machine is deterministic. So going back is going on from an earlier copy of it, and stopping
//! sooner.
//!
//! ```
//! use oric_player::debug::{Debugger, Goal};
//! use oric_player::{Emulator, Policy, Setup};
//!
//! let mut oric = Emulator::new(Setup::default(), Policy::UNWATCHED);
//! let mut debugger = Debugger::new(&mut oric);
//! debugger.run(&mut oric, Goal::Steps(1000), &mut || true);
//! let before = oric.machine().clone();
//! debugger.obey(&mut oric, "step 50000", &mut || true)?;
//! debugger.back(&mut oric, 50_000, &mut || true);
//! assert!(*oric.machine() == before);
//! # Ok::<(), String>(())
//! ```

mod answer;
mod basic;
mod calls;
mod commands;
mod condition;
mod controls;
mod help;
mod probe;
mod profile;
mod program;
mod setting;
mod source;
mod stop;
mod symbols;
mod tape_map;
mod timeline;
mod views;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use answer::{Answer, Reply};
pub use condition::Condition;
pub use help::HELP;
use oric_machine::{Cycles, Machine, TapeActivity};
pub use probe::Goal;
use probe::{Mode, Probe};
pub use setting::parse_time;
pub use stop::{Access, BusAccess, Halt, Stop};
pub use symbols::Symbols;
use tape_map::TapeMap;
use timeline::Timeline;
pub use views::Panel;

use crate::{Emulator, Error, Host};

/// The number of the stop that a step by line sets for itself. The user's come before it.
const STEP: usize = usize::MAX;
/// A run with no end in sight gives up after so long with the tape at rest.
const PATIENCE: Cycles = Cycles::from_secs(600);
/// The most that the machine runs between two looks at whether to go on. No frame is longer, nor
/// any turn of a waiting loop.
const CHUNK: Cycles = Cycles(20_000);

/// Asked now and then during long work. If it says no, the work ends where it has got to.
pub type GoOn<'a> = &'a mut dyn FnMut() -> bool;

/// Stops, symbols and history for one emulator, which is lent to each call. Whatever has been done to
/// its machine between two calls, such as typing, becomes part of the history.
pub struct Debugger {
    /// The names that addresses have.
    pub symbols: Symbols,
    /// Where files come from, and go.
    pub host: Option<Arc<dyn Host>>,
    stops: BTreeMap<usize, Stop>,
    /// The command that has set each, where one has.
    wordings: BTreeMap<usize, String>,
    last_number: usize,
    symbol_files: Vec<PathBuf>,
    profile_start: Cycles,
    timeline: Timeline,
    tape_map: TapeMap,
    /// Where memory was last looked at.
    shown_memory: u16,
}

impl Debugger {
    /// Brings the machine to the start of an instruction. History begins there.
    pub fn new(emulator: &mut Emulator) -> Self {
        let machine = emulator.machine_mut();
        Probe::new(&BTreeMap::new(), Mode::Until(Goal::Steps(0)), machine)
            .run(machine, machine.now() + CHUNK);
        let (symbols, stops, wordings, symbol_files, profile_start, tape_map) = Default::default();
        Self {
            symbols,
            host: None,
            stops,
            wordings,
            last_number: 0,
            symbol_files,
            profile_start,
            timeline: Timeline::new(machine),
            tape_map,
            shown_memory: 0,
        }
    }

    /// Adds the [symbols](Symbols::open) in a file of the [host](Self::host), and says how many labels it has.
    pub fn read_symbols(&mut self, path: &Path) -> Result<usize, Error> {
        let labels = self.symbols.open(&*self.host_for(path)?, path)?;
        self.symbol_files.retain(|earlier| earlier != path);
        self.symbol_files.push(path.into());
        Ok(labels)
    }

    fn host_for(&self, path: &Path) -> Result<Arc<dyn Host>, Error> {
        self.host.clone().ok_or_else(|| Error::of(path.display(), "there are no files here"))
    }

    /// The machine is another now, even if it is at the same cycle.
    fn forget_history(&mut self, machine: &Machine) {
        (self.timeline, self.profile_start) = (Timeline::new(machine), Cycles(0));
    }

    /// Adds a stop, and gives its number.
    pub fn add(&mut self, stop: Stop) -> usize {
        self.last_number += 1;
        self.stops.insert(self.last_number, stop);
        self.last_number
    }

    /// Removes the stop with this number, and says whether there was one.
    pub fn remove(&mut self, number: usize) -> bool {
        self.stops.remove(&number).is_some()
    }

    /// Runs until `goal` is reached or a stop is met.
    pub fn run(&mut self, emulator: &mut Emulator, goal: Goal, go_on: GoOn) -> Halt {
        self.run_or(emulator, goal, &mut |_| false, PATIENCE, go_on)
    }

    /// Runs to the end of so many frames, or to a stop.
    pub fn run_frames(&mut self, emulator: &mut Emulator, mut frames: u64, go_on: GoOn) -> Halt {
        let goal = if frames == 0 { Goal::Steps(0) } else { Goal::Stop };
        let is_last = &mut |_: &Machine| {
            frames = frames.saturating_sub(1);
            frames == 0
        };
        self.run_or(emulator, goal, is_last, Cycles(u64::MAX), go_on)
    }

    /// Runs until the text screen shows `text`, or to a stop.
    pub fn run_until_shown(&mut self, emulator: &mut Emulator, text: &str, go_on: GoOn) -> Halt {
        let goal = if emulator.machine().shows(text) { Goal::Steps(0) } else { Goal::Stop };
        self.run_or(emulator, goal, &mut |machine| machine.shows(text), PATIENCE, go_on)
    }

    /// Steps by so many lines of source or statements of BASIC: to `goal`, or with none backwards.
    fn step_lines(
        &mut self,
        emulator: &mut Emulator,
        goal: Option<Goal>,
        is_basic: bool,
        count: u64,
        go_on: GoOn,
    ) -> Halt {
        let stop =
            if is_basic { Stop::Statement } else { Stop::AtAny(self.symbols.source.starts()) };
        self.stops.insert(STEP, stop);
        let mut halts = (0..count).map(|_| match goal {
            // The interpreter's own calls are not the program's.
            Some(Goal::StopAtThisLevel) if is_basic => self.step_over_gosub(emulator, go_on),
            Some(goal) => self.run(emulator, goal, go_on),
            None => self.reverse(emulator, go_on),
        });
        let halt = halts.find(|&halt| halt != Halt::Met(STEP, None));
        self.stops.remove(&STEP);
        halt.unwrap_or(Halt::Arrived)
    }

    /// A subroutine of BASIC keeps its way back on the stack, for as long as it runs.
    fn step_over_gosub(&mut self, emulator: &mut Emulator, go_on: GoOn) -> Halt {
        let machine = emulator.machine();
        let has_gosub = basic::statement(machine).is_some_and(|it| it.has_gosub(machine));
        let (level, limit) = (machine.registers().s, machine.now() + PATIENCE);
        loop {
            let (halt, machine) = (self.run(emulator, Goal::Stop, go_on), emulator.machine());
            if halt != Halt::Met(STEP, None) || !has_gosub || machine.registers().s >= level {
                return halt;
            } else if machine.now() > limit {
                return Halt::NothingHappened;
            } else if !go_on() {
                return Halt::Interrupted;
            }
        }
    }

    /// As [`Debugger::run`], but it has also arrived once a frame ends of which `is_done` holds.
    fn run_or(
        &mut self,
        emulator: &mut Emulator,
        goal: Goal,
        is_done: &mut dyn FnMut(&Machine) -> bool,
        patience: Cycles,
        go_on: GoOn,
    ) -> Halt {
        self.timeline.note_outside_change(emulator.machine());
        let calls = (goal == Goal::Out).then(|| self.calls(emulator.machine()));
        let probe = Probe::new(&self.stops, Mode::Until(goal), emulator.machine());
        let mut probe = calls.into_iter().fold(probe, Probe::within);
        let was_wild = emulator.machine().wild_entry().is_some();
        let mut last_busy = emulator.machine().now();
        let halt = loop {
            let machine = emulator.machine_mut();
            let frame_end = machine.frame_end();
            let end = self.timeline.next_change(frame_end, machine.now());
            let end = if let Goal::Cycle(cycle) = goal { end.min(cycle) } else { end };
            probe.run(machine, end);
            let mut is_changed = self.timeline.pass(machine);
            // In time that is run again, the timeline repeats what the emulator did the first time.
            if self.timeline.extend_to(machine.now()) && emulator.follow(frame_end) {
                self.timeline.keep_change(emulator.machine());
                is_changed = true;
            }
            let machine = emulator.machine();
            if is_changed {
                probe.resume(machine);
            }
            if matches!(machine.tape_activity(), TapeActivity::Loading | TapeActivity::Saving) {
                last_busy = machine.now();
            }
            match probe.halt.take() {
                Some(halt) => break halt,
                None if machine.is_halted() => break Halt::Jammed,
                None if !was_wild && machine.wild_entry().is_some() => {
                    probe.give_up(Halt::WildEntry)
                }
                None if machine.now() >= frame_end && is_done(machine) => {
                    probe.give_up(Halt::Arrived)
                }
                None if matches!(goal, Goal::Steps(_) | Goal::Cycle(_)) => {}
                None if machine.now() - last_busy > patience => {
                    probe.give_up(Halt::NothingHappened)
                }
                None => {}
            }
            if !go_on() {
                probe.give_up(Halt::Interrupted);
            }
        };
        self.timeline.leave(emulator.machine());
        halt
    }

    /// Goes back by so many instructions. An interrupt counts with the instruction before it.
    pub fn back(&mut self, emulator: &mut Emulator, mut steps: u64, go_on: GoOn) -> Halt {
        let machine = emulator.machine_mut();
        self.timeline.note_outside_change(machine);
        let mut before = machine.now();
        let halt = loop {
            let Some(mut earlier) = self.timeline.copy_before(before).filter(|_| steps > 0) else {
                break if steps == 0 { Halt::Arrived } else { Halt::StartOfHistory };
            };
            let (start, no_stops) = (earlier.now(), BTreeMap::new());
            let mut probe = Probe::new(&no_stops, Mode::Counting, &earlier);
            probe.run(&mut earlier, before);
            let taken = probe.starts.len().min(steps.try_into().unwrap_or(usize::MAX));
            steps -= taken as u64;
            before = probe
                .starts
                .get(probe.starts.len() - taken)
                .copied()
                .filter(|_| steps == 0)
                .unwrap_or(start);
            if steps > 0 && !go_on() {
                break Halt::Interrupted;
            }
        };
        self.timeline.go_to(machine, before);
        halt
    }

    /// Goes back to the last moment at which a stop was met.
    fn reverse(&mut self, emulator: &mut Emulator, go_on: GoOn) -> Halt {
        let machine = emulator.machine_mut();
        self.timeline.note_outside_change(machine);
        let (cycle, halt) = last_stop_met(&self.timeline, &self.stops, machine.now(), go_on);
        self.timeline.go_to(machine, cycle);
        halt
    }

    /// Goes to a cycle, before or after the present one, past any stop.
    pub fn go_to(&mut self, emulator: &mut Emulator, cycle: Cycles, go_on: GoOn) -> Halt {
        let machine = emulator.machine_mut();
        self.timeline.note_outside_change(machine);
        if cycle < machine.now() {
            self.timeline.go_to(machine, cycle);
        }
        let stops = std::mem::take(&mut self.stops);
        let halt = self.run(emulator, Goal::Cycle(cycle), go_on);
        self.stops = stops;
        halt
    }

    /// The last write to `address` within the history. The machine stays where it is.
    fn last_write(&mut self, machine: &Machine, address: u16, go_on: GoOn) -> Option<BusAccess> {
        self.timeline.note_outside_change(machine);
        let watch = BTreeMap::from([(0, Stop::Watch(address..=address, Access::Write))]);
        match last_stop_met(&self.timeline, &watch, machine.now() + Cycles(1), go_on) {
            (_, Halt::Met(_, write)) => write,
            _ => None,
        }
    }
}

/// The last cycle `before` this one at which a stop was met, or as far back as the search came.
fn last_stop_met(
    timeline: &Timeline,
    stops: &BTreeMap<usize, Stop>,
    mut before: Cycles,
    go_on: GoOn,
) -> (Cycles, Halt) {
    let limit = before;
    while let Some(earlier) = timeline.copy_before(before) {
        // A waiting loop's later turns are passed over, so only a second search finds the last of them.
        let search = |is_thorough| {
            let mut machine = earlier.clone();
            let mut probe = Probe::new(stops, Mode::Searching { is_thorough, limit }, &machine);
            // What an instruction has met is seen at the start of the next.
            while machine.now() <= before && !machine.is_halted() {
                let end = (machine.now() + CHUNK).min(before + Cycles(1));
                probe.run(&mut machine, end);
            }
            probe.halt.map(|halt| (probe.met_at, halt))
        };
        if let Some(found) = search(false).and_then(|_| search(true)) {
            return found;
        }
        before = earlier.now();
        if !go_on() {
            return (before, Halt::Interrupted);
        }
    }
    (before, Halt::StartOfHistory)
}

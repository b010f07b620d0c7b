//! An emulator for someone who is watching: its pace, its controls, and the parts around it.

mod advice;
mod clerk;
mod debug_panel;
mod drives;
mod line;
mod line_file;
mod opening;
mod orders;
mod pasting;
mod presence;
mod printout;
mod replacing;
mod rewind;
mod run;
mod saving;
mod showing;
mod title;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Cycles, Machine, TapeActivity};
use oric_tape::Signal;

use self::clerk::Clerk;
use self::debug_panel::DebugPanel;
use self::drives::Listed;
use self::line::Line;
use self::opening::Opening;
use self::pasting::Paste;
use self::printout::Printout;
use self::replacing::History;
use self::rewind::{REWIND_STEP, Rewind};
use self::run::Run;
use self::saving::Saver;
use self::title::Title;
use crate::debug::Symbols;
use crate::folder::Folder;
use crate::inlay::Origin;
use crate::input::Controls;
use crate::library::{Attention, Identity, MachineChoice};
use crate::{
    Autostart, Emulator, Error, Event, Host, Notice, Pace, Policy, RomRule, Settings, Setup,
    TitleId,
};

/// How often the front end hears of a machine that is paused or running flat out.
const TICK: Duration = Duration::from_millis(20);
const HURRY_FACTOR: u32 = 4;
const REWIND_FACTOR: u32 = 2;
const WHOLE_FRAME: Cycles = Cycles::from_secs(1);

/// What [`Player::run`] ran.
pub struct Slice {
    /// How long it would have taken an Oric.
    pub length: Duration,
    /// Whether there is a new picture.
    pub ends_frame: bool,
}

/// A front end gives it [orders](Self::obey), [runs it](Self::run_at_pace), and shows its
/// [view](Self::view).
pub struct Player {
    emulator: Emulator,
    host: Arc<dyn Host>,
    settings: Settings,

    /// Whether the user has named the ROM or the model for this sitting, whatever the title.
    is_machine_named: bool,
    title: Title,
    run: Run,

    clerk: Clerk,
    controls: Controls,
    history: History,
    debug_panel: Option<Box<DebugPanel>>,
    /// For that, whenever it opens.
    symbol_files: Vec<PathBuf>,
    disks: Listed,
    line: Line,
    opening: Option<Opening>,
    paste: Option<Paste>,
    printout: Printout,
    rewind: Rewind,
    saver: Saver,

    notices: Vec<Notice>,
    /// The offer to go on from an earlier run, which stands until the user plays this one.
    offer: Option<Notice>,
    collection: Option<Vec<PathBuf>>,
    /// Why what it was to start with cannot be used.
    refusal: Option<Error>,
    is_paused: bool,
    /// Whether it is paused only until the user does anything.
    is_waiting: bool,
    is_hidden: bool,
    /// Whether the gamepads count for nothing until all their buttons have been let go of.
    ignores_pads: bool,
    is_hurrying: bool,
    has_quit: bool,
}

impl Player {
    /// Switches on, with nothing in the deck. The `settings` decide what `setup` leaves open.
    pub fn new(host: Arc<dyn Host>, mut setup: Setup, settings: Settings) -> Self {
        let is_machine_named =
            setup.rom.is_some() || setup.model.is_some() || setup.rom_rule != RomRule::Keep;
        if !is_machine_named {
            MachineChoice { rom: settings.rom.clone(), model: settings.model }.apply_to(&mut setup);
        } else if setup.rom.is_none() {
            setup.rom = settings.rom.as_ref().and_then(|hash| setup.roms.with_hash(hash));
        }
        let mut player = Self {
            emulator: Emulator::new(setup, Policy { autostart: Autostart::Run, is_watched: true }),
            settings,
            is_machine_named,
            title: Title::basic(),
            run: Run::new(&*host, TitleId::BASIC, Attention::Unasked),
            host,
            clerk: Clerk::default(),
            controls: Controls::default(),
            history: History::default(),
            debug_panel: None,
            symbol_files: Vec::new(),
            disks: Listed::default(),
            line: Line::default(),
            opening: None,
            paste: None,
            printout: Printout::default(),
            rewind: Rewind::default(),
            saver: Saver::default(),
            notices: Vec::new(),
            offer: None,
            collection: None,
            refusal: None,
            is_paused: false,
            is_waiting: false,
            is_hidden: false,
            ignores_pads: false,
            is_hurrying: false,
            has_quit: false,
        };
        player.plug_in_as_chosen();
        let (needs, errand) = player.record_errand(Identity::basic());
        player.ask(needs, errand, |player, record| player.adopt(record));
        player.list_states(|_| {});
        player.follow_errands();
        player
    }

    /// The machine, to look at.
    pub fn machine(&self) -> &Machine {
        self.emulator.machine()
    }

    /// How time should pass now.
    pub fn pace(&self) -> Pace {
        let machine = self.machine();
        let is_racing = match machine.tape_activity() {
            TapeActivity::Loading if self.has_line_in() => false,
            // It is played in its own time afterwards.
            TapeActivity::Saving if self.line.has_output() => true,
            TapeActivity::Loading | TapeActivity::Saving => self.settings.fast_tape,
            TapeActivity::Starved => false,
            _ if machine.drive_at_work().is_some() && machine.disk_failure().is_none() => {
                self.settings.fast_tape
            }
            _ if machine.is_halted() || machine.typing_is_held_up() => false,
            _ => machine.keys_to_type() > 0,
        };
        if self.rewind.is_on {
            Pace::Rewinding
        } else if self.is_paused || self.is_waiting || self.is_hidden && !self.line.is_open() {
            Pace::Paused
        } else if is_racing {
            Pace::FlatOut
        } else if self.is_hurrying {
            Pace::Hurrying
        } else {
            Pace::Normal
        }
    }

    /// Does a little of what its [pace](Self::pace) asks for: at the normal one, `slice` at most.
    /// The result's length is how much of the user's time that is to take, and has been
    /// [passed](Self::pass_time). Flat out, it is the time that was taken.
    pub fn run_at_pace(&mut self, slice: Cycles) -> Slice {
        let lasting = |length| Slice { length, ends_frame: true };
        let done = match self.pace() {
            Pace::Paused => lasting(TICK),
            Pace::Rewinding => {
                self.step_back();
                lasting(REWIND_STEP / REWIND_FACTOR)
            }
            Pace::Normal => {
                let done = self.run(slice);
                Slice { length: self.line.keep_in_time(self.machine(), done.length), ..done }
            }
            Pace::Hurrying => {
                let frames = (0..HURRY_FACTOR).map(|_| self.run(WHOLE_FRAME).length);
                lasting(frames.sum::<Duration>() / HURRY_FACTOR)
            }
            Pace::FlatOut => {
                let started = self.host.now();
                while self.pace() == Pace::FlatOut && self.host.now() - started < TICK {
                    self.run(WHOLE_FRAME);
                }
                lasting(self.host.now() - started)
            }
        };
        self.pass_time(done.length);
        done
    }

    /// Runs the machine for `limit`, or to the end of the frame if that is sooner.
    pub fn run(&mut self, limit: Cycles) -> Slice {
        let (start, frame_end) = (self.machine().now(), self.machine().frame_end());
        let time =
            limit.min(frame_end - start).min(self.line.room(self.machine()).unwrap_or(limit));
        let was_wild = self.machine().wild_entry().is_some();
        self.controls.drive(self.emulator.machine_mut());
        match &mut self.debug_panel {
            Some(panel) => self.is_paused |= panel.run_to_stop(&mut self.emulator, time),
            None => self.emulator.run_for(time),
        }
        let length = self.machine().now() - start;
        self.controls.pass(length);
        self.follow_emulator();
        if !was_wild && self.machine().wild_entry().is_some() {
            self.follow_wild_entry();
        }
        Slice { length: Duration::from_micros(length.0), ends_frame: start + length >= frame_end }
    }

    /// Sees to what goes by the user's time rather than the machine's.
    pub fn pass_time(&mut self, time: Duration) {
        self.finish_opening();
        self.store_in_time(time);
        self.follow_errands();
        // There is no going back on a live tape.
        if !self.has_line_in() && !matches!(self.pace(), Pace::Paused | Pace::Rewinding) {
            self.rewind.pass_time(time, &self.emulator);
        }
        self.disks.refresh(self.emulator.machine());
        self.debug_panel.iter_mut().for_each(|panel| panel.refresh(self.emulator.machine()));
    }

    /// Goes back by one step of the rewind, if there is one.
    pub fn step_back(&mut self) {
        self.rewind.step_back(&mut self.emulator);
        self.controls.reconnect();
    }

    /// Passes on to each part what the emulator has done.
    fn follow_emulator(&mut self) {
        for event in self.emulator.take_events() {
            match event {
                Event::Notice(notice) => self.tell(notice),
                Event::Saved(saved) => {
                    // The file is written now, and going back through the save would write it again.
                    self.rewind.forget();
                    self.notices.extend(self.line.send(&saved.signal));
                    self.keep_save(saved);
                }
                Event::DiskWritten(written) => self.keep_disk(written),
                Event::Printed(text) => {
                    self.notices.extend(self.printout.print(&text, &self.folder()))
                }
                Event::Typing => {
                    self.paste.get_or_insert(Paste::start(self.emulator.machine()));
                    // The Ctrl of Ctrl V is still down, and would change what is typed.
                    self.controls.release_all();
                    self.is_paused &= self.debug_panel.is_some();
                    self.is_waiting = false;
                }
                Event::Collection(paths) => self.collect(paths),
                Event::Replaced => {
                    self.controls.reconnect();
                    self.is_paused = false;
                }
            }
        }
        if let Some(paste) = self.paste.take_if(|_| self.emulator.machine().keys_to_type() == 0) {
            self.notices.extend(paste.losses(self.emulator.machine()));
        }
        if self.has_line_in() && !self.emulator.holds(Origin::Line) {
            self.close_line_in();
        }
        self.offer_saves_to_loader();
    }

    fn folder(&self) -> Folder {
        Folder { host: self.host.clone(), path: self.settings.folder(&*self.host) }
    }

    /// The folder of saves, and then the one for what could not be written there.
    fn folders(&self) -> [Folder; 2] {
        [self.folder(), Folder { path: self.host.last_resort(), ..self.folder() }]
    }
}

/// The debugger, and the lead to a real recorder or Oric. The front end has the devices.
impl Player {
    /// Opens the debugger and pauses, or closes it and goes on.
    pub fn toggle_debugger(&mut self) {
        if self.has_line_in() {
            let text = "Close the line in first. What has come in stays in the deck.";
            return self.tell(Notice::news(text));
        } else if self.debug_panel.take().is_none() {
            let panel = DebugPanel::open(&mut self.emulator, self.host.clone(), &self.symbol_files);
            self.debug_panel = Some(panel.into());
        }
        self.is_paused = self.debug_panel.is_some();
    }

    /// Names the files of symbols that the debugger is to open with.
    ///
    /// # Errors
    /// If one cannot be read.
    pub fn use_symbols(&mut self, paths: Vec<PathBuf>) -> Result<(), Error> {
        paths.iter().try_for_each(|path| Symbols::default().open(&*self.host, path).map(drop))?;
        self.symbol_files = paths;
        Ok(())
    }

    /// Has the open debugger read its symbols again, since the program has been built anew.
    pub fn reload_symbols(&mut self) {
        self.debug_panel.iter_mut().for_each(|panel| panel.reload_symbols(self.emulator.machine()));
    }

    /// Gives the open debugger [a command](crate::debug::HELP).
    pub fn debug(&mut self, line: &str) {
        let Some(panel) = &mut self.debug_panel else { return };
        let before = self.emulator.machine().now();
        let (stays_open, order) =
            panel.obey(&mut self.emulator, &*self.host, line, &mut self.is_paused);
        if !stays_open {
            self.toggle_debugger();
        }
        // Going back brings back the keys of that time. Otherwise they stay as `press` has left them.
        if self.emulator.machine().now() < before {
            self.controls.reconnect();
        }
        order.into_iter().for_each(|order| self.obey(order));
        self.follow_emulator();
    }

    /// Puts a sound device in the deck, in place of the tape. Its sound is to be [heard](Self::hear).
    ///
    /// # Panics
    /// If the rate or the channels are zero.
    pub fn open_line_in(&mut self, device: &str, sample_rate: u32, channels: usize) {
        self.close_line_in();
        self.leave_demo();
        self.is_waiting = false;
        self.rewind.forget();
        self.debug_panel = None;
        self.line.open_input(&mut self.emulator, device, sample_rate, channels);
        self.follow_emulator();
    }

    /// Whether the line in is open. Putting in any tape closes it.
    pub fn has_line_in(&self) -> bool {
        self.line.has_input()
    }

    /// Takes in frames from the line in, with full scale at 1, and writes them to the folder of saves.
    pub fn hear(&mut self, frames: &[f32]) {
        if self.line.hear(&mut self.emulator, frames) {
            self.notices.extend(self.line.write(&self.folders()));
        }
    }

    /// What has come in stays in the deck as a tape, unless another has gone in.
    pub fn close_line_in(&mut self) {
        self.notices.extend(self.line.write(&self.folders()));
        self.notices.extend(self.line.close_input(&mut self.emulator));
    }

    /// From now on, each save is also [to be played](Self::take_line_out), or no longer.
    pub fn set_line_out(&mut self, is_open: bool) {
        self.line.output = is_open.then(Vec::new);
    }

    /// The saves that are to go down the line out, with their margins.
    pub fn take_line_out(&mut self) -> Vec<Signal> {
        self.line.output.as_mut().map(std::mem::take).unwrap_or_default()
    }
}

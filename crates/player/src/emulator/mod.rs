//! A machine with its media: the one driver, which every front end uses.

mod accepting;
mod loading;
mod opening;
mod setup;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_machine::{
    Audible, Cycles, Drives, Load, Machine, Model, Reel, Rom, TapeActivity, WrittenDisk,
};
use oric_tape::{Listing, Signal, TapeTime, text};

use self::loading::Loading;
pub(crate) use self::opening::{Opened, Opener, Purpose};
pub use self::setup::{Autostart, Policy, Recording, RomRule, Setup};
use crate::inlay::{Origin, is_of_saves};
use crate::{Inlay, Notice, choice, typing};

/// A save of all memory in the slow format takes less. A program that writes for longer is cut short.
const LONGEST_SAVE: Cycles = Cycles::from_secs(3600);
/// A watched emulator gives this many of a listing's warnings a notice each.
const WARNINGS_SHOWN: usize = 3;

/// An Oric and what is in its deck. It opens media, chooses the ROM, types `CLOAD` and `RUN`,
/// changes the tapes of a set, and collects what the machine saves and prints.
pub struct Emulator {
    machine: Machine,
    /// What the machine's deck holds.
    inlay: Option<Arc<Inlay>>,
    loading: Loading,
    pub(crate) setup: Setup,
    policy: Policy,
    /// When the save that is under way began.
    save_start: Option<Cycles>,
    /// Whether the present run of the motor came from a snapshot.
    is_replaying: bool,
    /// Whether the tape has been given to the other BASIC, after a wild entry into a free ROM.
    has_tried_other_basic: bool,
    text_after_start: String,
    events: Vec<Event>,
}

/// Something that an [`Emulator`] has for its front end.
pub enum Event {
    /// Words for the user.
    Notice(Notice),
    /// The machine has finished a save.
    Saved(Saved),
    /// It has finished writing to a disk. Only a watched emulator says so.
    DiskWritten(WrittenDisk),
    /// It has printed this text.
    Printed(Vec<u8>),
    /// Text has been given to its keyboard.
    Typing,
    /// It has been restarted, or replaced by a snapshot's.
    Replaced,
    /// These files are many programs, and are for the library. Only a watched emulator says so.
    Collection(Vec<PathBuf>),
}

/// One run of the motor in which the machine wrote data.
pub struct Saved {
    /// What it wrote.
    pub signal: Signal,
    /// The [title](Emulator::title) at the time.
    pub(crate) title: String,
    /// Whether the save was under way in a snapshot, and so may have been kept before.
    pub(crate) is_replay: bool,
}

/// A copy of an emulator's state, to go back to.
#[derive(Clone)]
pub(crate) struct Moment(pub(crate) Machine, Option<Arc<Inlay>>, Loading);

impl Moment {
    /// Where on the tape a load began that the emulator is to follow with more typing.
    pub(crate) fn autostart(&self) -> Option<TapeTime> {
        self.2.autostart()
    }
}

/// Running.
impl Emulator {
    /// Switches on, with nothing in the deck.
    pub fn new(setup: Setup, policy: Policy) -> Self {
        let rom = setup.usual_rom();
        let mut machine = Machine::with_model(rom.clone(), setup.model_for(rom));
        setup.plug_into(&mut machine);
        Self {
            machine,
            inlay: None,
            loading: Loading::default(),
            setup: Setup { roms: setup.roms.with(setup.rom.as_slice()), ..setup },
            policy,
            save_start: None,
            is_replaying: false,
            has_tried_other_basic: false,
            text_after_start: String::new(),
            events: Vec::new(),
        }
    }

    /// The machine, to look at.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, to press its keys or to plug things in.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// Runs for `limit`, or to the end of the frame if that is sooner.
    pub fn run_for(&mut self, limit: Cycles) {
        let frame_end = self.machine.frame_end();
        self.machine.run_for(limit.min(frame_end - self.machine.now()));
        self.follow(frame_end);
    }

    /// Sees to what a run within the frame that ends at `frame_end` has called for, and returns
    /// whether there was anything. It changes tapes and types only between frames, so that the
    /// machine does the same however its time is cut into slices.
    pub(crate) fn follow(&mut self, frame_end: Cycles) -> bool {
        let earlier_events = self.events.len();
        if self.machine.now() >= frame_end {
            self.change_tape_if_wanted();
            self.update_inlay();
            self.continue_autostart();
            self.type_text_after_start();
        }
        self.collect_output();
        self.events.len() > earlier_events
    }

    /// The ROM that the tape is to be loaded on next, if it has made a wild entry into a free ROM
    /// that was chosen for it, and has not been tried on the other BASIC yet.
    pub(crate) fn rom_to_try(&self) -> Option<&Rom> {
        self.machine.wild_entry()?;
        let is_open = self.setup.rom_rule != RomRule::Keep && !self.has_tried_other_basic;
        let is_from_tape = self.machine.drives().is_none()
            && self.machine.loads().iter().any(|load| load.header.is_some());
        (is_open && is_from_tape).then(|| self.setup.roms.other_than(self.machine.rom()))
    }

    /// Loads the tape on [that ROM](Self::rom_to_try), if there is one.
    pub(crate) fn try_other_basic(&mut self) {
        let Some((rom, entry)) = self.rom_to_try().cloned().zip(self.machine.wild_entry()) else {
            return;
        };
        let because = format!("{} has no routine at {entry}", self.machine.rom().name());
        self.tell(choice::chosen(self.title(), &rom, &because));
        self.has_tried_other_basic = true;
        self.change_machine(rom.clone(), self.setup.model_for(&rom));
    }

    /// What has happened since the last call, in order.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    pub(crate) fn policy(&self) -> Policy {
        self.policy
    }

    pub(crate) fn tell(&mut self, notice: Notice) {
        self.events.push(Event::Notice(notice));
    }

    /// Switches off and on again as this machine, once any save has ended. The tape stays where it is.
    pub(crate) fn restart(&mut self, rom: Rom, model: Model) {
        self.finish_saving();
        // Only a snapshot needs an earlier release's free ROM, unless the user has named it.
        let rom = if self.setup.rom.as_ref() == Some(&rom) { rom } else { rom.latest() };
        self.machine.restart(rom, model);
        self.leave_loading_to_user();
        self.events.push(Event::Replaced);
    }

    pub(crate) fn reset(&mut self) {
        self.restart(self.machine.rom().clone(), self.machine.model());
    }

    /// Replaces the machine with one from another time, with whatever that has plugged in.
    pub(crate) fn resume(&mut self, Moment(machine, inlay, loading): Moment) {
        self.finish_saving();
        self.setup.roms = self.setup.roms.with(&[machine.rom().clone().latest()]);
        (self.machine, self.inlay, self.loading) = (machine, inlay, loading);
        self.is_replaying = self.machine.deck().motor_is_on();
        self.events.push(Event::Replaced);
        self.collect_output();
    }

    /// Whether it has been restarted or replaced since its events were last taken.
    pub(crate) fn has_been_replaced(&self) -> bool {
        self.events.iter().any(|event| matches!(event, Event::Replaced))
    }

    pub(crate) fn moment(&self) -> Moment {
        let mut machine = self.machine.clone();
        machine.set_audible(Audible::Nothing);
        Moment(machine, self.inlay.clone(), self.loading.clone())
    }

    /// What is plugged in stays as it is now.
    pub(crate) fn go_back_to(&mut self, Moment(mut machine, inlay, loading): Moment) {
        machine.set_joystick_interface(self.machine.joystick_interface());
        machine.set_printer(self.machine.has_printer());
        machine.set_vsync_cable(self.machine.vsync_cable());
        (self.machine, self.inlay, self.loading) = (machine, inlay, loading);
    }
}

/// The deck.
impl Emulator {
    /// The tape that is in.
    pub fn inlay(&self) -> Option<&Arc<Inlay>> {
        self.inlay.as_ref()
    }

    pub(crate) fn holds(&self, origin: Origin) -> bool {
        self.inlay.as_ref().is_some_and(|inlay| inlay.origin == origin)
    }

    /// What files are named after: the disk or the tape that was opened.
    pub(crate) fn title(&self) -> &str {
        let deck = self.machine.deck();
        let mut labels = deck.set().into_iter().take(deck.place_in_set() + 1);
        let disk = self.machine.drives().and_then(|drives| drives.disks().first());
        let label = disk.map(|it| it.label.as_str()).or(labels.rfind(|label| !is_of_saves(label)));
        let stem = label.and_then(|label| Path::new(label).file_stem()?.to_str());
        stem.filter(|stem| !stem.is_empty()).unwrap_or("oric")
    }

    /// Puts in the user's own tape as the last of the set, so that the program's stay at hand.
    pub(crate) fn insert_saves(&mut self, saves: Reel) {
        let inlay = Inlay::new(saves.label(), saves.signal());
        let mut set = self.machine.deck().reels();
        set.retain(|reel| !is_of_saves(reel.label()));
        let last = set.len();
        set.push(saves);
        self.machine.swap_reels(set, last);
        self.relabel(inlay);
        self.choose_from_set(last);
    }

    /// Takes that tape out of the set, unless it is in the deck.
    pub(crate) fn drop_saves(&mut self) {
        let (mut set, place) = (self.machine.deck().reels(), self.machine.deck().place_in_set());
        if set.pop().is_some_and(|last| is_of_saves(last.label())) && place < set.len() {
            self.machine.swap_reels(set, place);
        }
    }

    /// Whether a loader has been left waiting at the end of the set, and not in mid-file.
    pub(crate) fn wants_another_tape(&self) -> bool {
        let deck = self.machine.deck();
        self.has_searched_the_tape() && deck.place_in_set() + 1 >= deck.set().len()
    }

    /// A tape that ends in the middle of a file is cut short, and the next would not mend it.
    fn has_searched_the_tape(&self) -> bool {
        self.machine.starvation().is_some()
            && self.machine.deck().has_run_out()
            && !self.machine.loads().last().is_some_and(Load::is_in_body)
    }

    /// Puts in the first of `set`, which `inlay` describes, or with an empty set takes the tape out.
    pub(crate) fn insert(&mut self, set: Vec<Reel>, inlay: Option<Inlay>) {
        self.machine.insert_set(set);
        self.inlay = inlay.map(Arc::new);
        self.leave_loading_to_user();
    }

    pub(crate) fn relabel(&mut self, inlay: Inlay) {
        self.inlay = Some(inlay.into());
    }

    pub(crate) fn choose_from_set(&mut self, tape: usize) {
        self.machine.choose_from_set(tape);
        self.update_inlay();
        self.leave_loading_to_user();
    }

    /// The deck may have gone on to another tape of its set, or encoded a TAP at another speed.
    pub(crate) fn update_inlay(&mut self) {
        if let Some(inlay) = self.inlay.as_ref().and_then(|it| it.successor_in(self.machine.deck()))
        {
            self.relabel(inlay);
        }
    }

    /// A program that has searched past the end of a tape gets the next of the set.
    fn change_tape_if_wanted(&mut self) {
        if !self.has_searched_the_tape() {
            return;
        }
        let (set, next) = (self.machine.deck().set(), self.machine.deck().place_in_set() + 1);
        let Some(label) = set.get(next).map(|label| text::printable(label)) else { return };
        self.tell(Notice::news(format!("Tape {} of {} goes in: {label}", next + 1, set.len())));
        self.machine.choose_from_set(next);
        self.loading.note_next_tape();
    }
}

/// Typing.
impl Emulator {
    /// Types `text` as it is, unless that would spoil a line without a sign.
    ///
    /// # Errors
    /// The cause, with its line. Nothing is typed then.
    pub fn type_text(&mut self, text: &str) -> Result<(), String> {
        typing::type_text(&mut self.machine, text).map(|()| self.events.push(Event::Typing))
    }

    /// The same for a listing that the user knows as `name`, whose program must fit in memory.
    pub fn type_listing(&mut self, name: &str, listing: &Listing) -> Result<(), String> {
        typing::type_listing(&mut self.machine, listing)?;
        self.comment_on(name, listing);
        self.events.push(Event::Typing);
        Ok(())
    }

    /// Passes on what the reading of a listing has found.
    fn comment_on(&mut self, name: &str, listing: &Listing) {
        let most = if self.policy.is_watched { WARNINGS_SHOWN } else { usize::MAX };
        let (shown, others) = listing.warnings.split_at(listing.warnings.len().min(most));
        if !listing.notes.is_empty() {
            self.tell(Notice::news(format!("{name}: {}.", listing.notes.join("; "))));
        }
        for warning in shown {
            self.tell(Notice::problem(format!("{name}: {warning}.")));
        }
        if !others.is_empty() {
            let places = others.iter().filter_map(|warning| warning.split(':').next());
            let places: Vec<&str> = places.take(10 * WARNINGS_SHOWN).collect();
            let (count, places) = (others.len(), places.join(", "));
            self.tell(Notice::problem(format!("{name} has {count} more in doubt: {places}.")));
        }
    }
}

/// Saving and printing.
impl Emulator {
    /// How long the save that is under way has run, if one is.
    pub(crate) fn save_under_way(&self) -> Option<TapeTime> {
        let start = self.save_start.filter(|_| self.is_saving())?;
        Some(TapeTime::from_micros((self.machine.now() - start).0))
    }

    /// Lets a save that is under way run to its end, before the machine is restarted or replaced.
    pub(crate) fn finish_saving(&mut self) {
        let limit = self.machine.now() + LONGEST_SAVE;
        self.machine.set_audible(Audible::Nothing);
        while (self.is_saving() || self.is_writing_disk()) && self.machine.now() < limit {
            self.machine.run_frame();
        }
        self.collect_disks();
        if self.machine.deck().unfinished_save().is_some() {
            // Switching off opens the relay, which hands over what there is.
            self.machine.restart(self.machine.rom().clone().latest(), self.machine.model());
        }
        self.collect_output();
    }

    fn is_saving(&self) -> bool {
        self.machine.tape_activity() == TapeActivity::Saving
    }

    /// Whether a disk has writes that are to be kept.
    fn has_changed_disk(&self) -> bool {
        self.policy.is_watched && self.machine.drives().is_some_and(Drives::has_changed)
    }

    pub(crate) fn is_writing_disk(&self) -> bool {
        self.has_changed_disk() && self.machine.is_writing_disk()
    }

    fn collect_disks(&mut self) {
        if self.has_changed_disk() {
            let written = self.machine.operate_drives(Drives::take_written);
            self.events.extend(written.into_iter().flatten().map(Event::DiskWritten));
        }
    }

    pub(crate) fn collect_output(&mut self) {
        if !self.is_writing_disk() {
            self.collect_disks();
        }
        for signal in self.machine.take_saves() {
            let (title, is_replay) = (self.title().into(), self.is_replaying);
            self.events.push(Event::Saved(Saved { signal, title, is_replay }));
            self.save_start = None;
        }
        self.is_replaying &= self.machine.deck().motor_is_on();
        if self.is_saving() {
            self.save_start.get_or_insert(self.machine.now());
        }
        let mut printed = self.machine.take_printed();
        if !printed.is_empty() {
            // Setting up the VIA pulses the strobe too, which prints stray bytes that are not text.
            printed.retain(|byte| matches!(byte, b' '..=b'~' | b'\n'));
            self.events.push(Event::Printed(printed));
        }
    }
}

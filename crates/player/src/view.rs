//! What a front end shows of the player. It need be drawn again only when this changes.

use std::path::PathBuf;
use std::sync::Arc;

use oric_disk::{Disk, sedoric};
use oric_machine::{Model, Picture, Rom, RomFamily, TapeActivity};
use oric_tape::live::Meter;
use oric_tape::text::{minutes_and_seconds, printable};
use oric_tape::{Signal, TapeTime};

use crate::{Bindings, Inlay, Notice, Port, RomShelf, Settings, StoredState, Suggestion, Switch};

/// How much signal the deck's trace shows: two bytes at the fast speed.
pub(crate) const TRACE_LENGTH: TapeTime = TapeTime::from_micros(12_000);

/// How the machine's time should pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pace {
    /// Not at all.
    Paused,
    /// Backwards.
    Rewinding,
    /// As on an Oric.
    Normal,
    /// A few times faster.
    Hurrying,
    /// As fast as the host can go.
    FlatOut,
}

/// The player at one moment.
#[derive(Clone, PartialEq)]
pub struct View {
    /// The Oric's picture.
    pub picture: Picture,
    /// How time is passing.
    pub pace: Pace,
    /// The deck.
    pub deck: DeckView,
    /// The drives, if a Microdisc is plugged in.
    pub drives: Option<DrivesView>,
    /// The model that is running.
    pub model: Model,
    /// The ROM that is in.
    pub rom: Rom,
    /// The ROMs that could be.
    pub roms: RomShelf,
    /// Whether one of them is chosen for each tape.
    pub chooses_rom: bool,
    /// What is in the printer port.
    pub port: Port,
    /// Whether the vsync cable is fitted.
    pub vsync_cable: bool,
    /// The keys that a gamepad presses in this title.
    pub bindings: Bindings,
    /// What [was last suggested](crate::Command::SuggestBindings) for them.
    pub suggestion: Option<Suggestion>,
    /// How much text is still to be typed.
    pub keys_to_type: usize,
    /// Whether that is waiting for the program to read a key.
    pub typing_is_held_up: bool,
    /// The name of a file that is being read.
    pub opening: Option<String>,
    /// What is holding things up, for as long as it does.
    pub advice: Option<Notice>,
    /// The settings, in which the player has followed the user's changes to the machine.
    pub settings: Settings,
    /// The name of the title that is being played.
    pub title_name: String,
    /// Its snapshots and the runs that were left, the newest first.
    pub states: Arc<[StoredState]>,
    /// Where the state of this run is stored, once it is.
    pub stored_state: Option<PathBuf>,
    /// What [`Command::Undo`](crate::Command::Undo) would undo.
    pub undo: Option<&'static str>,
    /// The debugger, while that is open.
    pub debug: Option<DebugView>,
}

/// The debugger at one moment.
#[derive(Clone, PartialEq)]
pub struct DebugView {
    /// Its views of the machine.
    pub panel: crate::debug::Panel,
    /// The latest commands, and their answers.
    pub log: String,
}

impl View {
    /// The disk or the tape, and the model.
    pub fn title(&self) -> String {
        let disk = self.drives.as_ref().and_then(|drives| drives.disks.first());
        match disk.map(|disk| &disk.label).or(self.deck.inlay.as_ref().map(|tape| &tape.label)) {
            Some(label) => format!("{label} - {}", self.model),
            None => self.model.to_string(),
        }
    }

    /// What `switch` does, for the user to read: the name of its key, or `Joystick` or `Fire`.
    pub fn legend(&self, switch: Switch) -> String {
        let has_joystick = matches!(self.port, Port::Ijk | Port::Altai);
        match self.bindings.key(switch, has_joystick) {
            Some(key) => key.name(),
            None if has_joystick && switch < Switch::A => "Joystick".into(),
            None if has_joystick && switch < Switch::Start => "Fire".into(),
            None => Bindings::NO_KEY.into(),
        }
    }

    /// The ROM that `model` was sold with if that is installed, or else the one that is in.
    pub fn rom_for(&self, model: Model) -> &Rom {
        let other = self.roms.sold_with(model).filter(|it| it.basic() != self.rom.basic());
        other.unwrap_or(&self.rom)
    }

    /// The model that `rom` was sold in if it was, or else the one that is running.
    pub fn model_for(&self, rom: &Rom) -> Model {
        match (rom.basic(), self.model) {
            (RomFamily::Atmos, _) => Model::Atmos,
            (RomFamily::Oric1, Model::Atmos) => Model::Oric1,
            (_, model) => model,
        }
    }
}

/// The drives at one moment. They and the disks are counted from 0.
#[derive(Clone, PartialEq)]
pub struct DrivesView {
    /// The set.
    pub disks: Arc<[DiskView]>,
    /// Which of those is in each drive.
    pub contents: [Option<usize>; 4],
    /// The drive whose light is on.
    pub at_work: Option<usize>,
    /// Whether a disk is being written to.
    pub is_writing: bool,
}

/// A disk of the set.
#[derive(Clone, PartialEq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DiskView {
    /// What to call it.
    pub label: String,
    /// Whether its tab is set.
    pub is_protected: bool,
    /// Whether it differs from the original.
    pub is_written: bool,
    /// The name of each file, and its kind and size. There are none if it has no Sedoric directory.
    pub files: Option<Vec<(String, String)>>,
}

impl DiskView {
    pub(crate) fn of(disk: &Disk) -> Self {
        let describe = |file: sedoric::File| {
            let blocks = file.blocks.unwrap_or_default();
            let size = Inlay::size(blocks.iter().map(|block| block.data.len()).sum());
            let facts = blocks.first().map(|block| format!("{} · {size}", block.kind()));
            (file.name.to_string(), facts.unwrap_or("unreadable".into()))
        };
        Self {
            label: Self::label_of(disk),
            is_protected: disk.is_protected,
            is_written: disk.is_written(),
            files: sedoric::files(disk).ok().map(|files| files.into_iter().map(describe).collect()),
        }
    }

    pub(crate) fn label_of(disk: &Disk) -> String {
        printable(&disk.label)
    }
}

/// The deck at one moment.
#[derive(Clone, PartialEq)]
pub struct DeckView {
    /// The tape that is in.
    pub inlay: Option<Arc<Inlay>>,
    /// The labels of its set, and which of them it is.
    pub set: (Vec<String>, usize),
    /// How far it has run.
    pub position: TapeTime,
    /// Whether play is pressed.
    pub playing: bool,
    /// Whether the Oric runs the motor.
    pub motor: bool,
    /// What the Oric is doing with it.
    pub activity: TapeActivity,
    /// How long the save that is under way has run, and the last of its signal.
    pub saving: Option<(TapeTime, Signal)>,
    /// The names of the files that saves have gone to, oldest first.
    pub saved: Arc<[String]>,
    /// Whether there is a tape of saves to put in.
    pub has_saves: bool,
    /// The line in, while that is open.
    pub line_in: Option<LineView>,
    /// Whether saves go to the line out.
    pub has_line_out: bool,
}

/// The line in at one moment.
#[derive(Clone, PartialEq)]
pub struct LineView {
    /// What the device is called.
    pub device: String,
    /// How loud it is.
    pub meter: Meter,
    pub(crate) latest: Signal,
}

impl DeckView {
    /// What it is doing, in a word or three.
    pub fn status(&self) -> &'static str {
        match self.activity {
            TapeActivity::Loading if self.line_in.is_some() => "Listening to the line",
            TapeActivity::Loading => "Loading",
            TapeActivity::Saving => "Saving",
            TapeActivity::Starved => "Waiting for tape",
            _ if self.motor => "Motor on",
            _ => "Motor off",
        }
    }

    /// A place on a tape as a deck shows it, in minutes and whole seconds.
    pub fn clock(time: TapeTime) -> String {
        minutes_and_seconds(time.as_secs_f64().floor(), 0)
    }

    /// Its counter, in minutes and seconds.
    pub fn counter(&self) -> String {
        let clock = Self::clock;
        match (&self.saving, &self.inlay) {
            (Some((length, _)), _) => clock(*length),
            (None, _) if self.line_in.is_some() => clock(self.position),
            (None, Some(tape)) => format!("{} / {}", clock(self.position), clock(tape.length())),
            (None, None) => "0:00".into(),
        }
    }

    /// The last 12 ms of whatever is passing the head: whether it starts high, and its
    /// edges from 0 to 1. Hiss can have more edges than a trace has pixels, hence `most_edges`.
    pub fn trace(&self, most_edges: usize) -> Option<(bool, Vec<f32>)> {
        let (signal, end) = self.passing()?;
        let start = end - TRACE_LENGTH;
        let times = signal.edges_from(start).map(|edge| edge.time).take_while(|&time| time < end);
        let share = |time: TapeTime| (time - start).as_secs_f64() / TRACE_LENGTH.as_secs_f64();
        let edges = times.take(most_edges).map(|time| share(time) as f32).collect();
        Some((signal.cursor_at(start).is_high(), edges))
    }

    /// The signal that is passing the head, if any is, and how far it has come.
    fn passing(&self) -> Option<(&Signal, TapeTime)> {
        match (&self.saving, &self.inlay) {
            (Some((_, signal)), _) => Some((signal, signal.duration())),
            _ if let Some(line) = &self.line_in => Some((&line.latest, line.latest.duration())),
            (None, Some(tape)) if self.motor && self.playing && self.position < tape.length() => {
                Some((&tape.signal, self.position))
            }
            _ => None,
        }
    }
}

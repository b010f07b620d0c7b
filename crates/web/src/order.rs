//! What the page asks for.

use std::path::PathBuf;

use oric_machine::Model;
use oric_player::{
    Bindings, Command, Found, KeyMode, Port, Press, Settings, Switch, TitleId, View,
};
use oric_tape::TapeTime;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(tag = "do", content = "with", rename_all = "camelCase")]
pub(crate) enum Order {
    Open(Vec<PathBuf>),
    OpenAsSet(Vec<PathBuf>),
    Insert(PathBuf),
    TypeFile(PathBuf),
    Demo,
    OpenTitle(String),
    OpenFound(Found),
    RemoveTitle(String),
    Resume(PathBuf),
    Hidden(bool),
    GoOn,
    Undo,
    ChooseFromSet(usize),
    LoadFrom(f64),
    WindTo(f64),
    WindBack,
    WindOn,
    Play(bool),
    Eject,
    InsertBlank,
    InsertSaves,
    MoveDisk(usize, Option<usize>),
    ProtectDisk(usize, bool),
    ExportDisk(usize),
    RevertDisk(usize),
    InsertBlankDisk,
    CloseLineIn,
    LineOut(bool),
    /// The key's `code` and its `key`.
    KeyDown(String, String),
    KeyUp(String),
    ReleaseAll,
    Type(String),
    /// The switches that are closed, for each.
    Gamepads(Vec<Vec<Switch>>),
    Bind(Bindings),
    SuggestBindings,
    Pause,
    Rewind(bool),
    Hurry(bool),
    Reset,
    Nmi,
    /// By its SHA-1, or with none, the one that suits each tape.
    Rom(Option<String>),
    Model(Model),
    Plug(Port),
    VsyncCable(bool),
    Configure(Preferences),
    Snapshot,
    Screenshot,
    /// A button of a notice, by its number in the report.
    TakeOffer(usize),
}

/// The settings that are not the machine's own.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Preferences {
    fast_tape: bool,
    keys: KeyMode,
    joystick_keys: bool,
    volume: u8,
    scan_lines: bool,
    square_pixels: bool,
}

impl Preferences {
    pub(crate) fn of(settings: &Settings) -> Self {
        let &Settings { fast_tape, keys, joystick_keys, volume, scan_lines, square_pixels, .. } =
            settings;
        Self { fast_tape, keys, joystick_keys, volume, scan_lines, square_pixels }
    }

    fn applied_to(self, settings: &Settings) -> Settings {
        let mut new = settings.clone();
        Self {
            fast_tape: new.fast_tape,
            keys: new.keys,
            joystick_keys: new.joystick_keys,
            volume: new.volume,
            scan_lines: new.scan_lines,
            square_pixels: new.square_pixels,
        } = self;
        new
    }
}

impl Order {
    /// The player's command for it, if it has one.
    pub(crate) fn command(self, view: impl Fn() -> View) -> Option<Command> {
        Some(match self {
            Self::Open(paths) => Command::OpenSet(paths),
            Self::OpenAsSet(paths) => Command::PlayAsSet(paths),
            Self::Insert(path) => Command::Insert(path),
            Self::TypeFile(path) => Command::TypeFile(path),
            Self::Demo => Command::OpenDemo,
            Self::OpenTitle(title) => Command::OpenTitle(TitleId::parse(&title)?),
            Self::OpenFound(found) => Command::OpenFound(found),
            Self::RemoveTitle(title) => Command::Remove(TitleId::parse(&title)?),
            Self::Resume(path) => Command::Resume(path),
            Self::Hidden(is_hidden) => Command::SetHidden(is_hidden),
            Self::GoOn => Command::GoOn,
            Self::Undo => Command::Undo,
            Self::ChooseFromSet(place) => Command::ChooseFromSet(place),
            Self::LoadFrom(seconds) => Command::LoadFrom(TapeTime::from_secs_f64(seconds)),
            Self::WindTo(seconds) => Command::WindTo(TapeTime::from_secs_f64(seconds)),
            Self::WindBack => Command::WindBack,
            Self::WindOn => Command::WindOn,
            Self::Play(playing) => Command::SetPlaying(playing),
            Self::Eject => Command::Eject,
            Self::InsertBlank => Command::InsertBlank,
            Self::InsertSaves => Command::InsertSaves,
            Self::MoveDisk(disk, drive) => Command::MoveDisk(disk, drive),
            Self::ProtectDisk(disk, on) => Command::ProtectDisk(disk, on),
            Self::ExportDisk(disk) => Command::ExportDisk(disk),
            Self::RevertDisk(disk) => Command::RevertDisk(disk),
            Self::InsertBlankDisk => Command::InsertBlankDisk,
            Self::KeyDown(place, meaning) => Command::KeyDown(Press::new(place, meaning)),
            Self::KeyUp(place) => Command::KeyUp(place),
            Self::ReleaseAll => Command::ReleaseAll,
            Self::Type(text) => Command::Type(text),
            Self::Bind(bindings) => Command::Bind(bindings),
            Self::SuggestBindings => Command::SuggestBindings,
            Self::Pause => Command::TogglePause,
            Self::Rewind(on) => Command::SetRewinding(on),
            Self::Hurry(on) => Command::SetHurrying(on),
            Self::Reset => Command::Reset,
            Self::Nmi => Command::Nmi,
            Self::Rom(None) => Command::ChooseRomForEachTape,
            Self::Rom(Some(hash)) => {
                let rom = view().roms.with_hash(&hash)?;
                let model = view().model_for(&rom);
                Command::Switch(rom, model)
            }
            Self::Model(model) => Command::Switch(view().rom_for(model).clone(), model),
            Self::Plug(port) => Command::Plug(port),
            Self::VsyncCable(fitted) => Command::FitVsyncCable(fitted),
            Self::Configure(preferences) => {
                Command::Configure(preferences.applied_to(&view().settings))
            }
            Self::Snapshot => Command::TakeSnapshot,
            Self::Screenshot => Command::TakeScreenshot,
            Self::Gamepads(_) | Self::TakeOffer(_) | Self::CloseLineIn | Self::LineOut(_) => {
                return None;
            }
        })
    }
}

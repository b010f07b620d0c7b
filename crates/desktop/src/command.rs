//! What the user can ask for.

use std::path::PathBuf;

use oric_machine::{Model, Rom};
use oric_tape::TapeTime;

use crate::input::{HostKey, Press};
use crate::settings::{Port, Settings};

/// An order to the [player](crate::player::Player).
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    /// Does the obvious thing with a tape, a snapshot, a listing or a ROM.
    Open(PathBuf),
    /// Changes the tape and leaves the machine running.
    Insert(PathBuf),
    OpenDemo,
    /// Restarts, and loads the tape from this place.
    LoadFrom(TapeTime),
    /// Restores the recording that is in, and loads it again.
    LoadRestored,
    SetPlaying(bool),
    WindTo(TapeTime),
    /// Winds a few seconds, for a loader that can pick up again in mid-file.
    WindBack,
    WindOn,
    Eject,
    InsertBlank,
    /// Puts in the tape of what has been saved, wound to the latest.
    InsertSaves,
    RetrySaves,

    KeyDown(Press),
    KeyUp(HostKey),
    /// Lets go of everything that is held, as when the window loses the keyboard.
    ReleaseAll,
    Type(String),
    TypeFile(PathBuf),

    TogglePause,
    SetRewinding(bool),
    SetHurrying(bool),
    Reset,
    Nmi,
    Switch(Rom, Model),
    /// Switches to the machine that this ROM was made for, for this run alone.
    TryOn(Rom),
    Plug(Port),
    FitVsyncCable(bool),
    Configure(Settings),

    TakeSnapshot,
    ResumeLatestSnapshot,
    TakeScreenshot,

    /// Ends, unless a save could not be written.
    Quit,
    QuitAnyway,
}

/// What a file dialog is opened for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pick {
    Anything,
    TapeToInsert,
    Snapshot,
    Listing,
    Rom,
    Folder,
}

/// What a button or a shortcut does.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Order(Command),
    Pick(Pick),
    Paste,
    ShowFolder,
    ToggleHelp,
    ToggleSettings,
    ToggleDeck,
    ToggleFullScreen,
    ToggleFastTape,
    ToggleKeyMode,
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Order(command)
    }
}

//! What the user can ask for.

use std::path::PathBuf;

use oric_machine::{Model, Rom};
use oric_tape::TapeTime;

use crate::{Bindings, Found, Port, Press, Settings, TitleId};

/// An order to the [`Player`](crate::Player).
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// Does the obvious thing with a tape, a disk, a snapshot, a listing or a ROM. A folder or a zip of
    /// unrelated programs is [a collection](crate::Player::take_collection).
    Open(PathBuf),
    /// Does the same with several files. The tapes of one program are a set, in natural order.
    OpenSet(Vec<PathBuf>),
    /// Plays these tapes as one set, however unrelated they seem.
    PlayAsSet(Vec<PathBuf>),
    /// Makes these files a collection, however much they seem to be one program's.
    Collect(Vec<PathBuf>),
    /// Starts a title of the library.
    OpenTitle(TitleId),
    /// Starts one that the library has yet to read.
    OpenFound(Found),
    /// Asks whether to remove from the library the title that has this name.
    AskToRemove(TitleId, String),
    /// Removes it, with its saves and its snapshots. The user's own files stay.
    Remove(TitleId),
    /// Changes to another tape of the set, counted from 0.
    ChooseFromSet(usize),
    /// Installs the original ROMs that are in this file beside its tapes.
    InstallRoms(PathBuf),
    /// Changes the tape, or adds a disk, and leaves the machine running.
    Insert(PathBuf),
    /// Loads the demo.
    OpenDemo,
    /// Restarts, and loads the tape from this place.
    LoadFrom(TapeTime),
    /// Restores the recording that is in, and loads it again.
    LoadRestored,
    /// Presses play or stop.
    SetPlaying(bool),
    /// Winds the tape, at once.
    WindTo(TapeTime),
    /// Winds back a few seconds, for a loader that can pick up again in mid-file.
    WindBack,
    /// Winds on as far.
    WindOn,
    /// Takes the tape out.
    Eject,
    /// Starts a new tape of saves.
    InsertBlank,
    /// Puts in the tape of what has been saved, which has the latest first.
    InsertSaves,
    /// Tries again to write the saves that could not be.
    RetrySaves,

    /// Takes a disk of the set out of its drive, and puts it in another if one is given.
    MoveDisk(usize, Option<usize>),
    /// Sets or clears the tab that protects a disk of the set.
    ProtectDisk(usize, bool),
    /// Writes a disk of the set, as it is now, into the folder of saves.
    ExportDisk(usize),
    /// Exports it, and restarts with it as it came.
    RevertDisk(usize),
    /// Adds an empty disk for Sedoric to the set, in a free drive.
    InsertBlankDisk,

    /// A key of the host goes down.
    KeyDown(Press),
    /// The key in this [place](Press::new) comes up.
    KeyUp(String),
    /// Lets go of everything that is held, as when the front end loses the keyboard.
    ReleaseAll,
    /// Gives a gamepad's switches their keys, for this title.
    Bind(Bindings),
    /// Finds the keys that the program reads now, for [the view](crate::View::suggestion).
    SuggestBindings,
    /// Types text.
    Type(String),
    /// Types a text file, whether or not it looks like BASIC.
    TypeFile(PathBuf),

    /// Pauses, or goes on.
    TogglePause,
    /// Says whether the front end is out of sight. Hiding it stores the state, and makes the
    /// machine wait for the user unless a line is open.
    SetHidden(bool),
    /// Ends that wait, as any key or button does.
    GoOn,
    /// Brings back the machine that was last reset, changed or replaced.
    Undo,
    /// Starts or stops going back in time.
    SetRewinding(bool),
    /// Starts or stops running faster than an Oric.
    SetHurrying(bool),
    /// Switches off and on.
    Reset,
    /// Presses the button under the case.
    Nmi,
    /// Changes the machine, and loads again what was loaded.
    Switch(Rom, Model),
    /// Switches to the machine that this ROM was made for, for this run alone.
    TryOn(Rom),
    /// Lets each tape from now on have the BASIC that it was written for.
    ChooseRomForEachTape,
    /// Changes what is in the printer port.
    Plug(Port),
    /// Fits or removes the cable from the sync pin to tape in.
    FitVsyncCable(bool),
    /// Replaces the settings.
    Configure(Settings),

    /// Keeps a snapshot with the title, and writes it into the folder of saves.
    TakeSnapshot,
    /// Goes on from the title's newest.
    ResumeLatestSnapshot,
    /// Goes on from [a state in the library](crate::StoredState::path).
    Resume(PathBuf),
    /// Writes the picture into the folder of saves.
    TakeScreenshot,

    /// Ends, unless a save could not be written.
    Quit,
    /// Ends, leaving such a save in the host's [last resort](crate::Host::last_resort).
    QuitAnyway,
}

/// What the user is asked to choose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pick {
    /// Something to open.
    Anything,
    /// A tape to put in, with no restart.
    TapeToInsert,
    /// The same for a disk.
    DiskToInsert,
    /// A snapshot.
    Snapshot,
    /// Text to type.
    Listing,
    /// A ROM to install.
    Rom,
    /// A folder of games, for the library.
    Games,
    /// A folder for saves.
    Folder,
}

/// What a button on a [`Notice`](crate::Notice) does.
#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    /// Gives the player an order.
    Order(Command),
    /// Lets the user choose something.
    Pick(Pick),
    /// Shows the folder of saves.
    ShowFolder,
}

impl From<Command> for Offer {
    fn from(command: Command) -> Self {
        Self::Order(command)
    }
}

impl From<Pick> for Offer {
    fn from(pick: Pick) -> Self {
        Self::Pick(pick)
    }
}

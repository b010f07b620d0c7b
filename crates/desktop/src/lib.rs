//! The window of the `oric` emulator.
//!
//! Two threads share the work, so that a slow frame or an open dialog never starves the sound:
//!
//! ```text
//!   window, ui ── Command ─→ engine ─→ player ─→ Machine
//!   (winit, egui) ←─ View ──   │
//!                              └─→ sound (cpal)
//! ```
//!
//! All the behaviour is [`oric_player`]'s, on [`oric_native`]'s host.

mod action;
mod console;
mod engine;
mod input;
mod leads;
pub mod line;
mod pacer;
mod sound;
mod ui;
mod watcher;
mod window;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use console::{leave_own_console, show_error};
use leads::{Leads, LineOrder};
use oric_machine::{JoystickInterface, Machine, Model, Rom};
pub use oric_native::RomInstaller;
use oric_native::{NativeHost, SettingsFile};
use oric_player::{Media, Notice, Player, RomShelf, Setup};
use oric_tape::{Playback, Tape};

/// What the window opens with.
#[derive(Default)]
#[non_exhaustive]
pub enum Start {
    /// The prompt.
    #[default]
    Prompt,
    /// A tape, which loads by itself.
    Tape(Tape),
    /// A machine that is running already, such as one from a snapshot.
    Machine(Box<Machine>),
    /// Anything that could be dropped on the window, and where it came from.
    Opened(Media, PathBuf),
}

/// What to play, and on what. The user's settings decide whatever is left unset.
#[derive(Default)]
#[non_exhaustive]
pub struct Options {
    /// What to open with.
    pub start: Start,
    /// A tape to offer while the deck is empty.
    pub demo: Option<Tape>,
    /// The ROMs to offer besides the free one.
    pub roms: Vec<Rom>,
    /// What to do with a ROM that is dropped on the window.
    pub rom_installer: Option<RomInstaller>,
    /// The ROM to start with.
    pub rom: Option<Rom>,
    /// Whether to choose a ROM for each tape, whatever the settings say.
    pub chooses_rom: bool,
    /// The model to start with.
    pub model: Option<Model>,
    /// The joystick interface to plug in.
    pub joystick: Option<JoystickInterface>,
    /// Whether to fit the vsync cable.
    pub vsync_cable: bool,
    /// How tapes are played.
    pub playback: Playback,
    /// Whether to start with the line in as the tape.
    pub line_in: bool,
    /// Whether to start with saves going to the line out.
    pub line_out: bool,
    /// Part of the name of the sound device for those, in place of the default one.
    pub line_device: Option<String>,
    /// A file to open again whenever it changes.
    pub watch: Option<PathBuf>,
}

/// Why nothing could be played.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no display, or no way to draw on it. The text says what to install.
    #[error("cannot open a window: {0}")]
    NoWindow(String),
    /// The tape cannot be read.
    #[error(transparent)]
    Tape(#[from] oric_tape::Error),
    /// Something else that it was to open with cannot be used.
    #[error(transparent)]
    Unusable(oric_player::Error),
    /// A line that it was to open with cannot be used.
    #[error(transparent)]
    Line(#[from] line::Error),
}

impl From<oric_player::Error> for Error {
    fn from(error: oric_player::Error) -> Self {
        match error {
            oric_player::Error::Tape(error) => Self::Tape(error),
            other => Self::Unusable(other),
        }
    }
}

/// Opens the window and returns when it is closed. Call it once, on the main thread.
///
/// Ctrl-C and a request to terminate close it too, after what is being saved has been written.
///
/// # Errors
/// If the tape cannot be read, or no window can be opened.
pub fn play(options: Options) -> Result<(), Error> {
    let mut setup = Setup::default();
    (setup.demo, setup.playback) = (options.demo, options.playback);
    (setup.roms, setup.rom, setup.model) =
        (RomShelf::new(options.roms), options.rom, options.model);
    (setup.joystick, setup.vsync_cable) = (options.joystick, options.vsync_cable);
    setup.chooses_rom = options.chooses_rom;

    let host = Arc::new(NativeHost::with_rom_installer(options.rom_installer));
    let (settings, complaint) = SettingsFile::open();
    let mut player = Player::new(host, setup, settings.current.clone());
    match options.start {
        Start::Prompt => {}
        Start::Tape(tape) => player.start_with(Media::Tapes(tape.into()), Path::new(""))?,
        Start::Machine(machine) => player.take_over(*machine),
        Start::Opened(media, path) => player.start_with(media, &path)?,
    }
    complaint.into_iter().for_each(|text| player.tell(Notice::problem(text)));
    let mut leads = Leads::new(options.line_device);
    let orders = [
        options.line_in.then_some(LineOrder::In(true)),
        options.line_out.then_some(LineOrder::Out(true)),
    ];
    orders.into_iter().flatten().try_for_each(|order| leads.obey(order, &mut player))?;
    window::run(player, leads, options.watch.map(watcher::Watcher::new), settings)
        .map_err(Error::NoWindow)
}

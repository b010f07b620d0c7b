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
//! `player` holds all the behaviour and knows no window, clock or device. Start reading there.

mod cassette;
mod command;
mod engine;
mod folder;
mod input;
mod media;
mod notice;
mod pacer;
mod player;
mod settings;
mod sound;
mod ui;
mod view;
mod window;

use std::path::Path;

use oric_machine::{JoystickInterface, Machine, Model, Rom};
use oric_tape::{Playback, Tape};

/// Keeps the original ROMs that a file holds for later runs, and returns them, best first.
pub type RomInstaller = fn(&Path) -> Result<Vec<Rom>, String>;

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
    /// The model to start with.
    pub model: Option<Model>,
    /// The joystick interface to plug in.
    pub joystick: Option<JoystickInterface>,
    /// Whether to fit the vsync cable.
    pub vsync_cable: bool,
    /// How tapes are played.
    pub playback: Playback,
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
}

/// Opens the window and returns when it is closed. Call it once, on the main thread.
///
/// Ctrl-C and a request to terminate close it too, after what is being saved has been written.
///
/// # Errors
/// If the tape cannot be read, or no window can be opened.
pub fn play(options: Options) -> Result<(), Error> {
    let (settings, complaint) = settings::Store::open(settings::usual_path());
    let mut player = player::Player::new(options, settings.current.clone())?;
    complaint.into_iter().for_each(|text| player.tell(notice::Notice::problem(text)));
    window::run(player, settings).map_err(Error::NoWindow)
}

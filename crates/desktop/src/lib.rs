//! The window of the `oric` emulator.
//!
//! Three threads share the work, so that a slow frame, an open dialog or a large library never
//! starves the sound:
//!
//! ```text
//!   window, ui ── Command ─→ engine ─→ player ─→ Machine
//!   (winit, egui) ←─ View ──   └─→ sound (cpal)
//!        └── Request ─→ cataloguer ─→ Librarian
//! ```
//!
//! All the behaviour is [`oric_player`]'s, on [`oric_native`]'s host.

mod action;
mod cataloguer;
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

use std::path::PathBuf;
use std::sync::Arc;

pub use console::{leave_own_console, show_error};
use leads::{Leads, LineOrder};
use oric_native::{NativeHost, SettingsFile};
use oric_player::{Notice, Player, Setup};
use watcher::Watcher;

/// A player and its devices, before their window is opened.
pub struct Desktop {
    player: Player,
    leads: Leads,
    watcher: Option<Watcher>,
    settings: SettingsFile,
}

impl Desktop {
    /// Switches on with what `paths` name, if anything. The user's settings decide whatever `setup`
    /// leaves open.
    pub fn new(setup: Setup, paths: &[PathBuf]) -> Result<Self, oric_player::Error> {
        let (settings, complaint) = SettingsFile::open();
        let mut player =
            Player::new(Arc::new(NativeHost::default()), setup, settings.current.clone());
        player.start_with(paths)?;
        if paths.is_empty() {
            player.offer_to_go_on();
        }
        complaint.into_iter().for_each(|text| player.tell(Notice::problem(text)));
        Ok(Self { player, leads: Leads::new(None), watcher: None, settings })
    }

    /// Opens the file at `path` again whenever it changes.
    pub fn watch(&mut self, path: PathBuf) {
        self.watcher = Some(Watcher::new(path));
    }

    /// Gives the debugger these files of symbols, which a [watch](Self::watch) reads again too.
    pub fn use_symbols(&mut self, paths: Vec<PathBuf>) -> Result<(), oric_player::Error> {
        self.player.use_symbols(paths)
    }

    /// Chooses the sound device of the line by part of its name, and opens the line in, the line
    /// out, both or neither.
    pub fn connect(
        &mut self,
        device: Option<String>,
        line_in: bool,
        line_out: bool,
    ) -> Result<(), line::Error> {
        self.leads = Leads::new(device);
        let orders =
            [line_in.then_some(LineOrder::In(true)), line_out.then_some(LineOrder::Out(true))];
        orders.into_iter().flatten().try_for_each(|order| self.leads.obey(order, &mut self.player))
    }

    /// Opens the window and returns when it is closed. Call it once, on the main thread.
    ///
    /// Ctrl-C and a request to terminate close it too, after what is being saved has been written.
    ///
    /// # Errors
    /// If there is no display, or no way to draw on it. The text says what to install.
    pub fn run(self) -> Result<(), String> {
        window::run(self)
    }
}

//! The one driver of an Oric, and what a person wants around it.
//!
//! ```text
//!  the window, the page ─────────→ Player ──────────┐
//!  oric run, the trial of a ROM ─→ Unattended ──────┼─→ Emulator ─→ Machine
//!  oric debug ───────────────────→ debug::Debugger ─┘
//! ```
//!
//! An [`Emulator`] is a machine with its media, and front ends differ only in its [`Policy`]. A
//! [`Player`] serves someone who is watching: it takes a [`Command`], and gives a [`View`] and
//! [`Notice`]s. It keeps each title's state in a library, which a [`Librarian`] fills and lists.
//! [`Unattended`] says when a run that nobody watches has ended. Nothing here touches
//! a file, a clock, a thread or a device: a [`Host`] lends those.

mod address;
mod choice;
mod command;
pub mod debug;
mod disks;
mod emulator;
mod error;
mod folder;
mod host;
mod inlay;
mod input;
mod job;
mod library;
mod listing;
mod media;
mod notice;
mod order;
mod player;
mod preview;
mod roms;
mod save;
mod set;
mod settings;
mod sharing;
mod typing;
mod unattended;
mod view;

pub use address::{parse_address, parse_key};
pub use command::{Command, Offer, Pick};
pub use disks::{is_disk, is_named_like_a_disk, open_disk};
pub use emulator::{Autostart, Emulator, Event, Policy, Recording, RomRule, Saved, Setup};
pub use error::Error;
pub use folder::{SNAPSHOT_EXTENSION, keep_sound_beside};
pub use host::{Change, Host, Sink};
pub use inlay::Inlay;
pub use input::{Bindings, Pad, Press, Suggestion, Switch};
pub use library::{Entry, Found, Librarian, StoredState, TitleId};
pub use listing::{read_listing, read_text, tape_name_for};
pub use media::{Media, demo, open_set, open_tapes};
pub use notice::{Notice, Tone};
pub use order::{are_of_a_series, natural as natural_order};
pub use player::{Player, Slice};
pub use preview::Preview;
pub use roms::{RomShelf, roms_in};
pub use save::Save;
pub use set::FileSet;
pub use settings::{KeyMode, Port, Settings};
pub use sharing::{Carrier, Shareable};
pub use typing::typing_losses;
pub use unattended::{Ending, Unattended, Until};
pub use view::{DebugView, DeckView, DiskView, DrivesView, LineView, Pace, View};

//! The emulator and the lab, as the page's workers call them.
//!
//! ```text
//!  page ── Order ─→ worker ─→ Oric ─→ Player ─→ BrowserHost
//!       ←─ Report, picture, sound, files ─┘
//! ```
//!
//! Orders and reports cross as JSON; `page/src/protocol.ts` has their other half. Nothing here
//! touches the browser but for its clock and a progress bar, so it is tested without one.

mod browser;
mod host;
mod jobs;
mod library;
mod mending;
mod order;
mod oric;
mod remedies;
mod report;
mod sharing;

pub use host::{BrowserHost, Written};
pub use jobs::{Checked, Rendered, Takes};
pub use library::{Library, unzip};
pub use mending::Rescued;
pub use oric::Oric;
pub use sharing::{NamedBytes, SharedGame, refusal, zip};

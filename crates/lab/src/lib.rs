//! Will the ROM load this recording, and if not, where and why?
//!
//! ```
//! use oric_lab::Lab;
//! use oric_machine::Rom;
//! use oric_tape::{Tap, TapFile, Tape, Wear};
//!
//! let tape = Tape::from(Tap::from(TapFile::code("DOTS", 0xA000, [0x55; 400])));
//! let lab = Lab::new([Rom::free()]);
//! assert!(lab.verify(&tape)?.is_right());
//!
//! let hasty = Wear::default().speed(1.3).play(&tape)?.into_audio()?;
//! let report = lab.verify(&hasty.into())?;
//! assert!(!report.is_right());
//! assert!(report.to_string().contains("30% too fast"));
//! # Ok::<(), oric_tape::Error>(())
//! ```
//!
//! ```text
//! tape ─┬─ plan ───── load (each file on each ROM) ── margins ─┬─ report ── text, JSON, HTML, CSV
//!       └─ diagnosis ──────────────────────────────────────────┘
//! ```
//!
//! The ROM runs unpatched. The lab watches the bus and the pins, and knows no address in it.
//!
//! The default feature `threads` spreads the loads over every core. Without it they run in turn,
//! and the crate touches no file, clock or thread.

mod diagnosis;
mod excerpts;
mod html;
mod lab;
mod load;
mod margins;
mod parallel;
mod plan;
mod readings;
mod remedy;
mod report;
mod text;

pub use diagnosis::{Finding, Flaw};
pub use excerpts::waveforms;
pub use lab::Lab;
pub use load::{Fault, FaultKind, Load, Verdict};
pub use margins::{Margins, Polarity};
pub use plan::{Format, Reference, Rescued};
pub use readings::ReadingsCsv;
pub use remedy::shell_word;
pub use report::{CircuitFailure, FileReport, Report};

//! Oric cassettes as signals.

mod signal;
mod time;

pub use signal::{Cursor, Edge, Signal, SignalBuilder};
pub use time::TapeTime;

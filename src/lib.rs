//! An Oric-1 and Atmos emulator built around the cassette.
//!
//! ```
//! use oric::machine::{Cycles, Machine, Rom};
//! use oric::tape::{Playback, Speed};
//!
//! let mut atmos = Machine::new(Rom::free());
//! atmos.insert_tape("demo", oric::player::demo().signal(&Playback::default())?);
//! atmos.type_cload(Speed::Fast);
//! assert!(atmos.run_until(Cycles::from_secs(120), |atmos| atmos.shows("ORIC DEMO TAPE")));
//! assert_eq!(atmos.failures(), []);
//! # Ok::<(), oric::tape::Error>(())
//! ```
//!
//! The modules are crates of their own, so this is the one to depend on. Without the default feature
//! `desktop` it brings no window and no sound, and needs no system package.

pub use oric_archive as archive;
pub use oric_chips as chips;
#[cfg(feature = "desktop")]
pub use oric_desktop as desktop;
pub use oric_disk as disk;
pub use oric_lab as lab;
pub use oric_machine as machine;
pub use oric_native as native;
pub use oric_player as player;

/// Oric cassettes as signals: file formats, encoders, decoders and wear.
pub mod tape {
    pub use oric_native::output;
    pub use oric_tape::*;
}

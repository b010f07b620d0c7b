//! An Oric-1 or Atmos, exact to the cycle, with a cassette deck on its tape pins and room for a
//! Microdisc on its bus.
//!
//! ```
//! use oric_machine::{Cycles, Machine, Rom};
//!
//! let mut oric = Machine::new(Rom::free());
//! oric.type_text("PRINT 6*7\n")?;
//! assert!(oric.run_until(Cycles::from_secs(10), |oric| oric.shows("42")));
//! # Ok::<(), oric_machine::TextError>(())
//! ```
//!
//! The crate touches no file, clock, thread or device, so the same inputs give the same cycles on
//! every host. `board/mod.rs` is the schematic, and the place to start reading.

mod board;
mod cycles;
mod debugging;
mod deck;
mod input;
mod load;
mod machine;
mod memory;
mod microdisc;
mod model;
mod observer;
mod printer;
mod probe;
mod rom;
mod running;
mod set;
mod snapshot;
mod sound;
mod stored;
mod trace;
mod ula;

pub use cycles::Cycles;
pub use deck::{Deck, Reel, TapeActivity};
pub use input::{JoystickInterface, JoystickPort, Key, Stick, TextError};
pub use load::{BasicError, ByteWaves, Failure, Load, StoredByte, TimerReading};
pub use machine::Machine;
pub use microdisc::{DRIVE_NAMES, Drives, WrittenDisk};
pub use model::Model;
pub use observer::{Breakpoint, Observer};
pub use oric_chips::cpu::Registers;
pub use oric_chips::via::{Register as ViaRegister, Via};
pub use probe::WildEntry;
pub use rom::{Rom, RomError, RomFamily, RomHash};
pub use set::Set;
pub use snapshot::{Snapshot, SnapshotError};
pub use sound::{Audible, Speaker};
pub use trace::{Disassembly, Trace};
pub use ula::Picture;

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1983);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

//! Loads a tape through the ROM, and prints the screen.
//!
//! `cargo run --example load -- assets/demo.tap`

use anyhow::{Context, Result};
use oric::machine::{Cycles, Machine, Rom};
use oric::tape::{Playback, Tape};

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("name a tape")?;
    let signal = Tape::open(&path)?.signal(&Playback::default())?;

    let mut atmos = Machine::new(Rom::free());
    atmos.type_cload(oric::tape::first_speed(&signal).unwrap_or_default());
    let length = Cycles::from_secs_f64(signal.duration().as_secs_f64());
    atmos.insert_tape(path, signal);
    atmos.run_for(length + Cycles::from_secs(10));

    print!("{}", atmos.screen_text());
    Ok(())
}

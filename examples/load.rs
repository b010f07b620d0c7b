//! Loads a tape through the ROM, and prints the screen.
//!
//! `cargo run --example load -- assets/demo.tap`

use anyhow::{Context, Result};
use oric_machine::{Cycles, Machine, Rom};
use oric_tape::{Playback, Tape};

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("name a tape")?;
    let signal = Tape::open(&path)?.signal(&Playback::default())?;

    let mut oric = Machine::new(Rom::free());
    oric.type_cload(oric_tape::first_speed(&signal).unwrap_or_default());
    let length = Cycles::from_secs_f64(signal.duration().as_secs_f64());
    oric.insert_tape(path, signal);
    oric.run_for(length + Cycles::from_secs(10));

    print!("{}", oric.screen_text());
    Ok(())
}

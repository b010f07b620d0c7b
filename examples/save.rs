//! Types a program, and records its CSAVE as a WAV.
//!
//! `cargo run --example save -- hello.wav`

use anyhow::{Context, Result};
use oric::machine::{Cycles, Machine, Rom};
use oric::tape::output::Existing;

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("name a new WAV file")?;

    let mut atmos = Machine::new(Rom::free());
    atmos.type_text("10 PRINT \"HELLO\"\nCSAVE\"HELLO\",AUTO\n")?;
    atmos.run_for(Cycles::from_secs(20));

    let signal = atmos.take_saves().pop().context("the machine saved nothing")?;
    signal.save(&path, Existing::Refuse)?;
    println!("{path}: {:.1} s", signal.duration().as_secs_f64());
    Ok(())
}

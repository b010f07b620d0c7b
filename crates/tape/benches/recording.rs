//! Memory over 90 minutes of recording, with the sound made faster than a card would give it.
//!
//! `cargo bench -p oric-tape --bench recording`

mod memory;

use std::error::Error;
use std::time::Instant;

use oric_tape::live::{GrowingWav, Monitor};
use oric_tape::{Speed, Tap, TapFile};

const RATE: u32 = 48_000;
const BLOCK_FRAMES: usize = 4800;
const BLOCKS_PER_MINUTE: usize = 600;

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !std::env::args().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let body = (0..12_000_u32).map(|at| (at.wrapping_mul(0x9E37_79B9) >> 13) as u8);
    let signal =
        Tap::from(TapFile::code("BENCH", 0x0500, Vec::from_iter(body))).encode(Speed::Fast);
    let signal = signal.with_margins();
    let mut frames = std::iter::repeat_with(|| signal.sound(RATE)).flatten().flat_map(|it| [it; 2]);

    let mut wav = GrowingWav::new(tempfile::tempfile()?, RATE, 2)?;
    let (mut monitor, mut files, start) = (Monitor::new(RATE, 2), 0, Instant::now());
    for minute in 1..=90 {
        for _ in 0..BLOCKS_PER_MINUTE {
            let block: Vec<f32> = frames.by_ref().take(2 * BLOCK_FRAMES).collect();
            wav.add(&block)?;
            files += monitor
                .hear(&block)
                .iter()
                .filter(|it| it.has_ended && it.listed.is_trusted())
                .count();
        }
        if minute % 15 == 0 {
            let (peak, seconds) =
                (memory::peak_megabytes().unwrap_or(f64::NAN), start.elapsed().as_secs());
            println!("{minute} min in {seconds} s: {files} good files, peak {peak:.0} MB");
        }
    }
    Ok(())
}

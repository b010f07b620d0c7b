//! Time and memory of the decoder, on recordings that are written for the purpose.
//!
//! `cargo bench -p oric-tape --bench rescue` runs every case; words after `--` pick some by name.
//! Each run is a process of its own, so that its peak memory is the decoder's alone.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use oric_tape::output::{Existing, Output};
use oric_tape::{Encoding, Tap, TapFile, Tape, Wear, write_wav};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Tells a child process which file to decode.
const CHILD: &str = "ORIC_BENCH_RECORDING";
const RUNS: usize = 3;

struct Case {
    name: &'static str,
    /// Steps of wear, of which 2 is light and 6 is beyond the ROM.
    age: f64,
    encoding: Encoding,
    bytes: usize,
    /// How many times the file is on the tape.
    copies: usize,
    rate: u32,
    channels: u16,
}

const LIGHT: Case = Case {
    name: "light",
    age: 2.0,
    encoding: Encoding::Fast,
    bytes: 36 * 1024,
    copies: 1,
    rate: 44_100,
    channels: 1,
};

const CASES: [Case; 6] = [
    LIGHT,
    Case { name: "light-x10", copies: 10, ..LIGHT },
    Case { name: "heavy", age: 6.0, ..LIGHT },
    Case { name: "heavy-x10", age: 6.0, copies: 10, ..LIGHT },
    Case { name: "heavy-slow", age: 6.0, encoding: Encoding::Slow, bytes: 6 * 1024, ..LIGHT },
    Case { name: "heavy-side", age: 6.0, copies: 12, rate: 96_000, channels: 2, ..LIGHT },
];

fn main() -> Result<()> {
    if let Some(path) = std::env::var_os(CHILD) {
        return decode(Path::new(&path));
    }
    let (flags, names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("worn.wav");
    for case in CASES.iter().filter(|case| names.is_empty() || names.iter().any(|n| n == case.name))
    {
        case.record(&path)?;
        println!("{}", case.name);
        for _ in 0..RUNS {
            let status = Command::new(std::env::current_exe()?).env(CHILD, &path).status()?;
            status.success().then_some(()).ok_or("the decoder failed")?;
        }
    }
    Ok(())
}

impl Case {
    fn record(&self, path: &Path) -> Result<()> {
        let body = (0..self.bytes as u32).map(|at| (at.wrapping_mul(0x9E37_79B9) >> 13) as u8);
        let tap = Tap::from(TapFile::code("BENCH", 0x0500, Vec::from_iter(body)));
        let samples = self.wear().play(&tap.encode(self.encoding).into())?.samples()?;
        let copies = std::iter::repeat_n(&samples, self.copies).flatten();
        let frames = copies.flat_map(|&sample| std::iter::repeat_n(sample, self.channels.into()));
        Ok(write_wav(Output::create(path, Existing::Replace)?, self.rate, self.channels, frames)?)
    }

    fn wear(&self) -> Wear {
        let age = self.age;
        let transport =
            Wear::default().speed(1.0 + 0.012 * age).wow(0.004 * age).flutter(0.003 * age);
        let filters = transport.low_pass(3800.0 - 270.0 * age).high_pass(100.0 + 60.0 * age);
        filters.dropouts(2.0 * age).hiss(36.0 - 2.0 * age).hum(0.04 * age).sample_rate(self.rate)
    }
}

fn decode(path: &Path) -> Result<()> {
    let start = Instant::now();
    let tape = Tape::open(path)?;
    let rescue = tape.rescue()?;
    let seconds = start.elapsed().as_secs_f64();

    let length = tape.audio().and_then(|audio| audio.duration()).unwrap_or_default();
    let doubtful = rescue.files.iter().flat_map(|file| file.doubtful()).flatten().count();
    println!(
        "  {:5.1} min in {seconds:6.3} s, peak {}; {} files, {doubtful} doubtful bytes",
        length.as_secs_f64() / 60.0,
        peak_megabytes().map_or("unknown".into(), |peak| format!("{peak:.0} MB")),
        rescue.files.len(),
    );
    Ok(())
}

/// The most memory that this process has had, where Linux says.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

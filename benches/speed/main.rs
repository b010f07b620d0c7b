//! The figures of `docs/speed.md`, for the whole process. It needs Linux, GNU time, valgrind
//! and the original ROMs.
//!
//! `cargo bench --no-default-features --bench speed [-- mame | counts | lengths | folder | archive | script | page]`

#[path = "../../tests/common/mod.rs"]
mod common;
mod counts;
mod lab;
mod mame;
mod work;

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Instant;

use oric_tape::TapFile;

use common::{Sandbox, media, noise};

const ORIC: &str = env!("CARGO_BIN_EXE_oric");
const CORE: &str = "0";

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

/// The quickest of `runs` runs of a command on `cores`, as `taskset` names them.
fn measure(sandbox: &Sandbox, cores: &str, runs: usize, command: &[&str]) -> Cost {
    let run = |_| {
        let mut timed = Command::new("taskset");
        timed.args(["-c", cores, "/usr/bin/time", "-f", "%M", "-o", "memory"]).args(command);
        timed.current_dir(sandbox.path("")).env("ORIC_ROMS", media("roms")).stdout(Stdio::null());
        timed.stderr(File::create(sandbox.path("errors")).unwrap());
        let start = Instant::now();
        let status = timed.status().expect("taskset is installed");
        let seconds = start.elapsed().as_secs_f64();
        assert!(
            status.success(),
            "{command:?}: {}",
            String::from_utf8_lossy(&sandbox.read("errors"))
        );
        let kilobytes: f64 =
            String::from_utf8_lossy(&sandbox.read("memory")).trim().parse().unwrap();
        Cost { seconds, megabytes: kilobytes / 1024.0 }
    };
    (0..runs).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

fn random_file(seed: u32, length: usize) -> TapFile {
    TapFile::code("DATA", 0x0500, noise(seed, length))
}

fn time_a_script(_: &Sandbox) {
    let mut python = Command::new("python3");
    python
        .args(["-B", "benches/speed/rounds.py"])
        .env("PYTHONPATH", "examples/python")
        .env("ORIC", ORIC);
    assert!(python.current_dir(env!("CARGO_MANIFEST_DIR")).status().unwrap().success());
}

/// The page has a driver of its own, and must have been built.
fn time_the_page(_: &Sandbox) {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/web/page/tests/benchmark.js");
    let status = Command::new("node").arg(script).status().expect("Node.js is installed");
    assert!(status.success(), "the page needs Chromium, and `scripts/web --build`");
}

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts = [
        ("mame", mame::compare as fn(&Sandbox)),
        ("counts", counts::count),
        ("lengths", lab::lengths),
        ("folder", lab::folder),
        ("archive", lab::archive),
        ("script", time_a_script),
        ("page", time_the_page),
    ];
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part(&Sandbox::new());
            println!();
        }
    }
}

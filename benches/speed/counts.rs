//! Host instructions for each emulated cycle, by callgrind. A noisy machine does not change them.

use crate::common::Sandbox;
use crate::work::{self, GAMES, SAVE, SECONDS};
use crate::{CORE, ORIC, measure};

/// Callgrind is slow, and what plays for ever is as busy in a short while.
const PLAYING_SECONDS: u32 = 30;
const BUSY_BASIC: &str = "10 FOR I=1 TO 1000:A=I*I+SQR(I):B$=STR$(A):NEXT:GOTO 10\nRUN\n";
/// Titles that write to the VIA every few cycles, and a time by which each has loaded.
const VIA_BOUND: [(&str, u32); 3] =
    [("hobbit", 334), ("MANICMINER_proper", 322), ("SoundTracker", 314)];
const CYCLES_A_SECOND: f64 = 1e6;

/// What `oric run` takes with these arguments, from its start to its end.
fn instructions(sandbox: &Sandbox, args: &[&str], seconds: u32) -> f64 {
    let callgrind = ["valgrind", "--tool=callgrind", "--callgrind-out-file=counts"];
    let run = [ORIC, "run", "--force", "--seconds", &seconds.to_string()];
    measure(sandbox, CORE, 1, &[&callgrind[..], &run, args].concat());
    let counts = String::from_utf8_lossy(&sandbox.read("counts")).into_owned();
    counts.lines().find_map(|line| line.strip_prefix("summary: ")).unwrap().parse().unwrap()
}

pub(crate) fn count(sandbox: &Sandbox) {
    let row = |work: &str, instructions: f64, seconds: u32| {
        println!("| {work} | {:.2} |", instructions / f64::from(seconds) / CYCLES_A_SECOND);
    };
    let whole =
        |work: &str, args: &[&str]| row(work, instructions(sandbox, args, SECONDS), SECONDS);
    // In so short a run, starting and ending would count for too much.
    let playing = |work: &str| {
        let [none, all] =
            [0, PLAYING_SECONDS].map(|seconds| instructions(sandbox, &["game"], seconds));
        row(work, all - none, PLAYING_SECONDS);
    };
    println!("| Work | Host instructions for each cycle |\n|---|---|");

    work::write_data(sandbox);
    whole("CLOAD from TAP", &["data.tap"]);
    whole("CSAVE to TAP", &["--type", &format!("{SAVE}\n"), "--record", "saved.tap"]);

    sandbox.write("busy.bas", BUSY_BASIC);
    work::write_game(sandbox, "busy.bas", 20);
    playing("A busy BASIC program");
    for (name, loaded) in GAMES.into_iter().chain(VIA_BOUND) {
        work::write_game(sandbox, &work::title(name), loaded);
        playing(&format!("Playing {name}"));
    }
}

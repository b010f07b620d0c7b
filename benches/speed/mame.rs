//! The same work in Debian's MAME and here, on one core.

use oric_tape::Tap;

use crate::common::{Sandbox, bench_script};
use crate::work::{self, DISKS, GAMES, SAVE, SECONDS};
use crate::{CORE, ORIC, measure};

const RUNS: usize = 7;
const MAME_RUNS: usize = 3;

pub(crate) fn compare(sandbox: &Sandbox) {
    let script = bench_script("peers/mame.sh").display().to_string();
    let mame = |tape: &str, seconds: u32, keys: &str| {
        measure(sandbox, CORE, MAME_RUNS, &[&script, tape, &seconds.to_string(), "mame.ram", keys])
            .seconds
    };
    let row = |work: &str, mame: f64, args: &[&str]| {
        let usual = [ORIC, "run", "--force", "--seconds", &SECONDS.to_string()];
        let run = &usual[..if args.contains(&"--seconds") { 3 } else { usual.len() }];
        let [on, off] = [&[][..], &["--no-idle-skip"]]
            .map(|flag| measure(sandbox, CORE, RUNS, &[run, args, flag].concat()));
        let ratio = |seconds: f64| format!("{seconds:.3} s, {:.1}×", mame / seconds);
        println!(
            "| {work} | {mame:.2} s | {} | {} | {:.0} MB |",
            ratio(on.seconds),
            ratio(off.seconds),
            on.megabytes
        );
    };
    println!(
        "| Work | MAME | `oric run` | With `--no-idle-skip` | Memory |\n|---|---|---|---|---|"
    );

    let file = work::write_data(sandbox);
    let loading = mame("data.tap", SECONDS, "CLOAD\"\"");
    for (work, tape) in [("CLOAD from TAP", "data.tap"), ("CLOAD from WAV", "data.wav")] {
        row(work, loading, &[tape, "--dump-ram", "oric.ram"]);
        assert!(sandbox.read("oric.ram")[0x500..].starts_with(file.body()));
    }
    assert!(sandbox.read("mame.ram")[0x500..].starts_with(file.body()));

    let saving = mame("saved.wav", SECONDS, SAVE);
    row("CSAVE to TAP", saving, &["--type", &format!("{SAVE}\n"), "--record", "saved.tap"]);
    assert_eq!(Tap::parse(&sandbox.read("saved.tap")).files()[0].body().len(), file.body().len());

    for (name, loaded) in GAMES {
        let tape = work::title(name);
        let playing = mame(&tape, loaded + SECONDS, "CLOAD\"\"") - mame(&tape, loaded, "CLOAD\"\"");
        work::write_game(sandbox, &tape, loaded);
        row(&format!("Playing {name}"), playing, &["game", "--audio", "game.wav"]);
    }

    let disk_script = bench_script("peers/mame-disk.sh").display().to_string();
    for (name, seconds) in DISKS {
        let (disk, seconds) = (work::disk(name), seconds.to_string());
        let mame = measure(sandbox, CORE, MAME_RUNS, &[&disk_script, &disk, &seconds, "mame.ram"]);
        row(&format!("Booting {name}, {seconds} s"), mame.seconds, &[&disk, "--seconds", &seconds]);
    }

    let start_up = measure(sandbox, CORE, 50, &[ORIC, "run", "--seconds", "0"]);
    println!("\nStarting and ending with no cycle run: {:.1} ms", start_up.seconds * 1e3);
}

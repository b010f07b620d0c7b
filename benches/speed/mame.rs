//! The same work in Debian's MAME and here, on one core.

use oric_tape::output::Existing;
use oric_tape::{Speed, Tap};

use crate::common::{Sandbox, bench_script, media};
use crate::{ORIC, measure, random_file};

const CORE: &str = "0";
const RUNS: usize = 7;
const MAME_RUNS: usize = 3;
const SAVE: &str = "CSAVE\"DATA\",A#500,E#94FF";
/// Titles that are busy without a key being pressed, and a time by which each has loaded.
const GAMES: [(&str, u32); 3] = [("6502oric", 100), ("PSY", 280), ("SkoolDaze10", 380)];
const PLAYING_SECONDS: u32 = 300;

pub(crate) fn compare(sandbox: &Sandbox) {
    let script = bench_script("peers/mame.sh").display().to_string();
    let mame = |tape: &str, seconds: u32, keys: &str| {
        measure(sandbox, CORE, MAME_RUNS, &[&script, tape, &seconds.to_string(), "mame.ram", keys])
            .seconds
    };
    let row = |work: &str, mame: f64, args: &[&str]| {
        let [on, off] = [&[][..], &["--no-idle-skip"]]
            .map(|flag| measure(sandbox, CORE, RUNS, &[&[ORIC, "run"], args, flag].concat()));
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

    let file = random_file(1, 36 * 1024);
    sandbox.write("data.tap", file.to_bytes());
    Tap::from(file.clone())
        .encode(Speed::Fast)
        .save(sandbox.path("data.wav"), Existing::Refuse)
        .unwrap();
    let loading = mame("data.tap", 300, "CLOAD\"\"");
    for (work, tape) in [("CLOAD from TAP", "data.tap"), ("CLOAD from WAV", "data.wav")] {
        row(work, loading, &[tape, "--seconds", "300", "--dump-ram", "oric.ram"]);
        assert!(sandbox.read("oric.ram")[0x500..].starts_with(file.body()));
    }
    assert!(sandbox.read("mame.ram")[0x500..].starts_with(file.body()));

    let saving = mame("saved.wav", 300, SAVE);
    row(
        "CSAVE to TAP",
        saving,
        &["--type", &format!("{SAVE}\n"), "--seconds", "300", "--record", "saved.tap", "--force"],
    );
    assert_eq!(Tap::parse(&sandbox.read("saved.tap")).files()[0].body().len(), file.body().len());

    for (name, loaded) in GAMES {
        let tape = media(&format!("titles/{name}.tap")).display().to_string();
        let playing =
            mame(&tape, loaded + PLAYING_SECONDS, "CLOAD\"\"") - mame(&tape, loaded, "CLOAD\"\"");
        measure(
            sandbox,
            CORE,
            1,
            &[
                ORIC,
                "run",
                &tape,
                "--seconds",
                &loaded.to_string(),
                "--snapshot",
                "game",
                "--force",
            ],
        );
        row(
            &format!("Playing {name}"),
            playing,
            &["game", "--seconds", &PLAYING_SECONDS.to_string(), "--audio", "game.wav", "--force"],
        );
    }

    let start_up = measure(sandbox, CORE, 50, &[ORIC, "run", "--seconds", "0"]);
    println!("\nStarting and ending with no cycle run: {:.1} ms", start_up.seconds * 1e3);
}

//! The files that a run writes, and those that it must not.

use oric_tape::Tape;

use crate::common::{SMALLEST_TAP, Sandbox};

const SAVE: &str = r#"CSAVE"A",A#400,E#40F\n"#;

#[test]
fn the_same_run_gives_the_same_files_with_or_without_skipping() {
    let [first, second] = [&[][..], &["--no-idle-skip"]].map(|flag| {
        let sandbox = Sandbox::new();
        let run = ["run", "--type", r"PING\n", "--seconds", "3"];
        let files = ["--screenshot", "s.png", "--audio", "a.wav", "--snapshot", "state"];
        sandbox.oric([&run[..], &files, flag].concat()).exits(0);
        ["s.png", "a.wav", "state"].map(|name| sandbox.read(name))
    });
    assert!(first == second);
    assert_eq!(first[0][16..24], [0, 0, 0, 240, 0, 0, 0, 224]);
    let sound = Tape::from_bytes("a.wav", &first[1]).unwrap();
    assert!(sound.audio().unwrap().frames().unwrap().abs_diff(3 * 44_100) <= 1);
    assert!(first[1][44..].iter().any(|&byte| byte != 0));
}

#[test]
fn a_trace_has_a_line_for_each_instruction() {
    let sandbox = Sandbox::new();
    let mut rom = vec![0xEA; 0x4000];
    rom[..5].copy_from_slice(b"\xA9\x42\x4C\x00\xC0");
    rom[0x3FFC..0x3FFE].copy_from_slice(b"\x00\xC0");
    sandbox.write("loop.rom", rom);
    sandbox.oric(["run", "--rom", "loop.rom", "--seconds", "0.001", "--trace", "trace"]).exits(0);
    let trace = String::from_utf8(sandbox.read("trace")).unwrap();
    assert_eq!(
        trace.lines().nth(1),
        Some("         9  C002  4C 00 C0  JMP $C000     A=42 X=00 Y=00 S=FD P=24")
    );
    assert_eq!(trace.lines().count(), 398);
}

#[test]
fn the_printer_writes_to_a_file() {
    let sandbox = Sandbox::new();
    sandbox.oric(["run", "--type", r#"LPRINT "HELLO"\n"#, "--printer", "paper.txt"]).exits(0);
    assert!(sandbox.read("paper.txt").starts_with(b"HELLO"));
}

#[test]
fn the_inserted_tape_is_never_written() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", SMALLEST_TAP);
    for option in
        ["--record", "--dump-ram", "--screenshot", "--audio", "--trace", "--printer", "--snapshot"]
    {
        sandbox
            .oric(["run", "a.tap", "--type", SAVE, "--force", option, "./a.tap"])
            .exits(2)
            .warns("a.tap");
    }
    assert_eq!(sandbox.read("a.tap"), SMALLEST_TAP);
}

#[test]
fn another_tape_is_replaced_only_by_force() {
    let sandbox = Sandbox::new();
    sandbox.write("old.tap", SMALLEST_TAP);
    for option in ["--record", "--dump-ram"] {
        sandbox.oric(["run", "--type", SAVE, option, "old.tap"]).exits(2).warns("--force");
    }
    assert_eq!(sandbox.read("old.tap"), SMALLEST_TAP);
    sandbox.oric(["run", "--type", SAVE, "--record", "old.tap", "--force"]).exits(0);
    assert_ne!(sandbox.read("old.tap"), SMALLEST_TAP);
}

#[test]
fn one_bad_path_leaves_no_file_behind() {
    let sandbox = Sandbox::new();
    sandbox
        .oric(["run", "--dump-ram", "ram", "--screenshot", "no/such/folder.png"])
        .exits(2)
        .warns("no/such/folder.png");
    assert_eq!(sandbox.names(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_what_was_saved() {
    use std::process::{Command, Stdio};
    use std::time::Duration;

    use crate::common::Ran;

    let sandbox = Sandbox::new();
    let args =
        ["run", "--type", SAVE, "--seconds", "1e9", "--record", "out.tap", "--audio", "sound.wav"];
    let child = sandbox.command().args(args).stderr(Stdio::piped()).spawn().unwrap();
    // The unfinished sound file shows how far the run has come: this is 20 emulated seconds.
    let is_long =
        |name: &String| sandbox.path(name).metadata().is_ok_and(|file| file.len() > 1_764_000);
    let has_saved = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        sandbox.names().iter().any(is_long)
    });
    assert!(!sandbox.path("out.tap").exists());
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    Ran::from(child.wait_with_output().unwrap()).exits(130);
    assert!(has_saved);
    assert_eq!(sandbox.names(), ["out.tap", "sound.wav"]);
    assert_eq!(oric_tape::Tap::parse(&sandbox.read("out.tap")).files()[0].body().len(), 16);
}

//! The files that a run writes, and those that it must not.

#[cfg(target_os = "linux")]
mod interruptions;
#[cfg(target_os = "linux")]
mod poor_disks;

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

#[test]
fn an_escape_code_in_a_name_does_not_reach_the_terminal() {
    let name = "\x1B[2Ja.tap";
    for args in [&["run", name][..], &["rom", "list", name]] {
        let ran = Sandbox::new().oric(args).exits(2).warns(r"\u{1b}[2Ja.tap");
        assert!(!ran.stderr.contains('\x1B'));
    }
}

/// The sandbox's oric, as `launcher` starts it.
#[cfg(target_os = "linux")]
fn through(launcher: &[&str], sandbox: &Sandbox) -> std::process::Command {
    let mut command = std::process::Command::new(launcher[0]);
    command.args(&launcher[1..]).arg(sandbox.command().get_program());
    command.current_dir(sandbox.path("")).env_clear().env("PATH", env!("PATH"));
    command.env("HOME", sandbox.path("")).env("TMPDIR", sandbox.path(""));
    command
}

#[test]
fn sound_too_long_for_a_wav_is_refused_at_the_start() {
    let sandbox = Sandbox::new();
    sandbox.oric(["run", "--seconds", "50000", "--audio", "a.wav"]).exits(2).warns("a.wav: ");
    assert!(sandbox.names().is_empty());
    sandbox
        .oric(["run", "--seconds", "50000", "--until-text", "Ready", "--audio", "a.wav"])
        .exits(0);
}

//! A lead from the sound output to the sound input.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use oric_tape::{Tap, TapFile, Tape};

use super::desktop::{Desktop, Running};
use super::server;
use crate::common::{Ran, noise};

const SMALL_WINDOW: &str = "window_size = [640, 440]";

fn files() -> [TapFile; 3] {
    [(1, "ONE"), (2, "TWO"), (3, "THREE")]
        .map(|(seed, name)| TapFile::code(name, 0x4000, noise(seed, 150)))
}

/// A desktop with the cable plugged in, and a tape.
fn cable() -> (Desktop, Running) {
    let desktop = Desktop::new().with_settings(SMALL_WINDOW);
    desktop.home.write("in.tap", Tap::from_files(files()).to_bytes());
    server::point_alsa_at_it(&desktop.home);
    let server = server::start(&desktop.home);
    (desktop, server)
}

/// Starts a tape command, and returns once it has said that its device is open.
fn start(desktop: &Desktop, words: &str) -> Child {
    start_as(desktop.command(), words)
}

fn start_as(mut command: Command, words: &str) -> Child {
    command.arg("tape").args(words.split(' ')).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    read_until(&mut child, " Hz");
    child
}

/// Reads no further than the line that has `text` in it.
fn read_until(child: &mut Child, text: &str) {
    let mut lines = BufReader::with_capacity(1, child.stdout.as_mut().unwrap()).lines();
    if !lines.any(|line| line.unwrap().contains(text)) {
        panic!("no {text}: {:?}", std::io::read_to_string(child.stderr.take().unwrap()));
    }
}

fn stall(child: &Child) {
    signal(child, "STOP");
    sleep(Duration::from_secs(2));
    signal(child, "CONT");
}

fn finish(child: Child) -> Ran {
    child.wait_with_output().unwrap().into()
}

fn signal(child: &Child, name: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}

fn recording(desktop: &Desktop) -> Tape {
    Tape::open(desktop.home.path("out.wav")).unwrap()
}

fn seconds(tape: &Tape) -> f64 {
    tape.audio().unwrap().duration().unwrap().as_secs_f64()
}

#[test]
fn with_no_device_each_command_says_so_and_writes_nothing() {
    let desktop = Desktop::new();
    desktop.home.write("in.tap", Tap::from_files(files()).to_bytes());
    let oric = |words: &str| {
        Ran::from(desktop.command().args(words.split(' ')).output().unwrap()).exits(2)
    };
    oric("tape devices").warns("no sound device");
    oric("tape play in.tap").warns("sound output");
    oric("tape record out.wav").warns("sound input");
    oric("tape record out.wav --device usb").warns("\"usb\"");
    oric("--line-in").warns("sound input");
    assert!(!desktop.home.path("out.wav").exists());
}

#[test]
#[ignore = "needs pulseaudio and ALSA's plugin for it"]
fn what_is_played_is_recorded_and_judged_as_it_passes() {
    let (desktop, _server) = cable();
    Ran::from(desktop.command().args(["tape", "devices"]).output().unwrap())
        .exits(0)
        .prints("(default)");
    let recorder = start(&desktop, "record out.wav --device DEFAULT");
    let mut player = start(&desktop, "play in.tap --from two --wait --invert");
    player.stdin.take().unwrap().write_all(b"\n").unwrap();
    finish(player).exits(0).prints("file 2 \"TWO\"").prints("Press Enter to play \"THREE\"");
    finish(start(&desktop, "play in.tap --encoding turbo --gap 0.5 --from 3")).exits(0);
    signal(&recorder, "INT");
    finish(recorder).exits(0).prints("\"TWO\": good").prints("Oric tape, 3 files");
    let [_, two, three] = files();
    assert_eq!(recording(&desktop).contents().unwrap().tap.files(), [two, three.clone(), three]);
}

#[test]
#[ignore = "needs pulseaudio and ALSA's plugin for it"]
fn a_stall_of_the_player_is_reported_with_its_place() {
    let (desktop, _server) = cable();
    let mut player = start(&desktop, "play in.tap --from 2");
    read_until(&mut player, "\"THREE\"");
    stall(&player);
    finish(player).exits(1).warns("underrun at 0:1").warns("\"THREE\"");
}

#[test]
#[ignore = "needs pulseaudio and ALSA's plugin for it"]
fn a_stall_of_the_recorder_keeps_its_length() {
    let (desktop, _server) = cable();
    let recorder = start(&desktop, "record out.wav");
    let mut player = start(&desktop, "play in.tap --gap 3");
    read_until(&mut player, "\"TWO\"");
    stall(&recorder);
    finish(player).exits(0);
    signal(&recorder, "INT");
    // The server may have kept the sound, in which case none is lost.
    let recorded = finish(recorder);
    assert_eq!(recorded.status == 1, recorded.stderr.contains("overrun"), "{recorded:?}");
    let convert = ["tape", "convert", "in.tap", "in.wav", "--gap", "3"];
    Ran::from(desktop.command().args(convert).output().unwrap()).exits(0);
    let [played, heard] = ["in.wav", "out.wav"].map(|name| {
        let files = Tape::open(desktop.home.path(name)).unwrap().contents().unwrap().files;
        (files.last().unwrap().position - files[0].position).as_secs_f64()
    });
    assert!((played - heard).abs() < 0.3, "{played} s became {heard} s: {recorded:?}");
}

#[test]
#[ignore = "needs strace, pulseaudio and ALSA's plugin for it"]
fn sound_that_waits_for_a_slow_disk_outlives_ctrl_c() {
    let (desktop, _server) = cable();
    let (oric, mut strace) = (desktop.command(), Command::new("strace"));
    strace.envs(oric.get_envs().filter_map(|(name, value)| Some((name, value?))));
    strace.env("PATH", env!("PATH")).current_dir(desktop.home.path(""));
    strace.args(["-D", "--trace=fdatasync", "--inject=fdatasync:delay_exit=8s:when=1"]);
    strace.arg(oric.get_program());
    let recorder = start_as(strace, "record out.wav");
    sleep(Duration::from_secs(5));
    signal(&recorder, "INT");
    let recorded = finish(recorder);
    assert!(seconds(&recording(&desktop)) > 4.0, "{recorded:?}");
}

#[test]
#[ignore = "needs pulseaudio and ALSA's plugin for it"]
fn a_recording_outlives_a_kill_and_the_loss_of_its_device() {
    let (desktop, mut server) = cable();
    for is_killed in [true, false] {
        let mut recorder = start(&desktop, "record out.wav --force");
        sleep(Duration::from_secs(3));
        if is_killed { recorder.kill() } else { server.0.kill() }.unwrap();
        let ran = finish(recorder);
        assert!(is_killed || ran.status == 2 && ran.stderr.contains("sound input"), "{ran:?}");
        let tape = recording(&desktop);
        assert!(seconds(&tape) > 2.0 && tape.all_warnings().is_empty(), "{}", seconds(&tape));
    }
}

#[test]
#[ignore = "needs pulseaudio and ALSA's plugin for it"]
fn the_windows_line_in_outlives_a_kill() {
    let (mut desktop, _server) = cable();
    desktop.start(&["--line-in"]).expect_prompt();
    finish(start(&desktop, "play in.tap --gap 0.5")).exits(0);
    sleep(Duration::from_secs(1));
    desktop.kill();
    let tape = Tape::open(desktop.home.path("Oric/line-in-001.wav")).unwrap();
    assert_eq!(tape.contents().unwrap().tap.files(), files());
}

#[test]
#[ignore = "needs pulseaudio and ALSA's plugin for it"]
fn one_orics_save_is_anothers_load() {
    let (mut desktop, _server) = cable();
    desktop.home.write("save.bas", "10 PRINT 6*7*101\nCSAVE\"LIVE\",AUTO\n");
    desktop.start(&["--line-in"]).expect_prompt().enter("cload\"\"").expect("Searching");
    let mut other = desktop.command();
    let _other =
        Running(other.args(["save.bas", "--line-out"]).stderr(Stdio::null()).spawn().unwrap());
    // The other window takes the keys, so the first is looked at only once the save has passed.
    desktop.wait_for_file("Oric/LIVE-001.wav");
    sleep(Duration::from_secs(6));
    desktop.focus().expect("4242").stop();
    assert!(desktop.home.path("Oric/line-in-001.wav").exists());
}

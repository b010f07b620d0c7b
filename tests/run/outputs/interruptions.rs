//! Ctrl-C, a request to terminate, and the closing of the terminal.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

use oric_tape::{Tap, TapFile};

use super::{SAVE, Sandbox, through};

const SIGHUP: i32 = 1;
const SIGINT: i32 = 2;
const SIGTERM: i32 = 15;
/// The tests may themselves be running under `nohup`.
const AS_FROM_A_TERMINAL: &[&str] = &["env", "--default-signal=HUP"];

/// Sends each signal once some hidden file has more than `size` bytes.
fn interrupt(sandbox: &Sandbox, mut child: Child, size: u64, signals: &[i32]) -> ExitStatus {
    let is_long = |name: &String| {
        name.starts_with('.') && sandbox.path(name).metadata().is_ok_and(|file| file.len() > size)
    };
    while !sandbox.names().iter().any(is_long) {
        assert_eq!(child.try_wait().unwrap(), None, "it ended by itself");
        std::thread::sleep(Duration::from_millis(2));
    }
    for signal in signals {
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
    }
    child.wait().unwrap()
}

/// A command that writes a WAV of an hour.
fn long_work(sandbox: &Sandbox, launcher: &[&str], command: &str) -> Child {
    sandbox.write("a.tap", TapFile::code("A", 0x500, vec![0x55; 40_000]).to_bytes().repeat(20));
    let mut oric = through(launcher, sandbox);
    oric.args(["tape", command, "a.tap", "a.wav"]).spawn().unwrap()
}

#[test]
fn a_command_that_is_interrupted_leaves_no_part_file() {
    for (command, signal) in [("convert", SIGINT), ("convert", SIGHUP), ("wear", SIGTERM)] {
        let sandbox = Sandbox::new();
        let child = long_work(&sandbox, AS_FROM_A_TERMINAL, command);
        assert_eq!(interrupt(&sandbox, child, 0, &[signal]).signal(), Some(signal));
        assert_eq!(sandbox.names(), ["a.tap"]);
    }
}

#[test]
fn under_nohup_the_terminal_may_close() {
    let sandbox = Sandbox::new();
    let child = long_work(&sandbox, &["env", "--ignore-signal=HUP"], "convert");
    assert_eq!(interrupt(&sandbox, child, 0, &[SIGHUP, SIGTERM]).signal(), Some(SIGTERM));
}

#[test]
fn a_run_keeps_what_was_saved_even_with_nowhere_to_print() {
    /// Of the unfinished sound file, which shows how far the run has come.
    const TWENTY_SECONDS: u64 = 1_764_000;
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let (sandbox, full) = (Sandbox::new(), || File::create("/dev/full").unwrap());
        let mut oric = through(AS_FROM_A_TERMINAL, &sandbox);
        oric.args(["run", "--type", SAVE, "--seconds", "40000"]).stdout(full()).stderr(full());
        let child = oric.args(["--record", "out.tap", "--audio", "sound.wav"]).spawn().unwrap();
        assert_eq!(interrupt(&sandbox, child, TWENTY_SECONDS, &[signal]).code(), Some(130));
        assert_eq!(sandbox.names(), ["out.tap", "sound.wav"]);
        assert_eq!(Tap::parse(&sandbox.read("out.tap")).files()[0].body().len(), 16);
    }
}

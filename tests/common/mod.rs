//! What the end-to-end tests share: the binary in a folder of its own, a machine to type at, and
//! the third-party media.
#![allow(dead_code, unreachable_pub, reason = "each test binary uses a part")]

pub mod screens;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use oric_machine::{Cycles, Machine, Reel, Rom, TapeActivity};
use oric_player::FileSet;
use oric_tape::{Playback, Signal, Tape};
use tempfile::TempDir;

/// The code file "A": four bytes at $4000.
pub const SMALLEST_TAP: &[u8] =
    b"\x16\x16\x16\x24\x00\x00\x80\x00\x40\x03\x40\x00\x00A\x00\x11\x22\x33\x44";

/// A file or folder of the third-party media, which is in `ORIC_TEST_MEDIA` or `~/.cache/oric-test-media`.
pub fn media(name: &str) -> PathBuf {
    let default = || env::home_dir().unwrap().join(".cache/oric-test-media");
    let path = env::var_os("ORIC_TEST_MEDIA").map_or_else(default, PathBuf::from).join(name);
    assert!(path.exists(), "{} is missing; see docs/development.md", path.display());
    path
}

/// A script in `benches/`.
pub fn bench_script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(name)
}

/// The titles of the media, in order of name.
pub fn titles() -> Vec<PathBuf> {
    let mut titles: Vec<_> =
        fs::read_dir(media("titles")).unwrap().map(|entry| entry.unwrap().path()).collect();
    titles.sort();
    assert_eq!(titles.len(), 37);
    titles
}

/// `basic10`, `basic11b`, `basic122`, `bas11_fr`, `pravetzt`, `test108k` or `microdis`, from the media.
pub fn original_rom(name: &str) -> Rom {
    let image = fs::read(media(&format!("roms/{name}.rom"))).unwrap();
    Rom::from_bytes(&image).or_else(|_| Rom::eprom(&image)).unwrap()
}

/// Bytes that look random, and are the same for the same seed.
pub fn noise(seed: u32, length: usize) -> Vec<u8> {
    let next = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    std::iter::successors(Some(seed), next)
        .skip(1)
        .map(|state| (state >> 24) as u8)
        .take(length)
        .collect()
}

/// A tape file, played with the defaults.
pub fn signal_of(path: impl AsRef<Path>) -> Signal {
    Tape::open(path).unwrap().signal(&Playback::default()).unwrap()
}

/// The same as the front ends play it, so that a TAP waits for its loader.
pub fn reel_of(path: &Path) -> Reel {
    let mut set = FileSet::from(Tape::open(path).unwrap());
    set.read(&Playback::default()).unwrap().remove(0)
}

/// Someone at the keyboard.
pub trait User {
    /// Types `text`, and waits until it is typed and the machine is waiting for more.
    fn enter(&mut self, text: &str) -> &mut Self;
    /// Inserts a tape, types the right CLOAD, and waits for the motor to stop.
    fn load_reel(&mut self, reel: Reel) -> &mut Self;
    /// The same with a recording.
    #[track_caller]
    fn load(&mut self, signal: Signal) -> &mut Self {
        self.load_reel(Reel::of_signal("test", signal))
    }
    /// Waits for `text` to show.
    fn expect(&mut self, text: &str) -> &mut Self;
}

const PATIENCE: Cycles = Cycles::from_secs(4000);

impl User for Machine {
    #[track_caller]
    fn enter(&mut self, text: &str) -> &mut Self {
        self.type_text(text).unwrap();
        let done = self.run_until(PATIENCE, |oric| oric.keys_to_type() == 0 && oric.awaits_key());
        assert!(done, "no prompt after {text:?}:\n{}", self.screen_text());
        self
    }

    #[track_caller]
    fn load_reel(&mut self, reel: Reel) -> &mut Self {
        self.type_cload(oric_tape::first_speed(&reel.signal()).unwrap_or_default());
        self.insert_set(vec![reel]);
        let is_loading = |oric: &Machine| oric.tape_activity() != TapeActivity::Idle;
        let done = self.run_until(PATIENCE, |oric| oric.keys_to_type() <= 1 && is_loading(oric))
            && self.run_until(PATIENCE, |oric| !is_loading(oric));
        assert!(done, "the load did not end:\n{}", self.screen_text());
        self
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        let shown = self.run_until(PATIENCE, |oric| oric.shows(text));
        assert!(shown, "no {text:?} on the screen:\n{}", self.screen_text());
        self
    }
}

/// An empty folder that is the binary's working folder and home, so that it finds no ROM.
pub struct Sandbox(TempDir);

/// How the binary ended.
#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in the folder, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oric"));
        command.current_dir(self.0.path()).env("HOME", self.0.path());
        for name in [
            "ORIC_ROMS",
            "ORIC_LOG",
            "XDG_DATA_HOME",
            "XDG_CONFIG_HOME",
            "DISPLAY",
            "WAYLAND_DISPLAY",
        ] {
            command.env_remove(name);
        }
        command
    }

    pub fn oric(&self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Ran {
        self.command().args(args).output().unwrap().into()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(!text.is_empty(), "all output holds the empty string");
        assert!(self.stdout.contains(text), "no {text:?} in:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn warns(self, text: &str) -> Self {
        assert!(!text.is_empty(), "all output holds the empty string");
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }
}

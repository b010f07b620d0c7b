//! `oric tape`, and the files that it and `oric run` take, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod channels;
mod convert;
mod damaged_programs;
mod doubts;
mod extract;
mod inputs;
mod list;
mod lost_sound;
mod make;
mod media;
mod odd_recordings;
mod odd_taps;
mod other_machines;
mod own_loaders;
mod players;
mod sound;
mod wear;

use std::path::Path;

use common::{Ran, Sandbox};
use oric_tape::{Tap, TapFile};
use serde_json::Value;

impl Sandbox {
    /// Runs `oric tape` with arguments that have no spaces in them.
    fn tape(&self, args: &str) -> Ran {
        self.oric(["tape"].into_iter().chain(args.split(' ')))
    }

    #[track_caller]
    fn list(&self, name: &str, status: i32) -> Value {
        let ran = self.oric(["tape", "list", "--json", name]).exits(status);
        serde_json::from_str(&ran.stdout).unwrap()
    }

    /// Asks the free ROM to load so many files, and leaves its memory in `ram`.
    fn load(&self, name: &str, files: usize) -> Ran {
        let typed = "CLOAD\"\"\n".repeat(files);
        let options = "--seconds 30 --dump-ram ram --force".split(' ');
        self.oric(["run", name, "--type", &typed].into_iter().chain(options))
    }

    #[track_caller]
    fn ram_after_loading(&self, name: &str, files: usize) -> Vec<u8> {
        self.load(name, files).exits(0);
        self.read("ram")
    }

    /// Checks that `oric run` and `oric tape convert` both find the [`smallest`] file in `name`.
    #[track_caller]
    fn assert_holds_smallest(&self, name: &str) {
        assert_eq!(self.ram_after_loading(name, 1)[0x4000..0x4004], *smallest().body(), "{name}");
        self.oric(["tape", "convert", name, "found.tap", "--force"]).exits(0);
        assert_eq!(files_in(&self.read("found.tap")), [smallest()], "{name}");
    }
}

fn smallest() -> TapFile {
    files_in(common::SMALLEST_TAP).remove(0)
}

/// The files of a TAP, however long their leaders are.
fn files_in(tap: &[u8]) -> Vec<TapFile> {
    Tap::parse(tap).files().iter().cloned().map(TapFile::with_usual_leader).collect()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tape/fixtures").join(name))
        .unwrap()
}

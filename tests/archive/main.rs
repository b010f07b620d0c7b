//! `oric archive`, on boxes of recordings that are made here.

#[path = "../common/mod.rs"]
mod common;

mod boxes;
mod media;
mod reruns;

use std::fs;
use std::io::Cursor;

use common::{Sandbox, noise};
use oric_tape::{Speed, Tap, TapFile, Tokenised, content_hash};
use serde_json::Value;

const RATE: u32 = 22_050;

/// Sound, with the place where each file's sound ends.
#[derive(Clone, Default)]
struct Side {
    samples: Vec<f32>,
    ends: Vec<usize>,
}

impl Side {
    fn of<'a>(files: impl IntoIterator<Item = &'a TapFile>) -> Self {
        let mut side = Self::default();
        for file in files {
            side.samples.extend(Tap::from(file.clone()).to_signal(Speed::Fast).samples(RATE));
            side.ends.push(side.samples.len());
            side.samples.extend(vec![0.0; RATE as usize]);
        }
        side
    }

    /// With a longer pause after each program than between its files.
    fn of_programs(programs: &[Vec<TapFile>]) -> Self {
        let mut side = Self::default();
        for Self { samples, ends } in programs.iter().map(Self::of) {
            side.ends.extend(ends.iter().map(|end| side.samples.len() + end));
            side.samples.extend(samples.into_iter().chain(vec![0.0; 5 * RATE as usize]));
        }
        side
    }

    /// With some bytes lost, so many seconds before the end of a file.
    fn damaged(&self, file: usize, seconds: f64) -> Self {
        let (mut side, at) = (self.clone(), self.ends[file] - (seconds * f64::from(RATE)) as usize);
        side.samples[at..at + RATE as usize / 20].fill(0.0);
        side
    }
}

impl Sandbox {
    fn record(&self, name: &str, samples: &[f32]) {
        let mut wav = Cursor::new(Vec::new());
        oric_tape::write_wav(&mut wav, RATE, 1, samples.iter().map(|sample| sample * 0.7)).unwrap();
        self.put(name, wav.into_inner());
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path("box").join(name).parent().unwrap()).unwrap();
        self.write(&format!("box/{name}"), bytes);
    }

    #[track_caller]
    fn archive(&self, status: i32) -> Value {
        self.oric(["archive", "box", "out"]).exits(status);
        serde_json::from_slice(&self.read("out/catalogue.json")).unwrap()
    }

    /// The one entry of the `catalogue` for exactly these `files`.
    #[track_caller]
    fn program<'a>(&self, catalogue: &'a Value, files: &[TapFile]) -> &'a Value {
        let has_them = |program: &&Value| program["sha256"] == content_hash(files);
        let found: Vec<_> = list(&catalogue["programs"]).iter().filter(has_them).collect();
        assert_eq!(found.len(), 1, "{files:?} in {catalogue:#}");
        let tap = self.read(&format!("out/{}", found[0]["tap"].as_str().unwrap()));
        assert_eq!(content_hash(Tap::parse(&tap).files()), content_hash(files));
        found[0]
    }
}

fn list(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// The text under `key` in each object of an array.
fn texts<'a>(array: &'a Value, key: &str) -> Vec<&'a str> {
    list(array).iter().map(|object| object[key].as_str().unwrap()).collect()
}

fn basic(name: &str, text: &str) -> TapFile {
    Tokenised::new(name, text).unwrap().file.with_autorun(true)
}

/// Machine code that starts by itself and returns at once.
fn game(name: &str, seed: u32) -> TapFile {
    TapFile::code(name, 0x4000, [vec![0x60], noise(seed, 500)].concat()).with_autorun(true)
}

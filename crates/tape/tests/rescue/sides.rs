//! Whole sides from the scripts in `benches/worn-tapes`. These hold the scores in docs/rescue.md.

use std::path::Path;
use std::process::Command;

use crate::*;

/// A side that has lost sound counts with at most so many wrong bytes.
const MOST_WRONG: usize = 8;
const LOSSY: [&str; 3] = ["lost_samples", "repeated_samples", "mended_tape"];

#[test]
#[ignore = "needs python3 with numpy and scipy, and espeak-ng"]
fn the_22_sides() {
    assert_eq!(misses("sides.py", 1, 22), [""; 0]);
}

#[test]
#[ignore = "needs python3 with numpy and scipy, and espeak-ng, and is slow"]
fn the_22_sides_with_a_byte_that_music_drowns() {
    let misses = misses("sides.py", 5001, 22);
    assert!(
        misses.iter().all(|miss| miss.starts_with("half_erased_music: 1 wrong,")),
        "{misses:?}"
    );
}

#[test]
#[ignore = "needs python3 with numpy and scipy, and espeak-ng, and is slow"]
fn the_further_sides() {
    let misses = misses("more_sides.py", 5001, 8);
    assert!(misses.len() <= 3, "{misses:?}");
}

/// The sides that are not read. Fails if a wrong byte is trusted on any.
fn misses(script: &str, seed: u32, count: usize) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let script =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benches/worn-tapes").join(script);
    let mut python = Command::new("python3");
    assert!(
        python
            .arg(script)
            .arg(folder.path())
            .arg(format!("--seed={seed}"))
            .status()
            .unwrap()
            .success()
    );
    let paths = std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
    let sides: Vec<_> = paths.filter(|path| path.extension().unwrap() == "wav").collect();
    assert_eq!(sides.len(), count);
    sides.iter().filter_map(|side| miss(side)).collect()
}

fn miss(side: &Path) -> Option<String> {
    let saved = Tap::parse(&std::fs::read(side.with_extension("tap")).unwrap());
    let mut found = Tape::open(side).unwrap().rescue().unwrap();
    // The TAP has once what two damaged saves hold between them.
    found.files.dedup_by(|a, b| a.file == b.file && !a.copies.is_empty());
    let read = &found.files;
    let bytes = || {
        read.iter().zip(saved.files()).flat_map(|(read, saved)| {
            read.file.body().iter().zip(saved.body()).zip(&read.confidence)
        })
    };
    let wrong: Vec<_> = bytes().filter(|((read, saved), _)| read != saved).collect();
    let name = side.file_stem().unwrap().to_str().unwrap();
    let is_whole =
        bytes().count() == saved.files().iter().map(|file| file.body().len()).sum::<usize>();
    assert!(!wrong.iter().any(|(_, sure)| sure.is_trusted()), "{name}: {}", summary(&found));
    let is_near = is_whole && wrong.len() <= MOST_WRONG;
    let is_read = found.to_tap().files() == saved.files() || LOSSY.contains(&name) && is_near;
    (!is_read).then(|| format!("{name}: {} wrong, {}", wrong.len(), summary(&found)))
}

//! The decoder against recordings that it did not make: the table of `docs/rescue.md`.

use std::path::{Path, PathBuf};
use std::process::Command;

use oric_tape::{Tap, Tape};

const CASES: usize = 102;

/// How many of a ladder's recordings come back exact, and how many are called clean.
struct Score {
    exact: usize,
    clean: usize,
}

#[test]
#[ignore = "needs python3 with numpy and scipy"]
fn seed_1_on_which_other_tools_were_scored() {
    assert_reaches(1, Score { exact: 101, clean: 96 });
}

#[test]
#[ignore = "needs python3 with numpy and scipy, and is slow"]
fn seeds_that_the_decoder_was_not_tuned_on() {
    assert_reaches(2001, Score { exact: 102, clean: 92 });
    assert_reaches(2002, Score { exact: 101, clean: 95 });
    assert_reaches(2003, Score { exact: 102, clean: 95 });
}

/// The ladder is written afresh, unless `ORIC_LADDERS` names a folder to keep it in between runs.
fn assert_reaches(seed: u32, published: Score) {
    let scratch = tempfile::tempdir().unwrap();
    let ladders = std::env::var_os("ORIC_LADDERS").map_or(scratch.path().into(), PathBuf::from);
    let ladder = ladders.join(seed.to_string());
    if !ladder.exists() {
        write_ladder(&ladder, seed);
    }
    let Score { exact, clean } = score(&ladder);
    println!("seed {seed}: {exact} of {CASES} exact, {clean} called clean");
    assert!(exact >= published.exact && clean >= published.clean);
}

fn write_ladder(folder: &Path, seed: u32) {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benches/worn-tapes/make.py");
    let made =
        Command::new("python3").arg(script).arg(folder).arg(format!("--seed={seed}")).status();
    assert!(made.unwrap().success(), "the ladder's script needs numpy and scipy");
}

/// Fails if a wrong byte is trusted, or a wrong file is called clean.
fn score(ladder: &Path) -> Score {
    let entries = std::fs::read_dir(ladder).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "wav"));
    paths.sort();
    assert_eq!(paths.len(), CASES);

    let (mut exact, mut clean, mut lies) = (0, 0, Vec::new());
    for path in paths {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let saved = Tap::parse(&std::fs::read(path.with_extension("tap")).unwrap());
        let rescue = Tape::open(&path).unwrap().rescue().unwrap();
        let is_exact = rescue.to_tap().files() == saved.files();
        if crate::lies(&rescue, &saved.files()[0]) {
            lies.push(name.clone());
        }
        if !rescue.is_clean() {
            println!("{name}: {}", if is_exact { "exact, but in doubt" } else { "not read" });
        }
        exact += usize::from(is_exact);
        clean += usize::from(rescue.is_clean());
    }
    assert_eq!(lies, [""; 0]);
    Score { exact, clean }
}

//! The decoder against recordings that it did not make.

use std::path::{Path, PathBuf};
use std::process::Command;

use oric_tape::{Tap, Tape};

const CASES: usize = 102;
const TARGET: usize = 95;

/// The folder that `ORIC_LADDER` names, or else a ladder written afresh into `scratch`.
fn ladder(scratch: &Path) -> PathBuf {
    if let Some(folder) = std::env::var_os("ORIC_LADDER") {
        return folder.into();
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/worn-tapes/make.py");
    let made = Command::new("python3").arg(script).arg(scratch).args(["--seed", "2001"]).status();
    assert!(made.unwrap().success(), "the ladder's script needs numpy and scipy");
    scratch.into()
}

#[test]
#[ignore = "needs ../shared/worn-tapes, numpy and scipy"]
fn reads_the_worn_tape_ladder_and_never_calls_a_wrong_byte_trusted() {
    let scratch = tempfile::tempdir().unwrap();
    let entries = std::fs::read_dir(ladder(scratch.path())).unwrap();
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
    println!("{exact} of {CASES} exact, {clean} called clean");
    assert_eq!(lies, [""; 0]);
    assert!(exact >= TARGET);
}

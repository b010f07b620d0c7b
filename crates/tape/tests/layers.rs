//! Each folder of the source uses only the folders below it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom. Those in one row know nothing of each other.
const LAYERS: [&[&str]; 5] = [
    &["signal", "text"],
    &["rom"],
    &["container"],
    &["foreign", "rescue", "turbo", "wear"],
    &["tape"],
];

fn height(name: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&name))
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// The paths in the `source` of `module` that lead to the root's re-exports or to a layer that is
/// not below its own. Comments may link to anything.
fn breaches(module: &[&str], source: &str) -> Vec<String> {
    let (own, mut depth) = (module[0], module.len());
    let is_allowed = |name| name == own || height(name).is_some_and(|it| Some(it) < height(own));
    let mut breaches = Vec::new();
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        if line.contains("mod ") && line.ends_with('{') {
            depth = module.len() + 1;
        } else if line == "}" {
            depth = module.len();
        }
        for path in line.split(|it: char| !it.is_alphanumeric() && !"_:".contains(it)) {
            let parts: Vec<&str> = path.split("::").collect();
            let ups = parts.iter().take_while(|&&part| part == "super").count();
            let at_root = if parts[0] == "crate" {
                1
            } else if ups >= depth {
                ups
            } else {
                continue;
            };
            if parts.get(at_root).is_some_and(|name| !is_allowed(name)) {
                breaches.push(path.to_owned());
            }
        }
    }
    breaches
}

#[test]
fn each_layer_uses_only_those_below() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in sources(&root).into_iter().filter(|path| *path != root.join("lib.rs")) {
        let stem = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = stem.iter().map(|part| part.to_str().unwrap());
        let module: Vec<&str> = parts.filter(|&part| part != "mod").collect();
        assert!(height(module[0]).is_some(), "{} is in no layer", path.display());
        let breaches = breaches(&module, &fs::read_to_string(&path).unwrap());
        assert!(breaches.is_empty(), "{} uses {breaches:?}", path.display());
    }
}

#[test]
fn every_way_out_of_a_layer_is_seen() {
    let is_refused = |line| !breaches(&["rescue", "quick"], line).is_empty();
    for line in [
        "use crate::tape::Tape;",
        "use crate::turbo::TurboFile;",
        "let files = crate::scan(&signal);",
        "use crate::Signal;",
        "use crate::{signal, tape};",
        "use super::super::tape::Tape;",
    ] {
        assert!(is_refused(line), "{line}");
    }
    for line in ["use crate::rom::Tap;", "use super::byte::Byte;", "/// [`crate::Tape`]"] {
        assert!(!is_refused(line), "{line}");
    }
}

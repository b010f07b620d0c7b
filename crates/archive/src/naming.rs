//! What a program is called.

use std::path::Path;

use oric_tape::TapFile;
use oric_tape::text::{minutes_and_seconds, printable};

use crate::catalogue::Source;
use crate::tracks::first_and_last;

/// Names that say what a file does, and not whose it is.
const ROLES: [&str; 12] = [
    "LOAD", "LOADER", "BOOT", "INTRO", "SCREEN", "SPLASH", "TITLE", "HIRES", "MAIN", "GAME",
    "CODE", "PART",
];

/// Names that tools give by default.
const DEFAULTS: [&str; 2] = ["NONAME", "OSDK"];

/// The first telling name of its `files`, or else that of a recording which holds nothing else, or
/// else where it is.
pub(crate) fn of<'a>(files: impl Iterator<Item = &'a TapFile>, sources: &[Source]) -> String {
    let names: Vec<String> = files.map(plain_name).collect();
    let own = match &names[..] {
        [only] => Some(only.as_str()).filter(|name| name.contains(char::is_alphanumeric)),
        names => names.iter().map(|name| without_part_number(name)).find(|name| is_telling(name)),
    };
    let stem = |source: &Source| {
        let stem = Path::new(first_and_last(&source.recording)[0]).file_stem();
        printable(&stem.unwrap_or_default().to_string_lossy())
    };
    let alone = sources.iter().find(|source| source.is_all_of_it).map(stem);
    let place = || format!("{} at {}", stem(&sources[0]), minutes_and_seconds(sources[0].start, 0));
    own.map(String::from).or(alone).unwrap_or_else(place)
}

/// Without colours, and without the extension that some tools leave in.
fn plain_name(file: &TapFile) -> String {
    let shown = file.name().iter().filter(|byte| (b' '..=b'~').contains(byte));
    let name: String = shown.map(|&byte| char::from(byte)).collect();
    let end = name.to_ascii_uppercase().strip_suffix(".TAP").map_or(name.len(), str::len);
    Some(name[..end].trim()).filter(|name| !DEFAULTS.contains(name)).unwrap_or_default().into()
}

fn without_part_number(name: &str) -> &str {
    let stem = name.strip_suffix(|it: char| it.is_ascii_digit()).unwrap_or(name);
    let is_number = stem.ends_with(|it: char| it.is_ascii_digit());
    if is_number { name } else { stem.trim_end_matches([' ', '.', '-', '_']) }
}

fn is_telling(name: &str) -> bool {
    // The sign is the Oric's for copyright, and starts a publisher's name.
    name.chars().filter(char::is_ascii_alphanumeric).count() > 1
        && !name.starts_with('`')
        && !ROLES.iter().any(|role| role.eq_ignore_ascii_case(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_telling_name_wins_and_else_the_recording_gives_one() {
        let name = |names: &[&str], is_all_of_it| {
            let files = Vec::from_iter(names.iter().map(|name| TapFile::code(name, 0, [0])));
            let recording = "box/side a.wav".into();
            of(
                files.iter(),
                &[Source { recording, start: 65.0, is_all_of_it, ..Source::default() }],
            )
        };
        assert_eq!(name(&["LOADER.TAP", "screen", "\x05ZAP\x07"], false), "ZAP");
        assert_eq!(name(&["DIVE.1", "DIVE.2"], false), "DIVE");
        assert_eq!(name(&["XENON1"], false), "XENON1");
        assert_eq!(name(&["*", "2048"], false), "2048");
        assert_eq!(name(&["", "D"], true), "side a");
        assert_eq!(name(&[""], false), "side a at 1:05");
    }
}

//! Sorting the user's files into titles: which tapes and disks belong together, and which are unrelated.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use oric_disk::{LARGEST_IMAGE, System};
use oric_tape::{FileKind, Source, Tap, ZipMember, is_named_like_a_tape, text};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::title::first_bits;
use crate::folder::file_name;
use crate::{Error, FileSet, Host, disks, order};

/// More titles than this, by their names, are a collection whatever is on their tapes.
const MOST_IN_A_SET: usize = 12;
/// The words that are put before the number or the letter of one tape or disk of a program.
const PART_WORDS: [&str; 11] =
    ["part", "partie", "side", "face", "tape", "cassette", "k7", "teil", "disk", "disc", "disque"];
/// A file's size and this much of its start tell it from any other, unless it is a disk.
const FINGERPRINT_BYTES: u64 = 128 << 10;

/// The files of one title, among the user's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    /// The zip that they are in, if they are in one.
    pub(crate) zip: Option<PathBuf>,
    /// In order. There is at least one.
    pub(crate) paths: Vec<PathBuf>,
}

impl Found {
    /// The titles among `paths`, as far as their names tell.
    pub(super) fn among(paths: Vec<PathBuf>, zip: Option<&Path>) -> Vec<Self> {
        let mut titles = BTreeMap::<_, Vec<PathBuf>>::new();
        for path in paths {
            titles.entry(group_of(&path)).or_default().push(path);
        }
        let found = |mut paths: Vec<PathBuf>| {
            paths.sort_by(|a, b| order::natural(a, b));
            Self { zip: zip.map(Path::to_owned), paths }
        };
        titles.into_values().map(found).collect()
    }

    pub(crate) fn name(&self) -> String {
        title_in_name(&self.paths[0])
    }

    /// Whether it is worth showing before it has been read.
    pub(super) fn is_named_like_a_game(&self) -> bool {
        has_game_name(&self.paths[0])
    }

    /// The files that must be opened.
    pub(crate) fn needs(&self) -> Vec<PathBuf> {
        self.zip.clone().map_or_else(|| self.paths.clone(), |zip| vec![zip])
    }

    pub(crate) fn open(&self, host: &dyn Host) -> Result<FileSet, Error> {
        let members = match &self.zip {
            Some(zip) => host.open(zip)?.zip_members()?.unwrap_or_default(),
            None => Vec::new(),
        };
        set_of(self.sources(host, &members)?)
    }

    /// Its files. `members` are those of its zip.
    pub(super) fn sources(
        &self,
        host: &dyn Host,
        members: &[ZipMember],
    ) -> Result<Vec<Source>, Error> {
        let source = |path: &PathBuf| match &self.zip {
            None => host.open(path),
            Some(zip) => match members.iter().find(|it| Path::new(it.name()) == path) {
                Some(member) => Ok(member.unpack()?),
                None => Err(Error::of(zip.display(), format!("{} is gone", path.display()))),
            },
        };
        self.paths.iter().map(source).collect()
    }
}

pub(super) fn set_of(sources: Vec<Source>) -> Result<FileSet, Error> {
    let mut set = FileSet::default();
    sources.into_iter().try_for_each(|it| FileSet::with_disks(it).map(|it| set.append(it)))?;
    Ok(set)
}

/// Tells these files from any others in far less time than a recording takes to read.
pub(super) fn fingerprint(sources: &[Source]) -> Result<String, Error> {
    let mut hash = Sha256::new();
    for source in sources {
        hash.update(source.size()?.to_le_bytes());
        hash.update(source.head(if disks::is_disk(source) {
            LARGEST_IMAGE
        } else {
            FINGERPRINT_BYTES
        })?);
    }
    Ok(format!("{:032x}", first_bits(hash)))
}

/// The paths in a zip of what may be tapes or disks.
pub(super) fn game_names(members: &[ZipMember]) -> Vec<PathBuf> {
    let paths = members.iter().map(|member| PathBuf::from(member.name()));
    paths.filter(|path| has_game_name(path)).collect()
}

/// Whether `source` is a zip of several programs, rather than of the tapes of one.
pub(crate) fn is_collection(source: &Source) -> bool {
    let Ok(Some(members)) = source.zip_members() else { return false };
    let names = game_names(&members);
    let has_zips = names.iter().filter(|name| has_extension(name, "zip")).count() > 1;
    has_zips || are_unrelated(&names, || FileSet::with_disks(source.clone()).unwrap_or_default())
}

/// Whether the tapes and disks at `paths` are of several programs. `open` gives them, if their names leave
/// it in doubt. A recording takes too long to look into, and so counts as part of a set.
pub(crate) fn are_unrelated(paths: &[PathBuf], open: impl FnOnce() -> FileSet) -> bool {
    let is_a_program = |tap: &Tap| {
        let can_start = tap.files().iter().any(|it| it.autoruns() || it.kind() == FileKind::Basic);
        can_start && !tap.loads_beyond_its_end() && !(tap.ends_in_a_loader() && are_alike(paths))
    };
    let tapes = paths.iter().filter(|path| has_game_name(path)).cloned().collect();
    match Found::among(tapes, None).len() {
        ..=1 => false,
        2..=MOST_IN_A_SET => {
            let FileSet { tapes, disks, .. } = open();
            // A few tapes beside one disk are for that disk's system.
            (disks.len() > 1 || disks.is_empty() && tapes.len() > 1)
                && disks.iter().all(|disk| disk.system() == System::Microdisc)
                && tapes.iter().all(|tape| tape.tap().is_some_and(is_a_program))
        }
        _ => true,
    }
}

/// Whether the names all start with the same three letters.
fn are_alike(paths: &[PathBuf]) -> bool {
    let start = |path| file_name(path).to_lowercase().chars().take(3).collect::<String>();
    paths.array_windows().all(|[a, b]| start(a) == start(b))
}

/// A file's name as a title: with no extension, and with no number of a part.
pub(super) fn title_in_name(path: &Path) -> String {
    let stem = stem(path);
    let title = before_part(&stem).filter(|title| !title.is_empty()).unwrap_or(&stem);
    text::printable(title.replace('_', " ").trim())
}

/// What the tapes of one program have in common, and no others.
fn group_of(path: &Path) -> PathBuf {
    let stem = stem(path).to_lowercase();
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    // X.WAV beside X.TAP is another copy of it, and not its next part.
    let extension = if is_later_part(path) { "tap" } else { &extension };
    path.with_file_name(format!("{}.{extension}", before_part(&stem).unwrap_or(&stem)))
}

/// What comes before a mark such as `part2`, `(Side B)` or `tape 1 of 2`, if `stem` has one.
fn before_part(stem: &str) -> Option<&str> {
    let lower = stem.to_ascii_lowercase();
    let is_mark = |&(at, word): &(usize, &str)| {
        let rest = &lower[at + word.len()..];
        let number = rest.trim_start_matches([' ', '_', '-', '.']);
        let is_letter = matches!(number.as_bytes(), [b'a'..=b'd'] | [b'a'..=b'd', b' ' | b')', ..]);
        let is_joined = lower[..at].ends_with(|it: char| it.is_ascii_alphabetic());
        number.starts_with(|it: char| it.is_ascii_digit()) && !is_joined
            || is_letter && !is_joined && (number != rest || word == "side")
    };
    let marks = PART_WORDS.iter().flat_map(|word| lower.match_indices(word));
    let (at, _) = marks.filter(is_mark).min()?;
    Some(stem[..at].trim_end_matches([' ', '_', '-', '.', '(', '[']))
}

fn stem(path: &Path) -> String {
    file_name(path.with_extension(""))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn is_later_part(path: &Path) -> bool {
    (0..=9).any(|number| has_extension(path, &format!("ta{number}")))
}

fn has_game_name(path: &Path) -> bool {
    is_named_like_a_tape(path) || is_later_part(path) || disks::is_named_like_a_disk(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn titles(names: &str) -> Vec<(String, usize)> {
        let found = Found::among(names.split(',').map(PathBuf::from).collect(), None);
        found.iter().map(|found| (found.name(), found.paths.len())).collect()
    }

    #[test]
    fn the_parts_of_a_program_are_one_title() {
        for (names, title) in [
            ("Quest (Side A).tap,Quest (Side B).tap", "Quest"),
            ("the_quest-part2.wav,the_quest-part1.wav", "the quest"),
            ("X.TAP,x.ta1", "X"),
            ("G (1984)(Tape 1 of 2).tap,G (1984)(Tape 2 of 2).tap", "G (1984)"),
        ] {
            assert_eq!(titles(names), [(title.into(), 2)]);
        }
    }

    #[test]
    fn sequels_copies_and_other_folders_are_titles_of_their_own() {
        for names in
            ["zork1.tap,zork2.tap", "a.tap,a.wav", "x/a.tap,y/a.tap", "inside1.tap,inside2.tap"]
        {
            assert_eq!(titles(names).len(), 2, "{names}");
        }
    }
}

//! What a TAP cannot hold, kept in a file beside it: what is in doubt, and what has been edited.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use oric_rescue::RescuedFile;
use oric_signal::TapFile;
use oric_signal::text::{count, printable};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Contents, ListedFile, Tape};
use crate::container::{Cause, Error, Source};

const VERSION: u32 = 1;
const SUFFIX: &str = ".doubts.json";
/// Far more than the doubts of a whole side take.
const LIMIT: u64 = 64 << 20;

/// The doubts and the edits of one TAP, which it names by its hash, or of a signal that has been written
/// from it. `docs/archiving.md` has the format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Doubts {
    version: u32,
    tap_sha256: String,
    incomplete: bool,
    edited_from: Option<String>,
    files: Vec<FileDoubts>,
}

/// As in a [`ListedFile`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct FileDoubts {
    /// Its [`content_hash`], by which it is known in a recording.
    sha256: String,
    header_trusted: bool,
    header_edited: bool,
    surplus: isize,
    doubtful: Vec<RangeInclusive<u16>>,
    inferred: Vec<RangeInclusive<u16>>,
    inferred_from: Vec<String>,
    edited: Vec<RangeInclusive<u16>>,
}

/// The SHA-256 of `bytes`, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// What a program is known by: the SHA-256 of the [content](TapFile::content) of its `files`.
pub fn content_hash<'a>(files: impl IntoIterator<Item = &'a TapFile>) -> String {
    sha256(&Vec::from_iter(files.into_iter().flat_map(TapFile::content)))
}

impl Doubts {
    /// Where those of the TAP at `path` are kept.
    pub fn path_beside(path: &Path) -> PathBuf {
        path.with_added_extension(&SUFFIX[1..])
    }

    /// Whether `path` is such a place.
    pub fn is_named_so(path: &Path) -> bool {
        path.to_string_lossy().to_ascii_lowercase().ends_with(SUFFIX)
    }

    /// Reads what [`Doubts::to_json`] has written.
    pub fn read(source: &Source) -> Result<Self, Error> {
        let refusal = |cause: String| source.error(Cause::Unsupported(cause));
        let text = oric_signal::text::decode(&source.read(LIMIT, "a TAP's doubts")?);
        let text = text.map_err(|cause| refusal(cause.to_string()))?;
        let damaged = |cause| refusal(format!("these doubts cannot be read: {cause}"));
        let json: serde_json::Value = serde_json::from_str(&text).map_err(damaged)?;
        if json["version"].as_u64().is_some_and(|version| version > VERSION.into()) {
            return Err(refusal("a later release has written these doubts".into()));
        }
        serde_json::from_value(json).map_err(damaged)
    }

    /// The contents of their file.
    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("it is only text and numbers")
    }

    /// Whether there is more to them than edits.
    pub fn has_doubt(&self) -> bool {
        self.incomplete || self.files_in_doubt() > 0
    }

    /// How many files have a byte or a header in doubt.
    pub fn files_in_doubt(&self) -> usize {
        self.files.iter().filter(|file| file.has_doubt()).count()
    }

    /// Doubts the same bytes of the files that have been read from a signal, however clear that is.
    pub(super) fn cast_on(&self, files: &mut [RescuedFile]) {
        for found in files {
            let hash = content_hash([&found.file]);
            if let Some(own) = self.files.iter().find(|it| it.has_doubt() && it.sha256 == hash) {
                let mut listed = ListedFile::of_rescue(found, &[]);
                own.apply_to(&mut listed);
                *found = found.doubting(!own.header_trusted, &listed.doubt_of_each());
            }
        }
    }

    /// The tape's own at `path`, or else for a TAP those in its folder whose own has been renamed.
    #[cfg(feature = "files")]
    pub(super) fn sources_beside(path: &Path, is_tap: bool) -> Vec<Source> {
        let own = Self::path_beside(path);
        if own.exists() || !is_tap {
            return Vec::from_iter(Source::open(own));
        }
        let entries = Path::new(".").join(path).with_file_name("").read_dir().into_iter().flatten();
        let all = entries.flatten().map(|entry| entry.path()).filter(|it| Self::is_named_so(it));
        all.filter(|it| !it.with_extension("").with_extension("").exists())
            .flat_map(Source::open)
            .collect()
    }
}

impl FileDoubts {
    fn of(listed: &ListedFile) -> Self {
        Self {
            sha256: content_hash([&listed.file]),
            header_trusted: listed.header_trusted,
            header_edited: listed.header_edited,
            surplus: listed.surplus,
            doubtful: listed.doubtful.clone(),
            inferred: listed.inferred.clone(),
            inferred_from: listed.other_saves(),
            edited: listed.edited.clone(),
        }
    }

    fn apply_to(&self, listed: &mut ListedFile) {
        let own = self.clone();
        (listed.header_trusted, listed.header_edited) = (own.header_trusted, own.header_edited);
        (listed.doubtful, listed.inferred, listed.edited) =
            (own.doubtful, own.inferred, own.edited);
        listed.surplus = own.surplus;
        listed.copied_from = own.inferred_from.iter().map(|text| printable(text)).collect();
    }

    fn has_doubt(&self) -> bool {
        !self.header_trusted || !self.doubtful.is_empty()
    }
}

impl Contents {
    /// What is to be kept beside [its TAP](Self::tap), if anything is.
    pub fn doubts(&self) -> Option<Doubts> {
        let doubts = Doubts {
            version: VERSION,
            tap_sha256: sha256(&self.tap.to_bytes()),
            incomplete: self.is_incomplete || !self.undecoded.is_empty(),
            edited_from: self.edited_from.clone(),
            files: self.files.iter().map(FileDoubts::of).collect(),
        };
        let is_edited = |file: &FileDoubts| file.header_edited || !file.edited.is_empty();
        let is_of_note = doubts.has_doubt() || doubts.files.iter().any(is_edited);
        (is_of_note && !self.files.is_empty()).then_some(doubts)
    }

    /// The contents of some `taps` end to end, with the doubts of each.
    pub(super) fn with_doubts_of(mut self, taps: &[Tape]) -> Self {
        let mut rest = &mut self.files[..];
        for tape in taps {
            let count = tape.tap().map_or(0, |tap| tap.files().len());
            let own = rest.split_off_mut(..count).unwrap_or_default();
            let Some(doubts) = tape.doubts() else { continue };
            doubts.files.iter().zip(&mut *own).for_each(|(doubts, listed)| doubts.apply_to(listed));
            // Headers that were guessed may cut the TAP into other files than were written.
            self.is_incomplete |= doubts.incomplete || doubts.files.len() != own.len();
            self.edited_from = doubts.edited_from.clone().filter(|_| taps.len() == 1);
        }
        self
    }
}

impl Tape {
    /// What was in doubt when this tape was written, and what has been edited in it.
    pub fn doubts(&self) -> Option<&Doubts> {
        self.doubts.as_deref()
    }

    /// The same tape, with the doubts in whichever of `sources` names it.
    ///
    /// # Errors
    /// If those that are named after it cannot be read, so that it may seem sounder than it is.
    pub fn with_doubts_in(mut self, sources: &[Source]) -> Result<Self, Error> {
        let tap = self.tap().filter(|_| !sources.is_empty());
        let (hash, mut warnings) = (tap.map(|tap| sha256(&tap.to_bytes())), Vec::new());
        for source in sources {
            let is_own = Path::new(source.name()) == Doubts::path_beside(self.name().as_ref());
            let name = Path::new(source.name()).file_name().unwrap_or_default().display();
            match Doubts::read(source) {
                // Which files a signal has is known only once it has been read.
                Ok(doubts) if hash.as_ref().map_or(is_own, |hash| *hash == doubts.tap_sha256) => {
                    let files = doubts.files_in_doubt();
                    let in_doubt =
                        format!("it has {} in doubt, as {name} says", count(files, "file"));
                    warnings.extend((files > 0).then_some(in_doubt));
                    let lack = format!("it lacks a part of its tape, as {name} says");
                    warnings.extend((doubts.incomplete && hash.is_some()).then_some(lack));
                    self.doubts = Some(doubts.into());
                    break;
                }
                Ok(_) if is_own => warnings.push(format!(
                    "{name} is of another TAP, or of this before it was changed, and is passed over"
                )),
                Err(error) if is_own => return Err(error),
                _ => {}
            }
        }
        Ok(self.with_warnings(warnings))
    }
}

//! Writing the collection's files, and never over the user's.
//!
//! Each file is entered in a journal, with its hash, before it is written. Whatever the journal does
//! not know is the user's: made, renamed or changed by hand.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use oric_native::files::create_folder;
use oric_native::output::{self, Existing};
use oric_player::Error;
use oric_tape::sha256;
use serde::{Deserialize, Serialize};

use crate::store::{self, Store};
use crate::{Result, folder};

/// The number is the version of its format.
const JOURNAL: &str = "written-1.jsonl";

#[derive(Serialize, Deserialize)]
struct Entry {
    /// Within the collection.
    path: String,
    /// Of the file's bytes.
    sha256: String,
    /// The hash of the program that it belongs to.
    program: String,
}

pub(crate) struct Outputs {
    out: PathBuf,
    earlier: Vec<Entry>,
    /// With the paths that have been written or kept this time.
    journal: Mutex<(File, HashSet<String>)>,
}

/// What changes whenever any file of the collection does.
pub(crate) fn stamp(out: &Path) -> String {
    folder::stamp_below(out, &out.join(store::FOLDER))
}

impl Outputs {
    pub(crate) fn open(out: &Path, store: &Store) -> Result<Self> {
        let path = store.path(JOURNAL);
        let failure = |cause| Error::of(path.display(), cause);
        let journal = File::options().append(true).create(true).open(&path).map_err(failure)?;
        let text = fs::read_to_string(&path).map_err(failure)?;
        // A run that was killed may have left half a line, for a file that it never wrote.
        let earlier = text.lines().flat_map(serde_json::from_str).collect();
        Ok(Self { out: out.into(), earlier, journal: (journal, HashSet::new()).into() })
    }

    pub(crate) fn full(&self, path: &str) -> PathBuf {
        self.out.join(path)
    }

    /// Whether there is a file at `path` that the archive has not written so.
    pub(crate) fn is_the_user_s(&self, path: &str) -> bool {
        let is_ours = |bytes: Vec<u8>| {
            let hash = sha256(&bytes);
            self.earlier.iter().any(|entry| entry.path == path && entry.sha256 == hash)
        };
        self.full(path).symlink_metadata().is_ok() && !fs::read(self.full(path)).is_ok_and(is_ours)
    }

    /// The program that was last written to `path`.
    pub(crate) fn program_at(&self, path: &str) -> Option<&str> {
        self.earlier.iter().rfind(|entry| entry.path == path).map(|entry| &entry.program[..])
    }

    /// Leaves a file of the user's as it is.
    pub(crate) fn write(&self, path: &str, bytes: &[u8], program: &str) -> Result<()> {
        let full = self.full(path);
        let is_written = fs::read(&full).is_ok_and(|old| old == bytes) || self.is_the_user_s(path);
        let mut guard = self.journal.lock().expect("no writer panics");
        let (journal, wanted) = &mut *guard;
        wanted.insert(path.into());
        if is_written {
            return Ok(());
        }
        let entry = Entry { path: path.into(), sha256: sha256(bytes), program: program.into() };
        let line = format!("\n{}", serde_json::to_string(&entry).expect("it is only text"));
        journal.write_all(line.as_bytes()).map_err(|cause| Error::of(JOURNAL, cause))?;
        drop(guard);
        create_folder(output::folder_of(&full))?;
        Ok(output::write(full, bytes, Existing::Replace)?)
    }

    /// Removes a file that the archive wrote earlier.
    pub(crate) fn remove(&self, path: &str) -> Result<()> {
        let full = self.full(path);
        if full.exists() && !self.is_the_user_s(path) {
            fs::remove_file(&full).map_err(|cause| Error::of(full.display(), cause))?;
        }
        Ok(())
    }

    /// Spares a file from [`Outputs::remove_outdated`].
    pub(crate) fn keep(&self, path: &str) {
        self.journal.lock().expect("no writer panics").1.insert(path.into());
    }

    /// Removes what was written earlier and is no longer wanted, such as a TAP that a new take has mended.
    pub(crate) fn remove_outdated(&self) -> Result<()> {
        let wanted = &self.journal.lock().expect("no writer panics").1;
        let is_within = |path: &str| !Path::new(path).has_root() && !path.contains("..");
        let paths = self.earlier.iter().map(|entry| &entry.path);
        let mut outdated = paths.filter(|path| !wanted.contains(*path) && is_within(path));
        outdated.try_for_each(|path| self.remove(path))
    }
}

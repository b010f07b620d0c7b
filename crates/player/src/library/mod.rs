//! What is kept of each title from one sitting to the next.
//!
//! | In the library's folder | Holds |
//! |---|---|
//! | `cards/TITLE` | Its name, and what is known of the files that it came from |
//! | `pictures/TITLE.png` | Its picture |
//! | `tapes/TITLE` | A copy of its tapes and disks, so that it opens wherever the user's files have gone |
//! | `choices/TITLE` | When it was last played, and its ROM, joystick and controls |
//! | `saves/TITLE/STAMP-N` | A save, in part N |
//! | `disks/DISK` | A disk that has been written to, and the title that last wrote |
//! | `states/TITLE/STAMP` | The machine as one run was left, or a snapshot |
//! | `tapes/STAMP/N` | The tapes and disks of that run as they came, which are large and seldom change |
//! | `latest` | Where the state that was stored last is |
//!
//! No two runs have one stamp, and a file is only ever replaced whole. So two windows need no lock,
//! and a kill leaves each file as it was before or after.

mod disks;
mod found;
mod librarian;
mod state;
mod title;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_machine::Set;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::found::Found;
pub(crate) use self::found::{are_unrelated, is_collection};
pub use self::librarian::{Entry, Librarian};
pub use self::state::StoredState;
pub(crate) use self::state::{Attention, Header};
pub use self::title::TitleId;
pub(crate) use self::title::{Card, Choices, Identity, MachineChoice};
use crate::{Change, Error, Host};

/// The version of each record that is written as JSON. A field may be added with a default; any
/// other change needs a new version and a migration.
const VERSION: u32 = 1;
/// Far more than any file of the library has.
const FILE_LIMIT: u64 = 1 << 30;

/// The library's files. Changes wait here until they have been [flushed](Self::flush), and are
/// read back from here meanwhile, so that a full disk loses nothing while the program runs.
pub(crate) struct Library {
    pub(crate) host: Arc<dyn Host>,
    unwritten: Vec<Change>,
}

/// Where things are in the library's folder.
pub(crate) struct Paths(PathBuf);

impl Paths {
    pub(crate) fn of(host: &dyn Host) -> Self {
        Self(host.library_folder())
    }

    pub(crate) fn cards(&self) -> PathBuf {
        self.0.join("cards")
    }

    pub(crate) fn card(&self, title: TitleId) -> PathBuf {
        self.cards().join(title.to_string())
    }

    pub(crate) fn all_choices(&self) -> PathBuf {
        self.0.join("choices")
    }

    pub(crate) fn choices(&self, title: TitleId) -> PathBuf {
        self.all_choices().join(title.to_string())
    }

    pub(crate) fn picture(&self, title: TitleId) -> PathBuf {
        self.0.join(format!("pictures/{title}.png"))
    }

    /// Those of a title, or the folder for those of the run that has this stamp.
    pub(crate) fn tapes(&self, owner: impl ToString) -> PathBuf {
        self.0.join("tapes").join(owner.to_string())
    }

    pub(crate) fn saves(&self, title: TitleId) -> PathBuf {
        self.0.join("saves").join(title.to_string())
    }

    pub(crate) fn disks(&self) -> PathBuf {
        self.0.join("disks")
    }

    pub(crate) fn states(&self, title: TitleId) -> PathBuf {
        self.0.join("states").join(title.to_string())
    }

    pub(crate) fn latest(&self) -> PathBuf {
        self.0.join("latest")
    }
}

/// A name that nothing else has, and that sorts by the time of its making.
pub(crate) fn new_stamp(host: &dyn Host) -> String {
    format!("{:014}-{:08x}", host.date(), host.random())
}

#[derive(serde::Deserialize, Serialize)]
struct Versioned<T> {
    version: u32,
    record: T,
}

/// One line of JSON.
fn encode(record: &impl Serialize) -> Vec<u8> {
    let json = serde_json::to_vec(&Versioned { version: VERSION, record });
    [json.expect("every key is a string"), b"\n".into()].concat()
}

/// The record in the first line of `bytes`. The error is the cause, in words.
fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, &'static str> {
    let line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
    match serde_json::from_slice::<Versioned<serde::de::IgnoredAny>>(line) {
        Ok(Versioned { version, .. }) if version > VERSION => Err("it is from a newer oric"),
        _ => serde_json::from_slice(line).map(|Versioned { record, .. }| record).or(Err(DAMAGED)),
    }
}

const DAMAGED: &str = "it is damaged";

impl Library {
    pub(crate) fn new(host: Arc<dyn Host>) -> Self {
        Self { host, unwritten: Vec::new() }
    }

    pub(crate) fn paths(&self) -> Paths {
        Paths::of(&*self.host)
    }

    pub(crate) fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        match self.unwritten.iter().find(|change| change.path == path) {
            Some(Change { bytes: Some(bytes), .. }) => Ok(bytes.clone()),
            Some(_) => Err(Error::of(path.display(), "it has been removed")),
            None => Ok(self.host.open(path)?.read(FILE_LIMIT, "a file of the library")?),
        }
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        let change = self.unwritten.iter().find(|change| change.path == path);
        change.map_or_else(|| self.host.exists(path), |change| change.bytes.is_some())
    }

    pub(crate) fn read_record<T: DeserializeOwned>(&self, path: &Path) -> Result<T, Error> {
        decode(&self.read(path)?).map_err(|cause| Error::of(path.display(), cause))
    }

    /// A record, and the bytes that follow its line.
    fn read_with_body<T: DeserializeOwned>(&self, path: &Path) -> Result<(T, Vec<u8>), Error> {
        let mut bytes = self.read(path)?;
        let record = decode(&bytes).map_err(|cause| Error::of(path.display(), cause))?;
        let end = bytes.iter().position(|&byte| byte == b'\n');
        Ok((record, bytes.split_off(end.ok_or_else(|| Error::of(path.display(), DAMAGED))? + 1)))
    }

    pub(crate) fn read_set(&self, path: &Path) -> Result<Set, Error> {
        Set::unpack(&self.read(path)?).ok_or_else(|| Error::of(path.display(), DAMAGED))
    }

    /// The files in `folder`, by name. A kill can leave a hidden, unfinished one, which is left out.
    pub(crate) fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let mut paths = self.host.list(folder);
        for Change { path, bytes } in &self.unwritten {
            paths.retain(|listed| listed != path);
            paths.extend((bytes.is_some() && path.parent() == Some(folder)).then(|| path.clone()));
        }
        paths.retain(|path| !crate::folder::file_name(path).starts_with('.'));
        paths.sort();
        paths
    }

    pub(crate) fn put(&mut self, path: PathBuf, bytes: Vec<u8>) {
        self.change(Change { path, bytes: Some(bytes) });
    }

    pub(crate) fn put_record(&mut self, path: PathBuf, record: &impl Serialize) {
        self.put(path, encode(record));
    }

    pub(crate) fn remove(&mut self, path: PathBuf) {
        self.change(Change { path, bytes: None });
    }

    fn change(&mut self, change: Change) {
        self.unwritten.retain(|earlier| earlier.path != change.path);
        self.unwritten.push(change);
    }

    /// Writes the changes in order, up to the first that fails: a state must not name tapes that
    /// are not there.
    pub(crate) fn flush(&mut self) -> Result<(), Error> {
        while let Some(change) = self.unwritten.first() {
            self.host.change(change)?;
            self.unwritten.remove(0);
        }
        Ok(())
    }
}

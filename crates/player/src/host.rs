//! All that the player needs from the world around it.

use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use oric_machine::Rom;
use oric_tape::Source;

use crate::Error;

/// Somewhere to write. A WAV's header is filled in last, so it must seek.
pub trait Sink: Write + Seek {}

impl<T: Write + Seek> Sink for T {}

/// A change to one file of the library.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// The file.
    pub path: PathBuf,
    /// All that it is to hold, or `None` to remove it.
    pub bytes: Option<Vec<u8>>,
}

/// Lends storage, time and background work. A path is only a name, whose meaning is the host's.
pub trait Host: Send + Sync {
    /// What is stored under `path`.
    fn open(&self, path: &Path) -> Result<Source, Error>;

    /// Whether the name is taken.
    fn exists(&self, path: &Path) -> bool;

    /// What `folder` holds, the most recently written last.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    /// Stores what `write` writes, whole or not at all, and never in place of something else.
    fn create(
        &self,
        path: &Path,
        write: &dyn Fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<(), Error>;

    /// The same for what a command of the debugger has made. A host may let that replace an earlier one
    /// which can be made again, such as a screenshot.
    fn write_output(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.create(path, &|file| file.write_all(bytes))
    }

    /// Adds `bytes` to what was [created](Self::create) earlier, and then writes `header`, which may
    /// be empty, over its start.
    fn append(&self, path: &Path, bytes: &[u8], header: &[u8]) -> Result<(), Error>;

    /// The files at any depth below `path` that may be tapes or disks, or `None` if it is no folder.
    fn games_below(&self, path: &Path) -> Option<Vec<PathBuf>>;

    /// Makes a change in [the library's folder](Self::library_folder), whole or not at all.
    fn change(&self, change: &Change) -> Result<(), Error>;

    /// Where the library is. All that is there is the player's own, and is replaced as it sees fit.
    fn library_folder(&self) -> PathBuf;

    /// Where saves go, unless the user has chosen a folder.
    fn usual_folder(&self) -> PathBuf;

    /// Where saves go that would otherwise be lost.
    fn last_resort(&self) -> PathBuf;

    /// Keeps an original ROM for later runs.
    fn install_rom(&self, rom: &Rom) -> Result<(), Error>;

    /// The user's time since some fixed moment.
    fn now(&self) -> Duration;

    /// The milliseconds since the start of 1970.
    fn date(&self) -> u64;

    /// A number that another window or tab is most unlikely to draw.
    fn random(&self) -> u32;

    /// Does `work` while the player goes on, or at once if it cannot. The work reads only what is
    /// at or below the paths that it `needs`, so a host whose storage is slow can fetch those first.
    fn spawn(&self, needs: Vec<PathBuf>, work: Box<dyn FnOnce() + Send>);

    /// Hears, from that work, how much of a recording has been read: from 0 to 1, for each pass.
    fn note_progress(&self, _done: f32) {}

    /// A path as the user would like to see it.
    fn describe(&self, path: &Path) -> String {
        path.display().to_string()
    }
}

//! The folder that saves, snapshots, screenshots and printouts go to. Nothing in it is replaced.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_tape::DEFAULT_SAMPLE_RATE;

use crate::{Error, Host, Save};

/// What a snapshot's name ends in.
pub const SNAPSHOT_EXTENSION: &str = "oricsnap";
const LONGEST_STEM: usize = 32;

pub(crate) struct Folder {
    pub(crate) host: Arc<dyn Host>,
    pub(crate) path: PathBuf,
}

/// Where a save went.
pub(crate) struct Kept {
    pub(crate) wav: PathBuf,
    /// Whether a TAP of the same name stands beside it.
    pub(crate) has_tap: bool,
}

impl Folder {
    /// Writes a new file, named after `title`.
    pub(crate) fn write(
        &self,
        title: &str,
        extension: &str,
        bytes: &[u8],
    ) -> Result<PathBuf, Error> {
        let path = self.free_name(title, &[extension]);
        self.host.create(&path, &|file| file.write_all(bytes))?;
        Ok(path)
    }

    /// Writes a save as a WAV, and as a TAP too if it has one. They are named after the file that
    /// was saved, or failing that after `title`.
    ///
    /// A replay, of a snapshot that was taken in mid-save, is not written if it is here already.
    pub(crate) fn keep(&self, save: &Save, title: &str, is_replay: bool) -> Result<Kept, Error> {
        if let Some(wav) = is_replay.then(|| self.copy_of(save)).flatten() {
            return Ok(Kept { has_tap: self.host.exists(&wav.with_extension("tap")), wav });
        }
        let title = save.title().unwrap_or_else(|| format!("{title}-save"));
        let wav = self.keep_sound(save, &title)?;
        let has_tap = save.tap().is_some_and(|tap| {
            let path = wav.with_extension("tap");
            let written = self.host.create(&path, &|file| file.write_all(&tap.to_bytes()));
            written.inspect_err(|error| log::warn!("{error}")).is_ok()
        });
        Ok(Kept { wav, has_tap })
    }

    /// Writes a save as a WAV, under a name that is free for a TAP too.
    pub(crate) fn keep_sound(&self, save: &Save, title: &str) -> Result<PathBuf, Error> {
        let wav = self.free_name(title, &["wav", "tap"]);
        self.host.create(&wav, &|file| {
            oric_tape::write_signal_wav(save.signal(), DEFAULT_SAMPLE_RATE, file)
        })?;
        Ok(wav)
    }

    fn copy_of(&self, save: &Save) -> Option<PathBuf> {
        let mut wav = Cursor::new(Vec::new());
        oric_tape::write_signal_wav(save.signal(), DEFAULT_SAMPLE_RATE, &mut wav).ok()?;
        let (wav, size) = (wav.get_ref(), wav.get_ref().len() as u64);
        let is_same = |path: &PathBuf| {
            let Ok(other) = self.host.open(path) else { return false };
            other.size().is_ok_and(|it| it == size) && other.head(size).is_ok_and(|it| it == *wav)
        };
        self.host.list(&self.path).into_iter().find(is_same)
    }

    /// The saves that are here as TAPs, the newest first. The user's own TAPs are not numbered so.
    pub(crate) fn saved_taps(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let is_save = |path: &PathBuf| {
            let name = file_name(path);
            let number = name.strip_suffix(".tap").and_then(|stem| stem.rsplit_once('-'));
            number.is_some_and(|(_, number)| number.len() >= 3 && number.parse::<u64>().is_ok())
        };
        self.host.list(&self.path).into_iter().rev().filter(is_save)
    }

    pub(crate) fn describe(&self) -> String {
        self.host.describe(&self.path)
    }

    /// A numbered name that is free with each of `extensions`. It has the first of them.
    fn free_name(&self, title: &str, extensions: &[&str]) -> PathBuf {
        let plain = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = title.chars().map(plain).take(LONGEST_STEM).collect();
        let mut names = (1_u64..).map(|number| self.path.join(format!("{stem}-{number:03}")));
        let is_free = |name: &PathBuf| {
            !extensions.iter().any(|it| self.host.exists(&name.with_extension(it)))
        };
        names.find(is_free).expect("the numbers do not end").with_extension(extensions[0])
    }
}

/// Writes `save` as a WAV beside `tap`, which cannot hold all of it, and gives the WAV's path.
pub fn keep_sound_beside(host: Arc<dyn Host>, save: &Save, tap: &Path) -> Result<PathBuf, Error> {
    let folder = Folder { host, path: tap.parent().unwrap_or(tap).into() };
    folder.keep_sound(save, &tap.file_stem().unwrap_or_default().to_string_lossy())
}

/// The last part of a path.
pub(crate) fn file_name(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

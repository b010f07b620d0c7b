//! The folder that saves, snapshots, screenshots and printouts go to. Nothing in it is replaced.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use directories::UserDirs;
use oric_tape::Signal;
use oric_tape::output::{self, Existing};

pub(crate) const SNAPSHOT_EXTENSION: &str = "oricsnap";
const LONGEST_STEM: usize = 32;

/// Each error is a sentence that names the file or the folder.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Folder(pub(crate) PathBuf);

/// Where a save went.
pub(crate) struct Kept {
    pub(crate) wav: PathBuf,
    /// Whether a TAP of the same name stands beside it.
    pub(crate) has_tap: bool,
}

impl Folder {
    /// `Oric` among the user's documents.
    pub(crate) fn usual() -> Self {
        let parent =
            UserDirs::new().map(|user| user.document_dir().unwrap_or(user.home_dir()).to_owned());
        Self(parent.unwrap_or_default().join("Oric"))
    }

    /// Writes a new file, named after `title`.
    pub(crate) fn write(
        &self,
        title: &str,
        extension: &str,
        bytes: &[u8],
    ) -> Result<PathBuf, String> {
        let path = self.free_name(title, &[extension])?;
        output::write(&path, bytes, Existing::Refuse).map_err(|error| error.to_string())?;
        Ok(path)
    }

    /// Writes a save as a WAV, and as a TAP too if that can hold all of it. They are named after
    /// the file that was saved, or failing that after `title`.
    ///
    /// A replay, of a snapshot that was taken in mid-save, is not written if it is here already.
    pub(crate) fn keep(&self, save: &Signal, title: &str, is_replay: bool) -> Result<Kept, String> {
        let decoded = oric_tape::decode(save);
        let named = decoded.files.iter().find(|found| !found.file.name().is_empty());
        let title = named.map_or_else(|| format!("{title}-save"), |found| found.file.safe_name());
        let wav = self.free_name(&title, &["wav", "tap"])?;
        save.save(&wav, Existing::Refuse).map_err(|error| error.to_string())?;
        if is_replay
            && let Some(twin) = self.twin_of(&wav)
            && fs::remove_file(&wav).is_ok()
        {
            return Ok(Kept { has_tap: twin.with_extension("tap").exists(), wav: twin });
        }

        let decodes = !decoded.tap.is_empty()
            && decoded.left_out.is_empty()
            && decoded.files.iter().all(|found| found.parity_errors.is_empty());
        let write_tap =
            || output::write(wav.with_extension("tap"), &decoded.tap.to_bytes(), Existing::Refuse);
        let has_tap = decodes && write_tap().inspect_err(|error| log::warn!("{error}")).is_ok();
        Ok(Kept { wav, has_tap })
    }

    /// Another file with the same contents.
    fn twin_of(&self, file: &Path) -> Option<PathBuf> {
        let bytes = fs::read(file).ok()?;
        let is_file_as_long = |path: &PathBuf| {
            path.symlink_metadata().is_ok_and(|it| it.is_file() && it.len() == bytes.len() as u64)
        };
        let mut candidates = self.paths().filter(|path| path != file).filter(is_file_as_long);
        candidates.find(|path| fs::read(path).is_ok_and(|other| other == bytes))
    }

    fn paths(&self) -> impl Iterator<Item = PathBuf> {
        fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| entry.path())
    }

    pub(crate) fn latest_snapshot(&self) -> Option<PathBuf> {
        self.paths()
            .filter(|path| path.extension().is_some_and(|it| it == SNAPSHOT_EXTENSION))
            .filter_map(|path| Some((path.metadata().ok()?.modified().ok()?, path)))
            .max()
            .map(|(_, path)| path)
    }

    /// Opens it in the system's file manager.
    pub(crate) fn show(&self) -> Result<(), String> {
        self.create()?;
        open::that_detached(&self.0)
            .map_err(|cause| format!("No file manager could show {}: {cause}", self.0.display()))
    }

    fn create(&self) -> Result<(), String> {
        fs::create_dir_all(&self.0)
            .map_err(|error| format!("the folder {} cannot be made: {error}", self.0.display()))
    }

    /// A numbered name that is free with each of `extensions`. It has the first of them.
    fn free_name(&self, title: &str, extensions: &[&str]) -> Result<PathBuf, String> {
        self.create()?;
        let plain = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = title.chars().map(plain).take(LONGEST_STEM).collect();
        let mut names = (1_u64..).map(|number| self.0.join(format!("{stem}-{number:03}")));
        let is_free = |name: &PathBuf| {
            extensions.iter().all(|it| fs::symlink_metadata(name.with_extension(it)).is_err())
        };
        Ok(names.find(is_free).expect("the numbers do not end").with_extension(extensions[0]))
    }
}

/// A path as short as it can be shown, with `~` for the home folder.
pub(crate) fn short(path: &Path) -> String {
    let user = UserDirs::new().filter(|_| cfg!(unix));
    match user.and_then(|user| path.strip_prefix(user.home_dir()).ok()) {
        Some(rest) => Path::new("~").join(rest).display().to_string(),
        None => path.display().to_string(),
    }
}

/// The printer's paper: a text file that is started by the first line, and then grows.
#[derive(Default)]
pub(crate) struct Printout {
    path: Option<PathBuf>,
    unwritten: Vec<u8>,
    is_jammed: bool,
}

impl Printout {
    /// Adds the text among `bytes`. Returns news, once: where it goes, or why it cannot.
    pub(crate) fn print(
        &mut self,
        bytes: &[u8],
        folder: &Folder,
    ) -> Option<Result<PathBuf, String>> {
        // The tape routines pulse the strobe too, which prints a stray byte that is not text.
        self.unwritten.extend(bytes.iter().filter(|byte| matches!(byte, b' '..=b'~' | b'\n')));
        if bytes.contains(&b'\n') { self.flush(folder) } else { None }
    }

    /// Writes what is waiting. If that fails, it goes on waiting.
    pub(crate) fn flush(&mut self, folder: &Folder) -> Option<Result<PathBuf, String>> {
        if self.unwritten.is_empty() {
            return None;
        }
        let append =
            |path: &PathBuf| File::options().append(true).open(path)?.write_all(&self.unwritten);
        if self.path.as_ref().is_some_and(|path| append(path).is_ok()) {
            self.unwritten.clear();
            return None;
        }
        let started = folder.write("printout", "txt", &self.unwritten);
        self.path = started.clone().ok();
        if started.is_ok() {
            self.unwritten.clear();
        }
        let was_jammed = std::mem::replace(&mut self.is_jammed, started.is_err());
        (started.is_ok() || !was_jammed).then_some(started)
    }
}

#[cfg(test)]
mod tests {
    use oric_tape::{SignalBuilder, Speed, Tap, TapFile, TapeTime};

    use super::*;

    fn save_of(name: &[u8]) -> Signal {
        Tap::from(TapFile::code(name, 0x1000, [1, 2, 3])).encode(Speed::Fast)
    }

    #[test]
    fn a_save_takes_a_number_that_neither_format_has() {
        let place = tempfile::tempdir().unwrap();
        fs::write(place.path().join("GAME-001.tap"), "mine").unwrap();
        fs::write(place.path().join("GAME-002.wav"), "mine").unwrap();
        let kept = Folder(place.path().into()).keep(&save_of(b"GAME"), "oric", false).unwrap();
        assert_eq!(kept.wav, place.path().join("GAME-003.wav"));
        assert!(kept.has_tap && place.path().join("GAME-003.tap").exists());
        assert_eq!(fs::read(place.path().join("GAME-001.tap")).unwrap(), b"mine");
    }

    #[test]
    fn a_name_from_the_tape_stays_a_name_in_the_folder() {
        let place = tempfile::tempdir().unwrap();
        let folder = Folder(place.path().join("new"));
        for name in [&b"../../x"[..], b"/etc/x", b"a.b\x1B[0m", b".."] {
            let kept = folder.keep(&save_of(name), "oric", false).unwrap();
            assert_eq!(kept.wav.parent().unwrap(), folder.0);
        }
        let unnamed = folder.keep(&save_of(b""), "My Game", false).unwrap();
        assert_eq!(unnamed.wav, folder.0.join("My_Game-save-001.wav"));
    }

    #[test]
    fn a_format_of_a_game_s_own_is_kept_as_sound_alone() {
        let place = tempfile::tempdir().unwrap();
        let mut signal = SignalBuilder::new(false);
        (0..4000).for_each(|n| signal.edge_after(TapeTime::from_micros(900 + n * n % 7 * 400)));
        let kept = Folder(place.path().into()).keep(&signal.finish(), "game", false).unwrap();
        assert!(kept.wav.exists() && !kept.has_tap);
    }

    #[test]
    fn a_printout_waits_for_a_folder_and_complains_once() {
        let place = tempfile::tempdir().unwrap();
        fs::write(place.path().join("file"), "").unwrap();
        let (bad, good) = (Folder(place.path().join("file")), Folder(place.path().into()));
        let mut printout = Printout::default();
        assert!(printout.print(b"\xFEONE\r\n", &bad).unwrap().is_err());
        assert!(printout.print(b"TWO\r\n", &bad).is_none());
        let path = printout.print(b"THREE\r\n", &good).unwrap().unwrap();
        assert!(printout.print(b"FOUR\r\n", &good).is_none());
        assert_eq!(fs::read_to_string(path).unwrap(), "ONE\nTWO\nTHREE\nFOUR\n");
    }
}

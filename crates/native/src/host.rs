//! The file system, the clock and threads, lent to the player.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use directories::UserDirs;
use oric_machine::Rom;
use oric_player::{Change, Error, Host, Sink};
use oric_tape::Source;

use crate::files::Remade;
use crate::output::{self, Existing, Output};
use crate::{files, roms};

/// The computer that the program runs on.
pub struct NativeHost {
    started: Instant,
    show_progress: Box<dyn Fn(f32) + Send + Sync>,
}

impl NativeHost {
    /// A host that passes on [how much of a recording has been read](Host::note_progress).
    pub fn with_progress(show: impl Fn(f32) + Send + Sync + 'static) -> Self {
        Self { started: Instant::now(), show_progress: Box::new(show) }
    }
}

impl Default for NativeHost {
    fn default() -> Self {
        Self::with_progress(|_| {})
    }
}

impl Host for NativeHost {
    fn open(&self, path: &Path) -> Result<Source, Error> {
        Ok(Source::open(path)?)
    }

    fn exists(&self, path: &Path) -> bool {
        output::is_taken(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let dated = |entry: fs::DirEntry| {
            let file = entry.path().metadata().ok().filter(fs::Metadata::is_file)?;
            Some((file.modified().ok()?, entry.path()))
        };
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut files: Vec<_> = entries.filter_map(dated).collect();
        files.sort();
        files.into_iter().map(|(_, path)| path).collect()
    }

    fn create(
        &self,
        path: &Path,
        write: &dyn Fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<(), Error> {
        path.parent().map_or(Ok(()), files::create_folder)?;
        Ok(Output::create(path, Existing::Refuse)?.fill(|file| write(file))?)
    }

    fn write_output(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let is_earlier_one =
            |kind: Remade| path.is_file() && kind.starts(bytes) && kind.recognises(path, 0);
        let may_replace = [Remade::Screenshot, Remade::Profile].into_iter().any(is_earlier_one);
        let existing = if may_replace { Existing::Replace } else { Existing::Refuse };
        Ok(Output::create(path, existing)?.fill(|file| file.write_all(bytes))?)
    }

    fn append(&self, path: &Path, bytes: &[u8], header: &[u8]) -> Result<(), Error> {
        let written = File::options().write(true).open(path).and_then(|mut file| {
            let end = file.seek(SeekFrom::End(0))?;
            // What a full disk leaves of the bytes would be there twice after the next try.
            file.write_all(bytes).inspect_err(|_| _ = file.set_len(end))?;
            file.rewind()?;
            file.write_all(header)
        });
        written.map_err(|cause| Error::of(path.display(), cause))
    }

    fn games_below(&self, path: &Path) -> Option<Vec<PathBuf>> {
        path.is_dir().then(|| files::games_in(path))
    }

    fn change(&self, Change { path, bytes }: &Change) -> Result<(), Error> {
        let folder = output::folder_of(path);
        if let Some(bytes) = bytes {
            files::create_folder(folder)?;
            return Ok(output::write(path, bytes, Existing::Replace)?);
        }
        match fs::remove_file(path) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => {
                Err(Error::of(path.display(), cause))
            }
            // This removes only a folder that is empty.
            _ => fs::remove_dir(folder).or(Ok(())),
        }
    }

    fn library_folder(&self) -> PathBuf {
        let user = crate::user_folders().map(|user| user.data_dir().to_owned());
        user.unwrap_or_else(|| self.last_resort().join("oric")).join("library")
    }

    /// `Oric` among the user's documents.
    fn usual_folder(&self) -> PathBuf {
        let parent =
            UserDirs::new().map(|user| user.document_dir().unwrap_or(user.home_dir()).to_owned());
        parent.unwrap_or_default().join("Oric")
    }

    fn last_resort(&self) -> PathBuf {
        std::env::temp_dir()
    }

    fn install_rom(&self, rom: &Rom) -> Result<(), Error> {
        roms::install_one(rom.clone()).map(drop)
    }

    fn now(&self) -> Duration {
        self.started.elapsed()
    }

    fn date(&self) -> u64 {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64
    }

    fn random(&self) -> u32 {
        fastrand::u32(..)
    }

    fn spawn(&self, _: Vec<PathBuf>, work: Box<dyn FnOnce() + Send>) {
        std::thread::spawn(work);
    }

    fn note_progress(&self, done: f32) {
        (self.show_progress)(done);
    }

    /// With `~` for the home folder.
    fn describe(&self, path: &Path) -> String {
        let user = UserDirs::new().filter(|_| cfg!(unix));
        match user.and_then(|user| path.strip_prefix(user.home_dir()).ok()) {
            Some(rest) => Path::new("~").join(rest).display().to_string(),
            None => path.display().to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_created_with_its_folder_grows_and_is_never_replaced() {
        let (place, host) = (tempfile::tempdir().unwrap(), NativeHost::default());
        let path = place.path().join("new/paper.txt");
        host.create(&path, &|file| file.write_all(b"ONE")).unwrap();
        host.append(&path, b" TWO", b"on").unwrap();
        assert!(host.create(&path, &|file| file.write_all(b"OTHER")).is_err());
        assert_eq!(host.open(&path).unwrap().head(100).unwrap(), b"onE TWO");
        assert_eq!(host.list(path.parent().unwrap()), [path]);
    }
}

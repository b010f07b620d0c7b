//! A host that keeps everything in memory, and does background work at once.

use std::collections::BTreeSet;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use oric_machine::Rom;
use oric_player::{Change, Error, Host, Sink};
use oric_tape::Source;

#[derive(Default)]
pub(crate) struct MemoryHost {
    /// In the order of their writing.
    files: Mutex<Vec<(PathBuf, Vec<u8>)>>,
    full_folders: Mutex<BTreeSet<PathBuf>>,
    ticks: AtomicU64,
    pub(crate) installed: Mutex<Vec<Rom>>,
}

impl MemoryHost {
    pub(crate) fn put(&self, path: &Path, bytes: &[u8]) {
        let mut files = self.files.lock().unwrap();
        files.retain(|file| file.0 != path);
        files.push((path.into(), bytes.into()));
    }

    pub(crate) fn get(&self, path: &Path) -> Option<Vec<u8>> {
        self.files.lock().unwrap().iter().find(|file| file.0 == path).map(|file| file.1.clone())
    }

    pub(crate) fn set_full(&self, folder: &str, is_full: bool) {
        let mut full = self.full_folders.lock().unwrap();
        _ = if is_full { full.insert(folder.into()) } else { full.remove(Path::new(folder)) };
    }
}

impl Host for MemoryHost {
    fn open(&self, path: &Path) -> Result<Source, Error> {
        let bytes = self.get(path).ok_or_else(|| Error::of(path.display(), "no such file"))?;
        Ok(Source::from_bytes(path.to_str().unwrap(), bytes))
    }

    fn exists(&self, path: &Path) -> bool {
        self.get(path).is_some()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let files = self.files.lock().unwrap();
        files.iter().map(|file| file.0.clone()).filter(|it| it.parent() == Some(folder)).collect()
    }

    fn create(
        &self,
        path: &Path,
        write: &dyn Fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<(), Error> {
        assert!(!self.exists(path), "{path:?} would be replaced");
        if self.full_folders.lock().unwrap().contains(path.parent().unwrap()) {
            return Err(Error::of(path.display(), "there is no room"));
        }
        let mut file = Cursor::new(Vec::new());
        write(&mut file).unwrap();
        self.put(path, file.get_ref());
        Ok(())
    }

    fn append(&self, path: &Path, bytes: &[u8], header: &[u8]) -> Result<(), Error> {
        let is_full = self.full_folders.lock().unwrap().contains(path.parent().unwrap());
        let old = self.get(path).filter(|_| !is_full);
        let old = old.ok_or_else(|| Error::of(path.display(), "there is no room"))?;
        self.put(path, &[header, &old[header.len()..], bytes].concat());
        Ok(())
    }

    fn games_below(&self, folder: &Path) -> Option<Vec<PathBuf>> {
        let files = self.files.lock().unwrap();
        let below = files.iter().map(|file| file.0.clone());
        let below: Vec<_> = below.filter(|it| it != folder && it.starts_with(folder)).collect();
        (!below.is_empty()).then_some(below)
    }

    fn change(&self, Change { path, bytes }: &Change) -> Result<(), Error> {
        assert!(path.starts_with("library"), "{path:?} is not the library's");
        match bytes {
            Some(_) if self.full_folders.lock().unwrap().contains(Path::new("library")) => {
                return Err(Error::of(path.display(), "there is no room"));
            }
            Some(bytes) => self.put(path, bytes),
            None => self.files.lock().unwrap().retain(|file| file.0 != *path),
        }
        Ok(())
    }

    fn library_folder(&self) -> PathBuf {
        "library".into()
    }

    fn usual_folder(&self) -> PathBuf {
        "saves".into()
    }

    fn last_resort(&self) -> PathBuf {
        "spare".into()
    }

    fn install_rom(&self, rom: &Rom) -> Result<(), Error> {
        self.installed.lock().unwrap().push(rom.clone());
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn date(&self) -> u64 {
        self.ticks.fetch_add(1, Ordering::Relaxed)
    }

    fn random(&self) -> u32 {
        0
    }

    fn spawn(&self, _: Vec<PathBuf>, work: Box<dyn FnOnce() + Send>) {
        work();
    }
}

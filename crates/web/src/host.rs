//! The player's host in a worker. Storage is the page's, and answers only later. So each job waits
//! here until the page has lent it the files that it needs, and what it writes goes to the page.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use oric_machine::Rom;
use oric_player::{Change, Error, Host, Sink};
use oric_tape::Source;
use wasm_bindgen::prelude::*;

use crate::browser;

/// The page's own files start with a slash, which none of the user's does.
const SAVES: &str = "/saves";
const LIBRARY: &str = "/library";
pub(crate) const SETTINGS: &str = "/settings.toml";

type Job = (Vec<PathBuf>, Box<dyn FnOnce() + Send>);

/// Something for the page to store.
#[wasm_bindgen(getter_with_clone)]
pub struct Written {
    /// `save`, `addition` to the save of that name, `rom`, `settings`, a file of the `library`, or
    /// the `removal` of one.
    pub kind: String,
    /// Its name, or in the library its path.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
    /// What an addition writes over the start of its save.
    pub header: Vec<u8>,
}

/// Where files pass between the page and a player or a librarian.
#[derive(Clone, Default)]
#[wasm_bindgen]
pub struct BrowserHost(Arc<Mutex<Files>>);

#[derive(Default)]
struct Files {
    lent: BTreeMap<PathBuf, Arc<[u8]>>,
    /// Their names are always at hand, so that a new one can be chosen at once.
    saves: Vec<PathBuf>,
    written: Vec<Written>,
    jobs: VecDeque<Job>,
}

#[wasm_bindgen]
impl BrowserHost {
    /// A host for a page that has saves of these names.
    #[wasm_bindgen(constructor)]
    pub fn new(saves: Vec<String>) -> Self {
        let saves = saves.iter().map(|name| Path::new(SAVES).join(name)).collect();
        Self(Mutex::new(Files { saves, ..Files::default() }).into())
    }

    /// The paths that the next job needs, if there is one. A path may be a folder's.
    pub fn needs(&self) -> Option<Vec<String>> {
        self.files().jobs.front().map(|(needs, _)| names(needs))
    }

    /// Lends a file until the next job is done.
    pub fn lend(&self, path: &str, bytes: Vec<u8>) {
        self.files().lent.insert(path.into(), bytes.into());
    }

    /// Does that job.
    pub fn work(&self) {
        let job = self.files().jobs.pop_front();
        job.into_iter().for_each(|(_, work)| work());
        self.give_back();
    }

    /// What has been written since the last call, in order.
    #[wasm_bindgen(js_name = takeWritten)]
    pub fn take_written(&self) -> Vec<Written> {
        std::mem::take(&mut self.files().written)
    }
}

impl BrowserHost {
    pub(crate) fn give_back(&self) {
        self.files().lent.clear();
    }

    pub(crate) fn write(&self, kind: &str, name: &Path, bytes: Vec<u8>, header: &[u8]) {
        let name = name.strip_prefix(SAVES).unwrap_or(name).display().to_string();
        self.files().written.push(Written {
            kind: kind.into(),
            name,
            bytes,
            header: header.into(),
        });
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.0.lock().expect("there is one thread")
    }
}

pub(crate) fn names(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().map(|path| path.display().to_string()).collect()
}

impl Host for BrowserHost {
    fn open(&self, path: &Path) -> Result<Source, Error> {
        let (name, bytes) = (path.display().to_string(), self.files().lent.get(path).cloned());
        let bytes = bytes.ok_or_else(|| Error::of(&name, "the browser does not have it"))?;
        Ok(Source::from_bytes(&name, bytes))
    }

    fn exists(&self, path: &Path) -> bool {
        let files = self.files();
        files.lent.contains_key(path) || files.saves.iter().any(|save| save == path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let files = self.files();
        let lent = files.lent.keys().filter(|path| !path.starts_with(SAVES));
        lent.chain(&files.saves).filter(|path| path.parent() == Some(folder)).cloned().collect()
    }

    fn create(
        &self,
        path: &Path,
        write: &dyn Fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<(), Error> {
        if self.exists(path) {
            return Err(Error::of(path.display(), "it exists already"));
        }
        let mut file = Cursor::new(Vec::new());
        write(&mut file).map_err(|cause| Error::of(path.display(), cause))?;
        self.files().saves.push(path.into());
        self.write("save", path, file.into_inner(), &[]);
        Ok(())
    }

    fn append(&self, path: &Path, bytes: &[u8], header: &[u8]) -> Result<(), Error> {
        self.write("addition", path, bytes.into(), header);
        Ok(())
    }

    /// The page gives a folder as the files that are in it.
    fn games_below(&self, _: &Path) -> Option<Vec<PathBuf>> {
        None
    }

    fn change(&self, Change { path, bytes }: &Change) -> Result<(), Error> {
        let kind = if bytes.is_some() { "library" } else { "removal" };
        self.write(kind, path, bytes.clone().unwrap_or_default(), &[]);
        Ok(())
    }

    fn library_folder(&self) -> PathBuf {
        LIBRARY.into()
    }

    fn usual_folder(&self) -> PathBuf {
        SAVES.into()
    }

    fn last_resort(&self) -> PathBuf {
        SAVES.into()
    }

    fn install_rom(&self, rom: &Rom) -> Result<(), Error> {
        self.write("rom", rom.hash().to_string().as_ref(), rom.bytes().into(), &[]);
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(browser::milliseconds() / 1e3)
    }

    fn date(&self) -> u64 {
        browser::date() as u64
    }

    fn random(&self) -> u32 {
        (browser::random() * f64::from(u32::MAX)) as u32
    }

    /// The user's files are read last. That may take long, and be cancelled by stopping the worker.
    fn spawn(&self, needs: Vec<PathBuf>, work: Box<dyn FnOnce() + Send>) {
        let jobs = &mut self.files().jobs;
        jobs.push_back((needs, work));
        jobs.make_contiguous().sort_by_key(|(needs, _)| needs.iter().any(|it| !it.has_root()));
    }

    fn note_progress(&self, done: f32) {
        browser::show_progress(done);
    }

    fn describe(&self, path: &Path) -> String {
        match path.strip_prefix(SAVES) {
            Ok(name) if name.as_os_str().is_empty() => "“Your files”".into(),
            name => name.unwrap_or(path).display().to_string(),
        }
    }
}

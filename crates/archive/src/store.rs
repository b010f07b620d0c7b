//! What has been worked out already. All of it can be worked out again, so what another version has
//! kept is simply not found.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use oric_native::files::create_folder;
use oric_native::output::{self, Existing};
use oric_player::Error;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Result, catalogue, page};

pub(crate) const FOLDER: &str = "state";
/// The number changes with any stored type, and with whatever gives other results.
const VERSION: (u32, &str) = (1, env!("CARGO_PKG_VERSION"));

pub(crate) struct Store(PathBuf);

impl Store {
    pub(crate) fn in_collection(out: &Path) -> Result<Self> {
        let store = Self(out.join(FOLDER));
        let mut remade = [catalogue::FILE, page::FILE].into_iter().map(|name| out.join(name));
        if let Some(path) = remade.find(|path| path.exists() && !store.0.exists()) {
            let cause =
                "the file exists already, and is no part of an archive; name another folder";
            return Err(Error::of(path.display(), cause));
        }
        create_folder(&store.0).map(|()| store)
    }

    /// Keeps other processes from updating the collection, until it is dropped.
    pub(crate) fn lock(&self) -> Result<File> {
        let path = self.path("lock");
        let file = File::create(&path).map_err(|cause| Error::of(path.display(), cause))?;
        match file.try_lock() {
            Err(fs::TryLockError::WouldBlock) => {
                Err(Error::of(path.display(), "another `oric archive` is at work here"))
            }
            // Some file systems have no locks.
            _ => Ok(file),
        }
    }

    pub(crate) fn path(&self, key: impl AsRef<Path>) -> PathBuf {
        self.0.join(key)
    }

    pub(crate) fn put(&self, key: impl AsRef<Path>, value: &impl Serialize) -> Result<()> {
        let path = self.path(key);
        let bytes = postcard::to_stdvec(&(VERSION, value));
        let bytes = bytes.map_err(|cause| Error::of(path.display(), cause))?;
        create_folder(output::folder_of(&path))?;
        Ok(output::write(path, &bytes, Existing::Replace)?)
    }

    pub(crate) fn get<T: DeserializeOwned>(&self, key: impl AsRef<Path>) -> Result<T> {
        let path = self.path(key);
        let bytes = fs::read(&path).unwrap_or_default();
        match postcard::from_bytes(&bytes) {
            Ok((VERSION, value)) => Ok(value),
            _ => Err(Error::of(path.display(), "this is lost or damaged; remove its folder")),
        }
    }

    /// Keeps a value that holds for as long as its `stamp` does.
    pub(crate) fn put_with(
        &self,
        key: impl AsRef<Path>,
        stamp: &impl Serialize,
        value: &impl Serialize,
    ) -> Result<()> {
        self.put(key, &(stamp, value))
    }

    pub(crate) fn get_if<S, T>(&self, key: impl AsRef<Path>, stamp: &S) -> Option<T>
    where
        S: DeserializeOwned + PartialEq,
        T: DeserializeOwned,
    {
        let (kept, value): (S, T) = self.get(key).ok()?;
        (kept == *stamp).then_some(value)
    }

    /// What is kept with this `stamp`, or else what `make` gives, which is then kept.
    pub(crate) fn remembered<S, T>(
        &self,
        key: impl AsRef<Path>,
        stamp: &S,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<T>
    where
        S: Serialize + DeserializeOwned + PartialEq,
        T: Serialize + DeserializeOwned,
    {
        match self.get_if(&key, stamp) {
            Some(value) => Ok(value),
            None => make().and_then(|value| self.put_with(key, stamp, &value).map(|()| value)),
        }
    }
}

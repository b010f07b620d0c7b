//! Bytes that can be read again from the start, on disk or in memory.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempPath;

use crate::{Cause, limits};

pub(crate) trait Stream: Read + Seek + Send + Sync {}

impl<T: Read + Seek + Send + Sync> Stream for T {}

#[derive(Clone)]
pub(crate) enum Source {
    File(PathBuf),
    Temporary(Arc<TempPath>),
    Memory(Arc<[u8]>),
}

impl Source {
    /// A pipe can be read only once, so it is kept in memory.
    pub(crate) fn of_path(path: &Path) -> Result<Self, Cause> {
        let metadata = path.metadata()?;
        if metadata.is_file() {
            return Ok(Self::File(path.to_owned()));
        } else if metadata.is_dir() {
            return Err(Cause::NotATape("a folder".into()));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(limits::UNPACKED_BYTES + 1).read_to_end(&mut bytes)?;
        limits::check_bytes(bytes.len() as u64, limits::UNPACKED_BYTES, "a pipe")?;
        Ok(Self::Memory(bytes.into()))
    }

    pub(crate) fn open(&self) -> io::Result<Box<dyn Stream>> {
        Ok(match self {
            Self::File(path) => Box::new(File::open(path)?),
            Self::Temporary(path) => Box::new(File::open(&**path)?),
            Self::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
        })
    }

    pub(crate) fn len(&self) -> io::Result<u64> {
        Ok(match self {
            Self::File(path) => path.metadata()?.len(),
            Self::Temporary(path) => path.metadata()?.len(),
            Self::Memory(bytes) => bytes.len() as u64,
        })
    }

    /// The first `len` bytes, or all if there are fewer.
    pub(crate) fn head(&self, len: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?.take(len).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// All the bytes, if they are within the `limit` for `what` they are.
    pub(crate) fn read(&self, limit: u64, what: &str) -> Result<Vec<u8>, Cause> {
        limits::check_bytes(self.len()?, limit, what)?;
        Ok(self.head(limit)?)
    }
}

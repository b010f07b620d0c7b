//! Bytes that can be read again from the start, on disk or in memory.

use std::fmt;
use std::io::{self, Cursor, Read, Seek};
use std::sync::Arc;
#[cfg(feature = "files")]
use std::{fs::File, io::SeekFrom, path::Path, sync::Mutex};

use super::{Cause, Error, limits};

pub(super) trait Stream: Read + Seek + Send + Sync {}

impl<T: Read + Seek + Send + Sync> Stream for T {}

/// Named bytes that can be read any number of times, and never beyond a limit. Cloning it is cheap.
///
/// ```
/// use oric_tape::{Source, TapFile, Tape};
///
/// let source = Source::from_bytes("dots", TapFile::code("DOTS", 0xA000, [0x55; 40]).to_bytes());
/// assert!(source.is_tape());
/// assert!(source.read(16, "a label").is_err());
/// assert!(Tape::from_source(source)?.tap().is_some());
/// # Ok::<(), oric_tape::Error>(())
/// ```
#[derive(Clone)]
pub struct Source {
    name: Arc<str>,
    store: Store,
}

#[derive(Clone)]
enum Store {
    Memory(Arc<[u8]>),
    #[cfg(feature = "files")]
    File(Arc<Path>),
    /// A temporary file with no name, which the system removes however the process ends.
    #[cfg(feature = "files")]
    Unnamed(Arc<Mutex<File>>),
}

impl Source {
    /// A file, which stays on disk until it is read. A pipe can be read only once, so it is kept
    /// in memory, up to [`limits::UNPACKED_BYTES`].
    #[cfg(feature = "files")]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let store = Store::of_path(path).map_err(|cause| Error::new(&name, cause))?;
        Ok(Self { name: name.into(), store })
    }

    /// Bytes that are in memory. Messages call them `name`.
    pub fn from_bytes(name: &str, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { name: name.into(), store: Store::Memory(bytes.into()) }
    }

    #[cfg(feature = "files")]
    pub(super) fn unnamed_file(name: &str, file: File) -> Self {
        Self { name: name.into(), store: Store::Unnamed(Arc::new(file.into())) }
    }

    /// The path that it was opened by, or the name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it is, if it is a file on disk.
    #[cfg(feature = "files")]
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Store::File(path) = &self.store { Some(path) } else { None }
    }

    /// How many bytes there are.
    pub fn size(&self) -> Result<u64, Error> {
        self.len().map_err(|error| self.error(error))
    }

    /// The first `len` bytes, or all if there are fewer.
    pub fn head(&self, len: u64) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        let outcome = self.stream().and_then(|stream| stream.take(len).read_to_end(&mut bytes));
        outcome.map(|_| bytes).map_err(|error| self.error(error))
    }

    /// All the bytes.
    ///
    /// # Errors
    /// If there are over `limit`, the error says that this is the limit for `what`, such as "a ROM".
    pub fn read(&self, limit: u64, what: &str) -> Result<Vec<u8>, Error> {
        limits::check_bytes(self.size()?, limit, what).map_err(|cause| self.error(cause))?;
        self.head(limit)
    }

    pub(super) fn stream(&self) -> io::Result<Box<dyn Stream>> {
        Ok(match &self.store {
            Store::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
            #[cfg(feature = "files")]
            Store::File(path) => Box::new(File::open(path)?),
            #[cfg(feature = "files")]
            Store::Unnamed(file) => Box::new(SharedFile { file: Arc::clone(file), at: 0 }),
        })
    }

    pub(super) fn len(&self) -> io::Result<u64> {
        Ok(match &self.store {
            Store::Memory(bytes) => bytes.len() as u64,
            #[cfg(feature = "files")]
            Store::File(path) => std::fs::metadata(path)?.len(),
            #[cfg(feature = "files")]
            Store::Unnamed(_) => self.stream()?.seek(SeekFrom::End(0))?,
        })
    }

    pub(crate) fn error(&self, cause: impl Into<Cause>) -> Error {
        Error::new(&self.name, cause)
    }
}

#[cfg(feature = "files")]
impl Store {
    fn of_path(path: &Path) -> Result<Self, Cause> {
        let metadata = path.metadata()?;
        if metadata.is_file() {
            return Ok(Self::File(path.into()));
        } else if metadata.is_dir() {
            return Err(Cause::NotATape("a folder".into()));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(limits::UNPACKED_BYTES + 1).read_to_end(&mut bytes)?;
        limits::check_bytes(bytes.len() as u64, limits::UNPACKED_BYTES, "a pipe")?;
        Ok(Self::Memory(bytes.into()))
    }
}

/// One of several readers of an open file, each with its own position.
#[cfg(feature = "files")]
struct SharedFile {
    file: Arc<Mutex<File>>,
    at: u64,
}

#[cfg(feature = "files")]
impl SharedFile {
    fn at_own_position<T>(
        &mut self,
        act: impl FnOnce(&mut File) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut file = self.file.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.at))?;
        let outcome = act(&mut file)?;
        self.at = file.stream_position()?;
        Ok(outcome)
    }
}

#[cfg(feature = "files")]
impl Read for SharedFile {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.at_own_position(|file| file.read(bytes))
    }
}

#[cfg(feature = "files")]
impl Seek for SharedFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at_own_position(|file| file.seek(to))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?})", self.name)
    }
}

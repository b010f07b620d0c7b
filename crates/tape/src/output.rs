//! Writing files so that nothing is lost: each appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Cause, Error};

/// What to do when an output's name is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    /// Fail with [`Cause::Exists`].
    Refuse,
    /// Replace the old file, once the new one is complete.
    Replace,
}

/// A file that takes its name only at [`Output::commit`]. If dropped, it leaves nothing behind.
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    existing: Existing,
    file: BufWriter<NamedTempFile>,
}

impl Output {
    /// Starts a file. A taken name or an unwritable folder shows now, before any long work.
    pub fn create(path: impl AsRef<Path>, existing: Existing) -> Result<Self, Error> {
        let path = path.as_ref();
        let failure = |cause: Cause| Error::new(path.display(), cause);
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Err(failure(io::Error::other("this is a folder or a device").into()));
        }
        if existing == Existing::Refuse && is_taken(path) {
            return Err(failure(Cause::Exists));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Opened by hand, since a temporary file would be private to its owner.
        let file = tempfile::Builder::new()
            .prefix(".oric-")
            .suffix(".part")
            .make_in(folder.unwrap_or(Path::new(".")), |name| File::create_new(name))
            .map_err(|error| failure(error.into()))?;
        Ok(Self { path: path.to_owned(), existing, file: BufWriter::with_capacity(1 << 16, file) })
    }

    /// The name that the file will have.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Gives the finished file its name.
    pub fn commit(self) -> Result<(), Error> {
        let failure = |error: io::Error| match error.kind() {
            io::ErrorKind::AlreadyExists => Error::new(self.path.display(), Cause::Exists),
            _ => Error::new(self.path.display(), error),
        };
        let file = self.file.into_inner().map_err(|error| failure(error.into_error()))?;
        let named = match self.existing {
            Existing::Refuse => file.persist_noclobber(&self.path),
            Existing::Replace => file.persist(&self.path),
        };
        named.map(drop).map_err(|error| failure(error.error))
    }

    /// Lets `fill` write the contents, then commits them. Any error names the file.
    pub fn fill(mut self, fill: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<(), Error> {
        fill(&mut self).map_err(|error| Error::new(self.path.display(), error))?;
        self.commit()
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Output {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

/// Writes `bytes` as the whole of a file.
pub fn write(path: impl AsRef<Path>, bytes: &[u8], existing: Existing) -> Result<(), Error> {
    Output::create(path, existing)?.fill(|file| file.write_all(bytes))
}

/// Fails with [`Cause::IsInput`] if `output` is one of `inputs`, however either is spelt.
pub fn check_not_input(
    output: impl AsRef<Path>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let Ok(real) = fs::canonicalize(&output) else { return Ok(()) };
    if inputs.into_iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) {
        return Err(Error::new(output.as_ref().display(), Cause::IsInput));
    }
    Ok(())
}

/// The first of `stem-001.extension`, `stem-002.extension` and so on that `folder` lacks.
pub fn free_name(folder: impl AsRef<Path>, stem: &str, extension: &str) -> PathBuf {
    let mut number = 1_u64;
    loop {
        let path = folder.as_ref().join(format!("{stem}-{number:03}.{extension}"));
        if !is_taken(&path) {
            return path;
        }
        number += 1;
    }
}

/// A link that leads nowhere takes its name too.
fn is_taken(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

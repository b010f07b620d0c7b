//! The members of a zip.

use std::io::{self, Read, Write};
use std::sync::Arc;

use zip::ZipReadOptions;
use zip::read::{Config, OwnedZipFileEntry};
use zip::result::ZipError;
use zip::unstable::read::ZipIterable;

use super::sniff::{HEAD_LEN, Kind};
use super::source::Source;
use super::{Cause, Error, limits};

/// Anything larger is unpacked to a temporary file, where there are files.
#[cfg(feature = "files")]
const MOST_IN_MEMORY: u64 = 16 << 20;
/// Many times all the software that there is for the Oric.
const MOST_ENTRIES: usize = 50_000;

/// A file in a zip, not yet unpacked.
#[derive(Clone, Debug)]
pub struct ZipMember {
    zip: Source,
    entry: Arc<OwnedZipFileEntry>,
    name: String,
}

impl ZipMember {
    /// Its path in the zip, with `?` for any control character.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many bytes the zip says that it unpacks to.
    pub fn size(&self) -> u64 {
        self.entry.size()
    }

    /// Whether its start is that of a tape or a sound, of any machine and readable or not.
    pub(crate) fn is_tape(&self) -> Result<bool, Error> {
        self.kind().map(Kind::is_tape).map_err(|cause| Error::new(self.path(), cause))
    }

    /// Its first `len` bytes, or all if there are fewer.
    pub fn head(&self, len: u64) -> Result<Vec<u8>, Error> {
        self.read_head(len).map_err(|cause| Error::new(self.path(), cause))
    }

    /// Its bytes, named as if the zip were a folder. Over 1 GiB is refused.
    pub fn unpack(&self) -> Result<Source, Error> {
        self.unpack_as(&self.path())
    }

    pub(crate) fn path(&self) -> String {
        format!("{}/{}", self.zip.name(), self.name)
    }

    fn kind(&self) -> Result<Kind, Cause> {
        self.read_head(HEAD_LEN).map(|head| Kind::unless_text(&head))
    }

    fn read_head(&self, len: u64) -> Result<Vec<u8>, Cause> {
        let mut head = Vec::new();
        self.read(|bytes| bytes.take(len).read_to_end(&mut head).map_err(Cause::damaged))?;
        Ok(head)
    }

    pub(crate) fn unpack_as(&self, name: &str) -> Result<Source, Error> {
        self.extract(name).map_err(|cause| Error::new(name, cause))
    }

    fn extract(&self, name: &str) -> Result<Source, Cause> {
        let len = self.size();
        limits::check_bytes(len, limits::ZIPPED_BYTES, "a tape in a zip")?;
        #[cfg(feature = "files")]
        if len > MOST_IN_MEMORY {
            let mut file = tempfile::tempfile()?;
            self.read(|bytes| copy_exactly(bytes, len, &mut file, Cause::Io))?;
            return Ok(Source::unnamed_file(name, file));
        }
        let mut unpacked = Vec::new();
        self.read(|bytes| copy_exactly(bytes, len, &mut unpacked, Cause::damaged))?;
        Ok(Source::from_bytes(name, unpacked))
    }

    fn read<T>(&self, read: impl FnOnce(&mut dyn Read) -> Result<T, Cause>) -> Result<T, Cause> {
        let (entry, mut zip) = (OwnedZipFileEntry::as_ref(&self.entry), self.zip.stream()?);
        read(&mut entry.with_reader(&mut zip, ZipReadOptions::new()).map_err(cause)?)
    }
}

impl Source {
    /// Whether the contents are a tape or a sound, of any machine and readable or not, or a zip
    /// with one in it. Only the start of each file is looked at. What cannot be read is no tape.
    pub fn is_tape(&self) -> bool {
        let Ok(head) = self.head(HEAD_LEN) else { return false };
        if Kind::of(&head) != Kind::Zip {
            return Kind::unless_text(&head).is_tape();
        }
        members(self).is_ok_and(|all| all.iter().any(|member| member.is_tape().unwrap_or(false)))
    }

    /// The files of a zip in its own order, folders apart, or nothing if this is no zip. Two may
    /// have one name.
    pub fn zip_members(&self) -> Result<Option<Vec<ZipMember>>, Error> {
        let is_zip = Kind::of(&self.head(HEAD_LEN)?) == Kind::Zip;
        is_zip.then(|| members(self)).transpose().map_err(|cause| self.error(cause))
    }
}

/// The directory is read entry by entry, since a `ZipArchive` keeps only one file of each name.
fn members(source: &Source) -> Result<Vec<ZipMember>, Cause> {
    let mut zip = ZipIterable::try_new(source.stream()?, Config::default()).map_err(cause)?;
    limits::check(zip.len() <= MOST_ENTRIES, || format!("{MOST_ENTRIES} files in a zip"))?;
    let mut members = Vec::new();
    for entry in zip.files().map_err(cause)? {
        let entry = OwnedZipFileEntry::from(entry.map_err(cause)?);
        if !entry.is_dir() {
            let name = entry.name().unwrap_or_else(|_| String::from_utf8_lossy(entry.name_raw()));
            // Some programs on Windows put backslashes between folders.
            let name = name.replace('\\', "/").replace(oric_signal::text::is_control, "?");
            members.push(ZipMember { zip: source.clone(), entry: entry.into(), name });
        }
    }
    Ok(members)
}

/// What a zip with no tape in it holds instead.
pub(crate) fn describe_without_tapes(members: &[ZipMember]) -> Cause {
    let describe = |member: &ZipMember| match member.kind() {
        Ok(Kind::Unreadable(what) | Kind::Other(what)) => {
            Some(Cause::NotATape(format!("a zip whose {} is {what}", member.name)))
        }
        Ok(Kind::Zip) => {
            Some(Cause::NotATape(format!("a zip of zips, such as {}; unpack it", member.name)))
        }
        other => other.err(),
    };
    let found = members.iter().rev().find_map(describe);
    found.unwrap_or_else(|| Cause::NotATape("a zip with no tape in it".into()))
}

fn copy_exactly(
    entry: impl Read,
    len: u64,
    to: &mut impl Write,
    blame: fn(io::Error) -> Cause,
) -> Result<(), Cause> {
    // One byte more, to reach the checksum and to show up a length that lies.
    if io::copy(&mut entry.take(len + 1), to).map_err(blame)? != len {
        return Err(Cause::damaged("the tape in the zip is not of the length that the zip gives"));
    }
    Ok(())
}

fn cause(error: ZipError) -> Cause {
    match error {
        ZipError::Io(_) => Cause::damaged(error),
        ZipError::InvalidArchive(_) => {
            Cause::damaged(format!("the zip may be cut short ({error})"))
        }
        other => Cause::Unsupported(format!("the zip cannot be read ({other}); unpack it first")),
    }
}

//! Zips: their members, and the one tape among them.

use std::io::{self, Read, Write};

use zip::ZipArchive;
use zip::read::ZipFile;
use zip::result::ZipError;

use super::sniff::{self, HEAD_LEN, Kind};
use super::source::{Source, Stream};
use super::{Cause, Error, limits};

/// Anything larger is unpacked to a temporary file, where there are files.
#[cfg(feature = "files")]
const MOST_IN_MEMORY: u64 = 16 << 20;
const MOST_ENTRIES: usize = 1000;
const MOST_NAMES_SHOWN: usize = 4;

type Archive = ZipArchive<Box<dyn Stream>>;

/// A file in a zip, not yet unpacked.
#[derive(Clone, Debug)]
pub struct ZipMember {
    zip: Source,
    index: usize,
    name: String,
    size: u64,
}

impl ZipMember {
    /// Its path in the zip, with `?` for any control character.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many bytes the zip says that it unpacks to.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Whether its start is that of a tape or a sound, of any machine and readable or not.
    pub fn is_tape(&self) -> Result<bool, Error> {
        let peeked = open(&self.zip).and_then(|mut zip| peek(&mut zip, self.index));
        peeked
            .map(|(_, head)| sniff::is_tape(&head))
            .map_err(|cause| Error::new(self.path(), cause))
    }

    /// Its bytes, named as if the zip were a folder, if there are no more than
    /// [`limits::ZIPPED_BYTES`].
    pub fn unpack(&self) -> Result<Source, Error> {
        let path = self.path();
        let unpacked = open(&self.zip).and_then(|mut zip| extract(&mut zip, self.index, &path));
        unpacked.map_err(|cause| Error::new(path, cause))
    }

    fn path(&self) -> String {
        format!("{}/{}", self.zip.name(), self.name)
    }
}

impl Source {
    /// Whether the contents are a tape or a sound, of any machine and readable or not, or a zip
    /// with one in it. Only the start of each file is looked at. What cannot be read is no tape.
    pub fn is_tape(&self) -> bool {
        let Ok(head) = self.head(HEAD_LEN) else { return false };
        if Kind::of(&head) != Kind::Zip {
            return sniff::is_tape(&head);
        }
        open(self).is_ok_and(|mut zip| {
            (0..zip.len())
                .any(|index| peek(&mut zip, index).is_ok_and(|(_, head)| sniff::is_tape(&head)))
        })
    }

    /// The files of a zip in its own order, folders apart, or nothing if this is no zip.
    pub fn zip_members(&self) -> Result<Option<Vec<ZipMember>>, Error> {
        let is_zip = Kind::of(&self.head(HEAD_LEN)?) == Kind::Zip;
        is_zip.then(|| members(self)).transpose().map_err(|cause| self.error(cause))
    }

    /// Whether this is a zip with two files of one name. Only the later is among its members.
    pub fn has_hidden_zip_members(&self) -> bool {
        open(self).is_ok_and(|zip| zip.has_duplicate_names())
    }
}

fn members(source: &Source) -> Result<Vec<ZipMember>, Cause> {
    let (mut zip, mut members) = (open(source)?, Vec::new());
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(cause)?;
        if !entry.is_dir() {
            let (name, size) = (name_of(&entry), entry.size());
            members.push(ZipMember { zip: source.clone(), index, name, size });
        }
    }
    Ok(members)
}

/// The one tape in a zip, whatever else is there with it. It takes the zip's name.
pub(crate) fn sole_tape(source: &Source) -> Result<Source, Cause> {
    let mut zip = open(source)?;
    let (mut tapes, mut refusal) = (Vec::new(), None);
    for index in 0..zip.len() {
        match peek(&mut zip, index).map(|(name, head)| (name, kind_of(&head))) {
            Ok((name, Kind::Unreadable(what) | Kind::Other(what))) => {
                refusal = Some(Cause::NotATape(format!("a zip whose {name} is {what}")));
            }
            Ok((name, Kind::Zip)) => {
                refusal =
                    Some(Cause::NotATape(format!("a zip of zips, such as {name}; unpack it")));
            }
            Ok((_, Kind::Unknown(_))) => {}
            Ok((name, _)) => tapes.push((index, name)),
            Err(cause) => refusal = Some(cause),
        }
    }
    match &tapes[..] {
        [] => Err(refusal.unwrap_or_else(|| Cause::NotATape("a zip with no tape in it".into()))),
        [(index, _)] => extract(&mut zip, *index, source.name()),
        _ => {
            let mut names: Vec<_> =
                tapes.iter().take(MOST_NAMES_SHOWN).map(|(_, name)| name.as_str()).collect();
            names.extend((tapes.len() > MOST_NAMES_SHOWN).then_some("..."));
            let (count, names) = (tapes.len(), names.join(", "));
            Err(Cause::NotATape(format!("a zip of {count} tapes ({names}), where one is needed")))
        }
    }
}

/// A manual may start with a word that is some format's signature.
fn kind_of(head: &[u8]) -> Kind {
    if crate::text::is_text(head) { Kind::Unknown("text") } else { Kind::of(head) }
}

/// Some programs on Windows put backslashes between folders.
fn name_of(entry: &ZipFile<impl Read>) -> String {
    let name = entry.name().unwrap_or_else(|_| String::from_utf8_lossy(entry.name_raw()));
    name.replace('\\', "/").replace(char::is_control, "?")
}

fn open(source: &Source) -> Result<Archive, Cause> {
    let zip = ZipArchive::new(source.stream()?).map_err(cause)?;
    if zip.len() > MOST_ENTRIES {
        return Err(Cause::TooLarge(format!("{MOST_ENTRIES} files in a zip")));
    }
    Ok(zip)
}

/// A member's name, and enough of its start to know it by.
fn peek(zip: &mut Archive, index: usize) -> Result<(String, Vec<u8>), Cause> {
    let entry = zip.by_index(index).map_err(cause)?;
    let (name, mut head) = (name_of(&entry), Vec::new());
    entry.take(HEAD_LEN).read_to_end(&mut head).map_err(Cause::damaged)?;
    Ok((name, head))
}

fn extract(zip: &mut Archive, index: usize, name: &str) -> Result<Source, Cause> {
    let entry = zip.by_index(index).map_err(cause)?;
    let len = entry.size();
    limits::check_bytes(len, limits::ZIPPED_BYTES, "a tape in a zip")?;
    #[cfg(feature = "files")]
    if len > MOST_IN_MEMORY {
        let mut file = tempfile::NamedTempFile::new()?;
        copy_exactly(entry, len, &mut file, Cause::Io)?;
        return Ok(Source::temporary(name, file.into_temp_path()));
    }
    let mut bytes = Vec::new();
    copy_exactly(entry, len, &mut bytes, Cause::damaged)?;
    Ok(Source::from_bytes(name, bytes))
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

//! A zip that holds one tape.

use std::io::{self, Read};
use std::sync::Arc;

use zip::ZipArchive;
use zip::result::ZipError;

use crate::open::{self, Kind};
use crate::source::{Source, Stream};
use crate::{Cause, limits, text};

/// Anything larger is unpacked to a temporary file.
const MOST_IN_MEMORY: u64 = 16 << 20;
const MOST_ENTRIES: usize = 1000;
const MOST_NAMES_SHOWN: usize = 4;

/// The one tape in a zip, whatever else is there with it.
pub(crate) fn unpack(source: &Source) -> Result<Source, Cause> {
    let mut zip = ZipArchive::new(source.open()?).map_err(cause)?;
    if zip.len() > MOST_ENTRIES {
        return Err(Cause::TooLarge(format!("{MOST_ENTRIES} files in a zip")));
    }
    let (mut tapes, mut refusal) = (Vec::new(), None);
    for index in 0..zip.len() {
        match examine(&mut zip, index) {
            Ok((name, Kind::Other(what))) => {
                refusal = Some(Cause::NotATape(format!("a zip whose {name} is {what}")));
            }
            Ok((_, Kind::Zip | Kind::Unknown(_))) => {}
            Ok((name, _)) => tapes.push((index, name)),
            Err(cause) => refusal = Some(cause),
        }
    }
    match &tapes[..] {
        [] => Err(refusal.unwrap_or_else(|| Cause::NotATape("a zip with no tape in it".into()))),
        [(index, _)] => extract(&mut zip, *index),
        _ => {
            let mut names: Vec<_> =
                tapes.iter().take(MOST_NAMES_SHOWN).map(|(_, name)| name.as_str()).collect();
            names.extend((tapes.len() > MOST_NAMES_SHOWN).then_some("..."));
            let (count, names) = (tapes.len(), names.join(", "));
            Err(Cause::NotATape(format!("a zip of {count} tapes ({names}); unpack it and choose")))
        }
    }
}

fn examine(zip: &mut ZipArchive<Box<dyn Stream>>, index: usize) -> Result<(String, Kind), Cause> {
    let entry = zip.by_index(index).map_err(cause)?;
    let (name, mut head) = (text::escape(entry.name_raw()), Vec::new());
    entry.take(open::HEAD_LEN).read_to_end(&mut head).map_err(Cause::damaged)?;
    Ok((name, Kind::of(&head)))
}

fn extract(zip: &mut ZipArchive<Box<dyn Stream>>, index: usize) -> Result<Source, Cause> {
    let mut entry = zip.by_index(index).map_err(cause)?;
    let len = entry.size();
    limits::check_bytes(len, limits::ZIPPED_BYTES, "a tape in a zip")?;
    // One byte more, to reach the checksum and to show up a length that lies.
    let mut entry = entry.by_ref().take(len + 1);
    let (source, copied) = if len <= MOST_IN_MEMORY {
        let mut bytes = Vec::new();
        let copied = io::copy(&mut entry, &mut bytes).map_err(Cause::damaged)?;
        (Source::Memory(bytes.into()), copied)
    } else {
        let mut file = tempfile::NamedTempFile::new()?;
        let copied = io::copy(&mut entry, &mut file)?;
        (Source::Temporary(Arc::new(file.into_temp_path())), copied)
    };
    if copied != len {
        return Err(Cause::damaged("the tape in the zip is not of the length that the zip gives"));
    }
    Ok(source)
}

fn cause(error: ZipError) -> Cause {
    match error {
        ZipError::Io(_) | ZipError::InvalidArchive(_) => Cause::damaged(error),
        other => Cause::Unsupported(format!("the zip cannot be read ({other}); unpack it first")),
    }
}

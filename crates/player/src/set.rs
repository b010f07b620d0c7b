//! Gathering the tapes and the disks of one program, and reading the tapes for the deck.

use std::path::{Path, PathBuf};

use oric_disk::Disk;
use oric_machine::{Reel, Rom};
use oric_tape::{Cause, Input, Playback, Source, Tape};

use crate::folder::file_name;
use crate::{Error, Host, disks, order, roms};

/// The files of one program, opened and in order. There is at least one tape or disk.
#[derive(Clone, Default)]
pub struct FileSet {
    /// The tapes.
    pub tapes: Vec<Tape>,
    /// The disks.
    pub disks: Vec<Disk>,
    /// The original ROMs that came in a zip with them.
    pub roms: Vec<Rom>,
    /// Why each file of a zip that may be a tape or a disk was passed over.
    pub passed_over: Vec<String>,
}

impl FileSet {
    /// A tape, or the tapes in a zip. Whatever else a zip holds is passed over.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        let (mut tapes, passed_over) = Tape::all_in(&source)?;
        tapes.sort_by(|a, b| order::natural(a.name().as_ref(), b.name().as_ref()));
        Ok(Self { tapes, passed_over, ..Self::with_roms_of(&source)? })
    }

    /// The same for a tape or a disk, or those in a zip.
    pub(crate) fn with_disks(source: Source) -> Result<Self, Error> {
        let (disks, mut complaints) = disks::all_in(&source)?;
        let mut set = match source.is_tape() {
            false if !disks.is_empty() => Self::with_roms_of(&source)?,
            false if !complaints.is_empty() => return Err(complaints.remove(0)),
            _ => Self::from_source(source)?,
        };
        set.passed_over.extend(complaints.iter().map(Error::to_string));
        Ok(Self { disks, ..set })
    }

    fn with_roms_of(source: &Source) -> Result<Self, Error> {
        let roms = source.zip_members()?.and_then(|_| roms::roms_in(source).ok());
        let roms = roms.into_iter().flatten().filter(roms::is_original).collect();
        Ok(Self { roms, ..Self::default() })
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.tapes.extend(other.tapes);
        self.disks.extend(other.disks);
        self.roms.extend(other.roms);
        self.passed_over.extend(other.passed_over);
    }

    /// Reads each tape, which for a long recording takes seconds. One that turns out to be for
    /// another machine is passed over, unless all are.
    pub fn read(&mut self, playback: &Playback) -> Result<Vec<Reel>, Error> {
        let mut reels = self.read_for_keeping(playback)?;
        if let Some(first) = reels.first_mut() {
            *first = first.clone().encoded();
        }
        Ok(reels)
    }

    /// The same for tapes that do not go in the deck, so that not even the first TAP is encoded.
    pub(crate) fn read_for_keeping(&mut self, playback: &Playback) -> Result<Vec<Reel>, Error> {
        let (mut reels, mut refusals) = (Vec::new(), Vec::new());
        for tape in std::mem::take(&mut self.tapes) {
            match read(&tape, playback) {
                Ok(reel) => {
                    reels.push(reel);
                    self.tapes.push(tape);
                }
                Err(error) if matches!(error.cause(), Cause::OtherComputer(_)) => {
                    refusals.push(error);
                }
                Err(error) => return Err(error.into()),
            }
        }
        if reels.is_empty() && self.disks.is_empty() && !refusals.is_empty() {
            return Err(refusals.remove(0).into());
        }
        self.passed_over.extend(refusals.iter().map(|it| format!("{it}; it is passed over")));
        Ok(reels)
    }
}

impl From<Tape> for FileSet {
    fn from(tape: Tape) -> Self {
        Self { tapes: vec![tape], ..Self::default() }
    }
}

/// A TAP that is played through anything, or off its speed, stands for a recording of it. Any other
/// is left unencoded.
fn read(tape: &Tape, playback: &Playback) -> Result<Reel, oric_tape::Error> {
    let label = file_name(tape.name());
    let is_plain = playback.input != Input::Circuit && playback.speed_error == 0.0;
    let waiting = tape.tap().filter(|_| is_plain && !playback.inverted);
    if let Some(reel) = waiting.and_then(|tap| Reel::unencoded(&label, tap, playback.speed)) {
        return Ok(reel);
    }
    let signal = tape.signal(playback)?;
    Ok(match tape.tap().filter(|_| is_plain) {
        Some(tap) => Reel::of_tap(label, tap, signal, playback.speed),
        None => Reel::of_signal(label, signal),
    })
}

/// The later parts that stand beside X.TAP: X.TA1 and so on, in either case.
pub(crate) fn later_parts(host: &dyn Host, path: &Path) -> Vec<PathBuf> {
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tap")) {
        return Vec::new();
    }
    // Tapes that have been through MS-DOS may have names in capitals beside others.
    let stem = path.file_stem().unwrap_or_default();
    let stems = [stem.to_owned(), stem.to_ascii_uppercase(), stem.to_ascii_lowercase()];
    let part = |number: u8| {
        let name = |stem, start| {
            path.with_file_name(stem).with_added_extension(format!("{start}{number}"))
        };
        let mut names = stems.iter().flat_map(|stem| ["TA", "ta"].map(|start| name(stem, start)));
        names.find(|name| host.exists(name))
    };
    (0..=9).filter_map(part).collect()
}

//! Gathering the tapes of one program, and reading them for the deck.

use std::path::{Path, PathBuf};

use oric_machine::{Reel, Rom};
use oric_tape::{Cause, Input, Playback, Source, Tape};

use crate::folder::file_name;
use crate::{Error, Host, order, roms};

/// The tapes of one program, in order. There is at least one.
#[derive(Clone)]
pub struct TapeSet {
    /// The tapes.
    pub tapes: Vec<Tape>,
    /// The original ROMs that came in a zip with them.
    pub roms: Vec<Rom>,
    /// Why each file of a zip that may be a tape was passed over.
    pub passed_over: Vec<String>,
}

impl TapeSet {
    /// A tape, or the tapes in a zip. Whatever else a zip holds is passed over.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        let (mut tapes, passed_over) = Tape::all_in(&source)?;
        tapes.sort_by(|a, b| order::natural(a.name().as_ref(), b.name().as_ref()));
        let mut roms = Vec::new();
        if source.zip_members()?.is_some() {
            roms = roms::roms_in(&source).unwrap_or_default();
            roms.retain(roms::is_original);
        }
        Ok(Self { tapes, roms, passed_over })
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.tapes.extend(other.tapes);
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
        if reels.is_empty() && !refusals.is_empty() {
            return Err(refusals.remove(0).into());
        }
        self.passed_over.extend(refusals.iter().map(|it| format!("{it}; it is passed over")));
        Ok(reels)
    }
}

impl From<Tape> for TapeSet {
    fn from(tape: Tape) -> Self {
        Self { tapes: vec![tape], roms: Vec::new(), passed_over: Vec::new() }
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

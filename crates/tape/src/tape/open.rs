//! Opening a file as whatever its contents say that it is.

use std::path::Path;

use oric_signal::{Signal, Tap};

use super::playback::Medium;
use super::{Doubts, Tape};
use crate::container::sniff::{HEAD_LEN, Kind};
use crate::container::{
    Audio, Cause, Computer, Error, Source, Warnings, ZipMember, c64, csw, limits, ort, tzx, zip,
};

/// What tapes are usually called. Their contents say what they are.
pub const TAPE_EXTENSIONS: &[&str] = &[
    "tap", "wav", "zip", "ort", "csw", "tzx", "flac", "mp3", "ogg", "aif", "aiff", "m4a", "aac",
    "caf",
];

impl Tape {
    /// Opens a file, whose contents and not whose name say what it is. A recording stays on disk,
    /// and is read when it is played.
    #[cfg(feature = "files")]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_source(Source::open(path)?)
    }

    /// As [`Tape::open`], for a file that is in memory. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::from_source(Source::from_bytes(name, bytes.as_ref()))
    }

    /// As [`Tape::open`], for bytes on disk or in memory. The tape takes their name.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        let (tapes, passed_over) = Self::all_in(&source)?;
        let [tape] = <[Self; 1]>::try_from(tapes).map_err(|tapes| {
            let what = format!("a zip of {} tapes, where one is needed", tapes.len());
            source.error(Cause::NotATape(what))
        })?;
        Ok(tape.with_warnings(passed_over))
    }

    /// The tape that `source` is, or the tapes in a zip, in the zip's order. There is at least one.
    /// With them comes a warning for each member that may be a tape, and is passed over.
    pub fn all_in(source: &Source) -> Result<(Vec<Self>, Vec<String>), Error> {
        let Some(members) = source.zip_members()? else {
            let tape = open_unzipped(source)?;
            #[cfg(feature = "files")]
            let tape = {
                let beside = |path| Doubts::sources_beside(path, tape.tap().is_some());
                let doubts = source.path().map(beside).unwrap_or_default();
                tape.with_doubts_in(&doubts)?
            };
            return Ok((vec![tape], Vec::new()));
        };
        let (mut tapes, mut passed_over, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        let is_tape =
            |member: &&ZipMember| is_tape(member).map_err(|it| passed_over.push(it)) == Ok(true);
        let chosen: Vec<_> = members.iter().filter(is_tape).collect();
        let size = chosen.iter().fold(0, |sum: u64, member| sum.saturating_add(member.size()));
        if chosen.len() > 1 && size > limits::ZIPPED_BYTES {
            let cause = "too large to open as one set; unpack it first";
            return Err(source.error(Cause::Unsupported(cause.into())));
        }
        for member in &chosen {
            // A lone tape takes the zip's own name.
            let name = if chosen.len() == 1 { source.name().into() } else { member.path() };
            let open = || {
                let tape = open_unzipped(&member.unpack_as(&name)?)?;
                tape.with_doubts_in(&doubts_of(member, &members)?)
            };
            match open() {
                Ok(tape) => tapes.push(tape),
                Err(error) => failures.push(error),
            }
        }
        if tapes.is_empty() {
            let damaged = failures.into_iter().find(|it| !matches!(it.cause(), Cause::NotATape(_)));
            let no_tapes = || source.error(zip::describe_without_tapes(&members));
            return Err(damaged.unwrap_or_else(no_tapes));
        }
        let warnings = passed_over.iter().chain(&failures);
        Ok((tapes, warnings.map(|error| format!("{error}; it is passed over")).collect()))
    }
}

/// Whether `path` has one of the [`TAPE_EXTENSIONS`], so that if it is no tape, it may be a ruined one.
pub fn is_named_like_a_tape(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    // A Mac keeps a file's attributes beside it, under the same name with this in front.
    let is_attributes = path.file_name().unwrap_or_default().to_string_lossy().starts_with("._");
    !is_attributes && TAPE_EXTENSIONS.iter().any(|usual| extension.eq_ignore_ascii_case(usual))
}

/// The doubts in a zip that may be those of `tape`: its own, and any whose TAP has been renamed.
fn doubts_of(tape: &ZipMember, members: &[ZipMember]) -> Result<Vec<Source>, Error> {
    let all = members.iter().filter(|it| Doubts::is_named_so(it.name().as_ref()));
    let is_of = |doubts: &ZipMember, tap: &ZipMember| {
        Doubts::path_beside(tap.name().as_ref()) == Path::new(doubts.name())
    };
    let wanted = all.filter(|it| is_of(it, tape) || !members.iter().any(|other| is_of(it, other)));
    wanted.map(ZipMember::unpack).collect()
}

/// Whether a member of a zip is a tape. What the user may take for one, and is none, is an error.
fn is_tape(member: &ZipMember) -> Result<bool, Error> {
    let is_tape = member.is_tape()?;
    if is_tape || !is_named_like_a_tape(member.name().as_ref()) {
        return Ok(is_tape);
    }
    let file = member.unpack()?;
    match file.zip_members()? {
        Some(_) if !file.is_tape() => Ok(false),
        _ => open_unzipped(&file).map(|_| false),
    }
}

fn open_unzipped(source: &Source) -> Result<Tape, Error> {
    let mut warnings = Warnings::default();
    let mut pulses = |read: fn(&[u8], &mut Warnings) -> Result<Signal, Cause>, machine| {
        let bytes = source.read(limits::UNPACKED_BYTES, "a file of pulses")?;
        Ok::<_, Error>(read(&bytes, &mut warnings).map(|signal| Medium::Signal(signal, machine)))
    };
    let medium = match Kind::of(&source.head(HEAD_LEN)?) {
        Kind::Tap => Ok(Medium::Tap(Tap::parse(&source.read(limits::TAP_BYTES, "a TAP")?))),
        Kind::Ort => pulses(ort::read, None)?,
        Kind::Csw => pulses(csw::read, None)?,
        Kind::Tzx => pulses(tzx::read, None)?,
        Kind::SpectrumTap => pulses(tzx::read_spectrum_tap, Some(Computer::Spectrum))?,
        Kind::CommodoreTap => pulses(c64::read, Some(Computer::Commodore64))?,
        Kind::Sound(container) => Audio::open(source, container, &mut warnings).map(Medium::Audio),
        Kind::Zip => Err(Cause::Unsupported("a zip in a zip is not opened".into())),
        Kind::Unreadable(what) | Kind::Other(what) | Kind::Unknown(what) => {
            Err(Cause::NotATape(what.into()))
        }
    };
    Ok(Tape::new(source.name(), medium.map_err(|cause| source.error(cause))?, warnings))
}

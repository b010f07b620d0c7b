//! Telling by its contents what a file is.

use crate::formats::{c64, csw, ort, tzx, zip};
use crate::source::Source;
use crate::tap::SYNC;
use crate::tape::Content;
use crate::{Audio, Cause, Computer, Signal, Tap, limits};

/// Enough of a file to know it by: the longest block of a Spectrum, and its length.
pub(crate) const HEAD_LEN: u64 = 2 + (1 << 16);

const CONVERT_IT: &str = "sound in a format that is not read; convert it to WAV or FLAC";
const UNPACK_IT: &str = "an archive other than a zip; unpack it first";

const SIGNATURES: &[(&[u8], Kind)] = &[
    (&[SYNC; 2], Kind::Tap),
    (ort::MAGIC, Kind::Ort),
    (csw::MAGIC, Kind::Csw),
    (tzx::MAGIC, Kind::Tzx),
    (c64::MAGIC, Kind::CommodoreTap),
    (b"fLaC", Kind::PackedSound),
    (b"OggS", Kind::PackedSound),
    (b"ID3", Kind::PackedSound),
    (b"PK\x03\x04", Kind::Zip),
    (b"PK\x05\x06", Kind::Zip),
    (b"MFM_DISK", Kind::Other("an Oric disk image, not a tape")),
    (b"ORICDISK", Kind::Other("an Oric disk image, not a tape")),
    (b"C16-TAPE-RAW", Kind::Other("a Commodore 16 or Plus/4 tape, not an Oric's")),
    (b"C64", Kind::Other("a Commodore 64 image, not an Oric tape")),
    (b"RIFX", Kind::Other(CONVERT_IT)),
    (b"riff", Kind::Other(CONVERT_IT)),
    (b"caff", Kind::Other(CONVERT_IT)),
    (b".snd", Kind::Other(CONVERT_IT)),
    (b"\x1F\x8B\x08", Kind::Other(UNPACK_IT)),
    (b"7z\xBC\xAF", Kind::Other(UNPACK_IT)),
    (b"Rar!", Kind::Other(UNPACK_IT)),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Tap,
    Ort,
    Csw,
    Tzx,
    SpectrumTap,
    CommodoreTap,
    Wav,
    PackedSound,
    Zip,
    /// Something that could be mistaken for a tape, and what it is.
    Other(&'static str),
    /// Anything else, and what little can be said of it.
    Unknown(&'static str),
}

impl Kind {
    pub(crate) fn of(head: &[u8]) -> Self {
        let has = |at: usize, text: &[u8]| head.get(at..).is_some_and(|it| it.starts_with(text));
        let signed = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature));
        match signed {
            Some(&(_, kind)) => kind,
            None if head.is_empty() => Self::Unknown("an empty file"),
            None if has(8, b"WAVE") => Self::Wav,
            None if has(0, b"FORM") && has(8, b"AIF") => Self::PackedSound,
            None if has(4, b"ftyp") => Self::Other(CONVERT_IT),
            None if tzx::is_spectrum_tap(head) => Self::SpectrumTap,
            None if is_mp3_frame(head) => Self::PackedSound,
            None if !Tap::parse(head).files().is_empty() => Self::Tap,
            None if is_text(head) => Self::Unknown("text, not a tape"),
            None => Self::Unknown("not a tape in any known format"),
        }
    }
}

/// Eleven sync bits, any version, and layer III.
fn is_mp3_frame(head: &[u8]) -> bool {
    matches!(head, [0xFF, second, ..] if second & 0b1110_0110 == 0b1110_0010)
}

fn is_text(head: &[u8]) -> bool {
    head.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}

pub(crate) fn read(
    name: &str,
    mut source: Source,
    warnings: &mut Vec<String>,
) -> Result<Content, Cause> {
    let mut kind = Kind::of(&source.head(HEAD_LEN)?);
    if kind == Kind::Zip {
        source = zip::unpack(&source)?;
        kind = Kind::of(&source.head(HEAD_LEN)?);
    }
    let mut pulses = |read: fn(&[u8], &mut Vec<String>) -> Result<Signal, Cause>, machine| {
        let bytes = source.read(limits::UNPACKED_BYTES, "a file of pulses")?;
        Ok(Content::Signal(read(&bytes, warnings)?, machine))
    };
    match kind {
        Kind::Tap => Ok(Content::Tap(Tap::parse(&source.read(limits::TAP_BYTES, "a TAP")?))),
        Kind::Ort => pulses(ort::read, None),
        Kind::Csw => pulses(csw::read, None),
        Kind::Tzx => pulses(tzx::read, None),
        Kind::SpectrumTap => pulses(tzx::read_spectrum_tap, Some(Computer::Spectrum)),
        Kind::CommodoreTap => pulses(c64::read, Some(Computer::Commodore64)),
        Kind::Wav => Audio::open_wav(name, source, warnings).map(Content::Audio),
        Kind::PackedSound => Audio::open_compressed(name, source).map(Content::Audio),
        Kind::Zip => Err(Cause::NotATape("a zip in a zip".into())),
        Kind::Other(what) | Kind::Unknown(what) => Err(Cause::NotATape(what.into())),
    }
}

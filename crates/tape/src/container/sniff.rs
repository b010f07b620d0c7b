//! Telling by its contents what a file is.

use oric_signal::format::{MARKER, NAME_LEN, SYNC};
use oric_signal::{Tap, TapFile, text};

use super::audio::has_mpeg_frames;
use super::{c64, csw, ort, tzx};

/// Enough of a file to know it by: the longest block of a Spectrum, and its length.
pub(crate) const HEAD_LEN: u64 = 2 + (1 << 16);

/// What is said of sound in a format that is not read.
macro_rules! unread {
    ($what:literal) => {
        concat!($what, ", which is not read; convert it with `ffmpeg -i FILE tape.wav`")
    };
}
pub(super) use unread;

const C64_IMAGE: &str = "a Commodore 64 image, not an Oric tape";
const UNPACK_IT: &str = "an archive other than a zip; unpack it first";
const PICTURE: Kind = Kind::Unknown("a picture, not a tape");
const DOCUMENT: Kind = Kind::Unknown("a document, not a tape");
const PROGRAM: Kind = Kind::Unknown("a program for another computer, not a tape");

const SIGNATURES: &[(&[u8], Kind)] = &[
    (&[SYNC; 2], Kind::Tap),
    (ort::MAGIC, Kind::Ort),
    (csw::MAGIC, Kind::Csw),
    (tzx::MAGIC, Kind::Tzx),
    (c64::MAGIC, Kind::CommodoreTap),
    (b"fLaC", Kind::Sound(Container::Flac)),
    (b"OggS", Kind::Sound(Container::Ogg)),
    (b"ID3", Kind::Sound(Container::Tagged)),
    (b"caff\0", Kind::Sound(Container::Caf)),
    (b"\x1A\x45\xDF\xA3", Kind::Sound(Container::Matroska)),
    (b"PK\x03\x04", Kind::Zip),
    (b"PK\x05\x06", Kind::Zip),
    (b"MFM_DISK", Kind::Other("an Oric disk image, not a tape")),
    (b"ORICDISK", Kind::Other("an Oric disk image, not a tape")),
    (b"EXTENDED CPC", Kind::Other("a disk image, not a tape")),
    (b"MV - CPC", Kind::Other("a disk image, not a tape")),
    (b"C16-TAPE-RAW", Kind::Unreadable("a Commodore 16 or Plus/4 tape, not an Oric's")),
    (b"C64 tape", Kind::Unreadable(C64_IMAGE)),
    (b"C64S tape", Kind::Unreadable(C64_IMAGE)),
    (b"C64", Kind::Other(C64_IMAGE)),
    (b"RIFX", Kind::Unreadable(unread!("a big-endian WAV (RIFX)"))),
    (b"riff", Kind::Unreadable(unread!("Wave64 (W64) sound"))),
    (b".snd", Kind::Unreadable(unread!("Sun AU sound"))),
    (b"#!AMR", Kind::Unreadable(unread!("AMR sound"))),
    (b"\x30\x26\xB2\x75", Kind::Unreadable(unread!("Windows Media (WMA or WMV)"))),
    (b"MAC ", Kind::Unreadable(unread!("Monkey's Audio (APE)"))),
    (b"wvpk", Kind::Unreadable(unread!("WavPack sound"))),
    (b"TTA1", Kind::Unreadable(unread!("TTA sound"))),
    (b"MPCK", Kind::Unreadable(unread!("Musepack sound"))),
    (b"DSD \x1C", Kind::Unreadable(unread!("DSD sound"))),
    (b"Creative Voice File", Kind::Unreadable(unread!("Creative VOC sound"))),
    (b".RMF", Kind::Unreadable(unread!("RealMedia"))),
    (b"\x7F\xFE\x80\x01", Kind::Unreadable(unread!("DTS sound"))),
    (b"FLV\x01", Kind::Unreadable(unread!("a Flash film (FLV)"))),
    (b"\0\0\x01\xBA", Kind::Unreadable(unread!("an MPEG film"))),
    (b"\x1F\x8B\x08", Kind::Other(UNPACK_IT)),
    (b"7z\xBC\xAF", Kind::Other(UNPACK_IT)),
    (b"Rar!", Kind::Other(UNPACK_IT)),
    (b"\x89PNG", PICTURE),
    (b"\xFF\xD8\xFF", PICTURE),
    (b"GIF8", PICTURE),
    (b"II*\0", PICTURE),
    (b"MM\0*", PICTURE),
    (b"8BPS", PICTURE),
    (b"%PDF", DOCUMENT),
    (b"AT&TFORM", DOCUMENT),
    (b"ITSF", DOCUMENT),
    (b"\xD0\xCF\x11\xE0", DOCUMENT),
    (b"\x7FELF", PROGRAM),
    (b"\xCF\xFA\xED\xFE", PROGRAM),
    (b"\xCA\xFE\xBA\xBE", PROGRAM),
];

/// Signatures so short that a tape may start with one by chance. A leader in the first few bytes
/// then decides, since these formats have their own header there.
const WEAK_SIGNATURES: &[(&[u8], Kind)] = &[
    (b"BM", PICTURE),
    (b"MZ", PROGRAM),
    (b"\x0B\x77", Kind::Unreadable(unread!("AC-3 sound"))),
    (b"\x56\xE0", Kind::Unreadable(unread!("AAC sound in LATM frames"))),
    (b"\x56\xE1", Kind::Unreadable(unread!("AAC sound in LATM frames"))),
];
const SHORTEST_FOREIGN_HEADER: usize = 26;

/// Photographs share their container with MP4 sound.
const PICTURE_BRANDS: [&[u8]; 3] = [b"hei", b"avi", b"mif"];
/// After more bytes than this, a leader makes a TAP only if an ordinary file follows it.
const LONGEST_PLAIN_JUNK: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Tap,
    Ort,
    Csw,
    Tzx,
    SpectrumTap,
    CommodoreTap,
    Sound(Container),
    Zip,
    /// A tape or a sound in a format that is not read, and what it is.
    Unreadable(&'static str),
    /// Something that could be mistaken for a tape, and what it is.
    Other(&'static str),
    /// Anything else, and what little can be said of it.
    Unknown(&'static str),
}

/// The kinds of file that hold sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Container {
    Wav,
    Aiff,
    Caf,
    Flac,
    Ogg,
    Mp4,
    Matroska,
    /// MP3, MP2 or AAC frames with nothing around them.
    Frames,
    /// Any of those after an ID3 tag.
    Tagged,
}

impl Kind {
    pub(crate) fn of(head: &[u8]) -> Self {
        signed(SIGNATURES, head)
            .or_else(|| Self::of_container(head))
            .unwrap_or_else(|| Self::of_unsigned(head))
    }

    /// As [`Self::of`], but text stays text, even if it starts with a word that is a signature.
    pub(super) fn unless_text(head: &[u8]) -> Self {
        if text::is_text(head) { Self::Unknown("text") } else { Self::of(head) }
    }

    /// Whether it is a tape or a sound, of any machine, readable or not.
    pub(super) fn is_tape(self) -> bool {
        !matches!(self, Self::Zip | Self::Other(_) | Self::Unknown(_))
    }

    /// The formats whose mark is not at the very start.
    fn of_container(head: &[u8]) -> Option<Self> {
        let has = |at: usize, text: &[u8]| head.get(at..).is_some_and(|it| it.starts_with(text));
        // A camcorder puts four bytes before each packet of a transport stream.
        let has_packets = |first: usize| (0..8).all(|it| has(first + it * (188 + first), b"G"));
        Some(match () {
            () if has(8, b"WAVE") => Self::Sound(Container::Wav),
            () if has(0, b"FORM") && has(8, b"AIF") => Self::Sound(Container::Aiff),
            () if has(0, b"RIFF") && has(8, b"AVI ") => Self::Unreadable(unread!("an AVI film")),
            () if has(0, b"RIFF") && has(8, b"WEBP") => PICTURE,
            () if has(4, b"ftyp") && PICTURE_BRANDS.iter().any(|brand| has(8, brand)) => PICTURE,
            () if has(4, b"ftyp") => Self::Sound(Container::Mp4),
            () if has(4, b"moov") || has(4, b"mdat") || has(4, b"wide") => {
                Self::Unreadable(unread!("an old QuickTime film"))
            }
            () if (has_packets(0) || has_packets(4)) && !text::is_text(head) => {
                Self::Unreadable(unread!("an MPEG transport stream"))
            }
            () => return None,
        })
    }

    fn of_unsigned(head: &[u8]) -> Self {
        let tap = Tap::parse(head);
        let junk = tap.files().first().map(|_| tap.leading().len());
        let is_foreign =
            junk.is_none_or(|junk| junk >= SHORTEST_FOREIGN_HEADER) && !text::is_text(head);
        let is_tap = |junk| junk <= LONGEST_PLAIN_JUNK || tap.files().iter().any(is_ordinary);
        match signed(WEAK_SIGNATURES, head).filter(|_| is_foreign) {
            _ if head.is_empty() => Self::Unknown("an empty file"),
            _ if tzx::is_spectrum_tap(head) => Self::SpectrumTap,
            _ if head.starts_with(&[SYNC, MARKER]) => Self::Tap,
            Some(kind) => kind,
            None if is_rom(head) => Self::Unknown("a ROM, not a tape"),
            None if has_mpeg_frames(head) => Self::Sound(Container::Frames),
            None if junk.is_some_and(is_tap) => Self::Tap,
            None if text::is_text(head) => Self::Unknown("text, not a tape"),
            None if is_mpeg_header(head) => {
                Self::Unreadable(unread!("MPEG sound of a rare kind, or cut short"))
            }
            None => Self::Unknown("not a tape in any known format"),
        }
    }
}

fn signed(signatures: &[(&[u8], Kind)], head: &[u8]) -> Option<Kind> {
    signatures.iter().find(|(signature, _)| head.starts_with(signature)).map(|&(_, kind)| kind)
}

fn is_ordinary(file: &TapFile) -> bool {
    let header = file.header();
    header.is_ordinary() && header.start != header.end && file.name().len() <= NAME_LEN
}

/// Whether a whole file is of a ROM's size, and ends in the 6502's three vectors.
fn is_rom(head: &[u8]) -> bool {
    /// The Oric's ROMs send interrupts through this page of RAM.
    const HOOK_PAGE: u8 = 0x02;
    const FIRST_ROM_PAGE: u8 = 0xC0;
    let &[.., nmi, _, reset, _, irq] = head else { return false };
    matches!(head.len(), 0x2000 | 0x4000 | 0x8000)
        && reset >= FIRST_ROM_PAGE
        && [nmi, irq].into_iter().all(|page| page == HOOK_PAGE || page >= FIRST_ROM_PAGE)
}

/// Eleven sync bits, any version, and layer III.
fn is_mpeg_header(head: &[u8]) -> bool {
    matches!(head, [0xFF, second, ..] if second & 0b1110_0110 == 0b1110_0010)
}

//! A file, and what it is on a tape.

use std::fmt;

use oric_signal::{FileKind, Header, TapFile, text};

use super::Error;

const STEM_BYTES: usize = 9;
pub(super) const NAME_BYTES: usize = STEM_BYTES + 3;
/// What Sedoric takes a name to have if it is given none.
const USUAL_EXTENSION: &[u8] = b"COM";
// The bits of a header's type.
const BASIC: u8 = 0x80;
const MEMORY: u8 = 0x40;
const WINDOW: u8 = 0x20;
const SEQUENTIAL: u8 = 0x10;
const RANDOM_ACCESS: u8 = 0x08;
const AUTORUN: u8 = 0x01;

/// Nine characters and three, each padded with spaces. It is shown with any other than printable
/// ASCII escaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name(pub(super) [u8; NAME_BYTES]);

impl Name {
    /// The nearest to `text` that can be typed in a command, which allows capitals and digits.
    /// There is none if its stem has neither.
    fn like(text: &[u8]) -> Option<Self> {
        let dot = text.iter().rposition(|&byte| byte == b'.').unwrap_or(text.len());
        let plain = |part: &[u8]| -> Vec<u8> {
            part.iter()
                .filter(|it| it.is_ascii_alphanumeric())
                .map(u8::to_ascii_uppercase)
                .collect()
        };
        let (stem, extension) = (plain(&text[..dot]), plain(&text[dot..]));
        let extension = if extension.is_empty() { USUAL_EXTENSION } else { &extension };
        let byte =
            |at: usize| at.checked_sub(STEM_BYTES).map_or(stem.get(at), |at| extension.get(at));
        (!stem.is_empty())
            .then(|| Self(std::array::from_fn(|at| byte(at).copied().unwrap_or(b' '))))
    }

    /// The same with `number` at the end of its stem.
    #[must_use]
    pub fn numbered(mut self, number: u16) -> Self {
        let digits = number.to_string();
        let at = self.parts().0.len().min(STEM_BYTES - digits.len());
        self.0[at..][..digits.len()].copy_from_slice(digits.as_bytes());
        self
    }

    /// As it is typed, with its extension.
    pub fn to_bytes(self) -> Vec<u8> {
        match self.parts() {
            (stem, []) => stem.into(),
            (stem, extension) => [stem, extension].join(&b'.'),
        }
    }

    fn parts(&self) -> (&[u8], &[u8]) {
        let (stem, extension) = self.0.split_at(STEM_BYTES);
        (stem.trim_ascii_end(), extension.trim_ascii_end())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&text::escape(&self.to_bytes()))
    }
}

/// What a block holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A BASIC program.
    Basic,
    /// Memory: machine code, a picture, or a form for `WINDOW`.
    Code,
    /// Records that are read one after another.
    Sequential,
    /// Records that are read by their numbers.
    RandomAccess,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Basic => "BASIC",
            Self::Code => "code",
            Self::Sequential => "sequential",
            Self::RandomAccess => "random access",
        })
    }
}

/// A header, and the bytes that it describes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub(super) type_bits: u8,
    /// The address of its first byte. For records, this and `end` mean other things.
    pub start: u16,
    /// The address of its last.
    pub end: u16,
    /// Where machine code starts, if it [autoruns](Self::autoruns).
    pub run: u16,
    /// Its bytes. Records have their whole sectors.
    pub data: Vec<u8>,
}

impl Block {
    /// What it holds.
    pub fn kind(&self) -> Kind {
        match self.type_bits {
            bits if bits & BASIC != 0 => Kind::Basic,
            bits if bits & (MEMORY | WINDOW) != 0 => Kind::Code,
            bits if bits & SEQUENTIAL != 0 => Kind::Sequential,
            bits if bits & RANDOM_ACCESS != 0 => Kind::RandomAccess,
            _ => Kind::Code,
        }
    }

    /// Whether it is loaded to the addresses in its header.
    pub fn has_addresses(&self) -> bool {
        matches!(self.kind(), Kind::Basic | Kind::Code)
    }

    /// Whether it runs when it is loaded.
    pub fn autoruns(&self) -> bool {
        self.type_bits & AUTORUN != 0
    }

    /// Whether it runs from another address than its first, which a tape's file cannot.
    pub fn starts_elsewhere(&self) -> bool {
        self.autoruns() && self.kind() == Kind::Code && self.run != self.start
    }

    /// As a file for a tape, unless it is records. One that [starts
    /// elsewhere](Self::starts_elsewhere) does not autorun.
    pub fn to_tape(&self, name: Name) -> Option<TapFile> {
        let (stem, extension) = name.parts();
        let name = if extension == USUAL_EXTENSION { stem.into() } else { name.to_bytes() };
        let file_type = if self.kind() == Kind::Basic { Header::BASIC } else { Header::CODE };
        let header =
            Header { spare: [0; 3], file_type, autorun: 0, end: self.end, start: self.start };
        let file = TapFile::new(header, name, &self.data[..]);
        self.has_addresses().then(|| file.with_autorun(self.autoruns() && !self.starts_elsewhere()))
    }
}

/// An entry of the directory, and what it leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Its name.
    pub name: Name,
    /// Whether Sedoric refuses to change it.
    pub is_protected: bool,
    /// One, or several if it was made by `MERGE`; or why it cannot be read. Some disks have entries
    /// that are only there to be seen in a listing.
    pub blocks: Result<Vec<Block>, Error>,
}

impl File {
    /// A tape's `file`. If nothing of its name can be used, it is named after `tape_name`.
    ///
    /// # Errors
    /// If it is an array, or is cut short.
    pub fn of_tape(file: &TapFile, tape_name: &str) -> Result<Self, Error> {
        let kind = match file.kind() {
            FileKind::Basic => BASIC,
            FileKind::Code => MEMORY,
            _ => return Err(Error::Array),
        };
        let Header { start, end, .. } = file.header();
        let data = [file.body(), file.padding()].concat();
        if data.len() != usize::from(end.wrapping_sub(start)) + 1 {
            return Err(Error::CutShort);
        }
        let (type_bits, run) = if file.autoruns() { (kind | AUTORUN, start) } else { (kind, 0) };
        let name = Name::like(file.name()).or_else(|| Name::like(tape_name.as_bytes()));
        let blocks = Ok(vec![Block { type_bits, start, end, run, data }]);
        Ok(Self { name: name.unwrap_or(Name(*b"NONAME   COM")), is_protected: false, blocks })
    }
}

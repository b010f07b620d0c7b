//! From a listing to a BASIC program, and back without loss.

use std::collections::BTreeMap;

use super::basic::{FIRST_TOKEN, GRAB, KEYWORDS, REM, expand};
use super::listing::{Label, Listing, ListingError, Numbered};
use super::program::{Entry, HEAD_LEN, Program};
use super::{FileKind, TapFile};
use crate::rom::format::BASIC_START;

const DATA: u8 = 0x91;
const PRINT: u8 = 0xBA;

/// The ROM counts a line's bytes in one register, its link, number and closing zero among them.
const LONGEST_TEXT: usize = 255 - HEAD_LEN - 1;
const END_MARKER: [u8; 2] = [0, 0];
/// The character set starts here.
const END_OF_MEMORY: u16 = 0xB400;

/// A listing as a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tokenised {
    /// The program.
    pub file: TapFile,
    /// Whether it has a `GRAB`, by which BASIC gains the memory of the high-resolution screen.
    pub grabs: bool,
    /// For each line, where it stands in the listing, and the address after a program that ends with it.
    ends: Vec<(usize, u16)>,
}

impl Tokenised {
    /// [Reads](Listing::read) `text`, and makes [its program](Self::of).
    ///
    /// ```
    /// let program = oric_signal::Tokenised::new("HI", "20 goto 10\n10 ?\"Hi\"\n")?.file;
    /// assert_eq!(program.basic_lines(), ["10 PRINT\"Hi\"", "20 GOTO 10"]);
    /// # Ok::<(), oric_signal::ListingError>(())
    /// ```
    pub fn new(name: impl AsRef<[u8]>, text: &str) -> Result<Self, ListingError> {
        Self::of(name, &Listing::read(text)?)
    }

    /// Enters each line as BASIC 1.1 would, however long it is. Small letters become capitals except
    /// in strings, remarks and `DATA`, and `\xNN` stands for that very byte.
    pub fn of(name: impl AsRef<[u8]>, listing: &Listing) -> Result<Self, ListingError> {
        if let Some(command) = listing.early_command() {
            return Err(ListingError::new(command.place, "it has no line number"));
        }
        let mut lines = BTreeMap::new();
        for line in &listing.lines {
            if let Some((number, text)) = line.number.zip(Numbered::of(&line.text)) {
                let bytes = tokenise(text.rest).map_err(|it| ListingError::new(line.place, it))?;
                lines.insert(number, (line.place, bytes));
            }
        }
        // A number alone deletes its line.
        lines.retain(|_, (_, bytes)| !bytes.is_empty());
        if lines.is_empty() {
            return Err(ListingError::new(1, "there is no numbered line of BASIC"));
        }
        let grabs = lines.values().any(|(_, bytes)| bytes.contains(&GRAB));
        let (mut program, mut ends) = (Vec::new(), Vec::new());
        for (number, (place, bytes)) in lines {
            let link = BASIC_START + (program.len() + HEAD_LEN + bytes.len() + 1) as u16;
            let end = link + END_MARKER.len() as u16;
            if end >= END_OF_MEMORY {
                let cause = "the program no longer fits in the Oric's memory";
                return Err(ListingError::new(place, cause));
            }
            program.extend([&link.to_le_bytes()[..], &number.to_le_bytes(), &bytes, &[0]].concat());
            ends.push((place, end));
        }
        program.extend(END_MARKER);
        Ok(Self { file: TapFile::basic(name, program), grabs, ends })
    }

    /// Where in the listing the first line stands that does not fit below `address`.
    pub fn first_line_beyond(&self, address: u16) -> Option<usize> {
        self.ends.iter().find(|&&(_, end)| end >= address).map(|&(place, _)| place)
    }
}

/// How the characters of a line are taken.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Statement,
    Data,
    Remark,
}

fn tokenise(mut text: &str) -> Result<Vec<u8>, String> {
    let (mut bytes, mut mode, mut in_string) = (Vec::new(), Mode::Statement, false);
    // The ROM looks for keywords after an apostrophe too, though that starts a remark.
    let mut folds_case = true;
    while let Some(character) = text.chars().next() {
        let is_code = mode == Mode::Statement && !in_string;
        let (byte, length) = match (escape(text), keyword(text, folds_case).filter(|_| is_code)) {
            (Some(0), _) => return Err(r"\x00 would end the line".into()),
            (Some(byte), _) => (byte, r"\xNN".len()),
            (_, Some(token)) => token,
            _ if is_code && folds_case => {
                (code(character)?.to_ascii_uppercase(), character.len_utf8())
            }
            _ => (code(character)?, character.len_utf8()),
        };
        folds_case &= !is_code || byte != b'\'';
        in_string ^= byte == b'"';
        mode = match (mode, byte) {
            _ if in_string => mode,
            (Mode::Data, b':') => Mode::Statement,
            (Mode::Statement, REM) => Mode::Remark,
            (Mode::Statement, DATA) => Mode::Data,
            _ => mode,
        };
        bytes.push(byte);
        text = &text[length..];
    }
    if bytes.len() > LONGEST_TEXT {
        let len = bytes.len();
        return Err(format!("it takes {len} bytes, and BASIC can link a line of {LONGEST_TEXT}"));
    }
    Ok(bytes)
}

/// The token of the first keyword in the ROM's list that `text` starts with, and its length.
fn keyword(text: &str, folds_case: bool) -> Option<(u8, usize)> {
    if text.starts_with('?') {
        return Some((PRINT, 1));
    }
    let starts = |(word, _): &(&str, u8)| {
        text.get(..word.len())
            .is_some_and(|it| it == *word || folds_case && it.eq_ignore_ascii_case(word))
    };
    // Only BASIC 1.0 has `GO`.
    let mut keywords = KEYWORDS.split(' ').take_while(|&word| word != "GO").zip(FIRST_TOKEN..);
    keywords.find(starts).map(|(word, token)| (token, word.len()))
}

pub(super) fn escape(text: &str) -> Option<u8> {
    let digits = text.strip_prefix(r"\x")?.get(..2)?;
    u8::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// The Oric shows a pound and a copyright sign for two of ASCII's characters.
fn code(character: char) -> Result<u8, String> {
    match character {
        ' '..='~' => Ok(character as u8),
        '\t' => Ok(b' '),
        '£' => Ok(b'_'),
        '©' => Ok(b'`'),
        _ => Err(format!(
            "the Oric has no {character:?} (U+{:04X}); if the text has none either, save it as UTF-8",
            u32::from(character)
        )),
    }
}

impl TapFile {
    /// A BASIC program as text from which [`Tokenised::new`] makes the same lines. It is as
    /// [`Self::basic_lines`] gives them, with `\xNN` too for any byte that would come back as another.
    pub fn exact_listing(&self) -> String {
        let body = if self.kind() == FileKind::Basic { self.body() } else { &[] };
        let entries = Program::read(body, self.header.start).entries;
        let line = |(entry, plain): (Entry, String)| match entry {
            Entry::Line { number, text, .. } => format!("{number} {}\n", exact_text(text)),
            Entry::Damage(_) => plain + "\n",
        };
        entries.into_iter().zip(self.basic_lines()).map(line).collect()
    }

    /// The same under its [`Label`].
    pub fn labelled_listing(&self) -> String {
        let label = Label { name: self.name.clone(), autoruns: self.autoruns() };
        format!("{label}\n{}", self.exact_listing())
    }
}

fn exact_text(bytes: &[u8]) -> String {
    let mut words = expand(bytes, &KEYWORDS.split(' ').collect::<Vec<_>>());
    // A listing has no need to double a backslash.
    words.iter_mut().filter(|word| *word == r"\\").for_each(|word| word.truncate(1));
    let escaped = |at: usize| format!(r"\x{:02X}", bytes[at]);
    // What a line starts with must not be taken for more of its number, or the gap after that.
    if bytes.first().is_some_and(|&first| first == b' ' || first.is_ascii_digit()) {
        words[0] = escaped(0);
    }
    // Nor must a brace be taken for the mark of a doubtful byte.
    for at in (0..bytes.len()).filter(|&at| bytes[at..].starts_with(b"{?")) {
        words[at] = escaped(at);
    }
    for _ in bytes {
        let Ok(again) = tokenise(&words.concat()) else { break };
        let Some(at) = (0..bytes.len()).find(|&at| again.get(at) != Some(&bytes[at])) else {
            break;
        };
        words[at] = escaped(at);
    }
    words.concat()
}

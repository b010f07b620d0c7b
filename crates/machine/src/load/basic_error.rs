//! The errors with which BASIC stops a program or a command.

use std::fmt;

use crate::Cycles;
use crate::memory::Memory;
use crate::ula::text;

/// How each of BASIC's error messages ends.
const SUFFIX: &str = " ERROR";

/// Programs PEEK these variables, so every BASIC keeps them in the same place in RAM.
const CURRENT_LINE: u16 = 0x00A8;
const CURSOR_COLUMN: u16 = 0x0269;
const SCREEN_FLAGS: u16 = 0x026A;
/// Without this flag, nothing that is printed reaches the screen.
const SCREEN_ON: u8 = 0x02;
/// The high byte of the current line while a command is being carried out.
const DIRECT_MODE: u8 = 0xFF;

/// An error that BASIC has reported. It is displayed as BASIC words it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BasicError {
    /// Such as `DIVISION BY ZERO`, unless the program had turned printing off.
    pub name: Option<String>,
    /// The line of the program, unless the error was in something typed.
    pub line: Option<u16>,
    /// When it was reported.
    pub time: Cycles,
}

impl BasicError {
    /// The error of which all but the last letter has been printed, up to the cursor.
    pub(super) fn being_printed(time: Cycles, memory: &Memory) -> Option<Self> {
        let (printed, last_letter) = SUFFIX.split_at(SUFFIX.len() - 1);
        let candidates = text::rows_as_ascii(memory).filter_map(|row| {
            let (before, after) = row.split_at_checked(memory.read(CURSOR_COLUMN).into())?;
            let (_, name) = before.strip_suffix(printed)?.rsplit_once('?')?;
            Some((!after.starts_with(last_letter), name.to_owned()))
        });
        // An earlier message of the same length may still be on the screen, with its last letter.
        let name = match memory.read(SCREEN_FLAGS) & SCREEN_ON {
            0 => None,
            _ => Some(candidates.max_by_key(|&(is_unfinished, _)| is_unfinished)?.1),
        };
        Some(Self { name, line: current_line(memory), time })
    }
}

/// The line of BASIC that is running, unless that is a command.
pub(crate) fn current_line(memory: &Memory) -> Option<u16> {
    let line = [CURRENT_LINE, CURRENT_LINE + 1].map(|address| memory.read(address));
    (line[1] != DIRECT_MODE).then(|| u16::from_le_bytes(line))
}

impl fmt::Display for BasicError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "?{name}{SUFFIX}")?,
            None => write!(f, "an unprinted{SUFFIX}")?,
        }
        self.line.map_or(Ok(()), |line| write!(f, " IN {line}"))
    }
}

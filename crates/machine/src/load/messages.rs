//! What a ROM says when something has gone wrong.
//!
//! The screen cannot tell who wrote on it, and a program may print the same words. So the words
//! are looked for in the image, and a ROM has said them when its own code reads them from there.

use crate::Rom;
use crate::memory::{Memory, ROM_START};
use crate::stored::stored_as;
use crate::ula::text;

/// Only the releases of the free ROM that have no map of their entry points say this.
pub(super) const REFUSAL: &str = "original ROM is needed";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Message {
    ErrorsFound,
    LoadAborted,
    Refusal,
    BasicError,
}

stored_as! { enum Message { ErrorsFound, LoadAborted, Refusal, BasicError } }

const WORDS: [(Message, &str); 4] = [
    (Message::ErrorsFound, "Errors found"),
    (Message::LoadAborted, "Load aborted"),
    (Message::Refusal, REFUSAL),
    // The zero that ends the text tells it from a longer message with this word in it.
    (Message::BasicError, " ERROR\0"),
];

/// The address of the last letter of each of [`WORDS`], if the ROM has them.
#[derive(Clone, Default)]
pub(super) struct Messages([Option<u16>; WORDS.len()]);

impl Messages {
    pub(super) fn of(rom: &Rom) -> Self {
        Self(WORDS.map(|(_, words)| {
            let is_match = |bytes: &[u8]| bytes.eq_ignore_ascii_case(words.as_bytes());
            let first = rom.bytes().windows(words.len()).position(is_match)?;
            Some(ROM_START + (first + words.trim_end_matches('\0').len() - 1) as u16)
        }))
    }

    #[inline(always)]
    pub(super) fn ending_at(&self, address: u16) -> Option<Message> {
        self.0.iter().position(|&end| end == Some(address)).map(|index| WORDS[index].0)
    }
}

/// The row above the refusal that is being printed, in which the free ROM names the cause.
pub(super) fn cause_of_refusal(memory: &Memory) -> Option<String> {
    let screen = text::rows_as_ascii(memory).collect::<Vec<_>>().join("\n");
    let printed_so_far = &REFUSAL[..REFUSAL.len() - 1];
    let (above, _) = screen[..screen.rfind(printed_so_far)?].rsplit_once('\n')?;
    Some(above.rsplit('\n').next()?.trim().trim_start_matches('?').to_owned())
}

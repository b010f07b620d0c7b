//! From text to keystrokes.

use super::typist::{Case, Stroke};
use super::{Key, Layout};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// What stands for each arrow key in text, and its code. The thin ↑ is how listings print `^`.
const ARROWS: [(char, Key, u8); 4] =
    [('⬅', Key::Left, 8), ('➡', Key::Right, 9), ('⬇', Key::Down, 10), ('⬆', Key::Up, 11)];

/// Why some text cannot be typed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// The text holds a character that no key gives.
    #[error("line {line}: the Oric's keyboard has no {character:?} (U+{:04X})", u32::from(*.character))]
    #[non_exhaustive]
    NoSuchKey {
        /// The character.
        character: char,
        /// Its line, counted from 1.
        line: usize,
    },
}

pub(crate) fn keystrokes(text: &str, layout: Layout) -> Result<Vec<Stroke>, TextError> {
    let text = oric_signal::text::with_line_feeds(text.trim_start_matches(BYTE_ORDER_MARK));
    let mut strokes = Vec::with_capacity(text.len());
    for (index, line) in text.split_inclusive('\n').enumerate() {
        let mut context = Context::Statement;
        for (offset, character) in line.char_indices() {
            let keys = keys_for(character, layout)
                .ok_or(TextError::NoSuchKey { character, line: index + 1 })?;
            let case = match character {
                'a'..='z' if context != Context::Statement => Case::Small,
                'a'..='z' | '\n' => Case::AsFound,
                _ => Case::Either,
            };
            let code = if character == '\n' { b'\r' } else { code_of(character) };
            strokes.push(Stroke { keys, case, code });
            context = context.after(&line[..offset + character.len_utf8()]);
        }
    }
    Ok(strokes)
}

/// Where in a line of BASIC a character stands. Keywords must be capitals; text keeps its case.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Statement,
    Quotes { in_data: bool },
    Data,
    Remark,
}

impl Context {
    fn after(self, so_far: &str) -> Self {
        let ends_with = |word: &str| {
            so_far.len().checked_sub(word.len()).is_some_and(|start| {
                so_far.as_bytes()[start..].eq_ignore_ascii_case(word.as_bytes())
            })
        };
        match self {
            Self::Statement | Self::Data if ends_with("\"") => {
                Self::Quotes { in_data: self == Self::Data }
            }
            Self::Quotes { in_data: true } if ends_with("\"") => Self::Data,
            Self::Quotes { in_data: false } if ends_with("\"") => Self::Statement,
            Self::Statement if ends_with("REM") || ends_with("'") => Self::Remark,
            Self::Statement if ends_with("DATA") => Self::Data,
            Self::Data if ends_with(":") => Self::Statement,
            _ => self,
        }
    }
}

/// What the ROM makes of the key that gives `character`.
fn code_of(character: char) -> u8 {
    match character {
        '\t' | '\u{A0}' => b' ',
        '£' => b'_',
        _ if let Some((_, _, code)) = ARROWS.iter().find(|it| it.0 == character) => *code,
        _ => character as u8,
    }
}

fn keys_for(character: char, layout: Layout) -> Option<u64> {
    Some(match character {
        '\n' => Key::Return.bit(),
        '\t' | '\u{A0}' => Key::Space.bit(),
        '\x1B' => Key::Escape.bit(),
        '\x7F' => Key::Delete.bit(),
        _ if let Some((_, key, _)) = ARROWS.iter().find(|it| it.0 == character) => key.bit(),
        '\x01'..='\x1A' => {
            Key::Control.bit() | layout.keys_for((b'a' - 1 + character as u8).into())?
        }
        _ => layout.keys_for(character)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const LISTING: &str = "10 PRINT \"£5\"\n20 END\n";

    fn keystrokes(text: &str) -> Result<Vec<Stroke>, TextError> {
        super::keystrokes(text, Layout::default())
    }

    #[test]
    fn every_line_ending_gives_the_same_keys() {
        for text in [
            format!("\u{FEFF}{LISTING}"),
            LISTING.replace('\n', "\r\n"),
            LISTING.replace('\n', "\r"),
        ] {
            assert_eq!(keystrokes(&text).unwrap(), keystrokes(LISTING).unwrap(), "{text:?}");
        }
    }

    #[test]
    fn a_missing_character_is_named_with_its_line() {
        let error = keystrokes("10 REM\r\n20 REM café").unwrap_err();
        assert_eq!(error.to_string(), "line 2: the Oric's keyboard has no 'é' (U+00E9)");
    }

    #[test]
    fn only_text_keeps_its_small_letters() {
        let line = "print \"ab\";c:data d,\":e\":f:rem g:h";
        let strokes = keystrokes(line).unwrap();
        let small: String = line
            .chars()
            .zip(strokes)
            .filter(|(_, stroke)| stroke.case == Case::Small)
            .map(|(character, _)| character)
            .collect();
        assert_eq!(small, "abdegh");
    }
}

//! The remark by which a listing keeps the name and the autorun of the file that it came from.

use std::fmt;

use crate::rom::tap::tokenise::escape;
use crate::text;

/// A listing's first line, such as `REM CSAVE"GAME",AUTO`. It has no number, so it is no part of
/// the program, and does nothing if it is typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The name on the tape.
    pub name: Vec<u8>,
    /// Whether the program starts by itself.
    pub autoruns: bool,
}

impl Label {
    pub(super) fn read(line: &str) -> Option<Self> {
        let ((before, rest), mut name) = (line.split_once('"')?, Vec::new());
        let (mut text, after) = rest.rsplit_once('"')?;
        let plain = |text: &str| text.replace(char::is_whitespace, "").to_ascii_uppercase();
        let autoruns = plain(after) == ",AUTO";
        if plain(before) != "REMCSAVE" || !autoruns && !plain(after).is_empty() || !text.is_ascii()
        {
            return None;
        }
        while let Some(&first) = text.as_bytes().first() {
            let plain_length = if text.starts_with(r"\\") { 2 } else { 1 };
            let (byte, length) =
                escape(text).map_or((first, plain_length), |it| (it, r"\xNN".len()));
            name.push(byte);
            text = &text[length..];
        }
        Some(Self { name, autoruns })
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let option = if self.autoruns { ",AUTO" } else { "" };
        write!(f, "REM CSAVE\"{}\"{option}", text::escape(&self.name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_comes_back_and_another_remark_is_no_label() {
        for (name, autoruns) in [(&b"\x05A \"B\" \\x41\xFF"[..], true), (b"", false)] {
            let label = Label { name: name.into(), autoruns };
            assert_eq!(Label::read(&label.to_string()), Some(label));
        }
        assert!(Label::read(" rem csave \"x\" , auto ").is_some_and(|it| it.autoruns));
        for line in ["10 REM CSAVE\"X\"", "CSAVE\"X\"", "REM CSAVE\"X\" to keep it"] {
            assert_eq!(Label::read(line), None);
        }
    }
}

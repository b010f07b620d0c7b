//! Making text from a tape safe to show.

use std::fmt::Write;

/// Printable ASCII as it is, a backslash doubled, and `\xNN` for the rest.
pub(crate) fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        match byte {
            b'\\' => text.push_str("\\\\"),
            b' '..=b'~' => text.push(char::from(byte)),
            _ => _ = write!(text, "\\x{byte:02X}"),
        }
    }
    text
}

/// Runs of letters, digits and hyphens, joined by `_`. No system or shell gives those a meaning.
pub(crate) fn safe_name(bytes: &[u8]) -> String {
    const LONGEST: usize = 32;
    let words = bytes.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'-');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    words.join(&b'_').into_iter().take(LONGEST).map(char::from).collect()
}

/// "1 byte", "2 bytes".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Text as an editor may have saved it: in UTF-16 if it says so, or else in UTF-8.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    };
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{A0}', " ")
}

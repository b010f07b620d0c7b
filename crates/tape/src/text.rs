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

/// "1 byte", "2 bytes".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

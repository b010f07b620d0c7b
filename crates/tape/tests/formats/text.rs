//! Reading text, and putting times into words.

use oric_tape::text::{BadUtf16, decode, is_text, minutes_and_seconds};

use crate::{sample_file, utf16};

const LISTING: &str = "10 PRINT \"£5\"\r\n20 END\n";

fn in_every_encoding(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{FEFF}{text}");
    [
        text.into(),
        marked.clone().into(),
        text.chars().map(|character| character as u8).collect(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ]
}

#[test]
fn every_encoding_gives_the_same_text() {
    for bytes in in_every_encoding(LISTING) {
        assert_eq!(decode(&bytes).as_deref(), Ok(LISTING), "{bytes:02X?}");
    }
}

#[test]
fn broken_utf16_is_refused() {
    assert_eq!(decode(&[0xFF, 0xFE, b'1']), Err(BadUtf16));
    assert_eq!(decode(&[0xFF, 0xFE, 0x00, 0xD8]), Err(BadUtf16));
}

#[test]
fn text_is_known_wherever_its_head_is_cut() {
    for bytes in in_every_encoding("10 PRINT \"£\x1BA\u{1F34E}\"\t\x0C\r\n\x1A") {
        assert!((2..=bytes.len()).all(|len| is_text(&bytes[..len])), "{bytes:02X?}");
    }
}

#[test]
fn other_bytes_are_no_text() {
    let tap = sample_file().to_bytes();
    let code = b"\xA2\0\x9D\x80\xBB\xE8\xD0\xFA";
    for bytes in [&b""[..], &tap, code, b"\x89PNG\r\n\x1A\n\0", b"A\x1AB", &[0; 8], b"L\0\0\xDCA\0"]
    {
        assert!(!is_text(bytes), "{bytes:02X?}");
    }
}

#[test]
fn rounding_carries_into_the_minutes() {
    let cases =
        [(59.97, 1, "1:00.0"), (3.25, 4, "0:03.2500"), (125.0, 0, "2:05"), (-1.0, 1, "0:00.0")];
    for (seconds, decimals, words) in cases {
        assert_eq!(minutes_and_seconds(seconds, decimals), words);
    }
}

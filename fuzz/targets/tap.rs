//! TAP and tokenised BASIC.
#![no_main]

use oric_tape::{Tap, Tape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let tap = Tap::parse(bytes);
    let is_padded = tap.files().iter().rev().skip(1).any(|file| file.missing() > 0);
    assert!(is_padded || tap.to_bytes() == bytes);
    for file in tap.files() {
        let notes = file.notes().into_iter().map(|note| note.to_string());
        let texts = notes.chain(file.basic_lines()).chain([file.display_name(), file.safe_name()]);
        texts.for_each(|text| oric_fuzz::assert_printable(&text));
    }
    let contents = Tape::from(tap).contents().unwrap();
    for listed in contents.files.iter().filter(|listed| !listed.is_trusted()) {
        assert_eq!(listed.doubtful_bytes(), listed.file.missing().min(1 << u16::BITS));
    }
});

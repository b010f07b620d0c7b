//! TAP and tokenised BASIC.
#![no_main]

use oric_tape::{Tap, TapFile, Tape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let tap = Tap::parse(bytes);
    // A file that is cut short is padded if another follows, and nothing else may change.
    let written = tap.to_bytes();
    let padding: usize = tap.files().iter().rev().skip(1).map(TapFile::missing).sum();
    assert_eq!(written.len(), bytes.len() + padding);
    let unpadded = tap.files().iter().flat_map(TapFile::to_bytes);
    assert!(tap.leading().iter().copied().chain(unpadded).eq(bytes.iter().copied()));
    assert!(padding > 0 || written == bytes);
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

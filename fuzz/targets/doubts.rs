//! A TAP, and the doubts beside it, in which `@` stands for its hash.
#![no_main]

use oric_tape::{Source, Tap, Tape, sha256};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [tap, json] = Vec::from_iter(oric_fuzz::parts(bytes, 2))[..] else { return };
    let tap = Tap::parse(tap);
    let json = String::from_utf8_lossy(json).replace('@', &sha256(&tap.to_bytes()));
    let sources = [Source::from_bytes("fuzz", json.into_bytes())];
    let contents = Tape::from(tap).with_doubts_in(&sources).and_then(|tape| tape.contents());
    for listed in contents.iter().flat_map(|contents| &contents.files) {
        assert_eq!(listed.doubtful_bytes() == 0, listed.doubtful.is_empty());
        let texts = listed.basic_lines().into_iter().chain(listed.other_saves());
        texts.for_each(|text| oric_fuzz::assert_printable(&text));
    }
});

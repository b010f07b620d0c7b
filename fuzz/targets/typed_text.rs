//! Text for the typist.
#![no_main]

use oric_machine::{Machine, Rom};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = oric_machine::decode_text(bytes) else { return };
    oric_machine::overlong_lines(&text);
    _ = Machine::new(Rom::free()).type_text(&text);
});

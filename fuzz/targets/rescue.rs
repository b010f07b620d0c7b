//! The rescue decoder, and the restoring of what it finds.
#![no_main]

use oric_tape::{Input, Playback, Tape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let restored = Playback::default().with_input(Input::Restored);
    Tape::from(oric_fuzz::spoilt_file(bytes)).any_signal(&restored).unwrap();
});

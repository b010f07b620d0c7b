//! The Commodore 64's TAP.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::play(b"C64-TAPE-RAW", bytes));

//! ORT.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::play(b"ORT\0", bytes));

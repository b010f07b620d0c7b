//! CSW, plain and packed.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::play(b"Compressed Square Wave\x1A", bytes));

//! TZX.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::play(b"ZXTape!\x1A\x01\x14", bytes));

//! Telling what a file is; zips, compressed sound and the Spectrum's TAP.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::play(b"", bytes));

//! WAV headers and samples, and the comparator.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::play(b"RIFF\0\0\0\0WAVE", bytes));

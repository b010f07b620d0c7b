//! Telling what a file is, as the player does; listings, ROMs and compressed sound.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oric_fuzz::open(bytes));

//! The plain decoder of the ROM's format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let signal = oric_fuzz::spoilt_file(bytes);
    oric_tape::first_speed(&signal);
    assert!(oric_tape::decode(&signal).files.iter().all(|file| file.header_start <= file.end));
});

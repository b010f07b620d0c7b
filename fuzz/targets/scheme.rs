//! A description of a framing, then a zero, then the half-waves to read with it.
#![no_main]

use oric_tape::Scheme;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, halves) =
        bytes.split_at(bytes.iter().position(|&it| it == 0).unwrap_or(bytes.len()));
    let signal = oric_fuzz::signal([], halves);
    match String::from_utf8_lossy(text).parse::<Scheme>() {
        Ok(scheme) => assert!(scheme.blocks(&signal).iter().all(|it| it.start <= it.end)),
        Err(cause) => oric_fuzz::assert_printable(&cause.to_string()),
    }
});

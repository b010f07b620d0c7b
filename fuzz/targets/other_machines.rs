//! The Spectrum's blocks as they are, and the same bytes in Turbo Tape 64's framing.
#![no_main]

use oric_tape::Tape;

const SEPARATOR: u8 = 0xEE;
const TURBO_LEAD_IN: [u8; 14] = [2, 2, 2, 2, 2, 9, 8, 7, 6, 5, 4, 3, 2, 1];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut spectrum = b"\x03\0\xFF\x01\xFE".to_vec();
    let mut commodore = b"C64-TAPE-RAW\0\0\0\0\0\0\0\0".to_vec();
    for block in bytes.splitn(3, |&byte| byte == SEPARATOR) {
        spectrum.extend((block.len() as u16).to_le_bytes().iter().chain(block));
        for byte in TURBO_LEAD_IN.iter().chain(block) {
            commodore.extend((0..8).map(|at| if byte << at & 0x80 == 0 { 0x1A } else { 0x28 }));
        }
        commodore.push(0);
    }
    for tap in [spectrum, commodore] {
        for file in Tape::from_bytes("fuzz", tap).unwrap().contents().unwrap().foreign {
            oric_fuzz::assert_printable(&file.display_name());
            assert!(!file.intact || file.missing == 0);
        }
    }
});

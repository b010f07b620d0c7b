//! The files that are lists of pulses: ORT, CSW and the Commodore 64's TAP. The first byte chooses.
#![no_main]

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use oric_fuzz::play;

const CSW: &[u8] = b"Compressed Square Wave\x1A";
/// Version 2, at 44.1 kHz, compressed.
const PACKED_CSW_HEADER: &[u8; 29] = b"\x02\0\x44\xAC\0\0\0\0\0\0\x02\0\0sixteen letters.";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, rest)) = bytes.split_first() else { return };
    match choice % 4 {
        0 => play(b"ORT\0", rest),
        1 => play(b"C64-TAPE-RAW", rest),
        2 => play(CSW, rest),
        // Changing packed bytes would only test zlib, and could ask for millions of pulses.
        _ => {
            let mut packed = ZlibEncoder::new(PACKED_CSW_HEADER.to_vec(), Compression::none());
            packed.write_all(rest).unwrap();
            play(CSW, &packed.finish().unwrap());
        }
    }
});

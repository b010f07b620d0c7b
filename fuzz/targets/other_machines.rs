//! Other machines' blocks. The first byte chooses the Spectrum's, Turbo Tape 64's, or a description
//! of a framing and the half-waves to read with it.
#![no_main]

use oric_fuzz::{assert_printable, parts};
use oric_tape::{Scheme, Tape};

/// A header and its data.
const MOST_BLOCKS: usize = 2;
const MOST_BLOCK_BYTES: usize = 48;
const TURBO_LEAD_IN: [u8; 14] = [2, 2, 2, 2, 2, 9, 8, 7, 6, 5, 4, 3, 2, 1];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, rest)) = bytes.split_first() else { return };
    let blocks = parts(rest, MOST_BLOCKS).map(|block| &block[..block.len().min(MOST_BLOCK_BYTES)]);
    match choice % 3 {
        0 => list(spectrum(blocks)),
        1 => list(turbo_tape_64(blocks)),
        _ => read_by_scheme(rest),
    }
});

fn spectrum<'a>(blocks: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    /// TZX's block $11 with the ROM's timings, but a pilot of 512 pulses and not thousands.
    const TIMINGS: [u16; 6] = [2168, 667, 735, 855, 1710, 512];
    let mut tzx = b"ZXTape!\x1A\x01\x14".to_vec();
    for block in blocks {
        tzx.push(0x11);
        tzx.extend(TIMINGS.into_iter().flat_map(u16::to_le_bytes));
        tzx.extend([8, 10, 0, block.len() as u8, 0, 0].iter().chain(block));
    }
    tzx
}

fn turbo_tape_64<'a>(blocks: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut tap = b"C64-TAPE-RAW\0\0\0\0\0\0\0\0".to_vec();
    for block in blocks {
        for byte in TURBO_LEAD_IN.iter().chain(block) {
            tap.extend((0..8).map(|at| if byte << at & 0x80 == 0 { 0x1A } else { 0x28 }));
        }
        tap.push(0);
    }
    tap
}

fn list(file: Vec<u8>) {
    for file in Tape::from_bytes("fuzz", file).unwrap().contents().unwrap().foreign {
        assert_printable(&file.display_name());
        assert!(!file.intact || file.missing == 0);
    }
}

fn read_by_scheme(bytes: &[u8]) {
    let mut parts = parts(bytes, 2);
    let text = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let signal = oric_fuzz::signal([], parts.next().unwrap_or_default());
    match text.parse::<Scheme>() {
        Ok(scheme) => assert!(scheme.blocks(&signal).iter().all(|it| it.start <= it.end)),
        Err(cause) => assert_printable(&cause.to_string()),
    }
}

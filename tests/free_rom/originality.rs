//! The free ROM shares no stretch of bytes with the originals.

use std::collections::HashSet;

use oric_machine::Rom;

use crate::common::original_rom;

const STRETCH: usize = 24;

fn is_fill(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == bytes[0])
}

/// Messages are the same on purpose: programs and people look for them.
fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| matches!(byte, b' '..=b'~' | b'\r' | b'\n' | 0))
}

#[test]
#[ignore = "needs the original ROMs"]
fn no_24_bytes_in_a_row_occur_in_an_original() {
    let free = Rom::free();
    for name in ["basic10", "basic11b"] {
        let original = original_rom(name);
        let stretches: HashSet<_> = original.bytes().windows(STRETCH).collect();
        for (bytes, address) in free.bytes().windows(STRETCH).zip(0xC000..) {
            let is_excused = is_fill(bytes) || is_text(bytes);
            assert!(is_excused || !stretches.contains(bytes), "${address:04X} is in {name}");
        }
    }
}

//! The free ROM shares no stretch of code with the originals.

use std::collections::HashSet;

use oric_machine::Rom;

use crate::common::original_rom;
use crate::titles::font_in;

const STRETCH: usize = 14;
const JMP: u8 = 0x4C;

fn is_fill(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == bytes[0])
}

/// Keywords and messages are the same on purpose: programs and people look for them. In a table, bit 7
/// marks the last letter of each. The byte beside a message may be the same by chance.
fn is_text(bytes: &[u8]) -> bool {
    bytes[1..STRETCH - 1].iter().all(|&byte| matches!(byte, b' '..=b'~' | b'\r' | b'\n' | 0))
        || bytes.iter().all(|&byte| matches!(byte & 0x7F, b' '..=b'^' | 0))
            && bytes.iter().filter(|byte| byte.is_ascii_uppercase()).count() >= STRETCH / 4
}

/// So are the jumps of page 2, which programs compare and restore.
fn is_table_of_jumps(bytes: &[u8]) -> bool {
    (0..3).any(|first| bytes.iter().skip(first).step_by(3).take(4).all(|&byte| byte == JMP))
}

#[test]
#[ignore = "needs the original ROMs"]
fn no_14_bytes_in_a_row_occur_in_an_original() {
    let pairs = |name| [Rom::free(), Rom::free_1_0(), Rom::free_eprom()].map(|free| (name, free));
    for (name, free) in ["basic10", "basic11b", "basic122", "microdis"].into_iter().flat_map(pairs)
    {
        let original = original_rom(name);
        let stretches: HashSet<_> = original.bytes().windows(STRETCH).collect();
        for (at, bytes) in free.bytes().windows(STRETCH).enumerate() {
            let is_excused = is_fill(bytes)
                || is_text(bytes)
                || is_table_of_jumps(bytes)
                || font_in(&free).contains(&at);
            let (address, image) = (0x10000 - free.bytes().len() + at, free.name());
            assert!(
                is_excused || !stretches.contains(bytes),
                "${address:X} of {image} is in {name}"
            );
        }
    }
}

//! The vectors of pages 0 and 2, and the bytes of the ROM that programs test.

use oric_machine::{Cycles, Machine};

use crate::common::User;
use crate::driver::asm::{code, inc, jmp};
use crate::driver::{CODE, answer, load_code, on_both_roms};

const COUNTER: u16 = 0x0480;

/// Whether `line` makes the ROM go through the jump or the call at `vector`.
pub(crate) fn is_used(oric: &Machine, vector: u16, line: &str) -> bool {
    let oric = &mut oric.clone();
    // Only the high byte is changed, since an interrupt could come between the two.
    let [low, high] = [1, 2].map(|offset| oric.peek(vector + offset));
    let hook = code![vec![0; low.into()], inc(COUNTER), jmp(u16::from_le_bytes([low, high]))];
    load_code(oric, &hook);
    oric.enter("NEW\n");
    let (at, hooked) = (vector + 2, CODE >> 8);
    oric.enter(&format!("1 POKE{COUNTER},0:POKE{at},{hooked}:{line}:POKE{at},{high}\n"));
    answer(oric.enter(&format!("2 ?PEEK({COUNTER})>0\n")), "RUN").ends_with("-1")
}

fn each_vector_is_used_at_its_moments(oric: &mut Machine) {
    let (fetch, print, key) = (0xEF, 0x238, 0x23B);
    for (vector, line, is_its_moment) in [
        (fetch, "B=1", true),
        (print, "HIRES:TEXT", true),
        (print, "PRINT 1", false),
        (key, "A$=KEY$", false),
    ] {
        assert_eq!(is_used(oric, vector, line), is_its_moment, "{vector:X} {line}");
    }
}

fn ready_goes_through_its_vector(oric: &mut Machine) {
    load_code(oric, &code![inc(COUNTER), jmp(0xCCB0)]);
    oric.enter(&format!("POKE{COUNTER},0:DOKE#1B,{CODE}\n")).enter("OOPS\n");
    assert_eq!(oric.peek(COUNTER), 2);
}

fn the_button_leaves_the_vectors_as_they_are(oric: &mut Machine) {
    oric.enter("DOKE#2F5,1234:DOKE#23F,5678\n").press_nmi();
    oric.run_for(Cycles::from_secs(2));
    assert_eq!(answer(oric, "?DEEK(#2F5);DEEK(#23F)"), " 1234  5678");
}

fn the_fetch_is_in_page_0(oric: &mut Machine) {
    assert_eq!(oric.ram()[0xE2..0xE9], [0xE6, 0xE9, 0xD0, 0x02, 0xE6, 0xEA, 0xAD]);
    assert_eq!(oric.ram()[0xEB..0xF3], [0xC9, 0x20, 0xF0, 0xF3, 0x20, 0xB9, 0xEC, 0x60]);
}

pub(crate) fn tested_bytes(oric: &Machine) -> [u8; 10] {
    let tested = [0xC001, 0xC002, 0xD000, 0xD001, 0xE4B6, 0xE6CA, 0xEDAD, 0xFA86, 0xFF47, 0xFFF9];
    tested.map(|address| oric.peek(address))
}

fn programs_can_tell_that_it_is_basic_1_1(oric: &mut Machine) {
    assert_eq!(tested_bytes(oric), [0xCC, 0xEC, 0xA9, 0x00, 0x8E, 0x48, 0x31, 0x08, 0x1C, 0x01]);
    assert_eq!(oric.rom().bytes()[0xEA..0xF1], *b"EN\xC4EDI\xD4");
}

on_both_roms!(
    each_vector_is_used_at_its_moments,
    ready_goes_through_its_vector,
    the_button_leaves_the_vectors_as_they_are,
    the_fetch_is_in_page_0,
    programs_can_tell_that_it_is_basic_1_1,
);

//! The image that stands for BASIC 1.0, where it differs from the other.

use oric_machine::Machine;
use oric_tape::{TapFile, scan};

use crate::basic::follow;
use crate::common::{User, noise};
use crate::driver::asm::{CLI, RTS, SEI, code, jmp, jsr, lda, ldx, ldy, sta};
use crate::driver::{CODE, answer, finish, load_code, on_both_roms, run_code, save, tape_of};
use crate::entries::{parts_of_commands, through, ticks_between};
use crate::vectors::{is_used, tested_bytes};

const START_TAPE: u16 = 0xE6CA;
const STOP_TAPE: u16 = 0xE804;
/// After a load, 1.0 puts its variables over the file's last byte.
const SPARE: &[u8] = &[0];

fn text_and_memory(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/basic_1_0.txt"));
}

fn programs_can_tell_that_it_is_basic_1_0(oric: &mut Machine) {
    assert_eq!(tested_bytes(oric), [0x59, 0xEA, 0xA6, 0x29, 0x30, 0x20, 0x20, 0x8D, 0x00, 0xC4]);
    assert_eq!(oric.ram()[0x228..0x22E], code![jmp(0xEC03), jmp(0xF430)]);
    assert!(is_used(oric, 0x228, "WAIT5") && is_used(oric, 0xEF, "B=1"));
}

fn it_leaves_alone_what_1_1_keeps_in_page_2(oric: &mut Machine) {
    let spare = |oric: &Machine| [&oric.ram()[0x238..0x260], &oric.ram()[0x278..0x2C0]].concat();
    let before = spare(oric);
    oric.load(tape_of([TapFile::code("A", CODE, [0])]));
    finish(oric, "HIRES:CURSET9,9,1:TEXT:IF A THEN ?1 ELSE ?2\n");
    assert_eq!(spare(oric), before);
}

fn its_routines_are_at_its_own_addresses(oric: &mut Machine) {
    assert_eq!(ticks_between(oric, "#E6CA", "#E804"), "-1");
    assert_eq!(run_code(oric, &code![lda(b'A'), jsr(0xCC12), ldx(b'B'), jmp(0xF409)]), "AB");
    assert_eq!(through(oric, &code![jmp(0xE22A), SPARE], "?USR(16)"), "4");
    assert_eq!(through(oric, &code![lda(1), ldy(2), jmp(0xD3ED), SPARE], "?USR(0)"), "258");
    assert_eq!(
        through(oric, &code![ldx(0x85), jmp(0xC485), SPARE], "!"),
        "?DIVISION BY ZERO ERROR"
    );
    parts_of_commands(&mut oric.clone(), [0xEEFF, 0xEFA6, 0xFC19]);
    let curset = "DOKE#2E1,6:DOKE#2E3,0:DOKE#2E5,1:CALL#F02D";
    assert_eq!(answer(oric, &format!("CALL#E9BB:{curset}:A=PEEK(#A001):TEXT:?A")), "96");
}

fn machine_code_loads_and_saves(oric: &mut Machine) {
    let file = TapFile::code("NEXT", 0x4000, noise(1, 300));
    let any_name = code![lda(0), sta(0x35), sta(0x67)];
    let steps = |step| code![SEI, jsr(START_TAPE), jsr(step), jsr(STOP_TAPE), CLI];
    load_code(oric, &code![any_name, steps(0xE4A8), steps(0xE57B), RTS]);
    oric.insert_tape("next", tape_of([file.clone()]));
    let saved = save(oric, &format!("CALL{CODE}"));
    assert_eq!(oric.ram()[0x4000..0x4000 + 300], *file.body());
    assert_eq!(scan(&saved)[0].file.body(), file.body());
}

fn a_load_of_data_ends_the_program_and_moves_its_variables(oric: &mut Machine) {
    oric.enter("1 CLOAD\"\":?\"AFTER\"\n");
    oric.insert_tape("data", tape_of([TapFile::code("", 0x4000, [1, 2, 3])]));
    assert_eq!(answer(oric, "RUN"), "");
    assert_eq!(answer(oric, "?HEX$(DEEK(#9C))"), "#4002");
}

on_both_roms!(
    for basic_1_0:
    text_and_memory,
    programs_can_tell_that_it_is_basic_1_0,
    it_leaves_alone_what_1_1_keeps_in_page_2,
    its_routines_are_at_its_own_addresses,
    machine_code_loads_and_saves,
    a_load_of_data_ends_the_program_and_moves_its_variables,
);

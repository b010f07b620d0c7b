//! What the free ROM cannot do, it says.

use oric_machine::Rom;
use oric_tape::TapFile;

use crate::common::User;
use crate::driver::asm::{SEI, code, jmp, jsr, lda, sta};
use crate::driver::{REFUSAL, answer, free_oric, run_code, tape_of};

fn refusal(cause: &str) -> String {
    format!("?{cause}\n{REFUSAL}")
}

#[test]
fn a_program_stops_at_the_line_that_calls_what_is_missing() {
    let oric = &mut free_oric();
    oric.enter("10 PRINT \"BEFORE\":CALL #EC34:PRINT \"AFTER\"\n");
    assert_eq!(answer(oric, "RUN"), format!("BEFORE\n{}", refusal("Call to #EC34 IN  10")));
    assert_eq!(answer(oric, "CONT"), "?CAN'T CONTINUE ERROR");
}

#[test]
fn machine_code_that_calls_a_missing_routine_is_told_which() {
    // The rest of 1.1's arithmetic, and the tape routines of BASIC 1.0.
    for address in [0xDEA0, 0xE32A, 0xE4A8, 0xE696, 0xE7B6] {
        let said = run_code(&mut free_oric(), &jsr(address));
        assert_eq!(said, refusal(&format!("Call to #{address:X}")));
    }
}

#[test]
fn a_jump_is_refused_too() {
    assert_eq!(run_code(&mut free_oric(), &jmp(0xE4A8)), refusal("Jump into the ROM"));
}

#[test]
fn a_file_that_starts_in_the_rom_is_refused() {
    let file = TapFile::code("", 0xC123, [0]).with_autorun(true);
    free_oric().load(tape_of([file])).expect("?Call to #C123").expect(REFUSAL);
}

#[test]
fn the_message_shows_whatever_the_program_did_to_the_screen() {
    let oric = &mut free_oric();
    let font = oric.ram()[0xB500..0xB800].to_vec();
    oric.enter("1 FOR I=#B500 TO #B7FF:POKE I,0:NEXT:INK 7:HIRES:POKE #26A,0\n2 CALL#E4A8\n");
    assert_eq!(answer(oric, "RUN"), refusal("Call to #E4A8 IN  2"));
    assert_eq!(oric.ram()[0xB500..0xB800], font);
    let black_pixels = oric.picture().colours().skip(8 * 240).filter(|&colour| colour == 0);
    assert!(black_pixels.count() > 300, "the letters stand out from the paper");
}

#[test]
fn the_prompt_works_after_a_game_has_taken_page_0_and_the_vectors() {
    let spoil = |address| code![lda(0xFF), sta(address)];
    let spoiled: Vec<u8> = (0..0x100).chain(0x200..0x300).flat_map(spoil).collect();
    let oric = &mut free_oric();
    assert_eq!(run_code(oric, &code![SEI, spoiled, jsr(0xE4A8)]), refusal("Call to #E4A8"));
    assert_eq!(answer(oric, "PRINT 6*7"), " 42");
}

#[test]
fn the_message_gets_clear_rows() {
    let oric = &mut free_oric();
    let said = answer(oric, "FORI=#BC20TO#BFDF:POKEI,42:NEXT:CALL#E4A8");
    assert_eq!(said, refusal("Call to #E4A8"));
}

#[test]
fn every_byte_of_a_gap_is_a_trap() {
    const NOP: u8 = 0xEA;
    /// The end of a gap, as place.py fills it.
    const GAP_END: [u8; 5] = [NOP, 0x4C, 0xEA, 0xD8, 0x00];
    let rom = Rom::free();
    let gap = rom.bytes().windows(GAP_END.len()).position(|bytes| bytes == GAP_END).unwrap();
    for address in (0xC000 + gap as u16..).take(GAP_END.len()) {
        let said = run_code(&mut free_oric(), &jsr(address));
        assert_eq!(said, refusal(&format!("Call to #{address:X}")));
    }
}

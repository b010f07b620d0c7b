//! A program that enters a free ROM where it has nothing is named.

use oric_machine::{Cycles, Failure, Machine, Rom, Snapshot};
use oric_tape::TapFile;

use crate::common::{User, noise};
use crate::driver::asm::{PHA, PHP, RTI, RTS, code, jmp, jmp_through, jsr, lda, sta};
use crate::driver::{CODE, answer, boot, free_oric, load_code, start, tape_of};

const WILD: u16 = 0xC123;

fn wild_entry_of(oric: &Machine, code: &[u8]) -> String {
    let oric = &mut oric.clone();
    load_code(oric, code);
    start(oric, &format!("CALL{CODE}\n"));
    oric.wild_entry().map_or_else(String::new, |entry| entry.to_string())
}

fn push(address: u16) -> Vec<u8> {
    address.to_be_bytes().into_iter().flat_map(|byte| code![lda(byte), PHA]).collect()
}

#[test]
fn every_way_in_is_named_with_its_caller() {
    let [low, high] = WILD.to_le_bytes();
    let point = |at: u16| code![lda(low), sta(at), lda(high), sta(at + 1)];
    for (code, words) in [
        (jsr(WILD), "a JSR at $3000"),
        (jmp(WILD), "a JMP at $3000"),
        (code![point(0x480), jmp_through(0x480)], "a JMP at $300A"),
        (code![push(WILD - 1), RTS], "an RTS at $3006 to a pushed address"),
        (code![push(WILD), PHP, RTI], "an RTI at $3007"),
        (code![point(0x1B), RTS], "a JMP at $001A"),
    ] {
        assert_eq!(wild_entry_of(&free_oric(), &code), format!("$C123, by {words}"));
    }
}

#[test]
fn a_call_of_basic_is_named_with_its_line() {
    let oric = &mut free_oric();
    start(oric, "10 CALL #C123\nRUN\n");
    let Some(failure @ Failure::WildEntry(_)) = oric.failures().pop() else { panic!("not named") };
    assert!(failure.to_string().contains("$C123, by a CALL, an autorun or a vector in line 10"));
}

#[test]
fn so_is_a_file_that_starts_in_the_rom() {
    let oric = &mut free_oric();
    oric.load(tape_of([TapFile::code("", WILD, [0]).with_autorun(true)]));
    oric.run_for(Cycles::from_secs(1));
    assert_eq!(oric.wild_entry().map(|entry| entry.address), Some(WILD));
}

#[test]
fn a_jsr_to_any_address_but_an_entry_point_is_named() {
    for rom in [Rom::free(), Rom::free_1_0()] {
        let oric = boot(rom.clone());
        for &pair in noise(24, 60).as_chunks().0 {
            let address = u16::from_le_bytes(pair) | 0xC000;
            let is_named =
                wild_entry_of(&oric, &jsr(address)).starts_with(&format!("${address:X}, by a JSR"));
            assert_ne!(is_named, rom.has_entry_point(address), "{address:X}");
        }
    }
}

#[test]
fn a_program_may_return_and_be_interrupted() {
    let oric = &mut free_oric();
    load_code(oric, &code![push(0xCCD9 - 1), lda(b'A'), RTS]);
    assert_eq!(answer(oric, &format!("CALL{CODE}:FOR I=1 TO 999:NEXT")), "A");
    assert_eq!(oric.failures(), []);
}

#[test]
fn a_snapshot_remembers_it() {
    let oric = &mut free_oric();
    start(oric, "CALL #C123\n");
    let resumed = Snapshot::from_bytes(&oric.snapshot()).unwrap().resume(Rom::free()).unwrap();
    assert!(oric.wild_entry().is_some() && resumed.wild_entry() == oric.wild_entry());
}

//! What makes a run fail, and what only looks as if it should.

use oric_tape::{Tap, TapFile};

use crate::common::{SMALLEST_TAP, Sandbox};
use crate::program;

fn assert_words_are_no_failure(rom: &str) {
    const PRINT: &[u8] = b"\xBA\"";
    const CLOAD: &[u8] = b"\xB6\"\":";
    for words in ["Errors found", "FILE ERROR / LOAD ABORTED", "The original ROM is needed"] {
        for before in [&[][..], CLOAD] {
            let sandbox = Sandbox::new();
            let first = program(&[before, PRINT, words.as_bytes()].concat());
            sandbox.write("a.tap", [&Tap::from(first).to_bytes(), SMALLEST_TAP].concat());
            sandbox.oric(["run", "a.tap", "--rom", rom, "--screen-text"]).exits(0).prints(words);
        }
    }
}

#[test]
fn a_good_program_may_print_the_rom_s_complaints() {
    assert_words_are_no_failure("free");
}

#[test]
#[ignore = "needs the original ROM"]
fn on_the_original_too() {
    assert_words_are_no_failure(&crate::original("basic11b"));
}

#[test]
fn a_halted_processor_fails_unless_the_condition_was_met_first() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", TapFile::code("", 0x4000, [0xEA, 0x02]).with_autorun(true).to_bytes());
    for stop in [&[][..], &["--seconds", "20"], &["--until-text", "Never"]] {
        let ran = sandbox.oric([&["run", "a.tap"], stop].concat());
        ran.exits(1).warns("a.tap: the CPU has halted, at $4001");
    }
    sandbox.oric(["run", "a.tap", "--until-pc", "4001"]).exits(0);
}

#[test]
fn the_free_rom_s_refusal_fails_with_its_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", program(b"\xBF#C123").to_bytes());
    sandbox.oric(["run", "a.tap"]).exits(1).warns("a.tap: the free ROM refused it (Call to #C123");
}

#[test]
fn a_loader_with_no_tape_fails() {
    Sandbox::new().oric(["run", "--type", r#"CLOAD""\n"#]).exits(1).warns("waiting for a tape");
}

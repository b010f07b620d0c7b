//! What makes a run fail, and what only looks as if it should.

use oric_tape::{Tap, TapFile};

use crate::common::{SMALLEST_TAP, Sandbox};
use crate::program;

fn assert_words_are_no_failure(rom: &str) {
    const PRINT: &[u8] = b"\xBA\"";
    const CLOAD: &[u8] = b"\xB6\"\":";
    for words in [
        "Errors found",
        "FILE ERROR / LOAD ABORTED",
        "The original ROM is needed",
        "?SYNTAX ERROR IN 10",
    ] {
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

fn assert_errors_of_basic_fail(rom: &str) {
    let run = |text: &str| Sandbox::new().oric(["run", "--rom", rom, "--type", text]);
    for (text, message) in [
        (r"10 PRINT 1/0\nRUN\n", "?DIVISION BY ZERO ERROR IN 10"),
        (r"63999 HIRES:RETURN\nRUN\n", "?RETURN WITHOUT GOSUB ERROR IN 63999"),
        (r"5 HIRES:TEXT:READ A\nRUN\nCLS\n", "?OUT OF DATA ERROR IN 5"),
        (r"7 FOR A=48040 TO 49119:POKE A,82:NEXT:DIM B(30000)\nRUN\n", "?OUT OF MEMORY ERROR IN 7"),
        (r"8 POKE 618,0:PRINT 1/0\nRUN\n", "an unprinted ERROR IN 8"),
        (r"OOPS\nA=A$\n", "?TYPE MISMATCH ERROR"),
    ] {
        run(text).exits(1).warns(&format!("error: BASIC stopped with {message}\n"));
    }
    let reads_the_rom = r#"1 PRINT"?SYNTAX ERROR":FOR A=#C000 TO #FFFF:B=PEEK(A):NEXT\n"#;
    let args = ["run", "--rom", rom, "--type", &format!(r"{reads_the_rom}2 PRINT 6*7:STOP\nRUN\n")];
    let ran = Sandbox::new().oric([&args[..], &["--until-text", "BREAK"]].concat());
    assert_eq!(ran.exits(0).stderr, "");
}

#[test]
fn an_error_of_basic_fails_with_its_message() {
    assert_errors_of_basic_fail("free");
    assert_errors_of_basic_fail("free-1.0");
}

#[test]
#[ignore = "needs the original ROMs"]
fn an_error_of_each_original_basic_fails() {
    for name in ["basic10", "basic11b", "basic122", "bas11_fr", "pravetzt"] {
        assert_errors_of_basic_fail(&crate::original(name));
    }
}

#[test]
fn an_error_may_be_what_is_waited_for() {
    let args = ["run", "--type", r"?1/0\n", "--until-text", "ERROR"];
    Sandbox::new().oric(args).exits(0).warns("?DIVISION BY ZERO ERROR");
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
fn a_wild_entry_fails_with_its_address_whatever_is_waited_for() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", program(b"\xBF#C123").to_bytes());
    for stop in [&[][..], &["--seconds", "20"], &["--until-text", "Never"]] {
        let ran = sandbox.oric([&["run", "a.tap"], stop].concat()).exits(1);
        ran.warns("a.tap: the free ROM has no routine at $C123, by a CALL").warns("oric rom add");
    }
    sandbox.oric(["run", "a.tap"]).warns("--rom auto");
    let tried = sandbox.oric(["run", "a.tap", "--rom", "auto"]).exits(1).warns("oric rom add");
    assert!(!tried.stderr.contains("--rom auto"), "{}", tried.stderr);
}

#[test]
fn auto_tries_the_other_free_rom_after_a_wild_entry() {
    let sandbox = Sandbox::new();
    // CALL A+52234, which no reading of the tape can tell is BASIC 1.0's CLS.
    sandbox.write("a.tap", program(b"\xBFA\xCC52234:\xBA6\xCE7").to_bytes());
    sandbox.oric(["run", "a.tap"]).exits(1).warns("$CC0A");
    let run = |rom| sandbox.oric(["run", "a.tap", "--rom", rom, "--screen-text"]).exits(0);
    run("free-1.0").prints("42");
    run("auto").prints("42").warns("$CC0A");
}

#[test]
fn a_loader_with_no_tape_fails() {
    Sandbox::new().oric(["run", "--type", r#"CLOAD""\n"#]).exits(1).warns("waiting for a tape");
}

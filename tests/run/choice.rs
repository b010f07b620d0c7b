//! `--rom auto`, and hints at the other BASIC.

use std::ffi::OsStr;

use oric_tape::TapFile;
use rayon::prelude::*;

use crate::common::{Ran, SMALLEST_TAP, Sandbox, media, titles};
use crate::{CHAIN, program};

/// Calls ZAP where BASIC 1.0 has it.
fn for_basic_1_0() -> Vec<u8> {
    TapFile::code("ZAP", 0x4000, [0x20, 0x1B, 0xF4, 0x60]).with_autorun(true).to_bytes()
}

fn with_originals(sandbox: &Sandbox, args: &[impl AsRef<OsStr>]) -> Ran {
    sandbox.command().env("ORIC_ROMS", media("roms")).args(args).output().unwrap().into()
}

#[test]
fn the_choice_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", SMALLEST_TAP);
    for command in ["run", "verify"] {
        let ran = sandbox.oric([command, "a.tap", "--rom", "auto"]).exits(0);
        ran.warns("a.tap: Free ROM was chosen: nothing goes wrong with the tape on it");
    }
    sandbox.oric(["run", "--rom", "auto"]).exits(0);
}

#[test]
fn with_no_original_the_free_rom_for_that_basic_is_chosen() {
    let sandbox = Sandbox::new();
    sandbox.write("calls.tap", for_basic_1_0());
    let calls = "it calls routines that only that BASIC has ($F41B)";
    let ran = sandbox.oric(["run", "calls.tap", "--rom", "auto"]).exits(0);
    ran.warns(&format!("Free ROM for 1.0 was chosen: {calls}"));

    let need = &format!("needs BASIC 1.0, since {calls}");
    sandbox.oric(["run", "calls.tap", "--rom", "free"]).warns(need);

    sandbox.write("words.tap", program(b"\xBA\"CALL#F41B\":\x9D CALL#F41B").to_bytes());
    assert!(!sandbox.oric(["run", "words.tap", "--rom", "auto"]).exits(0).stderr.contains("1.0"));

    sandbox.write("halts.tap", TapFile::code("", 0x4000, [0x02]).with_autorun(true).to_bytes());
    sandbox.oric(["run", "halts.tap", "--rom", "auto"]).exits(1).warns("fails on both BASICs");
}

#[test]
#[ignore = "needs the original ROMs"]
fn either_basic_is_chosen_by_the_code_and_the_wrong_one_brings_a_hint() {
    let sandbox = Sandbox::new();
    sandbox.write("calls.tap", for_basic_1_0());
    with_originals(&sandbox, &["run", "calls.tap", "--rom", "auto"])
        .exits(0)
        .warns("1.0 was chosen");

    sandbox.write("SET.TAP", program(CHAIN).to_bytes());
    sandbox.write("SET.TA1", SMALLEST_TAP);
    with_originals(&sandbox, &["run", "SET.TAP", "--rom", "oric1"]).warns("needs BASIC 1.1");
    let args = ["run", "SET.TAP", "--rom", "auto", "--until-text", "OK"];
    with_originals(&sandbox, &args).exits(0).warns("BASIC 1.1b was chosen");
}

#[test]
#[ignore = "needs the original ROMs and the titles"]
fn the_titles_that_were_written_for_basic_1_0_get_it() {
    let gets_basic_1_0 = |title: &std::path::PathBuf| {
        let args = ["run", title.to_str().unwrap(), "--rom", "auto", "--seconds", "0"];
        with_originals(&Sandbox::new(), &args).exits(0).stderr.contains("BASIC 1.0 was chosen")
    };
    let chosen: Vec<_> = titles().into_par_iter().filter(gets_basic_1_0).collect();
    let names: Vec<_> = chosen.iter().map(|title| title.file_stem().unwrap()).collect();
    // RIPPED is part of a disk program, and fails less visibly on 1.0.
    assert_eq!(names, ["RIPPED", "hunch-o", "projectiles", "reversi"]);
}

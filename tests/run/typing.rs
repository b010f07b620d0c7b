//! `--type` and `--type-file`.

use crate::common::Sandbox;

#[test]
fn a_listing_is_the_same_program_in_any_encoding() {
    let listing = "10 PRINT \"Hi, £\";6*7\r\n20 REM Done";
    let utf16 = format!("\u{FEFF}{listing}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [listing.into(), format!("\u{FEFF}{listing}").into_bytes(), utf16] {
        let sandbox = Sandbox::new();
        sandbox.write("listing.bas", bytes);
        sandbox
            .oric(["run", "--type-file", "listing.bas", "--type", r"CLS:RUN\n", "--screen-text"])
            .exits(0)
            .prints("Hi, £ 42");
    }
}

#[test]
fn a_long_listing_loses_no_key() {
    let sandbox = Sandbox::new();
    let lines =
        (1..=150).map(|line| format!("{line} A=A+(({line}*2)-{line}):REM \"!$%&*()+<>?\"\n"));
    sandbox.write("long.bas", lines.collect::<String>());
    sandbox
        .oric([
            "run",
            "--type-file",
            "long.bas",
            "--type",
            r"RUN\nPRINT A\n",
            "--until-text",
            "11325",
        ])
        .exits(0);
}

#[test]
fn a_character_that_the_oric_lacks_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("café.bas", "10 REM\n20 REM é\n");
    sandbox
        .oric(["run", "--type-file", "café.bas"])
        .exits(2)
        .warns("café.bas: line 2")
        .warns("'é'");
}

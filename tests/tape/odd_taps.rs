//! The irregular TAP files that are in circulation, one kind a test.

use oric_tape::TapFile;
use serde_json::{Value, json};

use crate::common::{SMALLEST_TAP, Sandbox};
use crate::{files_in, smallest};

const TYPE_AT: usize = 6;

fn with_tape(bytes: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.tap", bytes);
    sandbox
}

fn second() -> Vec<u8> {
    TapFile::code("B", 0x5000, [5, 6, 7]).to_bytes()
}

fn notes(listing: &Value, file: usize) -> String {
    listing["files"][file]["notes"].to_string()
}

/// What is left of `in.tap` after it has been a WAV.
#[track_caller]
fn through_wav(sandbox: &Sandbox) -> Vec<TapFile> {
    sandbox.tape("convert in.tap out.wav").exits(0);
    sandbox.tape("convert out.wav out.tap").exits(0);
    files_in(&sandbox.read("out.tap"))
}

#[test]
fn any_length_of_leader_loads() {
    for sync_bytes in [2, 3, 4, 8, 259] {
        with_tape([&vec![0x16; sync_bytes], &SMALLEST_TAP[3..]].concat())
            .assert_holds_smallest("in.tap");
    }
}

#[test]
fn a_missing_last_byte_is_padded() {
    let sandbox = with_tape(&SMALLEST_TAP[..SMALLEST_TAP.len() - 1]);
    assert!(notes(&sandbox.list("in.tap", 0), 0).contains("padded with a zero"));
    sandbox.oric(["run", "in.tap", "--seconds", "1"]).warns("padded with a zero");
    assert_eq!(sandbox.ram_after_loading("in.tap", 1)[0x4000..0x4004], [0x11, 0x22, 0x33, 0]);
    assert_eq!(through_wav(&sandbox)[0].body(), [0x11, 0x22, 0x33, 0]);
}

#[test]
fn a_file_one_byte_short_leaves_the_next_its_leader() {
    for sync_bytes in [2, 3, 4] {
        let next = &second()[4 - sync_bytes..];
        let sandbox = with_tape([&SMALLEST_TAP[..SMALLEST_TAP.len() - 1], next].concat());
        let ram = sandbox.ram_after_loading("in.tap", 2);
        assert_eq!(
            (&ram[0x4000..0x4003], &ram[0x5000..0x5003]),
            (&[0x11, 0x22, 0x33][..], &[5, 6, 7][..])
        );
        assert_eq!(through_wav(&sandbox)[1].to_bytes(), second());
    }
}

#[test]
fn a_body_that_is_far_too_short_is_named_and_nothing_hangs() {
    let sandbox = with_tape(&TapFile::code("CUT", 0x4000, [9; 0x100]).to_bytes()[..18 + 0x10]);
    let listing = sandbox.list("in.tap", 1);
    assert_eq!(listing["files"][0]["doubtful"], json!([{"start": 0x4010, "end": 0x40FF}]));
    sandbox.tape("list in.tap").prints("the last 240 bytes are missing");
    sandbox.tape("convert in.tap out.wav").exits(1).warns("$4010-$40FF");
    sandbox.oric(["run", "in.tap"]).warns("the last 240 bytes are missing");
}

#[test]
fn a_header_that_is_cut_off_is_named_and_nothing_hangs() {
    let sandbox = with_tape([SMALLEST_TAP, &SMALLEST_TAP[..9]].concat());
    sandbox.tape("list in.tap").exits(1).prints("1 file").warns("header of file 2 is cut off");
    sandbox.write("only.tap", &SMALLEST_TAP[..9]);
    sandbox.tape("list only.tap").exits(1).warns("header of file 1 is cut off");
    sandbox.oric(["run", "only.tap"]).warns("header of file 1 is cut off");
}

#[test]
fn a_leader_inside_a_body_stays_data() {
    let body = [SMALLEST_TAP, &[0x16; 300], SMALLEST_TAP, &[0x16]].concat();
    let tap = [TapFile::code("NEST", 0x4000, body.clone()).to_bytes(), second()].concat();
    let sandbox = with_tape(&tap);
    let ram = sandbox.ram_after_loading("in.tap", 2);
    assert_eq!((&ram[0x4000..][..body.len()], &ram[0x5000..0x5003]), (&body[..], &[5, 6, 7][..]));
    assert_eq!(through_wav(&sandbox), files_in(&tap));
    assert_eq!(files_in(&tap).len(), 2);
}

#[test]
fn bytes_outside_files_are_played_and_listed() {
    let tap = [SMALLEST_TAP, b"between", &second(), b"after"].concat();
    let sandbox = with_tape(&tap);
    let listing = sandbox.list("in.tap", 0);
    assert!(
        notes(&listing, 0).contains("7 bytes outside")
            && notes(&listing, 1).contains("5 bytes outside")
    );
    assert_eq!(sandbox.ram_after_loading("in.tap", 2)[0x5000..0x5003], [5, 6, 7]);
    let files = through_wav(&sandbox);
    assert_eq!([files[0].trailing(), files[1].trailing()], [&b"between"[..], b"after"]);
}

#[test]
fn an_end_below_the_start_loads_one_byte() {
    let mut tap = SMALLEST_TAP.to_vec();
    tap[TYPE_AT + 2] = 0x30;
    let sandbox = with_tape(&tap);
    assert!(notes(&sandbox.list("in.tap", 0), 0).contains("end address is below the start"));
    let ram = sandbox.ram_after_loading("in.tap", 1);
    assert_eq!(ram[0x4000..0x4002], [0x11, ram[0x3FFF]]);
    assert_eq!(through_wav(&sandbox), files_in(&tap));
}

#[test]
fn unusual_header_bytes_are_kept() {
    for (file_type, autorun) in [(0x01, 0x01), (0x00, 0x04), (0x81, 0xCF)] {
        let mut tap = SMALLEST_TAP.to_vec();
        tap[TYPE_AT - 2..TYPE_AT + 2].copy_from_slice(&[0xFF, 0x12, file_type, autorun]);
        tap[TYPE_AT + 6] = 0x34;
        let sandbox = with_tape(&tap);
        assert_eq!(sandbox.list("in.tap", 0)["files"][0]["autorun"], true);
        sandbox.tape("convert in.tap copy.tap").exits(0);
        assert_eq!(sandbox.read("copy.tap"), tap);
        assert_eq!(through_wav(&sandbox), files_in(&tap));
    }
}

#[test]
fn unusual_names_are_played_unchanged_and_shown_escaped() {
    let cases: [(&[u8], &str, &str); 5] = [
        (b"", "", "01.tap"),
        (b"TWENTY-ONE BYTES LONG", "TWENTY-ONE BYTES LONG", "01-TWENTY-ONE_BYTES_LONG.tap"),
        (b"\x1B[2J\x07\n\xFF", r"\x1B[2J\x07\x0A\xFF", "01-2J.tap"),
        (b"../../x", "../../x", "01-x.tap"),
        (b"<b>\\", r"<b>\\", "01-b.tap"),
    ];
    for (name, shown, stored) in cases {
        let file = TapFile::code(name, 0x4000, smallest().body());
        let sandbox = with_tape(file.to_bytes());
        sandbox.tape("list in.tap").exits(0).prints(&format!("\"{shown}\""));
        assert_eq!(sandbox.list("in.tap", 0)["files"][0]["name"], shown);
        sandbox.tape("extract in.tap .").exits(0);
        assert_eq!(sandbox.names(), [stored, "in.tap"]);
        assert_eq!(sandbox.ram_after_loading("in.tap", 1)[0x4000..0x4004], *file.body());
        assert_eq!(through_wav(&sandbox), [file]);
    }
}

#[test]
fn a_load_outside_free_memory_does_what_the_hardware_does() {
    let sandbox = with_tape(TapFile::code("TOP", 0xBFFE, [1, 2, 3, 4]).to_bytes());
    assert!(notes(&sandbox.list("in.tap", 0), 0).contains("past $BFFF"));
    assert_eq!(sandbox.ram_after_loading("in.tap", 1)[0xBFFE..], [1, 2]);

    sandbox.write("in.tap", TapFile::code("STACK", 0x0140, [1, 2, 3, 4]).to_bytes());
    assert!(notes(&sandbox.list("in.tap", 0), 0).contains("below $0400"));
    assert_eq!(sandbox.ram_after_loading("in.tap", 1)[0x140..0x144], [1, 2, 3, 4]);
}

#[test]
fn the_tape_waits_for_a_much_later_cload() {
    let sandbox = with_tape([SMALLEST_TAP, &second()].concat());
    let typed = "10 CLOAD\"A\":WAIT 3000:CLOAD\"B\"\nRUN\n";
    sandbox
        .oric(["run", "in.tap", "--type", typed, "--seconds", "45", "--dump-ram", "ram"])
        .exits(0);
    assert_eq!(sandbox.read("ram")[0x5000..0x5003], [5, 6, 7]);
}

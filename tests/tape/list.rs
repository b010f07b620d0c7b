//! `oric tape list`.

use oric_tape::{Encoding, SignalBuilder, Tap, TapFile};
use serde_json::json;

use crate::common::{SMALLEST_TAP, Sandbox};
use crate::smallest;
use crate::sound::{RATE, samples_of, wav};

/// `10 PRINT"HI"`
pub(crate) fn program() -> TapFile {
    TapFile::basic("HELLO", *b"\x0B\x05\x0A\x00\xBA\"HI\"\x00\x00\x00").with_autorun(true)
}

#[test]
fn a_tap_is_a_table_with_notes_and_programs() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", [&program().to_bytes(), SMALLEST_TAP, b"?"].concat());
    let expected = r#"a.tap: Oric tape, 2 files
#  Position  Name     Type   Addresses    Bytes  Autorun  Errors
1    0:00.1  "HELLO"  BASIC  $0501-$050D     13  yes           0
2    0:02.3  "A"      code   $4000-$4003      4  no            0
     followed by 1 byte outside any file

File 1 "HELLO":
10 PRINT"HI"
"#;
    assert_eq!(sandbox.tape("list a.tap --basic").exits(0).stdout, expected);
}

#[test]
fn json_has_every_field() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", program().to_bytes());
    let listing: serde_json::Value =
        sandbox.tape("list a.tap --json --basic").stdout.parse().unwrap();
    let hash = oric_tape::sha256(&[b"\x01\x05\x0C\0\0\0", &program().body()[..12]].concat());
    let file = json!({
        "machine": "Oric", "position": 0.1, "name": "HELLO", "type": "BASIC", "start": 0x501,
        "end": 0x50D, "length": 13, "autorun": true, "speed": null, "checksum": null,
        "trusted": true, "errors": 0, "doubtful": [], "inferred": [], "copies": [], "notes": [],
        "edited": [], "header_edited": false, "sha256": hash, "basic": ["10 PRINT\"HI\""],
    });
    let expected = json!({
        "tape": "a.tap", "machines": ["Oric"], "clean": true, "files": [file], "undecoded": [],
        "headerless": [], "backwards": [], "gaps": [], "warnings": [], "sha256": hash,
    });
    assert_eq!(listing, expected);
}

#[test]
fn each_file_of_a_recording_has_its_speed_and_place() {
    let mut builder = SignalBuilder::new(false);
    builder.append(&Tap::from(program()).encode(Encoding::Slow));
    let second_at = builder.now().as_secs_f64();
    builder.append(&Tap::from(smallest()).encode(Encoding::Fast));
    let sandbox = Sandbox::new();
    sandbox.write("a.wav", wav(&samples_of(&builder.finish(), RATE)));
    let files = &sandbox.list("a.wav", 0)["files"];
    assert_eq!([&files[0]["speed"], &files[1]["speed"]], ["slow", "fast"]);
    assert!((files[1]["position"].as_f64().unwrap() - second_at).abs() < 0.2);
}

#[test]
fn a_blank_recording_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("blank.wav", wav(&[0.0; 44_100]));
    sandbox.write("empty.wav", wav(&[]));
    for name in ["blank.wav", "empty.wav"] {
        sandbox.tape(&format!("list {name}")).exits(1).prints("nothing was found");
        sandbox.tape(&format!("convert {name} out.tap")).exits(1).warns("no file was found");
    }
}

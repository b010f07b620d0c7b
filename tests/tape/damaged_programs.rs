//! What every command says of a program or a leader that is not as `CSAVE` writes it.

use oric_tape::{Header, Speed, Tap, TapFile};

use crate::common::{Sandbox, noise};
use crate::sound::{RATE, samples_of, wav};

fn program(bytes: &[u8]) -> Vec<u8> {
    let end = 0x0500 + bytes.len() as u16;
    let header = Header { spare: [0; 3], file_type: 0, autorun: 0, end, start: 0x0501 };
    TapFile::new(header, "P", bytes).to_bytes()
}

#[test]
fn a_missing_end_marker_is_noted_by_every_command() {
    const NOTE: &str = "no end marker";
    let sandbox = Sandbox::new();
    sandbox.write("in.tap", program(b"\x07\x05\x0A\0\x9D\0"));
    sandbox.oric(["run", "in.tap", "--seconds", "1"]).warns(NOTE);
    sandbox.tape("convert in.tap in.wav").exits(0).warns(NOTE);
    for name in ["in.tap", "in.wav"] {
        sandbox.tape(&format!("list {name}")).exits(0).prints(NOTE);
        sandbox.tape(&format!("extract {name} out --force")).exits(0).warns(NOTE);
        sandbox.oric(["verify", name]).prints(NOTE);
    }
}

#[test]
fn lines_after_a_lost_link_are_listed_and_extracted() {
    let sandbox = Sandbox::new();
    sandbox.write("in.tap", program(b"\x07\x05\x0A\0\0\0\0\0\x14\0\x9D\0\x13\x05\x1E\0\x9D\0\0\0"));
    sandbox.tape("list in.tap --basic").prints("damaged at $0507 ***\n20 REM\n30 REM");
    sandbox.tape("extract in.tap . --basic").warns("damaged at $0505");
    assert!(sandbox.read("01-P.bas").ends_with(b"***\n20 REM\n30 REM\n"));
}

#[test]
fn junk_before_the_marker_of_a_recording_is_skipped() {
    let file = TapFile::code("A", 0x4000, noise(1, 100));
    for junk in [&b"U"[..], b"some junk"] {
        // As a body, the bytes are played just as they are. The carrier's own start is cut off.
        let bytes = [&[0x16; 200], junk, &file.to_bytes()[4..16]].concat();
        let carrier = TapFile::code("", 0, bytes);
        let played = |file: &TapFile| {
            let signal = Tap::from(file.clone()).encode(Speed::Fast);
            let found = oric_tape::scan(&signal).remove(0);
            let at = |seconds: f64| (seconds * f64::from(RATE)) as usize;
            let [from, to] =
                [found.body_start.as_secs_f64() - 0.015, found.end.as_secs_f64() + 0.015];
            samples_of(&signal, RATE)[at(from)..at(to)].to_vec()
        };
        let sandbox = Sandbox::new();
        sandbox.write("in.wav", wav(&[played(&carrier), played(&file)].concat()));
        sandbox.tape("convert in.wav out.tap").exits(0);
        assert_eq!(sandbox.read("out.tap"), file.to_bytes());
        assert_eq!(sandbox.ram_after_loading("in.wav", 1)[0x4000..][..100], *file.body());
        sandbox.oric(["verify", "in.wav"]).exits(0).prints("\"A\"");
    }
}

#[cfg(unix)]
#[test]
fn an_escape_code_in_a_path_is_spelt_out() {
    let sandbox = Sandbox::new();
    sandbox.write("\x1Bc.tap", crate::common::SMALLEST_TAP);
    for ran in [
        sandbox.tape("list \x1Bc.tap"),
        sandbox.tape("convert \x1Bc.tap \x1Bc.ort"),
        sandbox.tape("extract \x1Bc.tap \x1Bc"),
        sandbox.oric(["verify", "\x1Bc.tap"]),
    ] {
        assert!(!ran.exits(0).prints(r"\u{1b}c").stdout.contains('\x1B'));
    }
}

#[test]
fn code_after_a_program_is_no_damage() {
    assert_eq!(oric_player::demo().all_warnings(), [""; 0]);
}

//! ZX Spectrum and Commodore 64 tapes.

use std::process::Command;

use oric_tape::{Playback, Tape};
use serde_json::json;

use crate::common::{Sandbox, noise};
use crate::sound::{RATE, recording, samples_of, wav};
use crate::{files_in, smallest};

const ADDRESS: u16 = 0xC000;

fn body() -> Vec<u8> {
    noise(3, 300)
}

fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

fn spectrum_block(flag: u8, data: &[u8]) -> Vec<u8> {
    [&(data.len() as u16 + 2).to_le_bytes()[..], &[flag], data, &[flag ^ xor(data)]].concat()
}

fn spectrum_tap() -> Vec<u8> {
    let numbers = [body().len() as u16, ADDRESS, 0x8000].map(u16::to_le_bytes).concat();
    let header = [&b"\x03GAME      "[..], &numbers].concat();
    [spectrum_block(0, &header), spectrum_block(0xFF, &body())].concat()
}

fn c64_tap(version: u8, blocks: &[Vec<u8>]) -> Vec<u8> {
    let pause: &[u8] = if version == 0 { &[0; 10] } else { &[0, 0, 0, 4] };
    let waves = [pause, &blocks.join(pause), pause].concat();
    [&b"C64-TAPE-RAW"[..], &[version, 0, 0, 0], &(waves.len() as u32).to_le_bytes(), &waves]
        .concat()
}

fn c64_header(kind: u8, gap: &[u8]) -> Vec<u8> {
    let addresses = [ADDRESS, ADDRESS + body().len() as u16].map(u16::to_le_bytes).concat();
    let mut header = [&[kind][..], &addresses, gap, b"GAME"].concat();
    header.resize(192, b' ');
    header
}

fn turbo_tape(version: u8, checksum: u8) -> Vec<u8> {
    let block = |bytes: &[u8]| {
        let bytes = [&[2; 256][..], &[9, 8, 7, 6, 5, 4, 3, 2, 1], bytes].concat();
        let bits = bytes.into_iter().flat_map(|byte| (0..8).map(move |place| byte << place & 0x80));
        bits.map(|bit| if bit == 0 { 0x1A } else { 0x28 }).collect()
    };
    let data = [&[0][..], &body(), &[checksum], &[0; 8]].concat();
    c64_tap(version, &[block(&c64_header(2, &[0])), block(&data)])
}

fn kernal_tape() -> Vec<u8> {
    kernal_blocks(&[c64_header(3, &[]), body()])
}

fn kernal_blocks(blocks: &[Vec<u8>]) -> Vec<u8> {
    const SHORT: u8 = 0x30;
    const MEDIUM: u8 = 0x42;
    const LONG: u8 = 0x56;
    let frame = |byte: u8| {
        let bits =
            (0..8).map(|place| byte >> place & 1 == 1).chain([byte.count_ones().is_multiple_of(2)]);
        let waves = bits.flat_map(|one| if one { [MEDIUM, SHORT] } else { [SHORT, MEDIUM] });
        [LONG, MEDIUM].into_iter().chain(waves).collect::<Vec<_>>()
    };
    let copy = |pilot: usize, first: u8, bytes: &[u8]| {
        let all = (1..=9)
            .rev()
            .map(|count| count | first)
            .chain(bytes.iter().copied())
            .chain([xor(bytes)]);
        [vec![SHORT; pilot], all.flat_map(frame).collect(), vec![LONG, SHORT]].concat()
    };
    let block = |bytes: &[u8]| [copy(5000, 0x80, bytes), copy(79, 0, bytes)].concat();
    c64_tap(1, &blocks.iter().map(|bytes| block(bytes)).collect::<Vec<_>>())
}

struct Case {
    tap: Vec<u8>,
    machine: &'static str,
    format: &'static str,
    checksum: u8,
    extracted: (&'static str, Vec<u8>),
}

fn spectrum() -> Case {
    let extracted = ("01-GAME.tap", spectrum_tap());
    Case {
        tap: spectrum_tap(),
        machine: "ZX Spectrum",
        format: "standard",
        checksum: !xor(&body()),
        extracted,
    }
}

fn commodore() -> [Case; 3] {
    let checksum = xor(&body());
    let tapes = [
        (turbo_tape(0, checksum), "Turbo Tape 64"),
        (turbo_tape(1, checksum), "Turbo Tape 64"),
        (kernal_tape(), "KERNAL"),
    ];
    tapes.map(|(tap, format)| {
        let extracted = ("01-GAME.prg", [&ADDRESS.to_le_bytes()[..], &body()].concat());
        Case { tap, machine: "Commodore 64", format, checksum, extracted }
    })
}

fn sound_of(tap: &[u8]) -> Vec<f32> {
    samples_of(
        &Tape::from_bytes("tap", tap).unwrap().any_signal(&Playback::default()).unwrap(),
        RATE,
    )
}

impl Case {
    /// Checks that `tape` is listed, extracted and refused as this case.
    #[track_caller]
    fn assert_is(&self, tape: &[u8]) {
        let sandbox = Sandbox::new();
        sandbox.write("tape", tape);
        sandbox.tape("list tape").exits(0).prints(&format!("tape: {} tape, 1 file", self.machine));
        let file = &sandbox.list("tape", 0)["files"][0];
        let found =
            ["name", "type", "speed", "start", "length", "checksum"].map(|field| &file[field]);
        assert_eq!(json!(found), json!(["GAME", "code", self.format, ADDRESS, 300, self.checksum]));

        sandbox.tape("extract tape .").exits(0);
        assert_eq!(sandbox.read(self.extracted.0), self.extracted.1);
        sandbox.tape("extract tape . --raw").exits(0);
        assert_eq!(sandbox.read("01-GAME.bin"), body());

        let refusal = format!("tape: this is a {} tape, not an Oric's", self.machine);
        sandbox.oric(["run", "tape"]).exits(2).warns(&refusal);
        sandbox.tape("convert tape out.tap").exits(2).warns(&refusal);
    }

    /// The recording that another tool makes of the case's TAP.
    fn played_by(&self, tool: &str) -> Vec<u8> {
        let sandbox = Sandbox::new();
        let (tap, wav) = (sandbox.write("in.tap", &self.tap), sandbox.path("out.wav"));
        let words: Vec<_> = tool.split(' ').collect();
        let ran = Command::new(words[0]).args(&words[1..]).args([tap, wav]).output();
        assert!(ran.as_ref().is_ok_and(|ran| ran.status.success()), "{tool}: {ran:?}");
        sandbox.read("out.wav")
    }
}

#[test]
fn their_tap_files_are_known() {
    for case in commodore().into_iter().chain([spectrum()]) {
        case.assert_is(&case.tap);
    }
}

#[test]
fn their_recordings_are_known_either_way_up_and_when_worn() {
    for case in commodore().into_iter().skip(1).chain([spectrum()]) {
        case.assert_is(&wav(&sound_of(&case.tap)));
        let sandbox = Sandbox::new();
        sandbox.write("in.tap", &case.tap);
        sandbox.tape("wear in.tap worn.wav --level -0.3 --speed 1.05 --wow 0.02 --hiss 25 --low-pass 8000").exits(0);
        case.assert_is(&sandbox.read("worn.wav"));
    }
}

#[test]
#[ignore = "needs tape2wav (fuse-emulator-utils) and castool (mame-tools)"]
fn recordings_by_other_tools_are_known() {
    for tool in ["tape2wav", "castool convert tzx"] {
        spectrum().assert_is(&spectrum().played_by(tool));
    }
    for case in commodore() {
        case.assert_is(&case.played_by("castool convert cbm"));
    }
}

#[test]
fn a_bad_checksum_or_a_missing_end_fails() {
    let (sandbox, mut flipped) = (Sandbox::new(), spectrum_tap());
    flipped[100] ^= 1;
    let cases = [
        (flipped, "a checksum is wrong"),
        (turbo_tape(1, !xor(&body())), "a checksum is wrong"),
        (spectrum_tap()[..124].to_vec(), "cut short by 200 bytes"),
    ];
    for (tap, fault) in cases {
        sandbox.write("in.tap", tap);
        sandbox.tape("list in.tap").exits(1).prints(fault);
        sandbox.tape("extract in.tap out --force").exits(1).warns(fault).prints("01-GAME");
    }
}

#[test]
fn a_spectrum_block_needs_no_header() {
    let sandbox = Sandbox::new();
    sandbox.write("in.tap", spectrum_block(0xFF, &body()));
    sandbox.tape("list in.tap").exits(0).prints("ZX Spectrum").prints("headerless");
}

#[test]
fn a_cassette_may_be_shared_with_an_oric() {
    let sandbox = Sandbox::new();
    sandbox.write("in.wav", wav(&[sound_of(&spectrum_tap()), recording(&smallest())].concat()));
    sandbox.tape("list in.wav").exits(0).prints("ZX Spectrum and Oric tape, 2 files");
    sandbox.tape("extract in.wav .").exits(0).prints("01-GAME.tap").prints("02-A.tap");
    sandbox.tape("convert in.wav out.tap").exits(1).warns("ZX Spectrum file \"GAME\" is left out");
    assert_eq!(files_in(&sandbox.read("out.tap")), [smallest()]);
    assert_eq!(sandbox.ram_after_loading("in.wav", 1)[0x4000..0x4004], *smallest().body());
}

#[test]
fn commodore_blocks_that_are_no_program_are_listed_and_extracted() {
    let (sandbox, part) = (Sandbox::new(), [&[2], &body()[..191]].concat());
    let like_a_header = [&[1], &body()[..]].concat();
    let blocks = [c64_header(4, &[]), part, like_a_header.clone(), c64_header(5, &[])];
    sandbox.write("in.tap", kernal_blocks(&blocks));
    let listing = sandbox.list("in.tap", 0);
    let kinds: Vec<_> = listing["files"].as_array().unwrap().iter().map(|it| &it["type"]).collect();
    assert_eq!(kinds, ["data header", "data", "headerless", "end of tape"]);
    sandbox.tape("extract in.tap .").exits(0).prints("01-GAME.bin");
    assert_eq!([sandbox.read("02.bin"), sandbox.read("03.bin")], [&body()[..191], &like_a_header]);
}

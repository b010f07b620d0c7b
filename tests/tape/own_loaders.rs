//! Programs that read and write tape without CLOAD and CSAVE.

use oric_tape::TapFile;

use crate::common::{Sandbox, media, noise};
use crate::sound::{RATE, recording, samples_of, unframed, wav};

/// Where each of the programs leaves what it has read.
const TARGET: usize = 0x5000;

/// Reads the 8 bytes after a leader and a $55 with the ROM's routines, then saves them likewise.
#[rustfmt::skip]
const COPIER: &[u8] = &[
    0x20, 0x6A, 0xE7, //       JSR start_tape
    0x20, 0x35, 0xE7, //       JSR find_leader
    0x20, 0xC9, 0xE6, // mark: JSR read_byte
    0xC9, 0x55,       //       CMP #$55
    0xD0, 0xF9,       //       BNE mark
    0xA2, 0x00,       //       LDX #0
    0x20, 0xC9, 0xE6, // load: JSR read_byte
    0x9D, 0x00, 0x50, //       STA TARGET,X
    0xE8,             //       INX
    0xE0, 0x08,       //       CPX #8
    0xD0, 0xF5,       //       BNE load
    0x20, 0x3D, 0xE9, //       JSR stop_tape
    0x20, 0x6A, 0xE7, //       JSR start_tape
    0x20, 0x5A, 0xE7, //       JSR write_leader
    0xA2, 0x00,       //       LDX #0
    0xBD, 0x00, 0x50, // save: LDA TARGET,X
    0x20, 0x5E, 0xE6, //       JSR write_byte
    0xE8,             //       INX
    0xE0, 0x08,       //       CPX #8
    0xD0, 0xF5,       //       BNE save
    0x4C, 0x3D, 0xE9, //       JMP stop_tape
];

/// What CLOAD does once it has taken its arguments.
#[rustfmt::skip]
const JUMPER: &[u8] = &[
    0xA9, 0x00,       // LDA #0
    0x8D, 0x7F, 0x02, // STA wanted_name
    0x08,             // PHP
    0x20, 0x6A, 0xE7, // JSR start_tape
    0x4C, 0x74, 0xE8, // JMP load_wanted_file
];

/// Times the waves on CB1 itself, and reads the 256 bytes after a $24.
#[rustfmt::skip]
const BIT_READER: &[u8] = &[
    0x20, 0x6A, 0xE7, //       JSR start_tape
    0x20, 0x22, 0x40, // sync: JSR bit
    0xC9, !0x24,      //       CMP #~$24
    0xD0, 0xF9,       //       BNE sync
    0xA2, 0x00,       //       LDX #0
    0xA9, 0x08,       // byte: LDA #8
    0x85, 0x71,       //       STA bits
    0x20, 0x22, 0x40, // next: JSR bit
    0xC6, 0x71,       //       DEC bits
    0xD0, 0xF9,       //       BNE next
    0x49, 0xFF,       //       EOR #$FF
    0x9D, 0x00, 0x50, //       STA TARGET,X
    0xE8,             //       INX
    0xD0, 0xED,       //       BNE byte
    0x4C, 0x3D, 0xE9, //       JMP stop_tape
    0xAD, 0x00, 0x03, // bit:  LDA ORB
    0xA0, 0x00,       //       LDY #0
    0xC8,             // wait: INY
    0xAD, 0x0D, 0x03, //       LDA IFR
    0x29, 0x10,       //       AND #CB1
    0xF0, 0xF8,       //       BEQ wait
    0xC0, 43,         //       CPY #43
    0x66, 0x70,       //       ROR shifter
    0xA5, 0x70,       //       LDA shifter
    0x60,             //       RTS
];

fn loader(code: &[u8]) -> TapFile {
    TapFile::code("LOADER", 0x4000, code).with_autorun(true)
}

fn assert_all_work(rom: &str) {
    let sandbox = Sandbox::new();
    let ram_after = |args: &str| {
        let args = format!("run {args} --seconds 20 --dump-ram ram --force --rom");
        sandbox.oric(args.split(' ').chain([rom])).exits(0);
        sandbox.read("ram")
    };

    let part_two = [&[0x16; 40][..], b"\x55OWN DATA"].concat();
    sandbox.write("copier.tap", [loader(COPIER).to_bytes(), part_two].concat());
    assert!(ram_after("copier.tap --record saved.tap")[TARGET..].starts_with(b"OWN DATA"));
    assert!(sandbox.read("saved.tap").ends_with(b"\x16\x16\x16\x16OWN DATA"));

    let second = TapFile::code("B", TARGET as u16, *b"PART TWO");
    sandbox.write("jumper.tap", [loader(JUMPER).to_bytes(), second.to_bytes()].concat());
    assert!(ram_after("jumper.tap")[TARGET..].starts_with(second.body()));

    let secret = noise(5, 256);
    let custom = unframed(&[&[0x16; 40][..], &[0x24], &secret].concat());
    let sound = [recording(&loader(BIT_READER)), samples_of(&custom, RATE)].concat();
    sandbox.write("bits.wav", wav(&sound));
    for args in ["bits.wav", "bits.wav --input restored"] {
        assert!(ram_after(args)[TARGET..].starts_with(&secret), "{args}");
    }
}

#[test]
fn they_work_on_the_free_rom() {
    assert_all_work("free");
}

#[test]
#[ignore = "needs the original ROMs"]
fn they_work_on_basic_1_1() {
    assert_all_work(media("roms/basic11b.rom").to_str().unwrap());
}

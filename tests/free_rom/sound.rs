//! The sound commands, by what they leave in the AY's registers.

use oric_machine::{Cycles, Machine, Observer};

use crate::common::User;
use crate::driver::asm::{RTS, code, jsr, lda, ldx, ldy};
use crate::driver::{CODE, SECOND, load_code, on_both_roms};

const TOGGLE_KEY_CLICK: &str = "\x06";

/// Follows the VIA's port A and its two control lines, as the AY does.
#[derive(Default)]
pub(crate) struct SoundChip {
    port: u8,
    selected: usize,
    pub(crate) registers: [u8; 14],
}

impl Observer for SoundChip {
    fn write(&mut self, _: Cycles, address: u16, value: u8) {
        match (address, value & 0xEE) {
            (0x301 | 0x30F, _) => self.port = value,
            (0x30C, 0xEE) => self.selected = self.port.into(),
            (0x30C, 0xEC) if self.selected < 14 => self.registers[self.selected] = self.port,
            _ => {}
        }
    }
}

impl SoundChip {
    /// What is written while `text` is typed, and for `time` afterwards.
    pub(crate) fn after(oric: &mut Machine, text: &str, time: Cycles) -> Self {
        let mut chip = Self::default();
        oric.type_text(text).unwrap();
        while oric.keys_to_type() > 0 {
            let _ = oric.run_observed(oric.frame_end(), &mut chip);
        }
        let _ = oric.run_observed(oric.now() + time, &mut chip);
        chip
    }
}

fn registers_after(oric: &Machine, line: &str) -> [u8; 14] {
    let mut oric = oric.clone();
    SoundChip::after(oric.enter(TOGGLE_KEY_CLICK), &format!("{line}\n"), SECOND).registers
}

fn commands_and_entry_points_set_the_registers(oric: &mut Machine) {
    let cases: [(&str, u16, &[u16], [u8; 14]); 9] = [
        ("PING", 0xFA9F, &[], [24, 0, 0, 0, 0, 0, 0, 0x7E, 16, 0, 0, 0, 15, 0]),
        ("SHOOT", 0xFAB5, &[], [0, 0, 0, 0, 0, 0, 15, 0x47, 16, 16, 16, 0, 8, 0]),
        ("EXPLODE", 0xFACB, &[], [0, 0, 0, 0, 0, 0, 31, 0x47, 16, 16, 16, 0, 24, 0]),
        ("ZAP", 0xFAE1, &[], [111, 0, 0, 0, 0, 0, 0, 0x7E, 0, 0, 0, 0, 0, 0]),
        ("SOUND", 0xFB40, &[2, 0x123, 9], [0, 0, 0x23, 1, 0, 0, 0, 0, 0, 9, 0, 0, 0, 0]),
        ("SOUND", 0xFB40, &[4, 20, 0], [0, 0, 0, 0, 0, 0, 20, 0, 16, 0, 0, 0, 0, 0]),
        ("MUSIC", 0xFC18, &[3, 3, 10, 5], [0, 0, 0, 0, 142, 0, 0, 0, 0, 0, 5, 0, 0, 0]),
        ("PLAY", 0xFBD0, &[3, 4, 4, 300], [0, 0, 0, 0, 0, 0, 0, 0x5C, 0, 0, 0, 88, 2, 10]),
        ("PLAY", 0xFBD0, &[0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0x7F, 0, 0, 0, 0, 0, 0]),
    ];
    for (command, entry, parameters, expected) in cases {
        let listed: Vec<_> = parameters.iter().map(u16::to_string).collect();
        let statement = format!("{command}{}", listed.join(","));
        assert_eq!(registers_after(oric, &statement), expected, "{statement}");

        let doke = |(parameter, address)| format!("DOKE{address},{parameter}:");
        let dokes: String = parameters.iter().zip((0x2E1..).step_by(2)).map(doke).collect();
        let call = format!("{dokes}CALL#{entry:X}");
        assert_eq!(registers_after(oric, &call), expected, "{call}");
    }
}

fn machine_code_writes_a_table_and_a_register(oric: &mut Machine) {
    let mut table = [1, 2, 3, 4, 5, 6, 7, 0x78, 9, 10, 11, 12, 13, 14];
    let [low, high] = CODE.to_le_bytes();
    let calls = code![ldx(low), ldy(high), jsr(0xFA86), lda(2), ldx(99), jsr(0xF590), RTS];
    load_code(oric, &code![table, calls]);
    table[2] = 99;
    assert_eq!(registers_after(oric, &format!("CALL{}", CODE + 14)), table);
}

fn keys_click_until_control_f(oric: &mut Machine) {
    let pitch = |oric: &mut Machine, key| SoundChip::after(oric, key, SECOND).registers[0];
    assert_eq!([pitch(oric, "A"), pitch(oric, "\x18")], [31, 47]);
    let calls = ["CALL#FB14", "CALL#FB2A"].map(|call| registers_after(oric, call)[0]);
    assert_eq!(calls, [31, 47]);
    assert_eq!(pitch(oric.enter(TOGGLE_KEY_CLICK), "A"), 0);
}

on_both_roms!(
    commands_and_entry_points_set_the_registers,
    machine_code_writes_a_table_and_a_register,
    keys_click_until_control_f,
);

//! What comes out of the loudspeaker.

use std::f64::consts::TAU;

use oric_machine::{Audible, Cycles, Machine, Speaker};

use crate::{in_mid_load, rom_with, set_ay, store};

const RATE: f64 = 44_100.0;

fn second_of(mut oric: Machine, audible: Audible) -> Vec<i16> {
    oric.run_frame();
    oric.set_audible(audible);
    oric.run_for(Cycles::from_secs(1));
    Speaker::new(RATE).listen(&mut oric).to_vec()
}

fn tone(period: u8) -> Vec<i16> {
    let program = [set_ay(0, period), set_ay(7, 0x3E), set_ay(8, 15)].concat();
    second_of(Machine::new(rom_with(&program)), Audible::Chip)
}

fn amplitude_at(hertz: f64, samples: &[i16]) -> f64 {
    let part = |wave: fn(f64) -> f64| -> f64 {
        (0..)
            .zip(samples)
            .map(|(n, &sample)| f64::from(sample) * wave(TAU * hertz * f64::from(n) / RATE))
            .sum()
    };
    2.0 * part(f64::sin).hypot(part(f64::cos)) / samples.len() as f64
}

#[test]
fn a_tone_has_the_pitch_of_its_period() {
    let samples = tone(125);
    assert!(samples.len().abs_diff(44_100) <= 1);
    assert!(amplitude_at(500.0, &samples) > 4000.0);
    assert!(amplitude_at(505.0, &samples) < 40.0);
}

#[test]
fn overtones_above_half_the_sample_rate_do_not_fold_back() {
    let samples = tone(5);
    let alias_of_third = RATE - 3.0 * 12_500.0;
    assert!(amplitude_at(alias_of_third, &samples) < amplitude_at(12_500.0, &samples) / 300.0);
}

#[test]
fn the_shift_register_strobes_the_chip_at_the_same_times_whatever_the_program_reads() {
    let while_reading = |page: u8| {
        let shifting = [store(0x308, 20), store(0x309, 0), store(0x30B, 0x10), store(0x30A, 1)];
        // TXA; EOR #15; TAX; STA ORA; LDY #200; LDA $xx0D; DEY; BNE to the LDA; BEQ to the start
        let turn = [0x8A, 0x49, 15, 0xAA, 0x8D, 0x0F, 3, 0xA0, 200, 0xAD, 0x0D, page];
        let program = [
            &[set_ay(7, 0x7F), set_ay(8, 0), shifting.concat()].concat()[..],
            &turn,
            b"\x88\xD0\xFA\xF0\xEF",
        ];
        second_of(Machine::new(rom_with(&program.concat())), Audible::Chip)
    };
    let [via, ram] = [3, 4].map(while_reading);
    assert!(via.iter().any(|&sample| sample > 1000) && via == ram);
}

#[test]
fn the_tape_is_heard_only_on_request() {
    let peak = |audible| second_of(in_mid_load(), audible).into_iter().max().unwrap();
    assert_eq!(peak(Audible::Chip), 0);
    assert!(peak(Audible::ChipAndTape) > 1000);
}

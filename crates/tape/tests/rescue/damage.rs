//! Each kind of wear, in both formats, with no option given.

use oric_tape::{Encoding, Tap, TapFile, Tape, Wear};

use crate::*;

#[track_caller]
fn assert_stands(wear: Wear) {
    for encoding in BOTH {
        let file = program_for(encoding);
        let worn = wear.play(&encode(&file, encoding).into()).unwrap().into_audio().unwrap();
        assert_clean(&Tape::from(worn).rescue().unwrap(), &[file], (encoding, &wear));
    }
}

#[test]
fn a_faint_or_inverted_signal() {
    assert_stands(cassette().level(0.003));
    assert_stands(cassette().level(-0.8));
}

#[test]
fn the_wrong_speed() {
    assert_stands(cassette().hiss(12.0).speed(0.7));
    assert_stands(cassette().hiss(12.0).speed(1.35));
}

#[test]
fn wow_and_flutter() {
    assert_stands(cassette().hiss(14.0).wow(0.12));
    assert_stands(cassette().hiss(14.0).flutter(0.08));
}

#[test]
fn lost_treble_or_bass() {
    assert_stands(cassette().low_pass(1100.0));
    assert_stands(cassette().high_pass(3000.0).hiss(14.0));
}

#[test]
fn hiss() {
    assert_stands(cassette().hiss(6.0));
}

#[test]
fn hum() {
    assert_stands(cassette().hum(8.0));
}

#[test]
fn clipping_off_centre() {
    assert_stands(cassette().offset(0.5).clip(20.0));
}

#[test]
fn dropouts() {
    assert_stands(cassette().dropouts(18.0));
}

#[test]
fn everything_at_once() {
    let aged = cassette().speed(0.94).wow(0.02).flutter(0.015).low_pass(2400.0).high_pass(400.0);
    assert_stands(aged.dropouts(10.0).hiss(26.0).hum(0.2).phase(1500.0).echo(25.0).level(-0.5));
}

#[test]
fn print_through_is_neither_noise_nor_a_second_file() {
    assert_stands(cassette().echo(14.0));
    assert_stands(cassette().echo(24.0).echo_delay(3.5));
}

#[test]
fn print_through_of_a_whole_short_file_is_not_listed() {
    let file = program(1, 48);
    let mut signal = SignalBuilder::new(false);
    signal.hold(TapeTime::from_secs_f64(3.0));
    signal.append(&encode(&file, Encoding::Fast));
    signal.hold(TapeTime::from_secs_f64(3.0));
    let worn = play(&signal.finish(), cassette().hiss(60.0).echo(25.0).echo_delay(2.8));
    assert_clean(&rescue(worn), &[file], "echo");
}

#[test]
fn phase_distortion() {
    for hertz in [700.0, 1500.0, 2400.0] {
        assert_stands(cassette().phase(hertz).hiss(14.0));
    }
}

#[test]
fn automatic_level_control() {
    assert_stands(cassette().level_control(30.0).dropouts(12.0).hiss(28.0));
}

#[test]
fn any_sample_rate() {
    for rate in [8_000, 11_025, 22_050, 96_000] {
        assert_stands(cassette().low_pass(3000.0).hiss(18.0).sample_rate(rate));
    }
}

#[test]
fn skew_between_the_channels() {
    // The longest skew is a short half-wave, with which the 1s cancel in the sum.
    for (encoding, skew) in BOTH.into_iter().flat_map(|encoding| [(encoding, 4), (encoding, 9)]) {
        let file = program_for(encoding);
        let signal = encode(&file, encoding);
        let [left, right] = [1, 2].map(|seed| play(&signal, cassette().hiss(8.0).seed(seed)));
        assert_clean(&stereo(&left, &right[skew..]).rescue().unwrap(), &[file], (encoding, skew));
    }
}

#[test]
fn two_channels_together_beat_hiss_that_neither_does_alone() {
    let file = program_for(Encoding::Fast);
    let signal = encode(&file, Encoding::Fast);
    for level in [0.7, -0.7] {
        let left = play(&signal, cassette().hiss(2.0).seed(1));
        let right = play(&signal, cassette().hiss(2.0).seed(2).level(level));
        assert_clean(&stereo(&left, &right).rescue().unwrap(), std::slice::from_ref(&file), level);
        assert!(!rescue(left).is_clean());
    }
}

#[test]
fn a_whistle_as_loud_as_half_the_signal() {
    let file = program_for(Encoding::Fast);
    let mut samples = play(&encode(&file, Encoding::Fast), cassette());
    for (at, sample) in samples.iter_mut().enumerate() {
        *sample += 0.25 * (at as f64 * 0.27).sin() as f32;
    }
    assert_eq!(rescue(samples).to_tap().files(), [file]);
}

#[test]
fn rumble_as_loud_as_the_signal() {
    let file = program_for(Encoding::Fast);
    let mut samples = play(&encode(&file, Encoding::Fast), cassette().level(0.3));
    let mut stages = [0.0_f32; 2];
    for (sample, byte) in samples.iter_mut().zip(noise(4, 1 << 20)) {
        stages[0] += (f32::from(byte as i8) / 45.0 - stages[0]) * 0.08;
        stages[1] += (stages[0] - stages[1]) * 0.08;
        *sample += stages[1];
    }
    assert_eq!(rescue(samples).to_tap().files(), [file]);
}

#[test]
fn a_fault_in_a_long_run_of_one_byte() {
    for value in [0x00, 0x20, 0x40, 0x55, 0xFF] {
        let file = TapFile::code("RUN", START, [value; 600]);
        let signal = Tap::from(file.clone()).encode(Encoding::Fast);
        let worn = play(&signal, cassette().dropouts(20.0).dropout_rate(0.7).seed(value.into()));
        let found = rescue(worn);
        assert_eq!(found.to_tap().files(), [file], "{value:02X}");
        assert!(found.files[0].doubtful().into_iter().flatten().count() <= 1, "{value:02X}");
    }
}

#[test]
fn a_byte_that_has_turned_into_tone_keeps_its_place() {
    let mut body = noise(3, 60);
    body[30] = 0xFF;
    let file = TapFile::code("A", START, body);
    let bytes = with_leader(&file);
    let lost = bytes.len() - 30;
    let halves = bytes.iter().enumerate().flat_map(|(at, &byte)| {
        let mut bits = [frame(byte), vec![true; 3]].concat();
        bits[0] = at == lost;
        [fast_bits(bits), vec![210]].concat()
    });
    let found = rescue(play(&half_waves(halves.chain([210; 100])), cassette()));
    assert!(found.to_tap().files() == [file] && !found.is_clean(), "{}", summary(&found));
}

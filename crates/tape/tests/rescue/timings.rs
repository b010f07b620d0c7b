//! What other tools write, and recordings that stop short.

use oric_tape::{Encoding, Tap, Tape};

use crate::*;

/// A fast signal with no half-wave between bytes, from the halves of a 0 and of a 1.
fn other_tool(file: &TapFile, halves: [[u64; 2]; 2], stop_bits: usize) -> Signal {
    let bytes = with_leader(file).into_iter();
    let bits = bytes.flat_map(|byte| [frame(byte), vec![true; stop_bits]].concat());
    half_waves(bits.chain([true; 4]).flat_map(|is_one| halves[usize::from(is_one)]))
}

#[test]
fn tap2wav_is_read_through_heavy_hiss() {
    let file = program(1, 480);
    let signal = other_tool(&file, [[208, 417], [208, 208]], 4);
    assert_clean(&rescue(play(&signal, cassette().hiss(7.0).wow(0.02))), &[file], "Tap2Wav");
}

#[test]
fn more_stop_bits_are_read_through_heavy_hiss() {
    let file = program(1, 480);
    let signal = other_tool(&file, [[208, 417], [208, 208]], 5);
    assert_clean(&rescue(play(&signal, cassette().hiss(7.0))), &[file], "five stop bits");
}

#[test]
fn waves_of_any_shape_are_read() {
    let file = program(1, 200);
    for halves in [[[312, 312], [208, 208]], [[250, 375], [250, 125]], [[272, 363], [181, 181]]] {
        let found = rescue(play(&other_tool(&file, halves, 4), cassette().hiss(24.0)));
        assert_clean(&found, std::slice::from_ref(&file), halves);
    }
}

#[test]
fn f16_is_read_from_a_cassette() {
    let file = program(1, 480);
    let wear = Wear::default().low_pass(10_000.0).high_pass(100.0).hiss(24.0).wow(0.03).speed(0.95);
    assert_clean(&rescue(play(&encode(&file, Encoding::F16), wear)), &[file], "F16");
}

#[test]
fn a_leader_is_framed_rightly_from_any_first_edge() {
    let file = program(1, 48);
    let signal = other_tool(&file, [[86, 430], [86, 86]], 3);
    let times: Vec<u64> = signal.edges().map(|edge| edge.time.micros_ceil()).collect();
    for skipped in 0..26 {
        let cut = half_waves(times[skipped..].windows(2).map(|pair| pair[1] - pair[0]));
        assert_clean(&Tape::from(cut).rescue().unwrap(), std::slice::from_ref(&file), skipped);
    }
}

#[test]
fn a_recording_stops_at_the_last_bit() {
    for encoding in [Encoding::Fast, Encoding::Slow, Encoding::F16] {
        for last in [0x00, 0x01, 0x80, 0xFF] {
            let file = TapFile::code("CUT", START, [noise(3, 30), vec![last]].concat());
            let signal = encode(&file, encoding);
            let hisses: &[f64] = if encoding == Encoding::F16 { &[40.0] } else { &[40.0, 9.0] };
            for &hiss in hisses {
                let mut samples = play(&signal, Wear::default().hiss(hiss));
                samples.truncate(sample_at(body_time(&signal).end) + 1);
                assert_clean(&rescue(samples), std::slice::from_ref(&file), (encoding, last, hiss));
            }
        }
    }
}

#[test]
fn bytes_between_files_stay_with_the_first() {
    for extra in [&b"?"[..], b"between", &noise(9, 300)] {
        let bytes = [&program(1, 48).to_bytes(), extra, &program(2, 48).to_bytes()].concat();
        let tap = Tap::parse(&bytes);
        let signal = tap.encode(Encoding::Fast);
        assert_clean(&Tape::from(signal.clone()).rescue().unwrap(), tap.files(), extra.len());
        assert_clean(&rescue(play(&signal, cassette().hiss(12.0))), tap.files(), extra.len());
    }
}

#[test]
fn a_leader_and_a_header_inside_a_body_stay_data() {
    let file = TapFile::code("OUTER", START, with_leader(&program(2, 48)));
    let worn = play(&encode(&file, Encoding::Fast), cassette().hiss(10.0));
    assert_clean(&rescue(worn), &[file], "nested");
}

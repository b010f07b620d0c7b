//! What cannot be read is said to be so, and costs nothing else.

use oric_tape::{Encoding, Tape};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::*;

#[test]
fn bytes_after_a_dropout_keep_their_addresses() {
    for (encoding, seconds) in BOTH.into_iter().flat_map(|how| [0.02, 0.15, 1.5].map(|s| (how, s)))
    {
        let file = program_for(encoding);
        let signal = encode(&file, encoding);
        let body = body_time(&signal);
        let mut samples = play(&signal, cassette());
        erase(&mut samples, body.start + 0.7, seconds);

        let found = rescue(samples);
        let case = format!("{encoding:?}, {seconds} s: {}", summary(&found));
        assert!(!found.is_clean() && !lies(&found, &file), "{case}");
        let lost = seconds / (body.end - body.start) * file.body().len() as f64;
        let doubtful = found.files[0].doubtful().into_iter().flatten().count();
        assert!(doubtful as f64 <= 1.1 * lost + 4.0, "{case}");
    }
}

#[test]
fn a_recording_that_is_cut_short_says_what_is_missing() {
    let file = program(1, 480);
    let signal = encode(&file, Encoding::Fast);
    let mut samples = play(&signal, cassette());
    samples.truncate(sample_at(body_time(&signal).start + 1.0));
    let found = rescue(samples);
    assert!(!lies(&found, &file));
    let [missing] = &found.files[0].doubtful()[..] else { panic!("{}", summary(&found)) };
    assert!((START + 140..START + 160).contains(missing.start()) && *missing.end() == START + 479);
}

#[test]
fn a_byte_recorded_with_bad_parity_is_not_mended() {
    let file = program(1, 100);
    let bytes = with_leader(&file);
    let halves = bytes.iter().enumerate().flat_map(|(at, &byte)| {
        let mut bits = [frame(byte), vec![true; 3]].concat();
        bits[9] ^= at == bytes.len() - 40;
        [fast_bits(bits), vec![210]].concat()
    });
    let found = rescue(play(&half_waves(halves), cassette()));
    assert_eq!(found.files[0].file, file);
    assert_eq!(found.files[0].doubtful(), [START + 60..=START + 60]);
}

#[test]
fn one_displaced_edge_that_swaps_two_bits_is_not_trusted() {
    let file = TapFile::code("SWAP", START, [0b1101_0000; 60]);
    let bits = |byte| [fast_bits([frame(byte), vec![true; 3]].concat()), vec![210]].concat();
    let mut halves: Vec<Vec<u64>> = with_leader(&file).into_iter().map(bits).collect();
    let damaged = halves.len() - 30;
    halves[damaged].swap(9, 10);
    let found = Tape::from(half_waves(halves.concat())).rescue().unwrap();
    assert!(!lies(&found, &file), "{}", summary(&found));
}

#[test]
fn a_lost_letter_does_not_end_a_name() {
    let file = program(1, 480);
    let signal = encode(&file, Encoding::Fast);
    let mut samples = play(&signal, cassette());
    erase(&mut samples, body_time(&signal).start - 0.07, 0.008);
    let found = &rescue(samples).files[0];
    assert!(!found.header_confidence.is_trusted());
    assert_eq!((found.file.name().len(), found.file.body()), (file.name().len(), file.body()));
}

#[test]
fn a_file_without_its_header_is_undecoded() {
    for encoding in BOTH {
        let signal = encode(&program_for(encoding), encoding);
        let body = body_time(&signal);
        let mut samples = play(&signal, cassette());
        erase(&mut samples, 0.0, body.start + 0.2);
        let found = rescue(samples);
        assert!(found.files.is_empty() && found.undecoded.len() == 1, "{}", summary(&found));
        assert!((found.undecoded[0].end.as_secs_f64() - body.end).abs() < 0.3);
    }
}

#[test]
fn a_loaders_own_format_is_undecoded() {
    let file = program(1, 48);
    let first = encode(&file, Encoding::Fast);
    let found = rescue(play(&joined(&[&first, &unframed(400)]), cassette()));
    assert!(found.files[0].is_trusted() && found.files[0].file == file, "{}", summary(&found));
    let [stretch] = &found.undecoded[..] else { panic!("{}", summary(&found)) };
    assert!((stretch.end - stretch.start).as_secs_f64() > 1.5);
}

#[test]
fn silence_hiss_and_tone_hold_nothing() {
    let hiss = |at: &[u8]| at.iter().map(|&x| f32::from(x as i8)).sum::<f32>() / 1000.0;
    let tone = (0..200_000).map(|at| (at as f32 * 0.342).sin()).collect();
    for samples in
        [vec![], vec![0.0; 50_000], noise(1, 1_600_000).chunks(4).map(hiss).collect(), tone]
    {
        assert_eq!(rescue(samples), Rescue::default());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1983),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn nothing_wrong_is_trusted_on_a_ruined_tape(
        seed in 0..1_000_000_u64,
        slow in any::<bool>(),
        speed in 0.8..1.25,
        treble in 1200.0..5000.0,
        hiss in 4.0..30.0,
        dropouts in 10.0..60.0,
        clicks in 0..30_usize,
    ) {
        let encoding = BOTH[usize::from(slow)];
        let file = program(seed, if slow { 72 } else { 480 });
        let wear = cassette().seed(seed).speed(speed).wow(0.02).flutter(0.02).low_pass(treble);
        let mut samples = play(&encode(&file, encoding), wear.hiss(hiss).dropouts(dropouts));
        for place in noise(seed, 2 * clicks).chunks(2) {
            let share = usize::from(u16::from_le_bytes([place[0], place[1]]));
            let at = (samples.len() - 8) * share / 0x10000;
            samples[at..at + 8].fill(3.0);
        }
        let found = rescue(samples);
        prop_assert!(!lies(&found, &file), "{}", summary(&found));
    }
}

#[test]
fn hiss_in_a_file_of_pulses_is_not_taken_for_lost_data() {
    let undecoded = |least_samples: u32| {
        let mut builder = SignalBuilder::new(false);
        for byte in noise(1, 20_000) {
            let samples = least_samples + byte.trailing_zeros();
            builder.edge_after(TapeTime::from_secs_f64(f64::from(samples) / f64::from(RATE)));
        }
        builder.append(&Tap::from(program(1, 100)).encode(Encoding::Fast));
        Tape::from(builder.finish()).rescue().unwrap().undecoded.len()
    };
    assert_eq!([undecoded(1), undecoded(3)], [0, 1]);
}

//! A damaged header does not cost the body.

use crate::*;

#[test]
fn a_hole_anywhere_from_the_leader_to_the_name_leaves_the_body() {
    for (encoding, length, step) in [(Encoding::Fast, 100, 0.005), (Encoding::Slow, 24, 0.047)] {
        let file = TapFile::code("GAME", 0x2300, noise(5, length));
        let signal = encode(&file, encoding);
        let found = &oric_tape::scan(&signal)[0];
        let (marker, body) = (found.header_start.as_secs_f64(), found.body_start.as_secs_f64());
        let whole = play(&signal, cassette());
        let holes = (0..).map(|it| marker + step * f64::from(it - 4));
        for hole in holes.take_while(|hole| hole + 0.012 < body) {
            let mut samples = whole.clone();
            erase(&mut samples, hole, 0.012);
            let found = rescue(samples.split_off(sample_at(marker * 0.7)));
            let case = format!("{encoding:?} at {:.3}: {}", hole - marker, summary(&found));
            assert!(!lies(&found, &file), "{case}");
            assert!(found.files.len() == 1 && found.files[0].file.body() == file.body(), "{case}");
        }
    }
}

#[test]
fn a_body_with_no_header_is_read() {
    let file = TapFile::code("GONE", START, noise(5, 300));
    let signal = encode(&file, Encoding::Fast);
    let mut samples = play(&signal, cassette());
    erase(&mut samples, 0.0, body_time(&signal).start - 0.015);
    let [body] = &rescue(samples).headerless[..] else { panic!("there is one body") };
    assert!(body.bytes == file.body() && body.breaks == 0 && body.doubtful_bytes <= 2, "{body:?}");
}

#[test]
fn inverted_parity_is_read_with_a_note() {
    let file = program(1, 300);
    let byte = |byte: u8| {
        let mut bits = [frame(byte), vec![true; 3]].concat();
        bits[9] ^= true;
        [fast_bits(bits), vec![210]].concat()
    };
    let signal = half_waves(with_leader(&file).into_iter().flat_map(byte).chain([210; 100]));
    for wear in [cassette(), cassette().dropouts(15.0).hiss(25.0)] {
        let found = rescue(play(&signal, wear.clone()));
        assert_clean(&found, std::slice::from_ref(&file), wear);
        assert!(found.files[0].has_inverted_parity);
    }
}

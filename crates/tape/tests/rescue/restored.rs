//! [`Input::Restored`]: a worn tape as a loader would like it.

use oric_tape::{Encoding, Input, Playback, scan};

use crate::*;

fn restored(tape: &Tape) -> Signal {
    tape.signal(&Playback::default().with_input(Input::Restored)).unwrap()
}

fn flawless_files(signal: &Signal) -> Vec<TapFile> {
    let found = scan(signal).into_iter().filter(|found| found.parity_errors.is_empty());
    // Hiss that passes through may spell a few bytes after a file.
    found.map(|f| TapFile::new(f.file.header(), f.file.name(), f.file.body())).collect()
}

#[test]
fn what_the_comparator_cannot_read_is_written_afresh() {
    for encoding in BOTH {
        let file = program_for(encoding);
        let tape = mono(play(&encode(&file, encoding), cassette().hiss(5.0).speed(1.2)));
        assert_eq!(flawless_files(&tape.signal(&Playback::default()).unwrap()), []);
        assert_eq!(flawless_files(&restored(&tape)), [file]);
    }
}

#[test]
fn a_loaders_own_format_passes_through_edge_for_edge() {
    let files = [program(1, 100), program(2, 100)];
    let [first, last] =
        [0, 1].map(|at| play(&encode(&files[at], Encoding::Fast), cassette().hiss(6.0)));
    let custom = play(&unframed(400), cassette());
    let during = first.len() + sample_at(0.11)..first.len() + custom.len() - sample_at(0.01);
    let tape = mono([first, custom, last].concat());

    let signal = restored(&tape);
    assert_eq!(flawless_files(&signal), files);
    let halves = |edges: Vec<oric_tape::Edge>| -> Vec<_> {
        edges.windows(2).map(|pair| (pair[0].rising, pair[1].time - pair[0].time)).collect()
    };
    let plain = tape.signal(&Playback::default()).unwrap();
    let is_custom = |edge: &oric_tape::Edge| during.contains(&sample_at(edge.time.as_secs_f64()));
    let original = halves(plain.edges().filter(is_custom).collect());
    assert!(original.len() > 6000);
    assert!(halves(signal.edges().collect()).windows(original.len()).any(|row| row == original));
}

#[test]
fn the_last_bit_is_closed_when_the_recording_stops_there() {
    let file = program(1, 48);
    let signal = encode(&file, Encoding::Fast);
    let mut samples = play(&signal, Wear::default().hiss(9.0));
    samples.truncate(sample_at(body_time(&signal).end) + 1);
    assert_eq!(flawless_files(&restored(&mono(samples))), [file]);
}

#[test]
fn a_tape_without_files_is_left_as_it_is() {
    let tape = Tape::from(unframed(100));
    assert_eq!(restored(&tape), tape.signal(&Playback::default()).unwrap());
}

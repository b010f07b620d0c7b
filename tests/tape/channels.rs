//! Recordings with something else on the other channel.

use oric_tape::{Audio, Channel, Encoding, Input, Playback, Tap, TapFile, Tape, Wear, scan};

use crate::common::{Sandbox, noise};
use crate::sound::{RATE, recording, wav_at};

fn program(seed: u32) -> TapFile {
    TapFile::code("SIDE", 0x4000, noise(seed, 300))
}

/// The tape, far quieter than what is beside it, with a second of silence at each end.
fn quiet_tape() -> Vec<f32> {
    let (pause, sound) = (vec![0.0; RATE as usize], recording(&program(1)));
    [&pause[..], &sound, &pause].concat().into_iter().map(|it| it / 4.0).collect()
}

fn other_side() -> Vec<f32> {
    recording(&program(2)).into_iter().rev().collect()
}

fn hiss() -> Vec<f32> {
    noise(3, 100_000).into_iter().map(|it| f32::from(it as i8) / 140.0).collect()
}

fn tones(hertz: &[f32]) -> Vec<f32> {
    let note = |hertz: f32| {
        let step = std::f32::consts::TAU * hertz / RATE as f32;
        (0..RATE / 5).map(move |at| 0.9 * (step * at as f32).sin())
    };
    hertz.iter().copied().flat_map(note).collect()
}

/// As long as the longest channel. The others repeat.
fn tape_of(channels: &[&[f32]]) -> Tape {
    let len = channels.iter().map(|channel| channel.len()).max().unwrap();
    let frames = (0..len).flat_map(|at| channels.iter().map(move |it| it[at % it.len()]));
    Audio::from_samples(RATE, channels.len(), frames.collect()).into()
}

fn played(tape: &Tape, input: Input) -> Vec<TapFile> {
    let signal = tape.signal(&Playback::default().with_input(input)).unwrap();
    scan(&signal).into_iter().map(|found| found.file).collect()
}

#[test]
fn the_tape_is_found_beside_anything_louder() {
    let tape = quiet_tape();
    let (side, hiss) = (other_side(), hiss());
    let (hum, tune) = (tones(&[50.0]), tones(&[440.0, 2400.0, 1320.0, 880.0]));
    let layouts: [&[&[f32]]; 7] = [
        &[&side, &tape],
        &[&tape, &side],
        &[&hiss, &tape],
        &[&hum, &tape],
        &[&tune, &tape],
        &[&tape, &tune],
        &[&hiss, &side, &tape, &tune],
    ];
    for (number, channels) in layouts.into_iter().enumerate() {
        let tape = tape_of(channels);
        let worn = Wear::default().play(&tape).unwrap().into_audio().unwrap().into();
        assert_eq!(played(&tape, Input::Comparator), [program(1)], "{number}");
        assert_eq!(played(&worn, Input::Comparator), [program(1)], "{number}");
        assert!(tape.contents().unwrap().is_clean(), "{number}");
        assert_eq!(tape.all_warnings(), [""; 0], "{number}");
    }
}

#[test]
fn the_other_side_does_not_fill_a_dropout() {
    let mut tape = quiet_tape();
    let at = tape.len() * 2 / 3;
    tape[at..at + 6000].fill(0.0);
    let found = tape_of(&[&other_side(), &tape]).rescue().unwrap().files.remove(0);
    let bytes = found.file.body().iter().zip(&found.confidence).zip(program(1).body().to_vec());
    let trusted: Vec<_> = bytes.filter(|((_, sure), _)| sure.is_trusted()).collect();
    assert!(trusted.len() > 250 && trusted.iter().all(|((got, _), wanted)| *got == wanted));
}

#[test]
fn the_tape_may_move_to_the_other_channel() {
    let (tape, silence) = (quiet_tape(), vec![0.0; quiet_tape().len()]);
    let moved = tape_of(&[&[&tape[..], &silence].concat(), &[&silence[..], &tape].concat()]);
    assert_eq!(played(&moved, Input::Comparator), [program(1), program(1)]);

    let at = tape.len() * 2 / 3;
    let [left, right] = [[&tape[..at], &silence[at..]], [&silence[..at], &tape[at..]]];
    let moved = tape_of(&[&left.concat(), &right.concat()]);
    assert_eq!(moved.rescue().unwrap().to_tap().files(), [program(1)]);
}

#[test]
fn a_file_is_read_to_its_end_whatever_starts_beside_it() {
    let first = quiet_tape();
    for (tenths, level) in [(7, 1.0), (12, 0.1), (19, 2.0), (24, 0.03), (27, 1.0)] {
        let late = vec![0.0; (10 + tenths) * RATE as usize / 10];
        let second = recording(&program(2)).into_iter().map(|it| it * level / 4.0);
        let second: Vec<f32> = late.into_iter().chain(second).collect();
        let first = [&first[..], &vec![0.0; second.len()]].concat();
        let tape = tape_of(&[&first[..second.len()], &second]);
        assert_eq!(played(&tape, Input::Comparator)[0], program(1), "{tenths}");
        let found = tape.rescue().unwrap().files;
        assert!(found[0].is_trusted() && found[0].file == program(1), "{tenths}");
        assert!(found.len() == 2 || tape.all_warnings()[0].contains("different tapes"), "{tenths}");
    }
}

#[test]
fn a_chosen_channel_is_the_only_one_read() {
    let [left, right] = [1, 2].map(|seed| recording(&program(seed)));
    let tape = tape_of(&[&left, &right]);
    for (channel, seed) in [(Channel::Left, 1), (Channel::Right, 2)] {
        let chosen = tape.with_channel(Channel::Mix).with_channel(channel);
        assert_eq!(played(&chosen, Input::Circuit)[0], program(seed));
        assert_eq!(chosen.rescue().unwrap().files[0].file, program(seed));
    }
    assert!(
        !tape.contents().unwrap().is_clean() && tape.all_warnings()[0].contains("different tapes")
    );
    let opposite: Vec<f32> = left.iter().map(|it| -it).collect();
    assert_eq!(
        played(&tape_of(&[&left, &opposite]).with_channel(Channel::Mix), Input::Comparator),
        []
    );
    assert_eq!(
        played(&tape_of(&[&left]).with_channel(Channel::Right), Input::Comparator),
        [program(1)]
    );
}

#[test]
fn all_but_a_tap_can_be_inverted() {
    let tap = Tap::from(program(1));
    let level = |tape: &Tape| {
        let signal = tape.signal(&Playback::default()).unwrap();
        signal
            .edges_from(scan(&signal)[0].body_start + oric_tape::TapeTime::from_micros(100))
            .next()
    };
    for tape in [tape_of(&[&recording(&program(1))]), tap.encode(Encoding::Fast).into()] {
        assert_ne!(level(&tape.inverted()), level(&tape));
        assert_eq!(level(&tape.inverted().inverted()), level(&tape));
    }
    assert_eq!(level(&Tape::from(tap.clone()).inverted()), level(&tap.into()));
}

#[test]
fn every_command_takes_the_channel_that_is_named() {
    let files = [("LEFT", 1), ("RITE", 2)]
        .map(|(name, seed)| TapFile::code(name, 0x4000, noise(seed, 200)));
    let [left, right] = files.each_ref().map(recording);
    let frames: Vec<f32> = left.iter().zip(&right).flat_map(|(&a, &b)| [a, b]).collect();
    let sandbox = Sandbox::new();
    sandbox.write("two.wav", wav_at(RATE, 2, &frames));
    sandbox.oric(["verify", "two.wav"]).exits(1).warns("different tapes");
    for (channel, file) in ["left", "right"].into_iter().zip(&files) {
        let name = file.display_name();
        let tape = |command: &str| sandbox.tape(&format!("{command} --channel {channel} --invert"));
        tape("list two.wav").exits(0).prints(&name);
        tape(&format!("extract two.wav {channel}")).exits(0).prints(&name);
        for (command, output) in [("convert", "tap"), ("wear", "wav")] {
            tape(&format!("{command} two.wav {channel}.{output}")).exits(0);
            sandbox.tape(&format!("list {channel}.{output}")).exits(0).prints(&name);
        }
        sandbox.oric(["verify", "two.wav", "--channel", channel]).exits(0).prints(&name);
    }
}

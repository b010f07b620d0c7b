//! `oric tape convert`.

use std::ops::Range;

use oric_machine::{Machine, Rom};
use oric_tape::{Encoding, Speed, Tap, TapFile, Tape, scan};

use crate::common::{SMALLEST_TAP, Sandbox, User, noise, signal_of};
use crate::sound::{RATE, recording, samples_of, unframed, wav};
use crate::{files_in, smallest};

fn game() -> TapFile {
    TapFile::code("GAME", 0x4000, noise(1, 600))
}

fn with_game() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("game.tap", game().to_bytes());
    sandbox
}

/// A recording of the game that is silent over a part of its body.
fn take_without(part: Range<f64>) -> Vec<u8> {
    let found = &scan(&Tap::from(game()).encode(Speed::Fast))[0];
    let (start, end) = (found.body_start.as_secs_f64(), found.end.as_secs_f64());
    let sample = |part: f64| ((start + part * (end - start)) * f64::from(RATE)) as usize;
    let mut samples = recording(&game());
    samples[sample(part.start)..sample(part.end)].fill(0.0);
    wav(&samples)
}

#[test]
fn every_encoding_and_format_loads_and_converts_back() {
    let sandbox = with_game();
    for encoding in ["fast", "slow", "f16"] {
        for name in ["wav", "ort", "CSW"].map(|extension| format!("{encoding}.{extension}")) {
            sandbox.tape(&format!("convert game.tap {name} --encoding {encoding}")).exits(0);
            sandbox.tape(&format!("convert {name} back.tap --force")).exits(0).prints("1 file");
            assert_eq!(sandbox.read("back.tap"), game().to_bytes(), "{name}");
            let mut oric = Machine::new(Rom::free());
            assert_eq!(
                oric.load(signal_of(sandbox.path(&name))).ram()[0x4000..][..600],
                *game().body(),
                "{name}"
            );
        }
    }
}

#[test]
fn the_rate_is_chosen_within_what_the_encoding_needs() {
    let sandbox = with_game();
    for name in ["low.wav", "low.csw"] {
        sandbox.tape(&format!("convert game.tap {name} --rate 11025")).exits(0);
        assert_eq!(sandbox.ram_after_loading(name, 1)[0x4000..][..600], *game().body());
    }
    assert_eq!(Tape::open(sandbox.path("low.wav")).unwrap().audio().unwrap().sample_rate(), 11_025);
    sandbox.tape("convert game.tap x.wav --rate 4800").exits(2).warns("11025 Hz or more");
    sandbox
        .tape("convert game.tap x.wav --rate 22050 --encoding f16")
        .exits(2)
        .warns("44100 Hz or more");
    sandbox.tape("convert game.tap x.wav --rate 0").exits(2).warns("outside 4000 to 768000 Hz");
    sandbox.tape("convert low.csw x.wav --rate 6000").exits(0).warns("too short for 6000 Hz");
}

#[test]
fn taps_are_joined_in_order() {
    let sandbox = with_game();
    sandbox.write("a.tap", SMALLEST_TAP);
    sandbox.tape("convert a.tap game.tap a.tap all.tap").exits(0).prints("3 files");
    assert_eq!(sandbox.read("all.tap"), [SMALLEST_TAP, &game().to_bytes(), SMALLEST_TAP].concat());
}

#[test]
fn a_damaged_take_is_written_with_its_doubtful_addresses() {
    let sandbox = Sandbox::new();
    sandbox.write("take.wav", take_without(0.2..0.21));
    sandbox
        .tape("convert take.wav out.tap")
        .exits(1)
        .prints("1 in doubt")
        .warns("doubtful bytes: $40");
    sandbox.tape("extract take.wav out").exits(1).warns("doubtful bytes: $40");
    let doubtful = sandbox.list("take.wav", 1)["files"][0]["doubtful"].clone();
    let found = &files_in(&sandbox.read("out.tap"))[0];
    let wrong: Vec<_> = (0..600).filter(|&at| found.body()[at] != game().body()[at]).collect();
    assert!((1..20).contains(&wrong.len()), "{wrong:?}");
    for address in wrong.into_iter().map(|at| 0x4000 + at as u64) {
        let mut runs = doubtful.as_array().unwrap().iter();
        assert!(
            runs.any(|run| (run["start"].as_u64()..=run["end"].as_u64()).contains(&Some(address)))
        );
    }
}

#[test]
fn two_takes_damaged_in_different_places_give_the_exact_file() {
    let sandbox = Sandbox::new();
    sandbox.write("first.wav", take_without(0.2..0.25));
    sandbox.write("second.wav", take_without(0.7..0.75));
    sandbox.tape("convert first.wav second.wav out.tap").exits(0);
    assert_eq!(sandbox.read("out.tap"), game().to_bytes());
    sandbox.tape("convert first.wav second.wav out.wav").exits(0);
    assert_eq!(scan(&signal_of(sandbox.path("out.wav")))[0].file, game());
}

#[test]
fn merged_takes_keep_their_speed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.wav", wav(&samples_of(&Tap::from(smallest()).encode(Encoding::Slow), RATE)));
    sandbox.tape("convert a.wav a.wav out.ort").exits(0).prints("1 file");
    assert_eq!(scan(&signal_of(sandbox.path("out.ort")))[0].speed, Speed::Slow);
}

#[test]
fn a_remaster_loads_where_the_recording_does_not() {
    let sandbox = with_game();
    sandbox.tape("wear game.tap worn.wav --speed 1.3 --hiss 14 --low-pass 3000").exits(0);
    sandbox.tape("convert worn.wav fresh.wav").exits(0);
    sandbox.tape("convert worn.wav copy.wav --as-is").exits(0);
    sandbox.load("worn.wav", 1).exits(1);
    sandbox.load("copy.wav", 1).exits(1);
    assert_eq!(sandbox.ram_after_loading("fresh.wav", 1)[0x4000..][..600], *game().body());
}

#[test]
fn signal_outside_the_roms_framing_is_copied_or_said_to_be_left_out() {
    let secret = noise(2, 500);
    let custom = unframed(&[&[0x16; 40][..], &[0x24], &secret].concat());
    let sandbox = Sandbox::new();
    sandbox.write("in.wav", wav(&[recording(&smallest()), samples_of(&custom, RATE)].concat()));
    sandbox.write(
        "own.toml",
        "zero = [628]\none = [420]\nbit_order = 'lsb'\nlead_in = 0x16\nsync = [0x24]",
    );

    sandbox.tape("list in.wav").exits(1).prints("Not decoded: the signal from 0:02");
    sandbox.tape("convert in.wav out.tap").exits(1).warns("is left out");
    assert_eq!(files_in(&sandbox.read("out.tap")), [smallest()]);
    sandbox.tape("convert in.wav f16.wav --encoding f16").exits(1).warns("is left out");
    sandbox.tape("convert in.wav out.wav").exits(1).warns("is copied unchecked");

    sandbox.tape("list out.wav --scheme own.toml").exits(0).prints("1 block");
    sandbox.tape("extract out.wav . --scheme own.toml").exits(0);
    assert_eq!(sandbox.read("01.bin"), secret);
    sandbox.tape("list out.tap --scheme own.toml").exits(1).warns("no block fits own.toml");
}

#[test]
fn nothing_is_replaced_without_leave_and_an_input_never() {
    let sandbox = with_game();
    sandbox.write("mine.wav", "mine");
    for command in ["convert", "wear"] {
        sandbox.tape(&format!("{command} game.tap mine.wav")).exits(2).warns("--force");
        assert_eq!(sandbox.read("mine.wav"), b"mine");
    }
    sandbox.tape("convert game.tap mine.wav --force").exits(0);
    let before = sandbox.read("mine.wav");
    for command in ["convert game.tap mine.wav", "wear mine.wav"] {
        sandbox.tape(&format!("{command} ./mine.wav --force")).exits(2).warns("this is an input");
    }
    assert_eq!(sandbox.read("mine.wav"), before);
}

#[test]
fn what_cannot_be_done_leaves_no_file() {
    let sandbox = with_game();
    let cases = [
        ("game.tap out.mp3", "out.mp3: a tape is written as"),
        ("game.tap out.tap --encoding slow", "a TAP holds bytes"),
        ("game.tap game.tap out.wav --as-is", "only one tape"),
        ("game.tap absent/out.wav", "absent/out.wav: "),
        ("game.tap", "<OUT>"),
    ];
    for (args, message) in cases {
        sandbox.tape(&format!("convert {args}")).exits(2).warns(message);
    }
    assert_eq!(sandbox.names(), ["game.tap"]);
}

#[test]
fn a_tap_is_said_to_lose_the_slow_speed() {
    let sandbox = Sandbox::new();
    let sound = |speed| samples_of(&Tap::from(smallest()).encode(speed), RATE);
    sandbox.write("in.wav", wav(&[sound(Speed::Fast), sound(Speed::Slow)].concat()));
    sandbox.tape("convert in.wav out.tap").exits(0).warns("it is lost that file 2 is slow");
    assert_eq!(sandbox.tape("convert in.wav out.wav").exits(0).stderr, "");
}

#[test]
fn wear_refuses_a_wav_of_over_4_gib() {
    let sandbox = Sandbox::new();
    sandbox.write("in.tap", TapFile::code("", 0x0500, noise(1, 30_000)).to_bytes());
    sandbox
        .tape("wear in.tap out.wav --encoding slow --speed 0.25 --rate 768000")
        .exits(2)
        .warns("4 GiB");
    assert_eq!(sandbox.names(), ["in.tap"]);
}

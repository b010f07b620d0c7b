//! `oric tape wear`. What each fault does to the sound is tested with the library.

use std::collections::HashSet;

use crate::common::{SMALLEST_TAP, Sandbox};

fn worn(options: &str) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", SMALLEST_TAP);
    sandbox.tape(&format!("wear a.tap a.wav {options}")).exits(0);
    sandbox.read("a.wav")
}

#[test]
fn the_seed_decides_the_file() {
    assert!(worn("--hiss 20 --seed 1") == worn("--hiss 20 --seed 1"));
    assert!(worn("--hiss 20 --seed 1") != worn("--hiss 20 --seed 2"));
}

#[test]
fn every_option_has_an_effect_of_its_own() {
    let options = "--seed 0,--encoding slow,--rate 22050,--speed 1.1,--wow 0.1,--flutter 0.1,\
        --low-pass 900,--high-pass 900,--phase 900,--echo 20,--echo 20 --echo-delay 0.1,\
        --dropouts 20,--dropouts 20 --dropout-rate 9,--hiss 20,--level-control 20,--hum 1,\
        --offset -1,--clip 3,--level -0.5";
    let files: HashSet<_> = options.split(',').map(worn).collect();
    assert_eq!(files.len(), options.split(',').count());
}

#[test]
fn unusable_options_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", SMALLEST_TAP);
    sandbox.tape("wear a.tap b.wav --wow 2").exits(2).warns("wow must be from 0 to 0.4");
    sandbox.tape("wear a.tap b.wav --speed NaN").exits(2).warns("speed must be");
    sandbox.tape("wear a.tap b.tap").exits(2).warns("written as .wav");
    sandbox.tape("convert a.tap a.ort").exits(0);
    sandbox.tape("wear a.ort b.wav --encoding slow").exits(2).warns("only to a TAP");
    assert_eq!(sandbox.names(), ["a.ort", "a.tap"]);
}

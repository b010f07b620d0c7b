//! The demo tape.

use std::collections::HashSet;

use oric_machine::{Cycles, Machine, Model, Rom};
use oric_tape::{Speed, Tap};

use crate::common::{Sandbox, User, original_rom};
use crate::driver::{SECOND, start};
use crate::sound::SoundChip;

const DEMO: &[u8] = include_bytes!("../../assets/demo.tap");

fn play_the_demo(mut oric: Machine) {
    oric.load(Tap::parse(DEMO).encode(Speed::Fast)).expect("Loading the tune").run_for(SECOND);
    assert!(oric.deck().motor_is_on(), "the picture shows while the second part loads");
    let colours: HashSet<_> = oric.picture().colours().collect();
    assert!(colours.len() >= 7, "{colours:?}");

    oric.expect("ORIC DEMO TAPE").expect("Playing");
    assert!(!oric.deck().motor_is_on());
    let melody_note = |_| SoundChip::after(&mut oric, "", Cycles(250_000)).registers[0];
    let melody: HashSet<_> = (0..20).map(melody_note).collect();
    assert!(melody.len() >= 5, "{melody:?}");

    start(&mut oric, " ");
    let paused = SoundChip::after(oric.expect("Paused"), "", SECOND);
    assert_eq!(paused.registers[8..11], [0; 3], "the volumes");

    let played = SoundChip::after(&mut oric, "6", Cycles(0));
    assert!(oric.shows("Note A"));
    assert_eq!(played.registers[4..6], [71, 0], "880 Hz");
    assert_ne!(played.registers[10], 0);

    start(&mut oric, "\x1B");
    oric.expect("BYTES FREE").expect("Ready");
}

#[test]
fn it_runs_on_the_free_rom() {
    play_the_demo(Machine::new(Rom::free()));
}

#[test]
fn it_runs_in_16k() {
    play_the_demo(Machine::with_model(Rom::free(), Model::Oric1With16K));
}

#[test]
#[ignore = "needs the original ROMs"]
fn it_runs_on_both_originals() {
    for name in ["basic10", "basic11b"] {
        play_the_demo(Machine::new(original_rom(name)));
    }
}

#[test]
fn the_binary_runs_it_with_nothing_installed() {
    let sandbox = Sandbox::new();
    sandbox.write("demo.tap", DEMO);
    let ran = sandbox.oric(["run", "demo.tap", "--until-text", "ORIC DEMO TAPE", "--screen-text"]);
    ran.exits(0).prints("1-8 play  SPACE pause  ESC leave");
}

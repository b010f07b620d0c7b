//! The 37 titles of `docs/compatibility.md`.

use std::path::Path;

use oric_machine::{Audible, Cycles, Machine, Reel, Rom, Speaker};
use oric_tape::{Encoding, Input, Playback, Signal, Tape};
use rayon::prelude::*;

use crate::common::screens::{RUNNING_TIME, load, load_and_run, reaches_screen};
use crate::common::{media, original_rom, reel_of, signal_of, titles};

const FOR_THE_ORIC_1: [&str; 2] = ["hunch-o", "projectiles"];
const FOR_A_DISK_SYSTEM: [&str; 3] = ["LOADER2", "RIPPED", "lcpintro"];

fn name_of(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn rom_for(path: &Path) -> Rom {
    original_rom(if FOR_THE_ORIC_1.contains(&name_of(path)) { "basic10" } else { "basic11b" })
}

fn tape_titles() -> impl ParallelIterator<Item = std::path::PathBuf> {
    titles().into_par_iter().filter(|path| !FOR_A_DISK_SYSTEM.contains(&name_of(path)))
}

/// Screenshots are for people to judge. This catches a title that crashes or never leaves BASIC.
#[test]
#[ignore = "needs the original ROMs and the titles"]
fn every_title_for_tape_loads_and_puts_up_a_screen_of_its_own() {
    tape_titles().for_each(|path| {
        let mut oric = load(rom_for(&path), &reel_of(&path)).oric;
        let has_own_screen = |oric: &Machine| {
            let first = oric.picture().colour(0, 0);
            let colourful = oric.picture().colours().any(|colour| colour != 0 && colour != 7);
            (colourful || !oric.shows("CLOAD"))
                && oric.picture().colours().any(|colour| colour != first)
        };
        assert!(oric.run_until(RUNNING_TIME, has_own_screen), "{}", name_of(&path));
        oric.run_for(Cycles::from_secs(5));
        assert!(!oric.is_halted() && !oric.shows("ERROR"), "{}", name_of(&path));
    });
}

#[test]
#[ignore = "needs the original ROMs and the titles"]
fn the_others_load_and_then_look_for_a_disk_system() {
    let stops_at = |name: &str, address| {
        let mut oric = Machine::new(original_rom("basic11b"));
        oric.insert_tape(name, signal_of(media(&format!("titles/{name}.tap"))));
        oric.type_text("CLOAD\"\"\n").unwrap();
        assert!(oric.run_until_pc(Cycles::from_secs(400), address), "{name}");
        oric
    };
    // The ROM's search for a file, with the name that it wants.
    let mut loader = stops_at("LOADER2", 0x31BE);
    loader.run_for(Cycles::from_secs(400));
    assert!(loader.ram()[0x27F..].starts_with(b"BLOOD.HIR\0"));
    // Sedoric's switch to the RAM under the ROM.
    assert_eq!(stops_at("RIPPED", 0x0477).peek(0x0477), 0x55);
    // STA $FFFE
    assert_eq!(stops_at("lcpintro", 0x44CD).ram()[0x44CD..0x44D0], [0x8D, 0xFE, 0xFF]);
}

#[test]
#[ignore = "needs the original ROMs and the titles"]
fn every_title_for_tape_reaches_its_screen_from_a_turbo_wav() {
    let fails = |path: &std::path::PathBuf| {
        let tape = Tape::open(path).unwrap();
        let needs_run = !tape.tap().unwrap().files()[0].autoruns();
        let turbo = tape.encoded(Encoding::Turbo).unwrap();
        let turbo = turbo.signal(&Playback::default().with_input(Input::Circuit)).unwrap();
        let mut plain = load(rom_for(path), &reel_of(path));
        plain.oric.run_for(RUNNING_TIME);
        let mut quick = load_and_run(rom_for(path), &Reel::of_signal("turbo", turbo), needs_run);
        // The loader may be left in screen memory that the title does not show.
        let is_same = reaches_screen(&mut quick, &plain)
            || quick.oric.run_until(RUNNING_TIME, |oric| oric.picture() == plain.oric.picture());
        !is_same
    };
    let failures: Vec<_> = tape_titles().filter(fails).collect();
    assert!(failures.is_empty(), "{failures:?}");
}

fn assert_skipping_changes_nothing(rom: Rom, signal: Signal, name: &str) {
    let end = Cycles::from_secs_f64(signal.duration().as_secs_f64()) + RUNNING_TIME;
    let mut oric = Machine::new(rom);
    oric.insert_tape(name, signal);
    oric.type_text("CLOAD\"\"\n").unwrap();
    oric.set_audible(Audible::Chip);
    let mut both = [true, false].map(|skipping| {
        let mut oric = oric.clone();
        oric.set_idle_skipping(skipping);
        (oric, Speaker::new(44_100.0))
    });
    while both[0].0.now() < end {
        let [fast, plain] = both.each_mut().map(|(oric, speaker)| {
            oric.run_frame();
            (speaker.listen(oric), &*oric)
        });
        assert!(fast == plain, "{name} at {:?}", fast.1.now());
    }
}

#[test]
#[ignore = "needs the original ROMs, the titles and the Tap2CD recording"]
fn state_picture_and_sound_are_the_same_at_every_frame_with_and_without_skipping() {
    let tapes = titles().into_par_iter().chain([media("signals/oricium-tap2cd.wav")]);
    tapes.for_each(|path| {
        assert_skipping_changes_nothing(rom_for(&path), signal_of(&path), name_of(&path))
    });
}

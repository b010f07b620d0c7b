//! The compatibility set, and the classics, on the free ROMs and on the originals.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use oric_machine::{Cycles, Failure, Key, Machine, Rom, RomFamily};
use oric_player::RomShelf;
use rayon::prelude::*;

use crate::common::screens::{RUNNING_TIME, load, reaches_screen};
use crate::common::{media, original_rom, reel_of, titles};

/// Parts of disk programs, which start on no ROM.
const FOR_A_DISK_SYSTEM: [&str; 3] = ["LOADER2", "RIPPED", "lcpintro"];

/// Where the font is in the image of either ROM for that BASIC.
pub(crate) fn font_in(rom: &Rom) -> Range<usize> {
    let start = if rom.basic() == RomFamily::Oric1 { 0x3C70 } else { 0x3C78 };
    start..start + 0x300
}

/// A wild entry, a halt, or an error of BASIC.
fn trouble(oric: &Machine) -> Option<String> {
    let is_expected = |it: &Failure| match it {
        // The keys that are pressed for a game make no sense at the prompt.
        Failure::Basic(error) => error.line.is_none() && it.to_string().contains("SYNTAX"),
        // The first part of a game asks for the second.
        other => *other == Failure::TapeRanOut,
    };
    oric.failures().into_iter().find(|it| !is_expected(it)).map(|it| it.to_string())
}

/// Presses the keys that start and play most games, for two minutes.
fn trouble_in_play(oric: &mut Machine) -> Option<String> {
    use Key::{Down, Left, N, Num1, P, Return, Right, S, Space, Up, Y};
    let keys = [Space, Return, Num1, N, Space, S, P, Num1, Return, Y, Left, Right, Up, Down, Space];
    keys.into_iter().cycle().take(60).find_map(|key| {
        oric.set_key(key, true);
        oric.run_for(Cycles::from_secs_f64(0.2));
        oric.release_keys();
        oric.run_for(Cycles::from_secs_f64(1.8));
        trouble(oric)
    })
}

/// Tells whether a title differs only because it draws with the ROM's font.
fn with_font_of(original: &Rom, free: &Rom) -> Rom {
    let mut image = free.bytes().to_vec();
    image[font_in(free)].copy_from_slice(&original.bytes()[font_in(original)]);
    Rom::from_bytes(&image).unwrap()
}

/// The free ROM that is chosen for the tape, and how its screen compares with the original's.
fn verdict(path: &Path) -> (Rom, &'static str) {
    let reel = reel_of(path);
    let (rom, _) = RomShelf::default().choose_for("", std::slice::from_ref(&reel));
    let other = original_rom(if rom == Rom::free() { "basic11b" } else { "basic10" });
    let mut original = load(other.clone(), &reel);
    original.oric.run_for(RUNNING_TIME);
    let mut free = load(rom.clone(), &reel);
    let screen = if reaches_screen(&mut free, &original) {
        "same"
    } else if reaches_screen(&mut load(with_font_of(&other, &rom), &reel), &original) {
        "other font"
    } else {
        "differs"
    };
    assert_eq!(trouble(&free.oric).or_else(|| trouble_in_play(&mut free.oric)), None, "{path:?}");
    (rom, screen)
}

/// Prints the verdicts that the manual lists.
#[test]
#[ignore = "needs the original ROMs and the titles"]
fn the_titles_and_the_classics_start_and_survive_two_minutes_of_keys() {
    let classics = fs::read_dir(media("classics")).unwrap().map(|entry| entry.unwrap().path());
    let tapes: Vec<_> = titles().into_iter().chain(classics).collect();
    let is_same = |path: &&PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let verdict = (!FOR_A_DISK_SYSTEM.contains(&name)).then(|| verdict(path));
        let shown = verdict.inspect(|(rom, screen)| println!("{name}: {screen} on {}", rom.name()));
        shown.is_some_and(|(_, screen)| screen == "same")
    };
    let same = tapes.par_iter().filter(is_same).count();
    assert!(same >= 24, "only {same}");
}

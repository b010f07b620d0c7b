//! A title's picture, made by running it.

use oric_machine::{Cycles, Picture, Set, TapeActivity};

use crate::{Autostart, Emulator, Policy, RomRule, RomShelf, Setup};

/// Seconds in which all of memory loads in the fast format, several times over.
const LONGEST_RUN: u32 = 1200;
/// A game has booted in so many seconds. A demo may go on reading its disk.
const LONGEST_BOOT: u32 = 40;
const FRAMES_IN_A_SECOND: u32 = 50;
/// A program is looked at once in each of these seconds after the tape has come to rest.
const SECONDS_LOOKED_AT: std::ops::RangeInclusive<u32> = 2..=8;
/// A colour counts if it has this many pixels, which is more than a cursor has.
const LEAST_PIXELS: usize = 100;
/// More changes of colour than this are no more of a picture, and may be noise.
const MOST_DETAIL: usize = 8_000;

/// The most colourful of the pictures that `set` shows once it has loaded, and whether it has failed.
pub(super) fn of(set: Set, roms: &RomShelf) -> (Picture, bool) {
    let setup = Setup {
        roms: roms.clone(),
        rom_rule: RomRule::ChooseQuickly,
        rom: Some(roms.likeliest_for("", &set.reels).0),
        ..Setup::default()
    };
    let mut emulator =
        Emulator::new(setup, Policy { autostart: Autostart::Run, is_watched: false });
    emulator.load(set);
    let (mut pictures, mut seconds_at_rest) = (Vec::new(), 0);
    for second in 0..LONGEST_RUN {
        (0..FRAMES_IN_A_SECOND).for_each(|_| emulator.run_for(Cycles::from_secs(1)));
        emulator.try_other_basic();
        emulator.take_events();
        let machine = emulator.machine();
        let is_busy = machine.tape_activity() == TapeActivity::Loading
            || machine.drive_at_work().is_some() && second < LONGEST_BOOT;
        seconds_at_rest = if is_busy { 0 } else { seconds_at_rest + 1 };
        if SECONDS_LOOKED_AT.contains(&seconds_at_rest) {
            pictures.push(machine.picture().clone());
        }
        if seconds_at_rest == *SECONDS_LOOKED_AT.end() {
            break;
        }
    }
    let best = pictures.into_iter().max_by_key(interest);
    let machine = emulator.machine();
    (best.unwrap_or_else(|| machine.picture().clone()), !machine.failures().is_empty())
}

/// How many colours it has, and then how much detail.
fn interest(picture: &Picture) -> (usize, usize) {
    let (mut pixels, mut detail, mut last) = ([0; 8], 0, 0);
    for colour in picture.colours() {
        pixels[usize::from(colour)] += 1;
        detail += usize::from(std::mem::replace(&mut last, colour) != colour);
    }
    (pixels.iter().filter(|&&count| count >= LEAST_PIXELS).count(), detail.min(MOST_DETAIL))
}

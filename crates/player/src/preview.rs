//! What a program shows when it is started with nobody there, and how much tape it reads.

use oric_machine::{Cycles, Failure, Key, Picture, Reel, Rom, Set, TapeActivity};

use crate::{Autostart, Emulator, Policy, RomShelf, Setup};

/// Seconds in which all of memory loads in the fast format, several times over.
const LONGEST_RUN: u32 = 1200;
/// A game has booted in so many seconds. A demo may go on reading its disk.
const LONGEST_BOOT: u32 = 40;
/// A program that may read on gets keys until it has left the tape alone for so many seconds.
const PATIENCE: u32 = 120;
/// What instructions and questions usually wait for.
const KEYS: [char; 5] = [' ', '\n', 'n', 'y', '1'];
const FRAMES_IN_A_SECOND: u32 = 50;
/// A program is looked at once in each of these seconds after the tape has come to rest.
const SECONDS_LOOKED_AT: std::ops::RangeInclusive<u32> = 2..=8;
/// A colour counts if it has this many pixels, which is more than a cursor has.
const LEAST_PIXELS: usize = 100;
/// More changes of colour than this are no more of a picture, and may be noise.
const MOST_DETAIL: usize = 8_000;

/// A program that has been started, and has had time to load.
pub struct Preview {
    /// The most colourful of the pictures that it has shown once loaded.
    pub picture: Picture,
    /// What had gone wrong by then.
    pub failures: Vec<Failure>,
    emulator: Emulator,
    /// How many bodies the ROM has stored, and from which tape of the set the last came.
    stored: (usize, usize),
}

impl RomShelf {
    /// Starts `set` on the ROM that its `telling` tapes seem to need. If it fails there and not on
    /// the other BASIC, that is the result.
    pub fn preview(&self, set: Set, telling: &[Reel], autostart: Autostart) -> Preview {
        let rom = self.likeliest_for("", telling).0;
        let first = Preview::of(set.clone(), self, &rom, autostart);
        if first.failures.is_empty() || !set.disks.is_empty() {
            return first;
        }
        let second = Preview::of(set, self, self.other_than(&rom), autostart);
        // A program that lacks a part is no better for stopping before it asks for that.
        let is_sound = |it: &Preview| it.failures.iter().all(|it| *it == Failure::TapeRanOut);
        let standing = |it: &Preview| (is_sound(it), it.tapes_read());
        if standing(&second) > standing(&first) { second } else { first }
    }
}

impl Preview {
    fn of(set: Set, roms: &RomShelf, rom: &Rom, autostart: Autostart) -> Self {
        let setup = Setup { roms: roms.clone(), rom: Some(rom.clone()), ..Setup::default() };
        let mut emulator = Emulator::new(setup, Policy { autostart, is_watched: false });
        emulator.load(set);
        let picture = emulator.machine().picture().clone();
        let mut preview = Self { picture, failures: Vec::new(), emulator, stored: (0, 0) };
        let (mut pictures, mut seconds_at_rest) = (Vec::new(), 0);
        for second in 0..LONGEST_RUN {
            preview.run(FRAMES_IN_A_SECOND);
            let machine = preview.emulator.machine();
            let (deck, activity) = (machine.deck(), machine.tape_activity());
            let is_busy = activity == TapeActivity::Loading
                || activity == TapeActivity::Starved && deck.place_in_set() + 1 < deck.set().len()
                || machine.drive_at_work().is_some() && second < LONGEST_BOOT;
            seconds_at_rest = if is_busy { 0 } else { seconds_at_rest + 1 };
            if SECONDS_LOOKED_AT.contains(&seconds_at_rest) {
                pictures.push(machine.picture().clone());
            }
            if seconds_at_rest == *SECONDS_LOOKED_AT.end() || machine.wild_entry().is_some() {
                break;
            }
        }
        let (best, machine) =
            (pictures.into_iter().max_by_key(interest), preview.emulator.machine());
        let picture = best.unwrap_or_else(|| machine.picture().clone());
        Self { picture, failures: machine.failures(), ..preview }
    }

    /// The ROM that it runs on.
    pub fn rom(&self) -> &Rom {
        self.emulator.machine().rom()
    }

    /// How many tapes of the set it has read. Those that it has only searched in vain do not count.
    pub fn tapes_read(&self) -> usize {
        let machine = self.emulator.machine();
        let is_searching =
            matches!(machine.tape_activity(), TapeActivity::Loading | TapeActivity::Starved);
        1 + if is_searching { self.stored.1 } else { machine.deck().place_in_set() }
    }

    /// Goes on, pressing keys as someone would who wants the next part.
    pub fn press_keys(&mut self) {
        let keys = KEYS.into_iter().filter_map(Key::for_char).cycle();
        let mut seconds_at_rest = 0;
        for (key, _) in keys.take(3 * LONGEST_RUN as usize) {
            let is_loading = self.emulator.machine().tape_activity() == TapeActivity::Loading;
            seconds_at_rest = if is_loading { 0 } else { seconds_at_rest + 1 };
            if seconds_at_rest > PATIENCE {
                break;
            }
            for is_down in [!is_loading, false] {
                self.emulator.machine_mut().set_key(key, is_down);
                self.run(FRAMES_IN_A_SECOND / 2);
            }
        }
    }

    fn run(&mut self, frames: u32) {
        (0..frames).for_each(|_| self.emulator.run_for(Cycles::from_secs(1)));
        self.emulator.take_events();
        let machine = self.emulator.machine();
        let bodies = machine.loads().iter().filter(|load| load.bytes_stored > 0).count();
        if bodies != self.stored.0 {
            self.stored = (bodies, machine.deck().place_in_set());
        }
    }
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

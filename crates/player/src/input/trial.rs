//! Finds the keys that a program reads, by holding each one down on a copy of the machine.
//!
//! A key that the program does not scan leaves the copy just as it would have been. That tells
//! nothing of a program that scans every key, as the ROM does, so there the keys are those that
//! put something new on the screen. The machine itself is not watched, and runs no slower.

use std::collections::BTreeSet;
use std::ops::Range;

use oric_machine::{Audible, Key, Machine};

/// How long each key is held. A game in BASIC may look only a few times in a second.
const FRAMES_HELD: usize = 30;
/// A program that heeds more keys than this scans them all. Manic Miner has 27 to walk and jump.
const MOST_KEYS: usize = 36;
const OPPOSITES: [[Key; 2]; 3] = [[Key::Left, Key::Right], [Key::Up, Key::Down], [Key::Z, Key::X]];
/// Both screens, and the character sets of the text screen.
const SCREEN_MEMORY: Range<usize> = 0xA000..0xBFE0;

/// What a program does with the keyboard at one moment.
pub(super) struct Finding {
    /// Whether it scans every key, so that only the screen tells which it wants.
    pub(super) scans_all: bool,
    /// The keys that it wants. There may be none.
    pub(super) trials: Vec<Trial>,
}

/// What comes of holding one key.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) key: Key,
    is_scanned: bool,
    /// The places and values of the screen's bytes that are as they never are with no key down.
    changes: BTreeSet<(usize, usize)>,
}

impl Trial {
    /// Whether the two keys have one job. The moment at which each is seen differs a little.
    pub(super) fn does_the_same_as(&self, other: &Self) -> bool {
        let shared = self.changes.intersection(&other.changes).count();
        self.key == other.key || 4 * shared > 3 * self.changes.len().max(other.changes.len())
    }
}

pub(super) fn try_each_key(machine: &Machine) -> Finding {
    let mut start = machine.clone();
    start.release_keys();
    start.set_audible(Audible::Nothing);
    let untouched = Untouched::run(start.clone());
    let mut trials: Vec<_> = Key::all().map(|key| untouched.compare(key)).collect();
    if trials.iter().filter(|trial| trial.is_scanned).count() <= MOST_KEYS {
        trials.retain(|trial| trial.is_scanned);
        return Finding { scans_all: false, trials };
    }
    // Any key shifts the program's timing a little, and perhaps its random numbers.
    let mut counts: Vec<_> = trials.iter().map(|trial| trial.changes.len()).collect();
    counts.sort_unstable();
    let noise = counts[counts.len() - 1 - MOST_KEYS];
    let stands_out = |trial: &Trial| trial.changes.len() > 2 * noise;
    trials.retain(stands_out);
    // A key does nothing while a wall is in the way, so it is tried again after its opposite.
    for (key, opposite) in OPPOSITES.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
        let has = |key| trials.iter().any(|trial| trial.key == key);
        if has(opposite) && !has(key) {
            let mut moved = start.clone();
            moved.set_key(opposite, true);
            (0..FRAMES_HELD).for_each(|_| moved.run_frame());
            moved.release_keys();
            trials.extend(Some(Untouched::run(moved).compare(key)).filter(stands_out));
        }
    }
    Finding { scans_all: true, trials }
}

/// What the machine does with no key down.
struct Untouched {
    /// The machine at the start, and after each frame of a trial.
    frames: Vec<Machine>,
    /// For each byte of the screen, whether it ever has each value.
    values: Vec<[bool; 256]>,
}

impl Untouched {
    fn run(mut machine: Machine) -> Self {
        let (mut frames, mut values) = (Vec::new(), vec![[false; 256]; SCREEN_MEMORY.len()]);
        // For longer than a trial, in which the same things may come sooner.
        for frame in 0..2 * FRAMES_HELD {
            screen(&machine).zip(&mut values).for_each(|(byte, seen)| seen[byte] = true);
            frames.extend((frame <= FRAMES_HELD).then(|| machine.clone()));
            machine.run_frame();
        }
        Self { frames, values }
    }

    fn compare(&self, key: Key) -> Trial {
        let mut machine = self.frames[0].clone();
        machine.set_key(key, true);
        let mut is_scanned = false;
        for other in &self.frames[1..] {
            machine.run_frame();
            is_scanned |= machine.now() != other.now()
                || machine.registers().pc != other.registers().pc
                || machine.ram() != other.ram();
        }
        let changes = screen(&machine).enumerate().filter(|&(at, byte)| !self.values[at][byte]);
        Trial { key, is_scanned, changes: changes.collect() }
    }
}

fn screen(machine: &Machine) -> impl Iterator<Item = usize> {
    SCREEN_MEMORY.map(|address| machine.peek(address as u16).into())
}

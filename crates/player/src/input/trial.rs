//! Finds the keys that a program reads, by holding each one down on a copy of the machine.
//!
//! A key that the program does not scan leaves the copy just as it would have been. That tells
//! nothing of a program that scans every key, as the ROM does, so there the keys are those that
//! put something new on the screen. The machine itself is not watched, and runs no slower.

use std::ops::Range;

use oric_machine::{Audible, Key, Machine};

/// How long each key is held. A game in BASIC may look only a few times in a second.
const FRAMES_HELD: usize = 30;
/// A program that heeds more keys than this scans them all.
const MOST_KEYS: usize = 20;
/// Both screens, and the character sets of the text screen.
const SCREEN_MEMORY: Range<usize> = 0xA000..0xBFE0;

/// What a program does with the keyboard at one moment.
#[derive(Debug, PartialEq)]
pub(super) enum Finding {
    /// It scans these keys and no others. There may be none.
    Scans(Vec<Key>),
    /// It scans every key, and these change the screen more than the rest. There may be none.
    ScansAll(Vec<Key>),
}

pub(super) fn try_each_key(machine: &Machine) -> Finding {
    let mut start = machine.clone();
    start.release_keys();
    start.set_audible(Audible::Nothing);
    let untouched = Untouched::run(start.clone());
    let trials: Vec<_> = Key::all().map(|key| untouched.compare(start.clone(), key)).collect();
    let keys = |is_chosen: &dyn Fn(&Trial) -> bool| -> Vec<Key> {
        trials.iter().filter(|trial| is_chosen(trial)).map(|trial| trial.key).collect()
    };
    let scanned = keys(&|trial| trial.is_scanned);
    if scanned.len() <= MOST_KEYS {
        return Finding::Scans(scanned);
    }
    // Any key shifts the program's timing a little, and perhaps its random numbers.
    let mut counts: Vec<_> = trials.iter().map(|trial| trial.new_bytes).collect();
    counts.sort_unstable();
    let noise = counts[counts.len() - 1 - MOST_KEYS];
    Finding::ScansAll(keys(&|trial| trial.new_bytes > 2 * noise))
}

struct Trial {
    key: Key,
    is_scanned: bool,
    /// How many bytes of the screen took a value that they never have with no key down.
    new_bytes: usize,
}

/// What the machine does with no key down.
struct Untouched {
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
            machine.run_frame();
            frames.extend((frame < FRAMES_HELD).then(|| machine.clone()));
        }
        Self { frames, values }
    }

    fn compare(&self, mut machine: Machine, key: Key) -> Trial {
        machine.set_key(key, true);
        let mut is_scanned = false;
        for other in &self.frames {
            machine.run_frame();
            is_scanned |= machine.now() != other.now()
                || machine.registers().pc != other.registers().pc
                || machine.ram() != other.ram();
        }
        let new_bytes = screen(&machine).zip(&self.values).filter(|(byte, seen)| !seen[*byte]);
        Trial { key, is_scanned, new_bytes: new_bytes.count() }
    }
}

fn screen(machine: &Machine) -> impl Iterator<Item = usize> {
    SCREEN_MEMORY.map(|address| machine.peek(address as u16).into())
}

//! The keys that the user holds, shown to the Oric slowly enough for it to see each one.
//!
//! The ROM looks at the keyboard every 30 ms and follows one key at a time, so it would miss a quick
//! tap, or a key that overlaps the one before. A change therefore waits, if it must, until those
//! before it have been seen.

use std::collections::VecDeque;

use oric_machine::{Cycles, Key, Machine};

use super::keymap::{Needs, Target};
use crate::KeyMode;

/// Time for the ROM to have scanned the keyboard, from start to end.
const ONE_SCAN: Cycles = Cycles(40_000);
/// SHIFT goes first by this much, so that a scan which is under way does not see the key without it.
const SHIFT_LEAD: Cycles = Cycles(4_000);

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Down(Key),
    Up(Key),
    /// For the next key.
    Modifiers(Needs),
}

#[derive(Default)]
pub(super) struct Keyboard {
    waiting: VecDeque<(Change, KeyMode)>,
    /// A key is here once for each thing that holds it.
    down: Vec<Key>,
    needs: Needs,
    /// The changes that the ROM may not have seen yet, and the cycles since each.
    recent: Vec<(Change, Cycles)>,
    /// What the machine was last shown.
    shown: Option<Vec<Key>>,
}

impl Keyboard {
    pub(super) fn press(&mut self, Target { key, needs }: Target, mode: KeyMode) {
        self.waiting.extend([(Change::Modifiers(needs), mode), (Change::Down(key), mode)]);
    }

    pub(super) fn release(&mut self, key: Key, mode: KeyMode) {
        self.waiting.push_back((Change::Up(key), mode));
    }

    /// The machine has been replaced, and has its own idea of which keys are down.
    pub(super) fn reconnect(&mut self) {
        self.shown = None;
    }

    pub(super) fn pass(&mut self, time: Cycles) {
        self.recent.retain_mut(|(_, since)| {
            *since = *since + time;
            *since < ONE_SCAN
        });
    }

    /// Makes the changes that are due.
    pub(super) fn drive(&mut self, machine: &mut Machine) {
        while let Some(&(change, mode)) = self.waiting.front()
            && self.is_due(change, mode)
        {
            self.waiting.pop_front();
            self.make(change);
        }
        let keys = self.keys();
        if self.shown.as_ref() != Some(&keys) {
            machine.release_keys();
            keys.iter().for_each(|&key| machine.set_key(key, true));
            self.shown = Some(keys);
        }
    }

    fn is_due(&self, next: Change, mode: KeyMode) -> bool {
        self.recent.iter().all(|&(earlier, since)| since >= self.gap_between(earlier, next, mode))
    }

    fn gap_between(&self, earlier: Change, next: Change, mode: KeyMode) -> Cycles {
        match (earlier, next) {
            (Change::Down(key), Change::Up(again)) | (Change::Up(key), Change::Down(again))
                if key == again =>
            {
                ONE_SCAN
            }
            _ if mode == KeyMode::Position => Cycles(0),
            (Change::Modifiers(_), _) => SHIFT_LEAD,
            (Change::Down(key) | Change::Up(key), _) if is_modifier(key) => SHIFT_LEAD,
            (Change::Down(_), _) => ONE_SCAN,
            // A key that overlapped the one just released is seen only now.
            (Change::Up(_), _) if self.down.iter().any(|&key| !is_modifier(key)) => ONE_SCAN,
            (Change::Up(_), _) => Cycles(0),
        }
    }

    fn make(&mut self, change: Change) {
        let before = self.keys();
        match change {
            Change::Modifiers(needs) => self.needs = needs,
            Change::Down(key) => self.down.push(key),
            Change::Up(key) => {
                if let Some(index) = self.down.iter().position(|&held| held == key) {
                    self.down.remove(index);
                }
                if self.down.iter().all(|&key| is_modifier(key)) {
                    self.needs = Needs::default();
                } else if is_shift(key) {
                    self.needs.shift = None;
                }
            }
        }
        let after = self.keys();
        if after != before {
            self.recent.push((change, Cycles(0)));
        }
        // A key that goes up takes the modifiers that it needed with it.
        let modifiers = |keys: Vec<Key>| keys.into_iter().filter(|&key| is_modifier(key));
        if modifiers(after).ne(modifiers(before)) {
            self.recent.push((Change::Modifiers(self.needs), Cycles(0)));
        }
    }

    fn keys(&self) -> Vec<Key> {
        let mut keys = self.down.clone();
        keys.retain(|&key| !(self.needs.funct_up && key == Key::Funct));
        match self.needs.shift {
            Some(false) => keys.retain(|&key| !is_shift(key)),
            Some(true) if !keys.iter().copied().any(is_shift) => keys.insert(0, Key::LeftShift),
            _ => {}
        }
        keys
    }
}

fn is_shift(key: Key) -> bool {
    matches!(key, Key::LeftShift | Key::RightShift)
}

fn is_modifier(key: Key) -> bool {
    is_shift(key) || matches!(key, Key::Control | Key::Funct)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn funct_is_lifted_only_while_the_key_that_needs_it_is_down() {
        let mut keyboard = Keyboard::default();
        keyboard.make(Change::Down(Key::Funct));
        keyboard.make(Change::Modifiers(Needs { shift: Some(true), funct_up: true }));
        keyboard.make(Change::Down(Key::Num3));
        assert_eq!(keyboard.keys(), [Key::LeftShift, Key::Num3]);
        keyboard.make(Change::Up(Key::Num3));
        assert_eq!(keyboard.keys(), [Key::Funct]);
    }
}

//! Shares the host's keys and gamepads out between the Oric's keyboard and its joysticks.

use oric_machine::{Cycles, JoystickPort, Key, Machine, Stick};

use super::keyboard::Keyboard;
use super::keymap::{Press, Target};
use crate::{KeyMode, Settings};

/// The keys that work a joystick's switches, in the order of [`switches`].
const STICK_KEYS: [&[&str]; 5] =
    [&["ArrowUp"], &["ArrowDown"], &["ArrowLeft"], &["ArrowRight"], &["AltLeft", "ControlRight"]];
/// What a gamepad presses when there is no interface: the keys that most games use.
const PAD_KEYS: [Key; 5] = [Key::Up, Key::Down, Key::Left, Key::Right, Key::Space];

#[derive(Default)]
pub(crate) struct Controls {
    keyboard: Keyboard,
    /// A key is released as what it was pressed as, whatever the layout says by then.
    held: Vec<(String, Key, KeyMode)>,
    held_for_stick: Vec<String>,
    pads: Vec<Stick>,
    pad_keys: [bool; 5],
    shown_sticks: Option<[Stick; 2]>,
}

impl Controls {
    pub(crate) fn press(&mut self, press: &Press, settings: &Settings, machine: &Machine) {
        self.release(&press.place);
        let works_stick = STICK_KEYS.concat().contains(&press.place.as_str());
        if works_stick && settings.joystick_keys && machine.joystick_interface().is_some() {
            self.held_for_stick.push(press.place.clone());
        } else if let Some(target) = press.target(settings.keys) {
            // Two of the host's keys, such as ; and :, can be one of the Oric's, and may overlap.
            let is_character = target.needs.shift.is_some();
            for (_, key, mode) in
                self.held.extract_if(.., |held| is_character && held.1 == target.key)
            {
                self.keyboard.release(key, mode);
            }
            self.keyboard.press(target, settings.keys);
            self.held.push((press.place.clone(), target.key, settings.keys));
        }
    }

    pub(crate) fn release(&mut self, place: &str) {
        self.held_for_stick.retain(|held| held != place);
        for (_, key, mode) in self.held.extract_if(.., |held| held.0 == place) {
            self.keyboard.release(key, mode);
        }
    }

    pub(crate) fn release_all(&mut self) {
        self.held_for_stick.clear();
        self.held.drain(..).for_each(|(_, key, mode)| self.keyboard.release(key, mode));
    }

    pub(crate) fn set_gamepads(&mut self, pads: Vec<Stick>) {
        self.pads = pads;
    }

    /// The machine has been replaced, and has its own idea of what is held.
    pub(crate) fn reconnect(&mut self) {
        self.keyboard.reconnect();
        self.shown_sticks = None;
    }

    pub(crate) fn pass(&mut self, time: Cycles) {
        self.keyboard.pass(time);
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) {
        let first = self.first_stick();
        // Games differ in which socket they read, so a lone stick is in both.
        let sticks = [first, self.pads.get(1).copied().unwrap_or(first)];
        if self.shown_sticks.replace(sticks) != Some(sticks) {
            machine.set_stick(JoystickPort::Left, sticks[0]);
            machine.set_stick(JoystickPort::Right, sticks[1]);
        }
        let pad = self.pads.first().filter(|_| machine.joystick_interface().is_none());
        self.set_pad_keys(switches(pad.copied().unwrap_or_default()));
        self.keyboard.drive(machine);
    }

    fn first_stick(&self) -> Stick {
        let pad = switches(self.pads.first().copied().unwrap_or_default());
        let is_held = |place: &&str| self.held_for_stick.iter().any(|held| held == place);
        let [up, down, left, right, fire] =
            std::array::from_fn(|switch| pad[switch] || STICK_KEYS[switch].iter().any(is_held));
        Stick { up, down, left, right, fire }
    }

    fn set_pad_keys(&mut self, closed: [bool; 5]) {
        let before = std::mem::replace(&mut self.pad_keys, closed);
        for (switch, key) in PAD_KEYS.into_iter().enumerate() {
            match (before[switch], closed[switch]) {
                (false, true) => self.keyboard.press(Target::as_it_is(key), KeyMode::Position),
                (true, false) => self.keyboard.release(key, KeyMode::Position),
                _ => {}
            }
        }
    }
}

fn switches(Stick { up, down, left, right, fire }: Stick) -> [bool; 5] {
    [up, down, left, right, fire]
}

//! Shares the host's keys and gamepads out between the Oric's keyboard and its joysticks.

use oric_machine::{Cycles, JoystickPort, Key, Machine, Stick};

use super::keyboard::Keyboard;
use super::keymap::{Press, Target};
use super::{Bindings, Pad, Suggestion, Switch};
use crate::{KeyMode, Settings};

/// The keys of the host that work a joystick, by their places.
const STICK_KEYS: [(&str, Switch); 6] = [
    ("ArrowUp", Switch::Up),
    ("ArrowDown", Switch::Down),
    ("ArrowLeft", Switch::Left),
    ("ArrowRight", Switch::Right),
    ("AltLeft", Switch::A),
    ("ControlRight", Switch::A),
];

#[derive(Default)]
pub(crate) struct Controls {
    pub(crate) bindings: Bindings,
    pub(crate) suggestion: Option<Suggestion>,
    keyboard: Keyboard,
    /// A key is released as what it was pressed as, whatever the layout says by then.
    held: Vec<(String, Key, KeyMode)>,
    held_for_stick: Vec<String>,
    pads: Vec<Pad>,
    /// What the first has held since the machine last ran. A tap on the screen can be that brief.
    tapped: Pad,
    /// The keys that the first gamepad holds.
    pad_keys: Vec<Key>,
    shown_sticks: Option<[Stick; 2]>,
}

impl Controls {
    pub(crate) fn press(&mut self, press: &Press, settings: &Settings, machine: &Machine) {
        self.release(&press.place);
        if press.is_alt_graph() {
            self.release("ControlLeft");
        }
        let works_stick = STICK_KEYS.iter().any(|(place, _)| *place == press.place);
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
        self.tapped = Pad::default();
        self.held.drain(..).for_each(|(_, key, mode)| self.keyboard.release(key, mode));
    }

    pub(crate) fn set_gamepads(&mut self, pads: Vec<Pad>) {
        let closed = pads.first().into_iter().flat_map(|pad| pad.switches());
        self.tapped = closed.chain(self.tapped.switches()).collect();
        self.pads = pads;
    }

    pub(crate) fn suggest(&mut self, machine: &Machine) {
        self.suggestion = Some(Suggestion::for_program_in(machine));
    }

    /// The machine has been replaced, and has its own idea of what is held.
    pub(crate) fn reconnect(&mut self) {
        self.keyboard.reconnect();
        (self.shown_sticks, self.suggestion) = (None, None);
    }

    pub(crate) fn pass(&mut self, time: Cycles) {
        self.keyboard.pass(time);
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) {
        let has_joystick = machine.joystick_interface().is_some();
        let key_for = |switch| self.bindings.key(switch, has_joystick);
        let held = self.pads.first().copied().unwrap_or_default();
        let pad: Pad = held.switches().chain(std::mem::take(&mut self.tapped).switches()).collect();
        let by_pad = pad.switches().filter(|&switch| key_for(switch).is_none());
        let is_held = |place: &str| self.held_for_stick.iter().any(|held| held == place);
        let by_keys = STICK_KEYS.into_iter().filter(|key| is_held(key.0)).map(|key| key.1);
        let first = by_pad.chain(by_keys).collect();
        // Games differ in which socket they read, so a lone stick is in both.
        let sticks = [first, self.pads.get(1).copied().unwrap_or(first)].map(stick);
        if self.shown_sticks.replace(sticks) != Some(sticks) {
            machine.set_stick(JoystickPort::Left, sticks[0]);
            machine.set_stick(JoystickPort::Right, sticks[1]);
        }
        self.set_pad_keys(pad.switches().filter_map(key_for).collect());
        self.keyboard.drive(machine);
    }

    fn set_pad_keys(&mut self, keys: Vec<Key>) {
        if keys != self.pad_keys {
            let before = std::mem::replace(&mut self.pad_keys, keys);
            for key in Key::all() {
                match (before.contains(&key), self.pad_keys.contains(&key)) {
                    (false, true) => self.keyboard.press(Target::as_it_is(key), KeyMode::Position),
                    (true, false) => self.keyboard.release(key, KeyMode::Position),
                    _ => {}
                }
            }
        }
    }
}

/// Any of the four face buttons fires.
fn stick(pad: Pad) -> Stick {
    let [up, down, left, right, a, b, x, y, ..] = Switch::ALL.map(|switch| pad.holds(switch));
    Stick { up, down, left, right, fire: a || b || x || y }
}

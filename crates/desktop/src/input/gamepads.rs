//! The host's gamepads, each as a joystick with five switches.

use gilrs::{Axis, Button, Gamepad, Gilrs};
use oric_machine::Stick;

/// How far an analogue stick leans before a switch closes.
const LEAN: f32 = 0.4;
const FIRE_BUTTONS: [Button; 4] = [Button::South, Button::East, Button::West, Button::North];

pub(crate) struct Gamepads(Option<Gilrs>);

impl Gamepads {
    pub(crate) fn open() -> Self {
        Self(Gilrs::new().inspect_err(|cause| log::debug!("no gamepads: {cause}")).ok())
    }

    /// Those that are plugged in now.
    pub(crate) fn sticks(&mut self) -> Vec<Stick> {
        let Some(gilrs) = &mut self.0 else { return Vec::new() };
        // Taking the events is what brings each gamepad's state up to date.
        while gilrs.next_event().is_some() {}
        gilrs.gamepads().map(|(_, pad)| stick(&pad)).collect()
    }
}

fn stick(pad: &Gamepad) -> Stick {
    let (x, y) = (pad.value(Axis::LeftStickX), pad.value(Axis::LeftStickY));
    Stick {
        up: y > LEAN || pad.is_pressed(Button::DPadUp),
        down: y < -LEAN || pad.is_pressed(Button::DPadDown),
        left: x < -LEAN || pad.is_pressed(Button::DPadLeft),
        right: x > LEAN || pad.is_pressed(Button::DPadRight),
        fire: FIRE_BUTTONS.into_iter().any(|button| pad.is_pressed(button)),
    }
}

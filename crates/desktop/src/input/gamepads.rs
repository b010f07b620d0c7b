//! The host's gamepads, each as a joystick with five switches.

use std::ops::RangeInclusive;

use gilrs::{Axis, Button, Gamepad, Gilrs};
use oric_machine::Stick;

/// How far an analogue stick leans before a switch closes.
const LEAN: f32 = 0.4;
const FIRE_BUTTONS: [Button; 4] = [Button::South, Button::East, Button::West, Button::North];
/// Linux's `BTN_TRIGGER` to `BTN_TOP`, as gilrs numbers them: the first four buttons of a plain
/// joystick. Later ones may be switches that stay on.
const JOYSTICK_BUTTONS: RangeInclusive<u32> = 0x1_0120..=0x1_0123;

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
        fire: FIRE_BUTTONS.into_iter().any(|button| pad.is_pressed(button))
            || unnamed_buttons_held(pad).any(fires),
    }
}

/// gilrs names only the buttons of a gamepad, or of a joystick that is in its list.
fn unnamed_buttons_held(pad: &Gamepad) -> impl Iterator<Item = u32> {
    let held = pad.state().buttons().filter(|(_, button)| button.is_pressed());
    held.filter(|&(code, _)| pad.axis_or_btn_name(code).is_none()).map(|(code, _)| code.into_u32())
}

fn fires(unnamed_button: u32) -> bool {
    !cfg!(target_os = "linux") || JOYSTICK_BUTTONS.contains(&unnamed_button)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_plain_joystick_s_trigger_fires_and_the_switches_on_its_base_do_not() {
        // Linux's numbers for BTN_TRIGGER, BTN_BASE and BTN_SOUTH.
        let (trigger, base, south) = (0x120, 0x126, 0x130);
        let code = |button| Button::South.to_nec().unwrap().into_u32() - south + button;
        assert!(fires(code(trigger)) && !fires(code(base)));
    }
}

//! The host's gamepads, each as a set of switches.

use std::ops::RangeInclusive;

use gilrs::{Axis, Button, EventType, Gamepad, Gilrs};
use oric_player::{Pad, Switch};

/// How far an analogue stick leans before a switch closes.
const LEAN: f32 = 0.4;
/// In the order of [`Switch::ALL`].
const BUTTONS: [Button; 10] = {
    use Button::*;
    [DPadUp, DPadDown, DPadLeft, DPadRight, South, East, West, North, Start, Select]
};
const FACE_BUTTONS: [Switch; 4] = [Switch::A, Switch::B, Switch::X, Switch::Y];
/// Linux's `BTN_TRIGGER` to `BTN_TOP`, as gilrs numbers them: the first four buttons of a plain
/// joystick. Later ones may be switches that stay on.
const JOYSTICK_BUTTONS: RangeInclusive<u32> = 0x1_0120..=0x1_0123;

pub(crate) struct Gamepads {
    gilrs: Option<Gilrs>,
    /// A Guide button has been pressed since this was last cleared.
    pub(crate) wants_library: bool,
}

impl Gamepads {
    pub(crate) fn open() -> Self {
        let gilrs = Gilrs::new().inspect_err(|cause| log::debug!("no gamepads: {cause}")).ok();
        Self { gilrs, wants_library: false }
    }

    /// Those that are plugged in now.
    pub(crate) fn read(&mut self) -> Vec<Pad> {
        let Some(gilrs) = &mut self.gilrs else { return Vec::new() };
        // Taking the events is what brings each gamepad's state up to date.
        while let Some(change) = gilrs.next_event() {
            self.wants_library |= matches!(change.event, EventType::ButtonPressed(Button::Mode, _));
        }
        gilrs.gamepads().map(|(_, pad)| closed_switches(&pad)).collect()
    }
}

fn closed_switches(pad: &Gamepad) -> Pad {
    let (x, y) = (pad.value(Axis::LeftStickX), pad.value(Axis::LeftStickY));
    let leans = [y, -y, -x, x].map(|travel| travel > LEAN);
    let presses = BUTTONS.map(|button| pad.is_pressed(button));
    let states = Switch::ALL.into_iter().zip(leans).chain(Switch::ALL.into_iter().zip(presses));
    let closed = states.filter_map(|(switch, is_closed)| is_closed.then_some(switch));
    closed.chain(unnamed_buttons_held(pad).filter_map(face_button)).collect()
}

/// gilrs names only the buttons of a gamepad, or of a joystick that is in its list.
fn unnamed_buttons_held(pad: &Gamepad) -> impl Iterator<Item = u32> {
    let held = pad.state().buttons().filter(|(_, button)| button.is_pressed());
    held.filter(|&(code, _)| pad.axis_or_btn_name(code).is_none()).map(|(code, _)| code.into_u32())
}

fn face_button(unnamed_button: u32) -> Option<Switch> {
    let counts = !cfg!(target_os = "linux") || JOYSTICK_BUTTONS.contains(&unnamed_button);
    counts.then(|| FACE_BUTTONS[unnamed_button as usize % FACE_BUTTONS.len()])
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_plain_joystick_s_trigger_fires_and_the_switches_on_its_base_do_not() {
        // Linux's numbers for BTN_TRIGGER, BTN_BASE and BTN_SOUTH.
        let (trigger, base, south) = (0x120, 0x126, 0x130);
        let code = |button| Button::South.to_nec().unwrap().into_u32() - south + button;
        assert_eq!([trigger, base].map(code).map(face_button), [Some(Switch::A), None]);
    }
}

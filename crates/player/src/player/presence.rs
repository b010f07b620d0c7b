//! The user's presence: keys and buttons, and the machine's waiting while there is nobody.

use super::{Player, WHOLE_FRAME};
use crate::library::Attention;
use crate::{Offer, Pad, Press, Switch};

impl Player {
    /// The state of each gamepad that is plugged in. Start takes an offer to go on.
    pub fn set_gamepads(&mut self, mut pads: Vec<Pad>) {
        let is_pressed = pads.iter().any(|pad| *pad != Pad::default());
        // The button that chose a game, or that is pressed while text is typed, is not for the Oric.
        self.ignores_pads = is_pressed
            && (self.ignores_pads || self.is_hidden || self.machine().keys_to_type() > 0);
        let has_start = !self.ignores_pads && pads.iter().any(|pad| pad.holds(Switch::Start));
        let offer = self.offer.take_if(|_| has_start).and_then(|mut it| it.offers.pop());
        if let Some((_, Offer::Order(command))) = offer {
            self.ignores_pads = true;
            self.obey(command);
        }
        if self.ignores_pads {
            pads.fill(Pad::default());
        } else if is_pressed {
            self.is_waiting = false;
            self.note_keys(1);
        }
        self.controls.set_gamepads(pads);
    }

    /// The user has pressed so many keys or buttons, or has had them typed.
    pub(super) fn note_keys(&mut self, keys: usize) {
        let is_in_earnest = self.run.note_keys(keys, self.title.id());
        self.offer.take_if(|_| is_in_earnest);
        self.end_saving_and_loading();
    }

    pub(super) fn set_hidden(&mut self, is_hidden: bool) {
        if is_hidden {
            self.store(self.emulator.moment());
            self.controls.release_all();
            let is_of_note = self.run.attention != Attention::Unasked;
            self.is_waiting |= is_of_note && !self.is_paused && !self.line.is_open();
        }
        self.is_hidden = is_hidden;
    }

    pub(super) fn press(&mut self, press: &Press) {
        self.is_waiting = false;
        if self.machine().keys_to_type() > 0 {
            // Any other key would land in the middle of the text.
            if press.meaning == "Escape" {
                self.emulator.machine_mut().cancel_typing();
            }
        } else if !self.is_paused && !self.rewind.is_on {
            self.controls.press(press, &self.settings, self.emulator.machine());
            // A modifier may only begin a shortcut, such as Alt Tab, which must leave an offer standing.
            if !["Shift", "Control", "Alt", "Meta"].contains(&press.meaning.as_str()) {
                self.note_keys(1);
            }
        }
    }

    pub(super) fn toggle_pause(&mut self) {
        if std::mem::take(&mut self.is_waiting) {
            return;
        }
        if !self.is_paused && self.debug_panel.is_none() {
            // In mid-frame the picture is torn.
            self.run(WHOLE_FRAME);
        }
        self.is_paused ^= true;
    }
}

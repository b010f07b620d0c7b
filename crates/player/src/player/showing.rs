//! What the front end shows and plays.

use std::path::PathBuf;

use oric_machine::{Audible, Speaker, TapeActivity};
use oric_tape::text;

use super::Player;
use crate::view::TRACE_LENGTH;
use crate::{DeckView, Notice, Pace, Port, RomRule, Settings, View};

impl Player {
    /// Sound is made only at the normal pace, and only if somebody will [listen](Self::listen).
    pub fn set_audible(&mut self, has_listener: bool) {
        let audible = match self.machine().tape_activity() {
            _ if !has_listener || self.pace() != Pace::Normal => Audible::Nothing,
            // The Oric's own sound must not go down the lead, nor the tape's back into it.
            _ if self.line.has_output() => Audible::Nothing,
            _ if self.has_line_in() => Audible::Chip,
            TapeActivity::Loading | TapeActivity::Saving => Audible::ChipAndTape,
            _ => Audible::Chip,
        };
        self.emulator.machine_mut().set_audible(audible);
    }

    /// The samples since the last call, at the user's volume, with full scale at 1.
    pub fn listen<'a>(
        &mut self,
        speaker: &'a mut Speaker,
    ) -> impl ExactSizeIterator<Item = f32> + use<'a> {
        let scale = self.settings.gain() / f32::from(i16::MAX);
        let samples = speaker.listen(self.emulator.machine_mut());
        samples.iter().map(move |&sample| f32::from(sample) * scale)
    }

    /// Whether the front end may close: every save has been written.
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// If the library is to be shown anew, the files and folders to [add](crate::Librarian::add)
    /// to it. There may be none.
    pub fn take_collection(&mut self) -> Option<Vec<PathBuf>> {
        self.collection.take()
    }

    /// The settings, in which it has followed the user's changes to the machine.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Adds a notice of the front end's own to the player's.
    pub fn tell(&mut self, notice: Notice) {
        self.notices.push(notice);
    }

    /// What the user has not been told yet.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    /// What to show now.
    pub fn view(&self) -> View {
        let (machine, deck) = (self.machine(), self.machine().deck());
        let saving = self.emulator.save_under_way();
        View {
            picture: machine.picture().clone(),
            pace: self.pace(),
            deck: DeckView {
                inlay: self.emulator.inlay().cloned(),
                set: (deck.set().into_iter().map(text::printable).collect(), deck.place_in_set()),
                position: deck.position(),
                playing: deck.is_playing(),
                motor: deck.motor_is_on(),
                activity: machine.tape_activity(),
                saving: saving.and_then(|length| Some((length, deck.latest_output(TRACE_LENGTH)?))),
                saved: self.saver.file_names.clone(),
                has_saves: self.saver.has_saves(),
                line_in: self.line.view(machine),
                has_line_out: self.line.has_output(),
            },
            drives: self.disks.view(machine),
            model: machine.model(),
            rom: machine.rom().clone(),
            roms: self.emulator.setup.roms.clone(),
            chooses_rom: self.emulator.setup.rom_rule != RomRule::Keep,
            port: Port::of(machine),
            vsync_cable: machine.vsync_cable(),
            bindings: self.controls.bindings.clone(),
            suggestion: self.controls.suggestion.clone(),
            keys_to_type: machine.keys_to_type(),
            typing_is_held_up: machine.typing_is_held_up(),
            opening: self.opening.as_ref().map(|opening| opening.name.clone()),
            advice: self.advice(),
            settings: self.settings.clone(),
            title_name: self.title.identity.name.clone(),
            states: self.title.states.clone(),
            stored_state: self.run.stored_state(),
            undo: self.history.front().map(|replaced| replaced.cause),
            debug: self.debug_panel.as_ref().and_then(|panel| panel.view.clone()),
        }
    }
}

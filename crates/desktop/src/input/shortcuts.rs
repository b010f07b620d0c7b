//! The player's own keys. They are those that an Oric lacks, so no game misses them.

use oric_player::{Command, KeyMode, Pick};
use winit::keyboard::{Key, ModifiersState, NamedKey};

use crate::action::Action;
use crate::ui::Sheet;

/// What the help says of them.
pub(crate) const HELP: &[(&str, &str)] = &[
    ("F1", "This help"),
    ("F2", "Open a tape or a disk"),
    ("Shift F2", "The library"),
    ("F3", "Show or hide the deck"),
    ("Shift F3", "The debugger"),
    ("F4", "Load flat out, or in real time"),
    ("F5", "Take a snapshot"),
    ("F6", "Keys by character, or by position"),
    ("Shift F6", "A gamepad's keys in this title"),
    ("F7", "Resume this title's snapshot"),
    ("Shift F7", "Choose where to go on from"),
    ("F8", "Hold to go back in time"),
    ("Shift F8", "Undo a reset or an opening"),
    ("F9", "Pause"),
    ("F10", "Reset"),
    ("Shift F10", "The button under the case (NMI)"),
    ("F11", "Full screen"),
    ("F12", "Take a screenshot"),
    ("Tab", "Hold to hurry"),
    ("Ctrl V", "Paste; Shift Insert too"),
];

pub(crate) fn on_press(key: &Key, modifiers: ModifiersState, mode: KeyMode) -> Option<Action> {
    // A game may want CTRL and V together, and AltGr is Ctrl and Alt on Windows.
    let control = modifiers == ModifiersState::CONTROL && mode == KeyMode::Character;
    Some(match key.as_ref() {
        Key::Character("v" | "V") if control || modifiers.super_key() => Action::Paste,
        // These belong to the desktop: Alt F4, Alt Tab.
        _ if modifiers.alt_key() => return None,
        Key::Named(NamedKey::Insert) if modifiers.shift_key() => Action::Paste,
        Key::Named(NamedKey::Paste) => Action::Paste,
        Key::Named(NamedKey::F1) => Action::Toggle(Sheet::Help),
        Key::Named(NamedKey::F2) if modifiers.shift_key() => Action::ToggleLibrary,
        Key::Named(NamedKey::F2) => Action::Pick(Pick::Anything),
        Key::Named(NamedKey::F3) if modifiers.shift_key() => Action::ToggleDebugger,
        Key::Named(NamedKey::F3) => Action::ToggleDeck,
        Key::Named(NamedKey::F4) => Action::ToggleFastTape,
        Key::Named(NamedKey::F5) => Command::TakeSnapshot.into(),
        Key::Named(NamedKey::F6) if modifiers.shift_key() => Action::Toggle(Sheet::Controls),
        Key::Named(NamedKey::F6) => Action::ToggleKeyMode,
        Key::Named(NamedKey::F7) if modifiers.shift_key() => Action::Toggle(Sheet::States),
        Key::Named(NamedKey::F7) => Command::ResumeLatestSnapshot.into(),
        Key::Named(NamedKey::F8) if modifiers.shift_key() => Command::Undo.into(),
        Key::Named(NamedKey::F8) => Command::SetRewinding(true).into(),
        Key::Named(NamedKey::F9 | NamedKey::Pause) => Command::TogglePause.into(),
        Key::Named(NamedKey::F10) if modifiers.shift_key() => Command::Nmi.into(),
        Key::Named(NamedKey::F10) => Command::Reset.into(),
        Key::Named(NamedKey::F11) => Action::ToggleFullScreen,
        Key::Named(NamedKey::F12) => Command::TakeScreenshot.into(),
        Key::Named(NamedKey::Tab) => Command::SetHurrying(true).into(),
        _ => return None,
    })
}

pub(crate) fn on_release(key: &Key) -> Option<Command> {
    match key {
        Key::Named(NamedKey::F8) => Some(Command::SetRewinding(false)),
        Key::Named(NamedKey::Tab) => Some(Command::SetHurrying(false)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_v_pastes_unless_the_keys_are_a_game_s() {
        let press = |modifiers, mode| on_press(&Key::Character("v".into()), modifiers, mode);
        assert_eq!(press(ModifiersState::CONTROL, KeyMode::Character), Some(Action::Paste));
        assert_eq!(press(ModifiersState::CONTROL, KeyMode::Position), None);
        assert_eq!(press(ModifiersState::empty(), KeyMode::Character), None);
    }

    #[test]
    fn the_desktop_keeps_its_own_shortcuts() {
        for key in [NamedKey::F4, NamedKey::Tab] {
            assert_eq!(on_press(&key.into(), ModifiersState::ALT, KeyMode::Character), None);
        }
    }
}

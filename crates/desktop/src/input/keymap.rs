//! Which of the Oric's keys a key of the host stands for.

use oric_machine::Key;
use winit::keyboard::{self as host, KeyCode, NamedKey, PhysicalKey};

use crate::settings::KeyMode;

/// A key of the host, known by its place.
pub(crate) type HostKey = PhysicalKey;

/// A key going down.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Press {
    pub(crate) place: HostKey,
    /// What the host's layout makes of it.
    pub(crate) meaning: host::Key,
}

/// One of the Oric's keys, and whether SHIFT must be down, up or either.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Target {
    pub(super) key: Key,
    pub(super) shift: Option<bool>,
}

impl Press {
    pub(super) fn target(&self, mode: KeyMode) -> Option<Target> {
        let as_it_is = |key| Target { key, shift: None };
        match (&self.meaning, mode) {
            (host::Key::Named(name), _) => named(*name, self.place).map(as_it_is),
            (host::Key::Character(text), KeyMode::Character) => match text.chars().next()? {
                // A Greek or Cyrillic layout has no Latin letters, so its keys go by their places.
                letter @ '\u{370}'.. if letter.is_alphabetic() => placed(self.place).map(as_it_is),
                other => {
                    Key::for_char(other).map(|(key, shift)| Target { key, shift: Some(shift) })
                }
            },
            (_, KeyMode::Character) => None,
            (_, KeyMode::Position) => placed(self.place).map(as_it_is),
        }
    }
}

fn named(name: NamedKey, place: HostKey) -> Option<Key> {
    Some(match name {
        NamedKey::Space => Key::Space,
        NamedKey::Enter => Key::Return,
        NamedKey::Escape => Key::Escape,
        NamedKey::Backspace | NamedKey::Delete => Key::Delete,
        NamedKey::ArrowUp => Key::Up,
        NamedKey::ArrowDown => Key::Down,
        NamedKey::ArrowLeft => Key::Left,
        NamedKey::ArrowRight => Key::Right,
        NamedKey::Control => Key::Control,
        NamedKey::Shift if place == KeyCode::ShiftRight => Key::RightShift,
        NamedKey::Shift => Key::LeftShift,
        // The right one composes characters on most layouts.
        NamedKey::Alt if place == KeyCode::AltLeft => Key::Funct,
        _ => return None,
    })
}

/// The Oric's printing keys stand where those of an American keyboard do.
#[rustfmt::skip]
fn placed(place: HostKey) -> Option<Key> {
    use KeyCode::*;
    const ROWS: [(&[KeyCode], &str); 5] = [
        (&[Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0, Minus, Equal, Backslash], r"1234567890-=\"),
        (&[KeyQ, KeyW, KeyE, KeyR, KeyT, KeyY, KeyU, KeyI, KeyO, KeyP, BracketLeft, BracketRight], "qwertyuiop[]"),
        (&[KeyA, KeyS, KeyD, KeyF, KeyG, KeyH, KeyJ, KeyK, KeyL, Semicolon, Quote], "asdfghjkl;'"),
        (&[KeyZ, KeyX, KeyC, KeyV, KeyB, KeyN, KeyM, Comma, Period, Slash], "zxcvbnm,./"),
        (&[Numpad0, Numpad1, Numpad2, Numpad3, Numpad4, Numpad5, Numpad6, Numpad7, Numpad8, Numpad9], "0123456789"),
    ];
    let mut keys = ROWS.iter().flat_map(|(places, caps)| places.iter().zip(caps.chars()));
    let (_, cap) = keys.find(|(code, _)| place == **code)?;
    Key::for_char(cap).map(|(key, _)| key)
}

#[cfg(test)]
impl Press {
    pub(crate) fn of(place: KeyCode, character: char) -> Self {
        Self { place: place.into(), meaning: host::Key::Character(character.to_string().into()) }
    }

    pub(crate) fn named(place: KeyCode, name: NamedKey) -> Self {
        Self { place: place.into(), meaning: name.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_azerty_key_goes_by_its_character_or_by_its_place() {
        let press = Press::of(KeyCode::KeyQ, 'a');
        assert_eq!(
            press.target(KeyMode::Character),
            Some(Target { key: Key::A, shift: Some(false) })
        );
        assert_eq!(press.target(KeyMode::Position), Some(Target { key: Key::Q, shift: None }));
    }

    #[test]
    fn what_the_oric_cannot_print_is_not_typed_but_still_has_a_place() {
        let dead =
            Press { place: KeyCode::BracketLeft.into(), meaning: host::Key::Dead(Some('^')) };
        for (press, key) in [(Press::of(KeyCode::Digit2, 'é'), Key::Num2), (dead, Key::LeftBracket)]
        {
            assert_eq!(press.target(KeyMode::Character), None);
            assert_eq!(press.target(KeyMode::Position).unwrap().key, key);
        }
    }

    #[test]
    fn a_cyrillic_layout_types_latin_letters() {
        assert_eq!(Press::of(KeyCode::KeyF, 'а').target(KeyMode::Character).unwrap().key, Key::F);
    }
}

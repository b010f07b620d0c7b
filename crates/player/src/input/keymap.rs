//! Which of the Oric's keys a key of the host stands for.

use oric_machine::Key;

use crate::KeyMode;

/// A key of the host going down.
#[derive(Clone, Debug, PartialEq)]
pub struct Press {
    pub(crate) place: String,
    pub(crate) meaning: String,
}

/// One of the Oric's keys, and what it needs of the modifiers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Target {
    pub(super) key: Key,
    pub(super) needs: Needs,
}

/// What holds while a key is down, whatever the user's hand is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Needs {
    /// SHIFT down, up or either.
    pub(super) shift: Option<bool>,
    pub(super) funct_up: bool,
}

impl Target {
    pub(super) fn as_it_is(key: Key) -> Self {
        Self { key, needs: Needs::default() }
    }
}

impl Press {
    /// Keys have their names from the W3C's UI Events. `place` is the `code`, such as `KeyQ`, and
    /// `meaning` is the `key`: what the host's layout makes of it, such as `a` or `Enter`.
    /// A keyboard on the screen calls the Oric's FUNCT key `Funct`.
    pub fn new(place: impl Into<String>, meaning: impl Into<String>) -> Self {
        Self { place: place.into(), meaning: meaning.into() }
    }

    /// Whether this is AltGr. Windows sends a false left Ctrl before it, which must be let go.
    pub(super) fn is_alt_graph(&self) -> bool {
        self.meaning == "AltGraph"
    }

    pub(super) fn target(&self, mode: KeyMode) -> Option<Target> {
        let as_it_is = Target::as_it_is;
        if let Some(key) = named(&self.meaning, &self.place) {
            return Some(as_it_is(key));
        }
        match (self.meaning.parse().ok(), mode) {
            // A Greek or Cyrillic layout has no Latin letters, so its keys go by their places.
            (Some(letter @ '\u{370}'..), _) if letter.is_alphabetic() => {
                placed(&self.place).map(as_it_is)
            }
            (Some(other), KeyMode::Character) => self.typing(other),
            (None, KeyMode::Character) => None,
            (_, KeyMode::Position) => placed(&self.place).map(as_it_is),
        }
    }

    fn typing(&self, character: char) -> Option<Target> {
        // On the top row, AZERTY has letters that the Oric lacks, and games want the digits.
        let digit = self.place.strip_prefix("Digit").and_then(|digit| digit.parse().ok());
        let (key, shift) = Key::for_char(character).or_else(|| Key::for_char(digit?))?;
        // A Mac types signs with Left Alt, as # on a British one. There it does not mean FUNCT.
        let is_plain = character.is_alphanumeric() || !shift && placed(&self.place) == Some(key);
        Some(Target { key, needs: Needs { shift: Some(shift), funct_up: !is_plain } })
    }
}

fn named(meaning: &str, place: &str) -> Option<Key> {
    Some(match (meaning, place) {
        (" ", _) => Key::Space,
        ("Enter", _) => Key::Return,
        ("Escape", _) => Key::Escape,
        ("Backspace" | "Delete", _) => Key::Delete,
        ("ArrowUp", _) => Key::Up,
        ("ArrowDown", _) => Key::Down,
        ("ArrowLeft", _) => Key::Left,
        ("ArrowRight", _) => Key::Right,
        ("Control", _) => Key::Control,
        ("Shift", "ShiftRight") => Key::RightShift,
        ("Shift", _) => Key::LeftShift,
        // The right one composes characters on most layouts. After Shift, X11 calls the left one
        // Meta, for which winit has no name.
        ("Alt" | "Meta" | "Unidentified", "AltLeft") | ("Funct", _) => Key::Funct,
        _ => return None,
    })
}

/// The Oric's printing keys stand where those of an American keyboard do.
fn placed(place: &str) -> Option<Key> {
    let cap = match place {
        "Space" => ' ',
        "Minus" => '-',
        "Equal" => '=',
        "Backslash" => '\\',
        "BracketLeft" => '[',
        "BracketRight" => ']',
        "Semicolon" => ';',
        "Quote" => '\'',
        "Comma" => ',',
        "Period" => '.',
        "Slash" => '/',
        _ => {
            let cap = ["Key", "Digit", "Numpad"].iter().find_map(|row| place.strip_prefix(row));
            cap?.parse::<char>().ok()?.to_ascii_lowercase()
        }
    };
    Key::for_char(cap).map(|(key, _)| key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_azerty_key_goes_by_its_character_or_by_its_place() {
        let press = Press::new("KeyQ", "a");
        assert_eq!(
            press.target(KeyMode::Character),
            Some(Target { key: Key::A, needs: Needs { shift: Some(false), funct_up: false } })
        );
        assert_eq!(press.target(KeyMode::Position), Some(Target::as_it_is(Key::Q)));
    }

    #[test]
    fn what_the_oric_cannot_print_is_not_typed_but_still_has_a_place() {
        let dead = Press::new("BracketLeft", "Dead");
        for (press, key) in [(Press::new("Quote", "ù"), Key::Quote), (dead, Key::LeftBracket)] {
            assert_eq!(press.target(KeyMode::Character), None);
            assert_eq!(press.target(KeyMode::Position).unwrap().key, key);
        }
    }

    #[test]
    fn left_alt_is_funct_after_shift_too_and_goes_with_a_plain_key() {
        let target =
            |place, meaning| Press::new(place, meaning).target(KeyMode::Character).unwrap();
        assert_eq!(target("AltLeft", "Unidentified").key, Key::Funct);
        assert!(!target("KeyQ", "a").needs.funct_up && !target("Slash", "/").needs.funct_up);
        assert!(target("Digit3", "#").needs.funct_up && target("Digit5", "[").needs.funct_up);
    }

    #[test]
    fn by_position_the_space_bar_is_itself_after_a_dead_key() {
        assert_eq!(Press::new("Space", "\"").target(KeyMode::Position).unwrap().key, Key::Space);
    }

    #[test]
    fn a_cyrillic_layout_types_latin_letters() {
        assert_eq!(Press::new("KeyF", "а").target(KeyMode::Character).unwrap().key, Key::F);
    }
}

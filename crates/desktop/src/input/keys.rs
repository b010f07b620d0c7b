//! winit's keys under the W3C's names, which the player takes. Its variants are named after them.

use oric_player::Press;
use winit::event::KeyEvent;
use winit::keyboard::{Key, NamedKey, PhysicalKey};

pub(crate) fn place(key: PhysicalKey) -> String {
    match key {
        PhysicalKey::Code(code) => format!("{code:?}"),
        PhysicalKey::Unidentified(native) => format!("{native:?}"),
    }
}

/// What a key that goes down stands for.
pub(crate) fn presses(event: &KeyEvent) -> impl Iterator<Item = Press> {
    let meanings = meanings(&event.logical_key, event.text.as_deref());
    meanings.into_iter().map(|meaning| Press::new(place(event.physical_key), meaning))
}

/// On Windows, a key that does not combine with the dead key before it types both.
fn meanings(key: &Key, text: Option<&str>) -> Vec<String> {
    let each = |text: &str| text.chars().map(String::from).collect();
    match (key, text) {
        (Key::Character(text), _) => each(text),
        // After a dead key the space bar keeps its name, and only its text tells what it types.
        (Key::Named(NamedKey::Space), Some(text)) => each(text),
        (Key::Named(NamedKey::Space), None) | (Key::Dead(_), _) => vec!["Dead".into()],
        (Key::Named(name), _) => vec![format!("{name:?}")],
        (Key::Unidentified(_), _) => vec!["Unidentified".into()],
    }
}

#[cfg(test)]
mod tests {
    use winit::keyboard::KeyCode;

    use super::*;

    #[test]
    fn the_names_are_the_w3c_s() {
        let places = [KeyCode::KeyQ, KeyCode::Digit1, KeyCode::AltLeft].map(|it| place(it.into()));
        assert_eq!(places, ["KeyQ", "Digit1", "AltLeft"]);
        let named = [NamedKey::Enter, NamedKey::ArrowUp, NamedKey::Space];
        let named = named.map(|it| meanings(&it.into(), it.to_text()).concat());
        assert_eq!(named, ["Enter", "ArrowUp", " "]);
    }

    #[test]
    fn a_dead_key_is_typed_by_the_key_after_it() {
        assert_eq!(meanings(&NamedKey::Space.into(), Some("\"")), ["\""]);
        assert_eq!(meanings(&Key::Character("\"b".into()), Some("\"b")), ["\"", "b"]);
    }
}

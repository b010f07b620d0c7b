//! Which of the Oric's keys a gamepad, or the stick on the screen, presses in one title.

use std::collections::BTreeMap;

use oric_machine::Key;
use serde::{Deserialize, Serialize};

use super::Switch;

/// The keys that the user has given to switches. It is stored as a map of names, such as
/// `{"left": "Z", "a": "RETURN"}`, and a switch that is left out does [what it usually
/// does](Self::key).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Names", into = "Names")]
pub struct Bindings(BTreeMap<Switch, Key>);

type Names = BTreeMap<Switch, String>;

impl Bindings {
    /// Gives `switch` a key, or with `None` takes its key away.
    pub fn set(&mut self, switch: Switch, key: Option<Key>) {
        match key {
            Some(key) => self.0.insert(switch, key),
            None => self.0.remove(&switch),
        };
    }

    /// The key that `switch` presses, or `None` if it works the joystick. Unless the user has said
    /// otherwise it works a joystick that is plugged in, or presses the key that most games use.
    pub fn key(&self, switch: Switch, has_joystick: bool) -> Option<Key> {
        self.0.get(&switch).copied().or(match switch {
            Switch::Start => Some(Key::Return),
            Switch::Select => Some(Key::Escape),
            _ if has_joystick => None,
            Switch::Up => Some(Key::Up),
            Switch::Down => Some(Key::Down),
            Switch::Left => Some(Key::Left),
            Switch::Right => Some(Key::Right),
            Switch::A | Switch::X | Switch::Y => Some(Key::Space),
            Switch::B => Some(Key::Return),
        })
    }

    /// Each switch that has been given a key, with that key.
    pub fn iter(&self) -> impl Iterator<Item = (Switch, Key)> {
        self.0.iter().map(|(&switch, &key)| (switch, key))
    }
}

impl FromIterator<(Switch, Key)> for Bindings {
    fn from_iter<T: IntoIterator<Item = (Switch, Key)>>(pairs: T) -> Self {
        Self(pairs.into_iter().collect())
    }
}

impl From<Bindings> for Names {
    fn from(bindings: Bindings) -> Self {
        bindings.0.into_iter().map(|(switch, key)| (switch, key.name())).collect()
    }
}

impl TryFrom<Names> for Bindings {
    type Error = String;

    fn try_from(names: Names) -> Result<Self, String> {
        let key = |name: &str| Key::named(name).ok_or(format!("the Oric has no key {name:?}"));
        names.into_iter().map(|(switch, name)| Ok((switch, key(&name)?))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_names_open_whole_and_an_unknown_one_is_named() {
        let text = "left = \"Z\"\nright = \"/\"\na = \"LEFT SHIFT\"\nstart = \"1\"\n";
        let keys = [Key::Z, Key::Slash, Key::LeftShift, Key::Num1];
        let switches = [Switch::Left, Switch::Right, Switch::A, Switch::Start];
        let bindings = Bindings::from_iter(switches.into_iter().zip(keys));
        assert_eq!(toml::to_string(&bindings).unwrap(), text);
        assert_eq!(toml::from_str(text), Ok(bindings));
        assert!(toml::from_str::<Bindings>("a = 'F1'").unwrap_err().message().contains("F1"));
        assert_eq!(Key::all().filter(|&key| Key::named(&key.name()) == Some(key)).count(), 58);
    }
}

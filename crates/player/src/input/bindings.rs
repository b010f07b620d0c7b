//! Which of the Oric's keys a gamepad, or the stick on the screen, presses in one title.

use std::collections::BTreeMap;

use oric_machine::Key;
use serde::{Deserialize, Serialize};

use super::Switch;

/// The keys that the user has given to switches. It is stored as a map of names, such as
/// `{"left": "Z", "a": "RETURN", "up": "NONE"}`, and a switch that is left out does [what it usually
/// does](Self::key).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Names", into = "Names")]
pub struct Bindings(BTreeMap<Switch, Option<Key>>);

type Names = BTreeMap<Switch, String>;

impl Bindings {
    /// What stands for the name of a key where a switch [presses none](Self::set_no_key).
    pub const NO_KEY: &str = "NONE";

    /// Gives `switch` a key, or with `None` lets it do what it usually does.
    pub fn set(&mut self, switch: Switch, key: Option<Key>) {
        match key {
            Some(key) => self.0.insert(switch, Some(key)),
            None => self.0.remove(&switch),
        };
    }

    /// Has `switch` press no key, not even its usual one.
    pub fn set_no_key(&mut self, switch: Switch) {
        self.0.insert(switch, None);
    }

    /// The key that `switch` presses, or `None` if it can only work a joystick. Unless the user has said
    /// otherwise it works a joystick that is plugged in, or presses the key that most games use.
    pub fn key(&self, switch: Switch, has_joystick: bool) -> Option<Key> {
        self.0.get(&switch).copied().unwrap_or(match switch {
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

    /// The key that the user has given to `switch`.
    pub fn given(&self, switch: Switch) -> Option<Key> {
        *self.0.get(&switch)?
    }
}

impl FromIterator<(Switch, Key)> for Bindings {
    fn from_iter<T: IntoIterator<Item = (Switch, Key)>>(pairs: T) -> Self {
        Self(pairs.into_iter().map(|(switch, key)| (switch, Some(key))).collect())
    }
}

impl From<Bindings> for Names {
    fn from(bindings: Bindings) -> Self {
        let name = |key: Option<Key>| key.map_or(Bindings::NO_KEY.into(), Key::name);
        bindings.0.into_iter().map(|(switch, key)| (switch, name(key))).collect()
    }
}

impl TryFrom<Names> for Bindings {
    type Error = String;

    fn try_from(names: Names) -> Result<Self, String> {
        let key = |name: &str| match Key::named(name) {
            None if name != Self::NO_KEY => Err(format!("the Oric has no key {name:?}")),
            key => Ok(key),
        };
        let pairs = names.into_iter().map(|(switch, name)| Ok((switch, key(&name)?)));
        pairs.collect::<Result<_, _>>().map(Self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_names_open_whole_and_an_unknown_one_is_named() {
        let text =
            "up = \"NONE\"\nleft = \"Z\"\nright = \"/\"\na = \"LEFT SHIFT\"\nstart = \"1\"\n";
        let keys = [Key::Z, Key::Slash, Key::LeftShift, Key::Num1];
        let switches = [Switch::Left, Switch::Right, Switch::A, Switch::Start];
        let mut bindings = Bindings::from_iter(switches.into_iter().zip(keys));
        bindings.set_no_key(Switch::Up);
        assert_eq!(toml::to_string(&bindings).unwrap(), text);
        assert_eq!(toml::from_str(text), Ok(bindings));
        assert!(toml::from_str::<Bindings>("a = 'F1'").unwrap_err().message().contains("F1"));
        assert_eq!(Key::all().filter(|&key| Key::named(&key.name()) == Some(key)).count(), 58);
    }
}

//! A gamepad, or the stick on the screen, as a set of switches.

use serde::{Deserialize, Serialize};

/// One of a gamepad's directions or buttons. The face buttons are named as on an Xbox's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "each is named after its legend")]
pub enum Switch {
    Up,
    Down,
    Left,
    Right,
    A,
    B,
    X,
    Y,
    Start,
    Select,
}

impl Switch {
    /// The directions, and then the buttons.
    pub const ALL: [Self; 10] = {
        use Switch::*;
        [Up, Down, Left, Right, A, B, X, Y, Start, Select]
    };
}

/// The switches of one gamepad that are closed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pad(u16);

impl Pad {
    /// Whether `switch` is closed.
    pub fn holds(self, switch: Switch) -> bool {
        self.0 >> switch as u8 & 1 != 0
    }

    /// Those that are closed.
    pub fn switches(self) -> impl Iterator<Item = Switch> {
        Switch::ALL.into_iter().filter(move |&switch| self.holds(switch))
    }
}

impl FromIterator<Switch> for Pad {
    fn from_iter<T: IntoIterator<Item = Switch>>(closed: T) -> Self {
        Self(closed.into_iter().fold(0, |bits, switch| bits | 1 << switch as u8))
    }
}

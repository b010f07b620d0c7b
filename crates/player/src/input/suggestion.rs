//! Suggests a title's controls from the keys that it reads.

use oric_machine::Key::{self, *};
use oric_machine::Machine;

use super::trial::{Finding, try_each_key};
use super::{Bindings, Switch};

/// The pairs of keys that games use for left and right, the likeliest first.
#[rustfmt::skip]
const LEFT_AND_RIGHT: &[[Key; 2]] = &[
    [Left, Right], [Z, X], [O, P], [Comma, Period], [A, D], [J, L], [J, K], [K, L], [N, M], [Q, W],
    [A, S], [Num4, Num6], [Num1, Num2],
];
#[rustfmt::skip]
const UP_AND_DOWN: &[[Key; 2]] = &[
    [Up, Down], [Quote, Slash], [W, S], [Q, A], [A, Z], [I, K], [I, M], [P, L], [K, M],
    [Semicolon, Period], [Num8, Num2],
];
const FIRE: &[Key] = &[Space, Return, LeftShift, RightShift, Control, Slash];

/// What the running program is seen to do with the keyboard, and the controls that would suit it.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    /// What was seen, in a sentence or two.
    pub text: String,
    /// The keys that the program reads.
    pub keys: Vec<Key>,
    /// A guess at which of those keys is which, if they are of the usual kinds.
    pub bindings: Option<Bindings>,
}

impl Suggestion {
    pub(crate) fn for_program_in(machine: &Machine) -> Self {
        let finding = try_each_key(machine);
        let (Finding::Scans(keys) | Finding::ScansAll(keys)) = &finding;
        let names = keys.iter().map(|key| key.name()).collect::<Vec<_>>().join("  ");
        let again = "Open this again in mid-game for a suggestion.";
        let text = match (&finding, keys.is_empty()) {
            (Finding::Scans(_), true) => format!("The program reads no key just now. {again}"),
            (Finding::Scans(_), false) => format!("Just now the program reads:  {names}"),
            (Finding::ScansAll(_), true) => {
                format!("The program scans every key, and none stands out just now. {again}")
            }
            (Finding::ScansAll(_), false) => {
                format!("The program scans every key. Just now these change the picture:  {names}")
            }
        };
        Self { text, keys: keys.clone(), bindings: guess(keys.clone()) }
    }
}

/// With no pair of directions the keys are more likely a menu's, and there is no guess.
fn guess(mut keys: Vec<Key>) -> Option<Bindings> {
    let mut given = Vec::new();
    for (switches, pairs) in
        [([Switch::Left, Switch::Right], LEFT_AND_RIGHT), ([Switch::Up, Switch::Down], UP_AND_DOWN)]
    {
        if let Some(&pair) = pairs.iter().find(|pair| pair.iter().all(|key| keys.contains(key))) {
            keys.retain(|key| !pair.contains(key));
            given.extend(switches.into_iter().zip(pair));
        }
    }
    let moves = !given.is_empty();
    let fire = FIRE.iter().copied().filter(|key| keys.contains(key));
    given.extend([Switch::A, Switch::B].into_iter().zip(fire));
    moves.then(|| given.into_iter().collect())
}

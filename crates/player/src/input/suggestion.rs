//! Suggests a title's controls from the keys that it reads.

use oric_machine::Key::{self, *};
use oric_machine::Machine;

use super::trial::{Finding, Trial, try_each_key};
use super::{Bindings, Switch};

/// The pairs of keys that games use for left and right, the likeliest first. An Oric's LEFT and
/// DOWN lie side by side under the left hand, and UP and RIGHT under the other.
#[rustfmt::skip]
const LEFT_AND_RIGHT: &[[Key; 2]] = &[
    [Left, Right], [Z, X], [O, P], [Comma, Period], [A, D], [J, L], [J, K], [K, L], [N, M], [Q, W],
    [A, S], [Left, Down],
];
#[rustfmt::skip]
const UP_AND_DOWN: &[[Key; 2]] = &[
    [Up, Down], [Quote, Slash], [W, S], [Q, A], [A, Z], [I, K], [I, M], [P, L], [K, M],
    [Semicolon, Period],
];
const FIRE: &[Key] = &[Space, Return, LeftShift, RightShift, Control, Slash, Up];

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
        let Finding { scans_all, trials } = try_each_key(machine);
        let keys: Vec<Key> = trials.iter().map(|trial| trial.key).collect();
        let names = keys.iter().map(|key| key.name()).collect::<Vec<_>>().join("  ");
        let again = "Open this again in mid-game for a suggestion.";
        let text = match (scans_all, keys.is_empty()) {
            (false, true) => format!("The program reads no key just now. {again}"),
            (false, false) => format!("Just now the program reads:  {names}"),
            (true, true) => {
                format!("The program scans every key, and none stands out just now. {again}")
            }
            (true, false) => {
                format!("The program scans every key. Just now these change the picture:  {names}")
            }
        };
        Self { text, keys, bindings: guess(&trials) }
    }
}

/// With no pair of directions the keys are more likely a menu's, and there is no guess.
fn guess(trials: &[Trial]) -> Option<Bindings> {
    let (mut bindings, mut left_over) = (Bindings::default(), trials.to_vec());
    let mut give = |switches: &[Switch], keys: &[Key]| {
        let find = |key: &Key| left_over.iter().find(|trial| trial.key == *key).cloned();
        let found: Vec<Trial> = keys.iter().filter_map(find).collect();
        if found.len() < keys.len()
            || matches!(&found[..], [one, other] if one.does_the_same_as(other))
        {
            return false;
        }
        for (&switch, given) in switches.iter().zip(found) {
            bindings.set(switch, Some(given.key));
            left_over.retain(|trial| !trial.does_the_same_as(&given));
        }
        true
    };
    let across = LEFT_AND_RIGHT.iter().find(|it| give(&[Switch::Left, Switch::Right], *it));
    // A game that has arrows for one axis does not have letters for the other.
    let pairs = if across == Some(&[Left, Right]) { &UP_AND_DOWN[..1] } else { UP_AND_DOWN };
    let upright = pairs.iter().find(|it| give(&[Switch::Up, Switch::Down], *it));
    for button in [Switch::A, Switch::B] {
        _ = FIRE.iter().any(|&key| give(&[button], &[key]));
    }
    // A stick that leans a little up or down must not press a key that has another job.
    for (switch, usual) in [(Switch::Up, Up), (Switch::Down, Down)] {
        let is_among = |trials: &[Trial]| trials.iter().any(|trial| trial.key == usual);
        if upright.is_none() && is_among(trials) && !is_among(&left_over) {
            bindings.set_no_key(switch);
        }
    }
    across.or(upright).map(|_| bindings)
}

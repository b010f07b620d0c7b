//! Moving about the library's grid by keyboard and by gamepad.

use egui::{Key, Modifiers, Ui};
use oric_player::{Pad, Switch};

/// In seconds: how long a direction is held before it repeats, and how often it then does.
const REPEAT_DELAY: f64 = 0.4;
const REPEAT_INTERVAL: f64 = 0.08;
/// How many rows Page Up and Page Down go.
const PAGE: isize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Across(isize),
    Rows(isize),
    Open,
    Remove,
    Back,
}

const KEYS: [(Key, Step); 11] = [
    (Key::ArrowLeft, Step::Across(-1)),
    (Key::ArrowRight, Step::Across(1)),
    (Key::Home, Step::Across(isize::MIN)),
    (Key::End, Step::Across(isize::MAX)),
    (Key::ArrowUp, Step::Rows(-1)),
    (Key::ArrowDown, Step::Rows(1)),
    (Key::PageUp, Step::Rows(-PAGE)),
    (Key::PageDown, Step::Rows(PAGE)),
    (Key::Enter, Step::Open),
    (Key::Delete, Step::Remove),
    (Key::Escape, Step::Back),
];

/// Takes the grid's keys before the search field can.
pub(super) fn steps_by_key(ui: &Ui) -> Vec<Step> {
    let steps = |&(key, step): &(Key, Step)| {
        std::iter::repeat_n(
            step,
            ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)),
        )
    };
    KEYS.iter().flat_map(steps).collect()
}

/// A gamepad's switch makes a step as it closes, and a direction goes on making them.
#[derive(Default)]
pub(super) struct PadSteps {
    held: Option<Switch>,
    /// When the next repeat comes, in egui's seconds.
    pub(super) repeat_at: Option<f64>,
}

impl PadSteps {
    pub(super) fn next(&mut self, pad: Pad, now: f64) -> Option<Step> {
        let switch = pad.switches().last();
        let is_new = std::mem::replace(&mut self.held, switch) != switch;
        if !is_new && self.repeat_at.is_none_or(|time| now < time) {
            return None;
        }
        let wait = if is_new { REPEAT_DELAY } else { REPEAT_INTERVAL };
        self.repeat_at = switch.filter(|&switch| switch < Switch::A).map(|_| now + wait);
        Some(match switch? {
            Switch::Up => Step::Rows(-1),
            Switch::Down => Step::Rows(1),
            Switch::Left => Step::Across(-1),
            Switch::Right => Step::Across(1),
            Switch::X => Step::Rows(PAGE),
            Switch::Y => Step::Rows(-PAGE),
            Switch::A | Switch::Start => Step::Open,
            Switch::B | Switch::Select => Step::Back,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_direction_repeats_and_a_held_button_does_not() {
        for (switch, count) in [(Switch::Down, 4), (Switch::A, 1)] {
            let (mut steps, pad) = (PadSteps::default(), Pad::from_iter([switch]));
            let times = [0.0, 0.1, 0.39, 0.41, 0.45, 0.5, 0.6];
            assert_eq!(times.iter().filter_map(|&now| steps.next(pad, now)).count(), count);
            assert_eq!((steps.next(Pad::default(), 2.0), steps.repeat_at), (None, None));
        }
    }
}

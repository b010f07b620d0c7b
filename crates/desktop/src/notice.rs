//! Something to tell the user.

use crate::command::Action;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tone {
    News,
    Problem,
}

/// A sentence or two, and buttons for what can be done about it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Notice {
    pub(crate) tone: Tone,
    pub(crate) text: String,
    pub(crate) offers: Vec<(&'static str, Action)>,
}

impl Notice {
    pub(crate) fn news(text: impl ToString) -> Self {
        Self { tone: Tone::News, text: text.to_string(), offers: Vec::new() }
    }

    pub(crate) fn problem(text: impl ToString) -> Self {
        Self { tone: Tone::Problem, ..Self::news(text) }
    }

    pub(crate) fn offering(mut self, label: &'static str, action: impl Into<Action>) -> Self {
        self.offers.push((label, action.into()));
        self
    }
}

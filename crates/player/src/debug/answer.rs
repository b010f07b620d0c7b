//! What a command gives: words for a person, and the same as data for a program.

use serde_json::{Map, Value};

use crate::Command;

/// What a command asks of the front end.
#[derive(Debug, PartialEq)]
pub enum Reply {
    /// To show this.
    Answer(Answer),
    /// To let time pass again. Only a [watched](crate::Policy::is_watched) emulator's `continue`
    /// gives this; any other runs to the next stop at once.
    Continue,
    /// To have the player do this, since it keeps the user's place. Likewise only when watched.
    Order(Command),
    /// To close the debugger.
    Quit,
}

/// `docs/scripting.md` lists the fields that each command gives.
#[derive(Debug, Default, PartialEq)]
pub struct Answer {
    /// It may be empty.
    pub text: String,
    /// What the text says.
    pub fields: Map<String, Value>,
}

impl Answer {
    pub(super) fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.fields.insert(name.into(), value.into());
        self
    }
}

impl From<String> for Answer {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

//! What a button or a shortcut does.

use oric_player::{Command, Offer, Pick};

use crate::cataloguer::Request;
use crate::leads::LineOrder;
use crate::ui::Sheet;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Order(Command),
    Line(LineOrder),
    Pick(Pick),
    Paste,
    ShowFolder,
    Toggle(Sheet),
    ToggleLibrary,
    Catalogue(Request),
    ToggleDeck,
    ToggleDebugger,
    Debug(String),
    ToggleFullScreen,
    ToggleFastTape,
    ToggleKeyMode,
}

impl From<Offer> for Action {
    fn from(offer: Offer) -> Self {
        match offer {
            Offer::Order(command) => Self::Order(command),
            Offer::Pick(pick) => Self::Pick(pick),
            Offer::ShowFolder => Self::ShowFolder,
        }
    }
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Order(command)
    }
}

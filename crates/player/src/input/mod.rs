//! From the host's keys and gamepads to the Oric's keys and joysticks.

mod bindings;
mod controls;
mod keyboard;
mod keymap;
mod pad;
mod suggestion;
mod trial;

pub use bindings::Bindings;
pub(crate) use controls::Controls;
pub use keymap::Press;
pub use pad::{Pad, Switch};
pub use suggestion::Suggestion;

//! From the host's keys and gamepads to the Oric's keys and joysticks.

mod controls;
mod keyboard;
mod keymap;

pub(crate) use controls::Controls;
pub use keymap::Press;

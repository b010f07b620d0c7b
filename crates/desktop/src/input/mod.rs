//! From the host's keyboard and gamepads to the Oric's keys and joysticks.

mod controls;
mod gamepads;
mod keyboard;
mod keymap;
pub(crate) mod shortcuts;

pub(crate) use controls::Controls;
pub(crate) use gamepads::Gamepads;
pub(crate) use keymap::{HostKey, Press};

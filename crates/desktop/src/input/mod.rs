//! The host's keyboard and gamepads, in the player's terms.

mod gamepads;
pub(crate) mod keys;
pub(crate) mod shortcuts;

pub(crate) use gamepads::Gamepads;

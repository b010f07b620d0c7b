//! The real window, worked with xdotool. docs/player.md lists the packages that this needs.

mod desktop;
mod keyboard;
mod picture;
mod sound;
mod tapes;

//! The real window, worked with xdotool. docs/window.md lists the packages that this needs.

mod desktop;
mod disks;
mod keyboard;
mod library;
mod line;
mod picture;
mod server;
mod sound;
mod tapes;

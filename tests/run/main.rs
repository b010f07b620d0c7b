//! `oric run` and `oric rom`, with nothing but the free ROM.

#[path = "../common/mod.rs"]
mod common;
mod loading;
mod outputs;
mod roms;
mod typing;

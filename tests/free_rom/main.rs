//! The free ROM and the demo tape.
//!
//! Where the free ROM claims to do as an original does, one check runs twice: on the free ROM by
//! default, and on the original among the ignored tests. So every expected value is the original's.

#[path = "../common/mod.rs"]
mod common;

mod arrays;
mod basic;
mod basic_1_0;
mod demo;
mod driver;
mod entries;
mod expressions;
mod functions;
mod graphics;
mod originality;
mod pace;
mod sound;
mod system;
mod tapes;
mod titles;
mod vectors;
mod wild_entries;

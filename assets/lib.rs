//! The demo tape: a picture, a tune, and a loader that reads its second part by itself. And a
//! disk that counts its saves.
#![no_std]

/// The tape, as a TAP.
pub const TAP: &[u8] = include_bytes!("demo.tap");

/// The disk, as an `ORICDISK` of four sectors. S saves, B reads drive B, and Q goes to BASIC.
pub const DISK: &[u8] = include_bytes!("counter.dsk");

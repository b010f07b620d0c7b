//! The demo tape: a picture, a tune, and a loader that reads its second part by itself.
#![no_std]

/// The tape, as a TAP.
pub const TAP: &[u8] = include_bytes!("demo.tap");

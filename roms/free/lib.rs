//! A free ROM for the Oric: a prompt, the tape routines, and the BASIC that tape loaders use.
#![no_std]

/// The image, for $C000 to $FFFF.
pub const IMAGE: &[u8; 0x4000] = include_bytes!("free.rom");

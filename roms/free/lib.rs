//! A free ROM for the Oric: its own BASIC and tape routines, in one image that stands for BASIC 1.1
//! and one that stands for BASIC 1.0. And a boot EPROM for its disk interface.
#![no_std]

/// The size of an image, which lies from $C000 to $FFFF.
pub const SIZE: usize = 0x4000;

/// An image, and where it may be entered.
pub struct Image {
    /// The image.
    pub bytes: &'static [u8; SIZE],
    /// A bit for each of its addresses, lowest first, that is set for an entry point. Then the same
    /// again, set where an `RTS` may lead.
    pub map: &'static [u8; SIZE / 4],
}

/// The image that stands for BASIC 1.1.
pub const FOR_BASIC_1_1: Image =
    Image { bytes: include_bytes!("free.rom"), map: include_bytes!("free.map") };

/// The image that stands for BASIC 1.0.
pub const FOR_BASIC_1_0: Image =
    Image { bytes: include_bytes!("free-1.0.rom"), map: include_bytes!("free-1.0.map") };

/// The earlier images that a version 1 snapshot can name by hash. Later snapshots carry their own.
pub const EARLIER_IMAGES: [&[u8; SIZE]; 2] =
    [include_bytes!("free-v1.rom"), include_bytes!("free-v2.rom")];

/// The EPROM for a Microdisc, which lies from $E000 to $FFFF.
pub const EPROM: &[u8; SIZE / 2] = include_bytes!("microdisc.rom");

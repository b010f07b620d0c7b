//! An Oric's disks: their tracks, the files that hold images of them, and Sedoric's file system.
//!
//! ```
//! use oric_disk::{Disk, sedoric};
//! use oric_signal::TapFile;
//!
//! let mut disk = sedoric::data_disk("WORK", 42);
//! sedoric::add(&mut disk, &sedoric::File::of_tape(&TapFile::code("DOTS", 0xA000, [0x55; 40]), "")?)?;
//! let again = Disk::from_image("work.dsk", &disk.to_image())?;
//! assert_eq!(sedoric::files(&again)?[0].name.to_string(), "DOTS.COM");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod disk;
mod image;
pub mod sedoric;
mod system;
mod track;

pub use disk::{Disk, DiskHash, MOST_CYLINDERS, Place};
pub use image::{EXTENSION, ImageError, LARGEST_IMAGE, is_image};
pub use system::System;
pub use track::{Sector, TRACK_BYTES, Track};

//! The machines that were sold.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A model of Oric. They share one board, and any of them runs any ROM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Model {
    /// The Atmos: 48K, and a FUNCT key.
    #[default]
    Atmos,
    /// The 48K Oric-1.
    Oric1,
    /// The 16K Oric-1, whose RAM repeats three times below the ROM.
    Oric1With16K,
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Atmos => "Oric Atmos",
            Self::Oric1 => "Oric-1",
            Self::Oric1With16K => "Oric-1 16K",
        })
    }
}

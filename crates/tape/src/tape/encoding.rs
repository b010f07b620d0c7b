//! The choice among the ways to put a TAP on tape.

use crate::rom::encode::Waveform;
use crate::rom::{Speed, Tap};
use crate::signal::Signal;
use crate::turbo;

/// A way to put a [`Tap`] on tape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// What `CSAVE` writes.
    #[default]
    Fast,
    /// What `CSAVE` writes with `,S`.
    Slow,
    /// The shortest waves that the unchanged ROM reads, made for 44.1 kHz.
    F16,
    /// A short loader in F16, and then checked blocks at over 2,000 bytes a second. A file that
    /// cannot have a loader is written as F16, with a note in the log.
    Turbo,
}

impl Encoding {
    /// The lowest sample rate that carries this encoding, in hertz.
    #[cfg(feature = "containers")]
    pub(super) fn least_sample_rate(self) -> u32 {
        match self {
            Self::Fast | Self::Slow => 11_025,
            Self::F16 | Self::Turbo => crate::rom::encode::CD_RATE as u32,
        }
    }
}

impl From<Speed> for Encoding {
    fn from(speed: Speed) -> Self {
        match speed {
            Speed::Fast => Self::Fast,
            Speed::Slow => Self::Slow,
        }
    }
}

impl Tap {
    /// The tape as a signal. Each file gets a full leader, however short its own is.
    pub fn encode(&self, encoding: impl Into<Encoding>) -> Signal {
        match encoding.into() {
            Encoding::Fast => self.to_signal(Waveform::of(Speed::Fast)),
            Encoding::Slow => self.to_signal(Waveform::of(Speed::Slow)),
            Encoding::F16 => self.to_signal(Waveform::F16),
            Encoding::Turbo => turbo::encode(self),
        }
    }
}

//! Edges for a deck, as the sound comes.

use super::{Strongest, sixteen_bits};
use crate::container::wav_bytes;
use crate::signal::{Comparator, Signal, TapeTime};

/// So much of each silence is kept.
const KEPT_SILENCE: TapeTime = TapeTime::from_micros(3_000_000);

/// Turns live sound into a signal, and keeps the sound in case it has to be rescued.
///
/// ```
/// use oric_tape::live::Ear;
/// use oric_tape::{Signal, Speed, Tap, TapFile};
///
/// let file = TapFile::code("DOTS", 0xA000, [0x55; 40]);
/// let sound: Vec<f32> = Tap::from(file.clone()).encode(Speed::Fast).sound(48_000).collect();
/// let (mut ear, mut heard) = (Ear::new(48_000, 1), Signal::default());
/// sound.chunks(128).for_each(|block| heard.extend(&ear.hear(block)));
/// assert_eq!(oric_tape::scan(&heard)[0].file, file);
/// ```
pub struct Ear {
    strongest: Strongest,
    comparator: Comparator,
    kept: Vec<i16>,
    has_heard: bool,
    silence: TapeTime,
}

impl Ear {
    /// # Panics
    /// If either is zero.
    pub fn new(sample_rate: u32, channels: usize) -> Self {
        let (strongest, comparator) =
            (Strongest::new(sample_rate, channels), Comparator::new(sample_rate));
        Self { strongest, comparator, kept: Vec::new(), has_heard: false, silence: TapeTime::ZERO }
    }

    /// Takes in some frames, and gives what follows the signal that it has given so far.
    pub fn hear(&mut self, frames: &[f32]) -> Signal {
        let samples = self.strongest.pick(frames);
        let earlier_edges = self.comparator.edge_count();
        self.comparator.push(&samples);
        let signal = self.comparator.take();
        let is_silent = self.comparator.edge_count() == earlier_edges;
        self.silence = if is_silent { self.silence + signal.duration() } else { TapeTime::ZERO };
        self.has_heard |= !is_silent;
        if self.silence < KEPT_SILENCE {
            self.kept.extend(sixteen_bits(&samples));
        }
        signal
    }

    /// How long it is since the last edge.
    pub fn silence(&self) -> TapeTime {
        self.silence
    }

    /// How much sound is being kept.
    pub fn kept(&self) -> TapeTime {
        TapeTime::from_secs_f64(self.kept.len() as f64 / f64::from(self.strongest.rate))
    }

    /// The sound since the last call as a WAV, with long silences shortened, unless it is all silence.
    pub fn take_wav(&mut self) -> Option<Vec<u8>> {
        let kept = std::mem::take(&mut self.kept);
        std::mem::take(&mut self.has_heard).then(|| wav_bytes(self.strongest.rate, &kept))
    }
}

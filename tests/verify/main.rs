//! `oric verify` and the lab behind it.

mod agreement;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod diagnosis;
mod everything;
mod remedy;
mod verdicts;

use oric_tape::{Signal, SignalBuilder, Speed, Tap, TapFile, TapeTime};

use common::noise;

fn sample_file() -> TapFile {
    TapFile::code("SAMPLE", 0x4000, noise(1, 600))
}

/// The half-waves of a tape in microseconds, for a test to damage.
struct Halves {
    halves: Vec<u64>,
    speed: Speed,
    /// Where each byte after the leader starts.
    starts: Vec<usize>,
}

impl Halves {
    const PREAMBLE: usize = 10;

    fn new(file: &TapFile, speed: Speed, leader: usize, gap: usize) -> Self {
        let mut tape = Self { halves: vec![100_000], speed, starts: Vec::new() };
        (0..leader).for_each(|_| tape.byte(0x16));
        tape.starts.clear();
        let bytes = Tap::from(file.clone()).to_bytes();
        bytes[4..bytes.len() - file.body().len()].iter().for_each(|&byte| tape.byte(byte));
        tape.halves.extend(vec![210; gap]);
        file.body().iter().for_each(|&byte| tape.byte(byte));
        tape.halves.extend([210; 40]);
        tape
    }

    fn of(file: &TapFile, speed: Speed) -> Self {
        Self::new(file, speed, 100, 100)
    }

    fn bit(&self, one: bool) -> Vec<u64> {
        match (self.speed, one) {
            (Speed::Fast, _) => vec![210, if one { 210 } else { 418 }],
            (Speed::Slow, true) => vec![210; 16],
            (Speed::Slow, false) => vec![418; 8],
        }
    }

    fn frame(&self, byte: u8, flipped: u16) -> Vec<u64> {
        let bits = (0xE00 | u16::from(byte.count_ones().is_multiple_of(2)) << 8 | u16::from(byte))
            ^ flipped;
        (0..13).flat_map(|bit| self.bit(bits << 1 >> bit & 1 != 0)).chain([210]).collect()
    }

    fn byte(&mut self, byte: u8) {
        self.starts.push(self.halves.len());
        self.halves.extend(self.frame(byte, 0));
    }

    /// Writes the byte at `index`, counted from the marker, again with some bits flipped.
    fn flip(mut self, index: usize, byte: u8, flipped: u16) -> Self {
        let frame = self.frame(byte, flipped);
        self.halves.splice(self.starts[index]..self.starts[index + 1], frame);
        self
    }

    /// The place of a byte of the sample file's body.
    fn body(byte: usize) -> usize {
        Self::PREAMBLE + b"SAMPLE\0".len() + byte
    }

    fn signal(&self) -> Signal {
        let mut signal = SignalBuilder::new(false);
        self.halves.iter().for_each(|&half| signal.edge_after(TapeTime::from_micros(half)));
        signal.hold(TapeTime::from_micros(300_000));
        signal.finish()
    }
}

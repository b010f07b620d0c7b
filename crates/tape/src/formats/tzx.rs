//! TZX, and the Spectrum's TAP, which is a TZX's standard blocks and nothing else.
//!
//! Oric tapes use direct recordings and pauses. The Spectrum's own blocks are played too, so that
//! its tapes can be known and listed.

use super::pulses::{self, Bytes, Pulses, Stop};
use crate::{Cause, Signal};

pub(crate) const MAGIC: &[u8] = b"ZXTape!\x1A";
/// Every length is in cycles of the Spectrum's processor.
const T_STATES_PER_SECOND: u32 = 3_500_000;
const T_STATES_PER_MILLI: u64 = 3_500;
/// The pause that a Spectrum's ROM leaves between blocks, in milliseconds.
const STANDARD_PAUSE: u32 = 1000;
/// The most blocks to play, so that loops of nothing come to an end.
const MOST_BLOCKS: usize = 1 << 22;

mod id {
    pub(super) const STANDARD: u8 = 0x10;
    pub(super) const TURBO: u8 = 0x11;
    pub(super) const TONE: u8 = 0x12;
    pub(super) const PULSES: u8 = 0x13;
    pub(super) const PURE_DATA: u8 = 0x14;
    pub(super) const DIRECT: u8 = 0x15;
    pub(super) const PAUSE: u8 = 0x20;
    pub(super) const GROUP_START: u8 = 0x21;
    pub(super) const GROUP_END: u8 = 0x22;
    pub(super) const LOOP_START: u8 = 0x24;
    pub(super) const LOOP_END: u8 = 0x25;
    pub(super) const STOP_IF_48K: u8 = 0x2A;
    pub(super) const LEVEL: u8 = 0x2B;
    pub(super) const TEXT: u8 = 0x30;
    pub(super) const MESSAGE: u8 = 0x31;
    pub(super) const ARCHIVE_INFO: u8 = 0x32;
    pub(super) const HARDWARE: u8 = 0x33;
    pub(super) const CUSTOM_INFO: u8 = 0x35;
    pub(super) const GLUE: u8 = 0x5A;
}

pub(crate) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Signal, Cause> {
    let mut bytes = Bytes(bytes);
    bytes.take(MAGIC.len() + 2)?;
    let mut player = Player::new(bytes);
    let outcome = player.blocks().and_then(|()| player.close());
    pulses::conclude(player.pulses, outcome, warnings)
}

pub(crate) fn read_spectrum_tap(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Signal, Cause> {
    let mut player = Player::new(Bytes(bytes));
    let mut outcome = Ok(());
    while outcome.is_ok() && !player.bytes.0.is_empty() {
        outcome = player.standard(STANDARD_PAUSE);
    }
    pulses::conclude(player.pulses, outcome, warnings)
}

/// Whether a file starts as a Spectrum's TAP does: with a length, and a block whose checksum holds
/// or that is shaped like a header.
pub(crate) fn is_spectrum_tap(head: &[u8]) -> bool {
    const HEADER_LEN: usize = 19;
    let mut bytes = Bytes(head);
    let block = bytes.little(2).and_then(|len| bytes.take(len as usize));
    block.is_ok_and(|block| match block {
        [0x00, 0..=3, ..] if block.len() == HEADER_LEN => true,
        [0xFF, _, ..] => block.iter().fold(0, |sum, byte| sum ^ byte) == 0,
        _ => false,
    })
}

struct Player<'a> {
    bytes: Bytes<'a>,
    pulses: Pulses,
    /// Where a loop starts, and how many more times it is played.
    repeat: (&'a [u8], u32),
    /// The length of a sample, if a direct recording has ended and no edge has closed it.
    open_sample: Option<u32>,
}

impl<'a> Player<'a> {
    fn new(bytes: Bytes<'a>) -> Self {
        let pulses = Pulses::new(T_STATES_PER_SECOND, false);
        Self { bytes, pulses, repeat: (&[], 0), open_sample: None }
    }

    fn blocks(&mut self) -> Result<(), Stop> {
        for _ in 0..MOST_BLOCKS {
            let Ok(id) = self.bytes.byte() else { return Ok(()) };
            self.block(id)?;
        }
        Err(Cause::TooLarge(format!("{MOST_BLOCKS} blocks for a TZX")).into())
    }

    fn block(&mut self, id: u8) -> Result<(), Stop> {
        match id {
            id::STANDARD => self.word().and_then(|pause| self.standard(pause))?,
            id::TURBO => {
                let [pilot, first_sync, second_sync, zero, one, count] = self.words()?;
                self.lead_in(pilot, count, [first_sync, second_sync])?;
                self.data([zero, one])?;
            }
            id::TONE => self.words().and_then(|[length, count]| self.tone(length, count))?,
            id::PULSES => {
                for _ in 0..self.bytes.byte()? {
                    self.word().and_then(|length| self.tone(length, 1))?;
                }
            }
            id::PURE_DATA => self.words().and_then(|lengths| self.data(lengths))?,
            id::DIRECT => self.direct()?,
            id::PAUSE => self.word().and_then(|pause| self.pause(pause))?,
            id::LOOP_START => {
                let times = self.word()?;
                self.repeat = (self.bytes.0, times.saturating_sub(1));
            }
            id::LOOP_END if self.repeat.1 > 0 => {
                self.repeat.1 -= 1;
                self.bytes.0 = self.repeat.0;
            }
            id::LEVEL => self.pulses.set_level(self.bytes.take(5)?[4] != 0),
            _ => self.skip(id)?,
        }
        Ok(())
    }

    /// Passes a block that makes no sound.
    fn skip(&mut self, id: u8) -> Result<(), Stop> {
        // Fixed bytes, then a count of so many bytes, of things of such a size.
        let (fixed, count_len, size) = match id {
            id::GROUP_END | id::LOOP_END => (0, 0, 0),
            id::GROUP_START | id::TEXT => (0, 1, 1),
            id::MESSAGE => (1, 1, 1),
            id::ARCHIVE_INFO => (0, 2, 1),
            id::HARDWARE => (0, 1, 3),
            id::STOP_IF_48K => (0, 4, 1),
            id::CUSTOM_INFO => (16, 4, 1),
            id::GLUE => (9, 0, 0),
            _ => return Err(Cause::Unsupported(format!("TZX block ${id:02X} is not read")).into()),
        };
        self.bytes.take(fixed)?;
        let count = self.bytes.little(count_len)? as usize;
        Ok(self.bytes.take(count * size).map(drop)?)
    }

    fn word(&mut self) -> Result<u32, Stop> {
        Ok(self.bytes.little(2)?)
    }

    fn words<const N: usize>(&mut self) -> Result<[u32; N], Stop> {
        let mut words = [0; N];
        for word in &mut words {
            *word = self.word()?;
        }
        Ok(words)
    }

    /// A block as the Spectrum's ROM saves it.
    fn standard(&mut self, pause: u32) -> Result<(), Stop> {
        const PILOT: u32 = 2168;
        const SYNC: [u32; 2] = [667, 735];
        const BITS: [u32; 2] = [855, 1710];
        const HEADER_PILOT_PULSES: u32 = 8063;
        const DATA_PILOT_PULSES: u32 = 3223;
        let len = self.word()? as usize;
        let is_header = self.bytes.0.first().is_some_and(|&flag| flag < 0x80);
        self.lead_in(PILOT, if is_header { HEADER_PILOT_PULSES } else { DATA_PILOT_PULSES }, SYNC)?;
        self.bits(len, 8, |player, bit| player.tone(BITS[usize::from(bit)], 2))?;
        self.pause(pause)
    }

    fn lead_in(&mut self, pilot: u32, count: u32, sync: [u32; 2]) -> Result<(), Stop> {
        self.tone(pilot, count)?;
        sync.into_iter().try_for_each(|length| self.tone(length, 1))
    }

    fn tone(&mut self, length: u32, count: u32) -> Result<(), Stop> {
        Ok((0..count).try_for_each(|_| self.pulses.pulse(length))?)
    }

    fn data(&mut self, lengths: [u32; 2]) -> Result<(), Stop> {
        let (last_bits, pause, len) = (self.bytes.byte()?, self.word()?, self.bytes.little(3)?);
        self.bits(len as usize, last_bits, |player, bit| {
            player.tone(lengths[usize::from(bit)], 2)
        })?;
        self.pause(pause)
    }

    fn direct(&mut self) -> Result<(), Stop> {
        let [sample, pause] = self.words()?;
        let (last_bits, len) = (self.bytes.byte()?, self.bytes.little(3)?);
        self.bits(len as usize, last_bits, |player, high| {
            player.pulses.set_level(high);
            Ok(player.pulses.hold(sample)?)
        })?;
        self.open_sample = Some(sample);
        self.pause(pause)
    }

    /// Plays the bits of the next `len` bytes from the highest, of which the last has `last_bits`.
    fn bits(
        &mut self,
        len: usize,
        last_bits: u8,
        play: impl Fn(&mut Self, bool) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        for left in (0..len).rev() {
            let byte = self.bytes.byte()?;
            let count = if left == 0 && last_bits > 0 { last_bits.min(8) } else { 8 };
            (0..count).try_for_each(|place| play(self, byte << place & 0x80 != 0))?;
        }
        Ok(())
    }

    /// A pause is low, after a millisecond that lets the last edge be seen.
    fn pause(&mut self, millis: u32) -> Result<(), Stop> {
        if millis > 0 {
            self.close()?;
            self.pulses.hold(T_STATES_PER_MILLI)?;
            self.pulses.set_level(false);
            self.pulses.hold(u64::from(millis - 1) * T_STATES_PER_MILLI)?;
        }
        Ok(())
    }

    /// Ends a direct recording with an edge of each direction, so that its last bit is read.
    fn close(&mut self) -> Result<(), Stop> {
        if let Some(sample) = self.open_sample.take() {
            self.pulses.set_level(!self.pulses.is_high());
            self.pulses.pulse(sample)?;
        }
        Ok(())
    }
}

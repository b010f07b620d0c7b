//! RAM and ROM, as one flat 64 KB.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::{ByteBuf, Bytes};

use crate::Rom;

pub(crate) const ROM_START: u16 = 0xC000;
const RAM_SIZE: usize = ROM_START as usize;
const SIZE_16K: u16 = 0x4000;

/// A 16K machine keeps three equal copies of its RAM, so that a read never needs a mask.
#[derive(Clone, PartialEq)]
pub(crate) struct Memory {
    bytes: Box<[u8; 0x1_0000]>,
}

impl Memory {
    /// Memory as it usually comes up: in each page, 128 bytes of $00 and 128 of $FF.
    pub(crate) fn new() -> Self {
        Self {
            bytes: Box::new(std::array::from_fn(
                |address| if address & 0x80 == 0 { 0x00 } else { 0xFF },
            )),
        }
    }

    pub(crate) fn fit_rom(&mut self, rom: &Rom) {
        self.bytes[RAM_SIZE..].copy_from_slice(rom.bytes());
    }

    #[inline(always)]
    pub(crate) fn read(&self, address: u16) -> u8 {
        self.bytes[usize::from(address)]
    }

    /// Writes one copy of a byte of RAM.
    #[inline(always)]
    pub(crate) fn write(&mut self, address: u16, value: u8) {
        self.bytes[usize::from(address)] = value;
    }

    pub(crate) fn ram(&self) -> &[u8] {
        &self.bytes[..RAM_SIZE]
    }
}

/// Every address at which the RAM at `address` appears in a 16K machine.
pub(crate) fn copies_in_16k(address: u16) -> impl Iterator<Item = u16> {
    (address % SIZE_16K..ROM_START).step_by(SIZE_16K.into())
}

/// Only the RAM is stored: the ROM is not ours to copy.
impl Serialize for Memory {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Bytes::new(self.ram()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Memory {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ram = ByteBuf::deserialize(deserializer)?;
        if ram.len() != RAM_SIZE {
            return Err(D::Error::invalid_length(ram.len(), &"48 KB of RAM"));
        }
        let mut memory = Self::new();
        memory.bytes[..RAM_SIZE].copy_from_slice(&ram);
        Ok(memory)
    }
}

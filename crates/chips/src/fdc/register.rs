//! The registers and their bits, by the data sheet's names.

/// What A1 and A0 select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// The status when it is read, and the command when it is written.
    StatusCommand,
    /// The track that the head is taken to be on.
    Track,
    /// The sector to read or write.
    Sector,
    /// The byte that is on its way, or the track to seek.
    Data,
}

impl Register {
    /// The one that the lowest two bits of `address` select.
    pub fn at(address: u16) -> Self {
        [Self::StatusCommand, Self::Track, Self::Sector, Self::Data][usize::from(address & 3)]
    }
}

/// What a command does. Its low bits are [flags](flag).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    Restore,
    Seek,
    /// In the direction of the last step.
    Step,
    StepIn,
    StepOut,
    ReadSector,
    WriteSector,
    ReadAddress,
    ForceInterrupt,
    ReadTrack,
    WriteTrack,
}

impl Command {
    pub(super) fn of(byte: u8) -> Self {
        match byte >> 4 {
            0x0 => Self::Restore,
            0x1 => Self::Seek,
            0x2 | 0x3 => Self::Step,
            0x4 | 0x5 => Self::StepIn,
            0x6 | 0x7 => Self::StepOut,
            0x8 | 0x9 => Self::ReadSector,
            0xA | 0xB => Self::WriteSector,
            0xC => Self::ReadAddress,
            0xD => Self::ForceInterrupt,
            0xE => Self::ReadTrack,
            _ => Self::WriteTrack,
        }
    }

    /// Whether it is of type I, which moves the head.
    pub(super) fn moves_head(self) -> bool {
        matches!(self, Self::Restore | Self::Seek | Self::Step | Self::StepIn | Self::StepOut)
    }
}

pub(super) mod flag {
    // Type I.
    pub(in crate::fdc) const RATE: u8 = 0x03;
    pub(in crate::fdc) const VERIFY: u8 = 0x04;
    pub(in crate::fdc) const LOAD_HEAD: u8 = 0x08;
    pub(in crate::fdc) const UPDATE_TRACK: u8 = 0x10;
    // Types II and III.
    pub(in crate::fdc) const WRITE_DELETED: u8 = 0x01;
    pub(in crate::fdc) const COMPARE_SIDE: u8 = 0x02;
    pub(in crate::fdc) const SETTLE: u8 = 0x04;
    pub(in crate::fdc) const SIDE: u8 = 0x08;
    pub(in crate::fdc) const MULTIPLE: u8 = 0x10;
    // Type IV.
    pub(in crate::fdc) const AT_INDEX: u8 = 0x04;
    pub(in crate::fdc) const AT_ONCE: u8 = 0x08;
}

pub(super) mod status {
    pub(in crate::fdc) const BUSY: u8 = 0x01;
    pub(in crate::fdc) const CRC_ERROR: u8 = 0x08;
    /// After a type I command, the data sheet calls it a seek error.
    pub(in crate::fdc) const NOT_FOUND: u8 = 0x10;
    pub(in crate::fdc) const PROTECTED: u8 = 0x40;
    // Type I.
    pub(in crate::fdc) const INDEX: u8 = 0x02;
    pub(in crate::fdc) const TRACK_0: u8 = 0x04;
    pub(in crate::fdc) const HEAD_LOADED: u8 = 0x20;
    // Types II and III.
    pub(in crate::fdc) const DRQ: u8 = 0x02;
    pub(in crate::fdc) const LOST_DATA: u8 = 0x04;
    pub(in crate::fdc) const DELETED: u8 = 0x20;
}

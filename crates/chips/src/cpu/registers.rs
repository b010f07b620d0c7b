//! The programmer's model.

use serde::{Deserialize, Serialize};

/// The registers, by the data sheet's names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Registers {
    /// Program counter.
    pub pc: u16,
    /// Accumulator.
    pub a: u8,
    /// Index X.
    pub x: u8,
    /// Index Y.
    pub y: u8,
    /// Stack pointer.
    pub s: u8,
    /// Processor status.
    pub p: Status,
}

/// The six flags. Bits 4 and 5 of P are not stored: they exist only in a copy on the stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "u8", into = "u8")]
pub struct Status {
    pub(super) carry: bool,
    pub(super) zero: bool,
    pub(super) interrupt_disable: bool,
    pub(super) decimal: bool,
    pub(super) overflow: bool,
    pub(super) negative: bool,
}

const C: u8 = 0x01;
const Z: u8 = 0x02;
const I: u8 = 0x04;
const D: u8 = 0x08;
/// Set in the copy that BRK and PHP push, clear in the copy that an interrupt pushes.
pub(super) const B: u8 = 0x10;
const ALWAYS_SET: u8 = 0x20;
pub(super) const V: u8 = 0x40;
pub(super) const N: u8 = 0x80;

impl From<u8> for Status {
    #[inline]
    fn from(bits: u8) -> Self {
        Self {
            carry: bits & C != 0,
            zero: bits & Z != 0,
            interrupt_disable: bits & I != 0,
            decimal: bits & D != 0,
            overflow: bits & V != 0,
            negative: bits & N != 0,
        }
    }
}

/// P as an interrupt pushes it.
impl From<Status> for u8 {
    #[inline]
    fn from(p: Status) -> Self {
        let bit = |flag: bool, mask: u8| if flag { mask } else { 0 };
        bit(p.carry, C)
            | bit(p.zero, Z)
            | bit(p.interrupt_disable, I)
            | bit(p.decimal, D)
            | ALWAYS_SET
            | bit(p.overflow, V)
            | bit(p.negative, N)
    }
}

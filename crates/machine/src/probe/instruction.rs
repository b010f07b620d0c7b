//! The few kinds of instruction that the bus and the probe treat specially.

use crate::memory::ROM_START;

const LDA_INDIRECT_Y: u8 = 0xB1;
const STA_INDIRECT_Y: u8 = 0x91;
const STA_ZERO_PAGE_X: u8 = 0x95;
const STA_ABSOLUTE_X: u8 = 0x9D;
/// In the zero page, accumulator and absolute modes.
const ROL: [u8; 3] = [0x26, 0x2A, 0x2E];
const ROR: [u8; 3] = [0x66, 0x6A, 0x6E];
/// Absolute and indirect.
const JMP: [u8; 2] = [0x4C, 0x6C];
/// Each branch has these low five bits.
const BRANCH: u8 = 0x10;
/// Each halting opcode has these low four bits, as `LDX #` does.
const HALTING: u8 = 0x02;
const LDX_IMMEDIATE: u8 = 0xA2;
const JSR: u8 = 0x20;
const RTS: u8 = 0x60;
const PLP: u8 = 0x28;
const RTI: u8 = 0x40;
const CLI: u8 = 0x58;

/// The instruction that an access belongs to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Instruction {
    pub(crate) address: u16,
    pub(crate) opcode: u8,
}

/// The ways in which a program can go anywhere in memory.
#[derive(Clone, Copy)]
pub(super) enum Transfer {
    Call,
    Jump,
    JumpThroughPointer,
    Return,
    EndOfInterrupt,
}

/// The opcode is a constant wherever one of these is inlined, so the test costs nothing.
impl Instruction {
    #[inline(always)]
    pub(super) fn may_loop(self) -> bool {
        self.opcode & 0x1F == BRANCH || self.opcode == JMP[0] || self.opcode == JMP[1]
    }

    #[inline(always)]
    pub(super) fn transfer(self) -> Option<Transfer> {
        match self.opcode {
            JSR => Some(Transfer::Call),
            opcode if opcode == JMP[0] => Some(Transfer::Jump),
            opcode if opcode == JMP[1] => Some(Transfer::JumpThroughPointer),
            RTS => Some(Transfer::Return),
            RTI => Some(Transfer::EndOfInterrupt),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn may_halt(self) -> bool {
        self.opcode & 0x0F == HALTING && self.opcode != LDX_IMMEDIATE
    }

    #[inline(always)]
    pub(crate) fn may_clear_i_flag(self) -> bool {
        matches!(self.opcode, PLP | RTI | CLI)
    }

    /// The ways in which a ROM stores the bytes of a header or a body.
    #[inline(always)]
    pub(super) fn may_store_from_tape(self) -> bool {
        matches!(self.opcode, STA_INDIRECT_Y | STA_ZERO_PAGE_X | STA_ABSOLUTE_X)
            && self.address >= ROM_START
    }

    #[inline(always)]
    pub(super) fn stores_through_pointer(self) -> bool {
        self.opcode == STA_INDIRECT_Y
    }

    /// A ROM prints each of its messages through a pointer.
    #[inline(always)]
    pub(super) fn may_read_message(self) -> bool {
        self.opcode == LDA_INDIRECT_Y && self.address >= ROM_START
    }

    #[inline(always)]
    pub(super) fn rotates(self) -> bool {
        let is_any_of =
            |[a, b, c]: [u8; 3]| self.opcode == a || self.opcode == b || self.opcode == c;
        is_any_of(ROL) || is_any_of(ROR)
    }
}

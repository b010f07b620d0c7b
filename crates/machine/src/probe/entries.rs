//! Notices when a program enters a free ROM where an original has something, and it has not.

use std::fmt;

use super::Instruction;
use super::instruction::Transfer;
use crate::load::current_line;
use crate::memory::{Memory, ROM_START};
use crate::rom::EntryMap;
use crate::stored::stored_as;

/// Interrupts nest no deeper than the stack has room for.
const MOST_NESTED_INTERRUPTS: usize = 256 / 3;

/// A program's way into a free ROM that is neither an entry point nor a place to return to. What
/// the machine does after it means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WildEntry {
    /// Where it entered.
    pub address: u16,
    /// The address of the instruction that led there. It is in the ROM for a `CALL`, an autorun, or a
    /// vector that the ROM follows.
    pub caller: u16,
    opcode: u8,
    /// The line of BASIC that was running, if one was.
    pub line: Option<u16>,
}

stored_as! { struct WildEntry { address, caller, opcode, line } }

impl fmt::Display for WildEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { address, caller, opcode, line } = *self;
        write!(f, "${address:04X}, by ")?;
        match (Instruction { address: caller, opcode }).transfer() {
            Some(Transfer::Return) => write!(f, "an RTS at ${caller:04X} to a pushed address")?,
            Some(Transfer::EndOfInterrupt) => write!(f, "an RTI at ${caller:04X}")?,
            _ if caller >= ROM_START => write!(f, "a CALL, an autorun or a vector")?,
            Some(Transfer::Call) => write!(f, "a JSR at ${caller:04X}")?,
            _ => write!(f, "a JMP at ${caller:04X}")?,
        }
        line.map_or(Ok(()), |line| write!(f, " in line {line}"))
    }
}

#[derive(Clone, Default)]
pub(crate) struct EntryWatch {
    /// With none, nothing is watched.
    pub(crate) map: Option<EntryMap>,
    /// The places in the ROM that are interrupted now, the latest last.
    interrupted: Vec<u16>,
    /// The first since power-on.
    pub(crate) wild_entry: Option<WildEntry>,
}

stored_as! { struct EntryWatch { interrupted, wild_entry } without { map } }

impl EntryWatch {
    #[inline(always)]
    pub(crate) fn note_jump(&mut self, by: Instruction, target: u16, memory: &Memory) {
        let Some(transfer) = by.transfer() else { return };
        let is_rom_s_own = matches!(transfer, Transfer::Call | Transfer::Jump);
        if is_rom_s_own && by.address >= ROM_START || target < ROM_START {
            return;
        }
        let Some(map) = &self.map else { return };
        let is_known = match transfer {
            Transfer::Return => map.may_return_to(target),
            Transfer::EndOfInterrupt => map.is_entry_point(target) | self.end_interrupt(target),
            _ => map.is_entry_point(target),
        };
        if !is_known {
            self.note_wild_entry(by, target, memory);
        }
    }

    /// The CPU is about to leave the instruction at `address` for an interrupt.
    #[inline(never)]
    pub(crate) fn note_interrupt(&mut self, address: u16) {
        if self.map.is_some() && address >= ROM_START {
            // A handler that never returns leaves its place here.
            self.interrupted.drain(..self.interrupted.len().saturating_sub(MOST_NESTED_INTERRUPTS));
            self.interrupted.push(address);
        }
    }

    /// Whether `address` was interrupted.
    #[inline(never)]
    fn end_interrupt(&mut self, address: u16) -> bool {
        let place = self.interrupted.iter().rposition(|&it| it == address);
        place.map(|place| self.interrupted.remove(place)).is_some()
    }

    /// Code that a Microdisc has paged in lies at the ROM's addresses, but is not the ROM's.
    #[cold]
    fn note_wild_entry(&mut self, by: Instruction, address: u16, memory: &Memory) {
        if memory.shows_basic() {
            // Machine code has most often put page 0 to its own use.
            let line = current_line(memory).filter(|_| by.address >= ROM_START);
            let entry = WildEntry { address, caller: by.address, opcode: by.opcode, line };
            self.wild_entry.get_or_insert(entry);
        }
    }
}

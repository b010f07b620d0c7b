//! Where a run may stop, and why it has.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use oric_machine::Cycles;
use oric_tape::TapeTime;

use super::Condition;

/// Something to stop at. The machine always stops between two instructions.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// Before the instruction at this address, if the condition holds.
    At(u16, Option<Condition>),
    /// Before the instruction at any of these addresses.
    AtAny(BTreeSet<u16>),
    /// Before any statement of a BASIC program.
    Statement,
    /// Before the first of the line with this number.
    BasicLine(u16),
    /// After an instruction that reaches one of these addresses. Dummy cycles count.
    Watch(RangeInclusive<u16>, Access),
    /// Before the first instruction of a handler of IRQ, NMI or BRK.
    Interrupt,
    /// After the instruction in which the tape brings an edge to CB1.
    Edge,
    /// After one that starts or stops the motor.
    Motor,
    /// After the one in which the tape reaches this place.
    TapeTime(TapeTime),
}

/// What a watchpoint looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A read.
    Read,
    /// A write.
    Write,
    /// Either.
    Any,
}

/// An access that a watchpoint has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BusAccess {
    /// The address of the instruction.
    pub by: u16,
    /// When that began.
    pub cycle: Cycles,
    /// The address that it reached.
    pub address: u16,
    /// The byte on the bus.
    pub value: u8,
    /// Whether it was only a read.
    pub is_read: bool,
}

/// Why a run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It has got to where it was sent.
    Arrived,
    /// It has met the stop with this number, by this access if that is a watchpoint.
    Met(usize, Option<BusAccess>),
    /// There is no going further back.
    StartOfHistory,
    /// The CPU has met an opcode that halts it.
    Jammed,
    /// The program has made a [wild entry](oric_machine::WildEntry), within the last frame.
    WildEntry,
    /// Ten minutes have gone by with the tape at rest.
    NothingHappened,
    /// It was told not to go on.
    Interrupted,
}

//! Following calls and returns, for stepping over a routine and out of one, `bt` and the profile.
//!
//! The stack pointer alone does not tell: a routine may pull its return address to read the bytes
//! after the call, and a dispatcher may push an address and "return" to it.

use std::ops::ControlFlow;

use oric_machine::{Cycles, Machine, Observer};

const JSR: u8 = 0x20;
const RTI: u8 = 0x40;
const RTS: u8 = 0x60;
const JMP_INDIRECT: u8 = 0x6C;
const TXS: u8 = 0x9A;
const STACK: u16 = 0x0100;
/// The bytes that each pushes.
const CALL_BYTES: u8 = 2;
const INTERRUPT_BYTES: u8 = 3;
/// The stack has no room for more, so earlier ones have been abandoned.
const DEEPEST: usize = 128;

/// A call or an interrupt that has not ended.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Call {
    /// The address of the `JSR`, or of the instruction that was interrupted.
    pub(super) from: u16,
    pub(super) to: u16,
    pub(super) is_interrupt: bool,
    /// The stack pointer before it.
    level: u8,
}

/// As an observer, it keeps up with the machine.
#[derive(Clone)]
pub(super) struct Calls {
    /// The innermost last.
    pub(super) open: Vec<Call>,
    /// The address and the start of the instruction that is running.
    pub(super) instruction: (u16, Cycles),
    writes: u8,
    /// The stack pointer at the start, and whether a return has gone above that since.
    first_level: u8,
    has_returned: bool,
}

impl Calls {
    /// Knows of no earlier call.
    pub(super) fn new(machine: &Machine) -> Self {
        let (registers, open) = (machine.registers(), Vec::new());
        let instruction = (registers.pc, machine.now());
        Self { open, instruction, writes: 0, first_level: registers.s, has_returned: false }
    }

    /// Takes whatever is on the stack for a return address, if it points into a `JSR`.
    pub(super) fn guessed(machine: &Machine) -> Self {
        let (mut calls, mut level) = (Self::new(machine), machine.registers().s);
        while let Some(above) = level.checked_add(CALL_BYTES) {
            let from = word_at(machine, STACK + u16::from(level) + 1).wrapping_sub(2);
            level += 1;
            if machine.peek(from) == JSR {
                let to = word_at(machine, from.wrapping_add(1));
                calls.open.insert(0, Call { from, to, is_interrupt: false, level: above });
                level = above;
            }
        }
        calls
    }

    /// Notes what the last instruction has done, and any interrupt after it.
    pub(super) fn note(&mut self, machine: &Machine) {
        let (registers, from) = (machine.registers(), self.instruction.0);
        let pushed = if self.was_interrupted() { INTERRUPT_BYTES } else { 0 };
        let level = registers.s.wrapping_add(pushed);
        match machine.peek(from) {
            JSR => {
                let (to, level) =
                    (word_at(machine, from.wrapping_add(1)), level.wrapping_add(CALL_BYTES));
                self.open.push(Call { from, to, is_interrupt: false, level });
            }
            RTS | RTI => {
                let is_outside = !self.end_call_at(level) && self.open.is_empty();
                self.has_returned |= is_outside && climb(self.first_level, level) > 0;
            }
            // A routine that has pulled its return address may go back by a pointer.
            JMP_INDIRECT => _ = self.end_call_at(level),
            TXS => self.open.retain(|call| call.level > level),
            _ => {}
        }
        if self.was_interrupted() {
            let from = word_at(machine, STACK + u16::from(level.wrapping_sub(1)));
            self.open.push(Call { from, to: registers.pc, is_interrupt: true, level });
        }
        if self.open.len() > DEEPEST {
            self.open.remove(0);
        }
    }

    /// Notes that the instruction at PC is about to run.
    pub(super) fn start_instruction(&mut self, machine: &Machine) {
        (self.instruction, self.writes) = ((machine.registers().pc, machine.now()), 0);
    }

    /// Whether an instruction has run since then.
    pub(super) fn has_moved(&self, machine: &Machine) -> bool {
        machine.now() != self.instruction.1
    }

    /// No instruction but BRK writes as often as an interrupt does.
    pub(super) fn was_interrupted(&self) -> bool {
        self.writes >= INTERRUPT_BYTES
    }

    /// Whether the routine has ended that was running when so many calls were open.
    pub(super) fn have_left(&self, depth: usize) -> bool {
        self.open.len() < depth || self.has_returned && self.open.is_empty()
    }

    /// The same calls, for following `machine` on from where it is.
    pub(super) fn resumed(self, machine: &Machine) -> Self {
        Self { open: self.open, ..Self::new(machine) }
    }

    /// Says whether a call was made at `level`. Deeper ones have been abandoned.
    fn end_call_at(&mut self, level: u8) -> bool {
        while self.open.pop_if(|call| climb(call.level, level) > 0).is_some() {}
        self.open.pop_if(|call| call.level == level).is_some()
    }
}

impl Observer for Calls {
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        if self.has_moved(machine) {
            self.note(machine);
        }
        self.start_instruction(machine);
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn write(&mut self, _: Cycles, _: u16, _: u8) {
        self.writes = self.writes.saturating_add(1);
    }
}

pub(super) fn word_at(machine: &Machine, address: u16) -> u16 {
    u16::from_le_bytes([machine.peek(address), machine.peek(address.wrapping_add(1))])
}

/// How many bytes have been pulled between two values of the stack pointer, which wraps.
fn climb(from: u8, to: u8) -> i8 {
    to.wrapping_sub(from).cast_signed()
}

//! Following calls and returns, for stepping over a routine and out of one.
//!
//! The stack pointer alone does not tell: a routine may pull its return address to read the bytes
//! after the call, and a dispatcher may push an address and "return" to it.

const JSR: u8 = 0x20;
const RTI: u8 = 0x40;
const RTS: u8 = 0x60;
const JMP_INDIRECT: u8 = 0x6C;
/// The bytes that each pushes.
const CALL_BYTES: u8 = 2;
pub(super) const INTERRUPT_BYTES: u8 = 3;

pub(super) struct Calls {
    /// The stack pointer at the start.
    first_level: u8,
    /// For each call or interrupt since then that has not ended, the stack pointer before it.
    levels: Vec<u8>,
    has_returned: bool,
}

impl Calls {
    pub(super) fn new(stack_pointer: u8) -> Self {
        Self { first_level: stack_pointer, levels: Vec::new(), has_returned: false }
    }

    /// Notes an instruction, and the stack pointer after it and after any interrupt that followed.
    pub(super) fn note(&mut self, opcode: u8, stack_pointer: u8, was_interrupted: bool) {
        let level = stack_pointer.wrapping_add(if was_interrupted { INTERRUPT_BYTES } else { 0 });
        match opcode {
            JSR => self.levels.push(level.wrapping_add(CALL_BYTES)),
            RTS | RTI => self.has_returned |= !self.end_call_at(level) && self.is_outside(level),
            // A routine that has pulled its return address may go back by a pointer.
            JMP_INDIRECT => _ = self.end_call_at(level),
            _ => {}
        }
        if was_interrupted {
            self.levels.push(level);
        }
    }

    /// Whether all that has been called since the start has ended.
    pub(super) fn have_ended(&self) -> bool {
        self.levels.is_empty()
    }

    /// Whether the routine that was running at the start has ended too.
    pub(super) fn have_left_first_routine(&self) -> bool {
        self.has_returned && self.have_ended()
    }

    /// Says whether a call was made at `level`. Deeper ones have been abandoned.
    fn end_call_at(&mut self, level: u8) -> bool {
        while self.levels.pop_if(|&mut call| climb(call, level) > 0).is_some() {}
        self.levels.pop_if(|&mut call| call == level).is_some()
    }

    fn is_outside(&self, level: u8) -> bool {
        self.have_ended() && climb(self.first_level, level) >= 0
    }
}

/// How many bytes have been pulled between two values of the stack pointer, which wraps.
fn climb(from: u8, to: u8) -> i8 {
    to.wrapping_sub(from).cast_signed()
}

//! The board as the CPU's bus, with the load observer and one other clipped to it.
//!
//! Most instructions run in a *quiet* stretch: no event that the CPU would feel can fall inside
//! them, no interrupt is due, and their own bytes are in memory. What has been checked once for the
//! stretch is not checked again at each cycle. The cycles are the same either way.

use oric_chips::cpu::{Bus, Interrupts};

use crate::board::{Board, VIA_PAGE};
use crate::instruction::Instruction;
use crate::load::Store;
use crate::memory::ROM_START;
use crate::{Cycles, Observer};

/// The bus for one step or, if it `IS_QUIET`, for a quiet stretch.
pub(crate) struct CpuBus<'a, O, const IS_QUIET: bool> {
    /// The number of the latest cycle, which the board's own may lag.
    pub(crate) cycle: u64,
    /// In this instruction, which may have changed /IRQ by that.
    has_reached_via: bool,
    instruction: Instruction,
    board: &'a mut Board,
    observer: &'a mut O,
}

/// For how many cycles code from `address` on is sure to stay clear of the VIA, unless it jumps.
/// It cannot go by more than a byte in each.
#[inline(always)]
pub(crate) fn cycles_clear_of_via(address: u16) -> u64 {
    /// An instruction here has its last operand in the VIA's page.
    const FIRST_NEAR_VIA: u16 = (VIA_PAGE << 8) - 2;
    // From above, it could get there only by way of $0000.
    FIRST_NEAR_VIA.saturating_sub(if address >> 8 <= VIA_PAGE { address } else { 0 }).into()
}

impl<'a, O, const IS_QUIET: bool> CpuBus<'a, O, IS_QUIET> {
    #[inline(always)]
    pub(crate) fn new(cycle: u64, board: &'a mut Board, observer: &'a mut O) -> Self {
        Self { cycle, has_reached_via: false, instruction: Instruction::default(), board, observer }
    }

    #[inline(always)]
    pub(crate) fn is_still_quiet(&self) -> bool {
        self.cycle < self.board.quiet_end
    }
}

impl<O: Observer, const IS_QUIET: bool> CpuBus<'_, O, IS_QUIET> {
    #[inline(always)]
    fn read_program(&mut self, address: u16) -> u8 {
        self.cycle += 1;
        let value = if IS_QUIET {
            self.board.memory.read(address)
        } else {
            self.board.read(self.cycle, address)
        };
        self.observer.read(Cycles(self.cycle), address, value);
        value
    }
}

impl<O: Observer, const IS_QUIET: bool> Bus for CpuBus<'_, O, IS_QUIET> {
    #[inline(always)]
    fn read_opcode(&mut self, address: u16) -> u8 {
        let opcode = self.read_program(address);
        (self.instruction, self.has_reached_via) = (Instruction { address, opcode }, false);
        opcode
    }

    #[inline(always)]
    fn read_operand(&mut self, address: u16) -> u8 {
        if self.instruction.may_halt() {
            self.board.quiet_end = 0;
        }
        if self.instruction.rotates() {
            self.board.deck.note_shift();
        }
        self.read_program(address)
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        self.cycle += 1;
        let value = self.board.read(self.cycle, address);
        self.has_reached_via |= address >> 8 == VIA_PAGE;
        if address >= ROM_START
            && self.instruction.may_read_message()
            && self.board.loads.ends_message(address)
        {
            self.board.observe_message(Cycles(self.cycle), address);
        }
        self.observer.read(Cycles(self.cycle), address, value);
        value
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        self.cycle += 1;
        self.board.write(self.cycle, address, value);
        self.has_reached_via |= address >> 8 == VIA_PAGE;
        if self.instruction.may_store_from_tape() && self.board.loads.is_listening() {
            let (time, opcode) = (Cycles(self.cycle), self.instruction.opcode);
            self.board.observe_store(Store { time, opcode, address, value });
        }
        self.observer.write(Cycles(self.cycle), address, value);
    }

    #[inline(always)]
    fn note_jump(&mut self, address: u16) {
        if IS_QUIET && address >> 8 <= VIA_PAGE {
            std::hint::cold_path();
            self.board.quiet_end =
                self.board.quiet_end.min(self.cycle + cycles_clear_of_via(address));
        }
        if self.instruction.may_loop() && self.board.idle.is_watching(self.cycle) {
            std::hint::cold_path();
            if address <= self.instruction.address {
                (self.board.idle.has_jumped_back, self.board.quiet_end) = (true, 0);
            }
        }
    }

    #[inline(always)]
    fn may_interrupt(&self) -> bool {
        !IS_QUIET || self.has_reached_via || self.instruction.may_clear_i_flag() && self.board.irq
    }

    #[inline(always)]
    fn interrupts(&mut self) -> Interrupts {
        self.board.quiet_end = 0;
        self.board.interrupts(self.cycle)
    }
}

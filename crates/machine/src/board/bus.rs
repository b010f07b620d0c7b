//! The board as the CPU's bus, with the probe and one [`Observer`] watching it.
//!
//! Most instructions run in a *quiet stretch*: no interrupt can fall inside them, and their own
//! bytes are in memory and not in page 3. What has been checked once for the stretch is not checked
//! again at each cycle. The cycles are the same either way.

use oric_chips::cpu::{Bus, Interrupts};

use super::map::is_io;
use super::{Board, IO_PAGE};
use crate::probe::Instruction;
use crate::{Cycles, Observer};

/// The bus for one step or, if it `IS_QUIET`, for a quiet stretch. Only a free ROM needs one that
/// `WATCHES_ENTRIES`, so an original pays nothing for that.
pub(crate) struct CpuBus<'a, O, const IS_QUIET: bool, const WATCHES_ENTRIES: bool> {
    /// The number of the latest cycle. `Board::cycle` may lag behind it.
    pub(crate) cycle: u64,
    /// This instruction has accessed page 3, which may have changed /IRQ.
    has_accessed_io: bool,
    instruction: Instruction,
    board: &'a mut Board,
    observer: &'a mut O,
}

/// For how many cycles code that runs on from `address`, without a jump, is sure to stay out of
/// page 3. The program counter advances by at most one byte in each cycle.
#[inline(always)]
pub(crate) fn cycles_clear_of_io(address: u16) -> u64 {
    /// The first address at which an instruction's last operand can lie in page 3.
    const FIRST_NEAR_IO: u16 = (IO_PAGE << 8) - 2;
    // Code above page 3 can run into it only by wrapping past $FFFF.
    FIRST_NEAR_IO.saturating_sub(if address >> 8 <= IO_PAGE { address } else { 0 }).into()
}

impl<'a, O: Observer, const IS_QUIET: bool, const WATCHES_ENTRIES: bool>
    CpuBus<'a, O, IS_QUIET, WATCHES_ENTRIES>
{
    #[inline(always)]
    pub(crate) fn new(board: &'a mut Board, observer: &'a mut O) -> Self {
        let (cycle, instruction) = (board.cycle, Instruction::default());
        Self { cycle, has_accessed_io: false, instruction, board, observer }
    }

    #[inline(always)]
    pub(crate) fn is_still_quiet(&self) -> bool {
        self.cycle < self.board.schedule.quiet_end
    }

    #[inline(always)]
    fn end_quiet_stretch(&mut self) {
        self.board.schedule.quiet_end = 0;
    }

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

impl<O: Observer, const IS_QUIET: bool, const WATCHES_ENTRIES: bool> Bus
    for CpuBus<'_, O, IS_QUIET, WATCHES_ENTRIES>
{
    #[inline(always)]
    fn read_opcode(&mut self, address: u16) -> u8 {
        let opcode = self.read_program(address);
        (self.instruction, self.has_accessed_io) = (Instruction { address, opcode }, false);
        opcode
    }

    #[inline(always)]
    fn read_operand(&mut self, address: u16) -> u8 {
        if self.instruction.may_halt() {
            self.end_quiet_stretch();
        }
        self.board.probe.note_operand(self.instruction);
        self.read_program(address)
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        self.cycle += 1;
        let (now, value) = (Cycles(self.cycle), self.board.read(self.cycle, address));
        self.has_accessed_io |= is_io(address);
        self.board.probe.note_read(self.instruction, now, address, &self.board.memory);
        self.observer.read(now, address, value);
        value
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        self.cycle += 1;
        self.board.write(self.cycle, address, value);
        self.has_accessed_io |= is_io(address);
        let (now, Board { probe, memory, deck, .. }) = (Cycles(self.cycle), &mut *self.board);
        probe.note_write(self.instruction, now, (address, value), memory, deck);
        self.observer.write(now, address, value);
    }

    #[inline(always)]
    fn note_jump(&mut self, address: u16) {
        if IS_QUIET && address >> 8 <= IO_PAGE {
            std::hint::cold_path();
            let quiet_end = &mut self.board.schedule.quiet_end;
            *quiet_end = (*quiet_end).min(self.cycle + cycles_clear_of_io(address));
        }
        if WATCHES_ENTRIES {
            self.board.probe.entries.note_jump(self.instruction, address, &self.board.memory);
        }
        if self.board.probe.may_end_idle_turn(self.instruction, self.cycle, address) {
            self.end_quiet_stretch();
        }
    }

    #[inline(always)]
    fn may_interrupt(&self) -> bool {
        !IS_QUIET
            || self.has_accessed_io
            || self.instruction.may_clear_i_flag() && self.board.schedule.irq
    }

    #[inline(always)]
    fn interrupts(&mut self) -> Interrupts {
        self.end_quiet_stretch();
        self.board.interrupts(self.cycle)
    }
}

//! Looking into the chips, and changing them, as a debugger does.

use oric_chips::cpu::Cpu;
use oric_chips::via::Via;
use oric_signal::TapeTime;

use crate::{Machine, Registers};

impl Machine {
    /// What a read of `address` would give, without the side effects that it has in page 3.
    pub fn look(&self, address: u16) -> u8 {
        self.board.peek(address)
    }

    /// The VIA. While an [`Observer`](crate::Observer) is being called, its timers may lag.
    pub fn via(&self) -> &Via {
        &self.board.via
    }

    /// The sound chip's registers.
    pub fn ay_registers(&self) -> [u8; 16] {
        self.board.sound.ay().registers()
    }

    /// Where the tape is in this very cycle, even while an [`Observer`](crate::Observer) is being
    /// called. The position goes on counting past the end of the tape.
    #[inline]
    pub fn tape_position(&self) -> TapeTime {
        self.board.deck.position_at(self.board.cycle)
    }

    /// Writes as the CPU would, but in no time. Returns false for the ROM, which stays as it is.
    pub fn poke(&mut self, address: u16, value: u8) -> bool {
        self.change(|board| board.write(board.cycle, address, value));
        self.board.memory.is_ram(address)
    }

    /// Replaces the CPU's registers. A new PC lets a CPU that has halted go on.
    pub fn set_registers(&mut self, registers: Registers) {
        self.board.probe.idle.drop_checkpoint();
        if self.is_halted() && registers.pc != self.cpu.registers.pc {
            self.cpu = Cpu::new(registers);
        }
        self.cpu.registers = registers;
    }

    /// Whether the CPU is about to fetch an instruction, and not to take an interrupt.
    pub fn is_at_instruction(&self) -> bool {
        self.cpu.is_fetching()
    }

    /// Whether the turns of a waiting loop are [being counted](Self::set_idle_skipping).
    pub fn skips_idling(&self) -> bool {
        self.idle_skipping
    }
}

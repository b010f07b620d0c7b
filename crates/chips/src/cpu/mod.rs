//! The NMOS 6502, with all 256 opcodes and every bus cycle.
//!
//! ```text
//!          ┌────────┐
//!  /IRQ ──→│        │──→ A0-A15
//!  /NMI ──→│  6502  │←─→ D0-D7
//!  /RES ──→│        │──→ R/W
//!          └────────┘
//! ```
//!
//! There is no table of cycle counts: an instruction takes as many cycles as it makes accesses to
//! the [`Bus`], dummy ones included.
//!
//! Every part of a step is inlined. One call that saw the address of the processor would force all
//! its registers out of the host's and into memory.

mod addressing;
mod control;
mod opcodes;
mod operations;
mod registers;

use serde::{Deserialize, Serialize};

pub use registers::{Registers, Status};

/// What the processor is wired to. Each read or write is one clock cycle.
pub trait Bus {
    /// A read cycle.
    fn read(&mut self, address: u16) -> u8;

    /// A write cycle.
    fn write(&mut self, address: u16, value: u8);

    /// The interrupt pins as they stood in the cycle that has just ended.
    fn interrupts(&mut self) -> Interrupts;
}

/// What the processor finds when it samples its interrupt pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interrupts {
    /// /IRQ is low.
    pub irq: bool,
    /// /NMI has fallen since the last sample.
    pub nmi: bool,
}

/// What the next step will be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Next {
    #[default]
    Instruction,
    Interrupt,
    Reset,
    Halt,
}

/// The processor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cpu {
    /// The registers that a program sees.
    pub registers: Registers,
    next: Next,
    nmi_latched: bool,
}

impl Cpu {
    /// A processor that is about to run the instruction at `registers.pc`.
    pub fn new(registers: Registers) -> Self {
        Self { registers, ..Self::default() }
    }

    /// Pulses /RES: the next step is the reset sequence.
    pub fn reset(&mut self) {
        self.next = Next::Reset;
        self.nmi_latched = false;
    }

    /// Whether the next step runs the instruction at PC, rather than an interrupt or a reset.
    #[inline]
    pub fn is_fetching(&self) -> bool {
        self.next == Next::Instruction
    }

    /// Whether one of the twelve halting opcodes has run. Only a reset ends that.
    #[inline]
    pub fn is_halted(&self) -> bool {
        self.next == Next::Halt
    }

    /// Runs one instruction, one interrupt or reset sequence, or one cycle of being halted.
    #[inline(always)]
    pub fn step(&mut self, bus: &mut impl Bus) {
        let mut core = Core { cpu: self, bus };
        if core.cpu.is_fetching() {
            let opcode = core.fetch();
            core.execute(opcode);
        } else {
            core::hint::cold_path();
            core.exception();
        }
    }
}

/// The processor joined to its bus for the length of one step.
struct Core<'a, B> {
    cpu: &'a mut Cpu,
    bus: &'a mut B,
}

const STACK_PAGE: u16 = 0x0100;

/// The single cycles that instructions are made of.
impl<B: Bus> Core<'_, B> {
    #[inline(always)]
    fn fetch(&mut self) -> u8 {
        let pc = self.cpu.registers.pc;
        self.cpu.registers.pc = pc.wrapping_add(1);
        self.bus.read(pc)
    }

    /// A cycle of inner work. The bus is never idle, so it reads the next byte and drops it.
    #[inline(always)]
    fn idle(&mut self) {
        self.bus.read(self.cpu.registers.pc);
    }

    #[inline(always)]
    fn stack_top(&self) -> u16 {
        STACK_PAGE | u16::from(self.cpu.registers.s)
    }

    #[inline(always)]
    fn idle_on_stack(&mut self) {
        self.bus.read(self.stack_top());
    }

    #[inline(always)]
    fn push(&mut self, value: u8) {
        self.bus.write(self.stack_top(), value);
        self.cpu.registers.s = self.cpu.registers.s.wrapping_sub(1);
    }

    #[inline(always)]
    fn pull(&mut self) -> u8 {
        self.cpu.registers.s = self.cpu.registers.s.wrapping_add(1);
        self.bus.read(self.stack_top())
    }

    /// Decides whether an interrupt follows this instruction. It takes no cycle, and stands before
    /// the instruction's last one, which is why CLI, SEI and PLP are judged on the old I flag.
    #[inline(always)]
    fn poll(&mut self) {
        let irq = self.sample_interrupts();
        if self.cpu.nmi_latched || (irq && !self.cpu.registers.p.interrupt_disable) {
            self.cpu.next = Next::Interrupt;
        }
    }

    /// Latches an NMI, and returns whether /IRQ is low.
    #[inline(always)]
    fn sample_interrupts(&mut self) -> bool {
        let pins = self.bus.interrupts();
        if pins.nmi {
            self.cpu.nmi_latched = true;
        }
        pins.irq
    }
}

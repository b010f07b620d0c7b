//! Watching the machine run, without touching it.

use std::ops::ControlFlow;

use crate::{Cycles, Machine};

/// Sees what a logic analyser on the bus would see. A method that is left out costs nothing.
///
/// The machine counts the turns of a waiting loop instead of running them. An observer sees at
/// least one whole turn, and the rest are the same; [`Machine::set_idle_skipping`] shows them all.
pub trait Observer {
    /// Called when the instruction at PC is about to run. A `Break` stops the machine before it.
    #[inline(always)]
    fn before_instruction(&mut self, _machine: &Machine) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called after each read cycle, dummy ones included.
    #[inline(always)]
    fn read(&mut self, _cycle: Cycles, _address: u16, _value: u8) {}

    /// Called after each write cycle.
    #[inline(always)]
    fn write(&mut self, _cycle: Cycles, _address: u16, _value: u8) {}
}

/// Sees nothing.
impl Observer for () {}

impl<O: Observer> Observer for &mut O {
    #[inline(always)]
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        (**self).before_instruction(machine)
    }

    #[inline(always)]
    fn read(&mut self, cycle: Cycles, address: u16, value: u8) {
        (**self).read(cycle, address, value);
    }

    #[inline(always)]
    fn write(&mut self, cycle: Cycles, address: u16, value: u8) {
        (**self).write(cycle, address, value);
    }
}

/// Both observe; the first can stop the machine before the second sees the instruction.
impl<A: Observer, B: Observer> Observer for (A, B) {
    #[inline(always)]
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        self.0.before_instruction(machine)?;
        self.1.before_instruction(machine)
    }

    #[inline(always)]
    fn read(&mut self, cycle: Cycles, address: u16, value: u8) {
        self.0.read(cycle, address, value);
        self.1.read(cycle, address, value);
    }

    #[inline(always)]
    fn write(&mut self, cycle: Cycles, address: u16, value: u8) {
        self.0.write(cycle, address, value);
        self.1.write(cycle, address, value);
    }
}

/// Stops the machine before the instruction at this address, if there is an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breakpoint(pub Option<u16>);

impl Observer for Breakpoint {
    #[inline(always)]
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        if self.0 == Some(machine.registers().pc) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

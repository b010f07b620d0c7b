//! A logic analyser on the bus, which picks a load out of what it sees.
//!
//! A ROM times each wave by reading timer 2's high byte, and stores each byte of a body through a
//! pointer, at the address after the last. That is all that is assumed of it.

use std::ops::{ControlFlow, Range};

use oric_machine::{Cycles, Machine, Observer};

/// Timer 2 is at or above this after a short wave.
const THRESHOLD: i32 = 0xFE00;
const VIA_REGISTER_MASK: u16 = 0xFF0F;
const T2_LOW: u16 = 0x0308;
const T2_HIGH: u16 = 0x0309;
const STORE_THROUGH_POINTER: u8 = 0x91;
/// A ROM keeps its variables below this, and reads the screen above that, whatever has loaded.
const PROGRAM_MEMORY: Range<u16> = 0x0400..0x9800;

/// Timer 2 as it stood when the ROM read it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    /// Cycles since the motor started.
    pub(crate) cycle: u32,
    pub(crate) timer: u16,
}

impl Reading {
    /// In cycles: zero or above for a short wave, and below for a long one.
    pub(crate) fn distance(self) -> i32 {
        i32::from(self.timer) - THRESHOLD
    }

    pub(crate) fn is_short(self) -> bool {
        self.distance() >= 0
    }
}

/// A byte of the body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Store {
    pub(crate) value: u8,
    /// How many readings came before it.
    pub(crate) readings: u32,
}

#[derive(Default)]
pub(super) struct Probe {
    pub(super) readings: Vec<Reading>,
    /// The body's first address, and its bytes so far.
    pub(super) start: u16,
    pub(super) body: Vec<Store>,
    /// Pages 0 to 2, where the header is kept, as they were when the body began.
    pub(super) variables: Vec<u8>,
    pub(super) motor_started: Option<Cycles>,
    pub(super) motor_stopped: Option<Cycles>,
    timer_latch: u8,
    timer_loaded: (Cycles, u16),
    is_storing: bool,
    stores_since_reading: u32,
    program_is_read: bool,
}

impl Probe {
    fn is_listening(&self) -> bool {
        self.motor_started.is_some() && self.motor_stopped.is_none()
    }

    fn has_loaded(&self, address: u16) -> bool {
        usize::from(address.wrapping_sub(self.start)) < self.body.len()
    }

    fn take_reading(&mut self, cycle: Cycles) {
        // Several stores between two waves were a message, and not the start of a body.
        if std::mem::take(&mut self.stores_since_reading) > 1 && self.body.len() == 1 {
            self.body.clear();
        }
        let (loaded_at, value) = self.timer_loaded;
        let timer = value.wrapping_sub(((cycle - loaded_at).0 as u16).wrapping_sub(1));
        let since_start = cycle - self.motor_started.unwrap_or_default();
        self.readings.push(Reading { cycle: since_start.0.try_into().unwrap_or(u32::MAX), timer });
    }

    fn store(&mut self, address: u16, value: u8) {
        self.stores_since_reading += 1;
        if self.stores_since_reading > 1 || self.readings.is_empty() {
            return;
        }
        if self.body.is_empty() || address != self.start.wrapping_add(self.body.len() as u16) {
            self.start = address;
            self.body.clear();
            self.variables.clear();
        }
        self.body.push(Store { value, readings: self.readings.len() as u32 });
    }
}

impl Observer for Probe {
    /// Stops the machine before the file can take over.
    #[inline(always)]
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        let pc = machine.registers().pc;
        self.is_storing = machine.peek(pc) == STORE_THROUGH_POINTER;
        if machine.deck().motor_is_on() {
            self.motor_started.get_or_insert(machine.now());
            if self.variables.is_empty() && !self.body.is_empty() {
                self.variables = machine.ram()[..0x300].to_vec();
            }
        } else if self.is_listening() {
            self.motor_stopped = Some(machine.now());
        }
        let runs_file = usize::from(pc) < machine.ram().len() && self.has_loaded(pc);
        if runs_file || self.program_is_read {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    #[inline(always)]
    fn read(&mut self, cycle: Cycles, address: u16, _: u8) {
        if self.motor_stopped.is_some() {
            self.program_is_read |= PROGRAM_MEMORY.contains(&address) && self.has_loaded(address);
        } else if address & VIA_REGISTER_MASK == T2_HIGH && self.is_listening() && !self.is_storing
        {
            self.take_reading(cycle);
        }
    }

    #[inline(always)]
    fn write(&mut self, cycle: Cycles, address: u16, value: u8) {
        match address & VIA_REGISTER_MASK {
            T2_LOW => self.timer_latch = value,
            T2_HIGH => self.timer_loaded = (cycle, u16::from_le_bytes([self.timer_latch, value])),
            _ => {}
        }
        if self.is_storing && self.is_listening() {
            self.store(address, value);
        }
    }
}

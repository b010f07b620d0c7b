//! The schematic: what each of the CPU's accesses reaches, and what each VIA pin is wired to.
//!
//! ```text
//!  6502 ──┬── RAM ── ULA ── picture, vsync
//!         ├── ROM
//!         └── VIA ─┬─ PA0-7       AY data, printer data, joysticks
//!                  ├─ CB2, CA2    AY BDIR and BC1; the AY's port selects keyboard columns
//!                  ├─ PB0-2, PB3  keyboard row and key sense
//!                  ├─ PB4, CA1    printer strobe and acknowledge
//!                  └─ PB6, PB7, CB1   motor relay, tape out, tape in
//! ```
//!
//! Only the cycle count is ticked. Every other part is brought up to date when the CPU could tell
//! the difference: on an access to it, or at the cycle that it asked for.

use oric_chips::cpu::Interrupts;
use oric_chips::via::{Register, Via};
use serde::{Deserialize, Serialize};

use crate::Model;
use crate::deck::Deck;
use crate::idle::Changes;
use crate::input::{Joysticks, Keyboard};
use crate::memory::{self, Memory, ROM_START};
use crate::printer::Printer;
use crate::sound::SoundChip;
use crate::ula::{self, Ula};

const VIA_PAGE: u16 = 0x03;
const KEYBOARD_ROW: u8 = 0x07;
const KEY_SENSE: u8 = 0x08;
const PRINTER_STROBE: u8 = 0x10;
const MOTOR_RELAY: u8 = 0x40;
const TAPE_OUT: u8 = 0x80;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Board {
    /// The number of the latest cycle.
    pub(crate) cycle: u64,
    pub(crate) model: Model,
    pub(crate) memory: Memory,
    pub(crate) via: Via,
    pub(crate) ula: Ula,
    pub(crate) sound: SoundChip,
    pub(crate) keyboard: Keyboard,
    pub(crate) joysticks: Joysticks,
    pub(crate) printer: Printer,
    pub(crate) deck: Deck,
    pub(crate) vsync_cable: bool,
    pub(crate) nmi_pressed: bool,
    /// /IRQ as the CPU will next sample it.
    #[serde(skip)]
    irq: bool,
    /// The first cycle in which some part changes by itself.
    #[serde(skip)]
    pub(crate) next_event: u64,
    /// Below this address, RAM has one copy and the ULA does not look.
    #[serde(skip)]
    plain_ram_end: u16,
    #[serde(skip)]
    pub(crate) changes: Changes,
}

/// Compares what a snapshot stores; the rest follows from that.
impl PartialEq for Board {
    fn eq(&self, other: &Self) -> bool {
        let stored = |board| {
            let board: &Self = board;
            let chips = (board.model, &board.memory, &board.via, &board.ula, &board.sound);
            let devices = (&board.keyboard, &board.joysticks, &board.printer, &board.deck);
            (board.cycle, chips, devices, board.vsync_cable, board.nmi_pressed)
        };
        stored(self) == stored(other)
    }
}

/// The CPU's side. These three are the hot path, so the CPU keeps the count of cycles, and the
/// board takes it over only when it has more to do than to reach memory.
impl Board {
    #[inline(always)]
    pub(crate) fn read(&mut self, cycle: u64, address: u16) -> u8 {
        if address >> 8 != VIA_PAGE {
            return self.memory.read(address);
        }
        self.cycle = cycle;
        self.read_via(Register::at(address))
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, cycle: u64, address: u16, value: u8) {
        if address >> 8 == VIA_PAGE {
            self.cycle = cycle;
            self.write_via(Register::at(address), value);
        } else if address < self.plain_ram_end {
            let old = self.memory.replace(address, value);
            self.changes.note_write(address, old, value);
        } else {
            self.cycle = cycle;
            self.write_watched_ram(address, value);
        }
    }

    #[inline(always)]
    pub(crate) fn interrupts(&mut self, cycle: u64) -> Interrupts {
        let mut nmi = false;
        if cycle >= self.next_event {
            std::hint::cold_path();
            self.cycle = cycle;
            self.attend();
            nmi = std::mem::take(&mut self.nmi_pressed);
        }
        Interrupts { irq: self.irq, nmi }
    }

    #[inline(never)]
    fn write_watched_ram(&mut self, address: u16, value: u8) {
        let old = self.memory.read(address);
        if address >= ROM_START || old == value {
            return;
        }
        // The write may fall between the end of a frame and the CPU's next look at its pins.
        if self.cycle > self.ula.frame_end() {
            self.attend();
        }
        self.changes.note_write(address, old, value);
        for copy in memory::copies(self.model, address) {
            if copy >= ula::LOWEST_ADDRESS {
                self.ula.before_write(self.cycle, copy, &self.memory);
                self.changes.note_other();
            }
            self.memory.replace(copy, value);
        }
    }

    #[inline(never)]
    fn read_via(&mut self, register: Register) -> u8 {
        if register.is_steady() && self.cycle < self.next_event {
            return self.via.peek(register);
        }
        self.access_via(register, |via| via.read(register))
    }

    #[inline(never)]
    fn write_via(&mut self, register: Register, value: u8) {
        self.access_via(register, |via| via.write(register, value));
        if register.controls_pins() {
            self.connect_pins();
            self.schedule();
        }
    }

    #[inline(always)]
    fn access_via<T>(&mut self, register: Register, access: impl FnOnce(&mut Via) -> T) -> T {
        self.catch_up();
        let edge_was_waiting = self.via.cb1_flag();
        let result = access(&mut self.via);
        if edge_was_waiting && !self.via.cb1_flag() {
            self.deck.note_edge_heard();
        }
        // The one read that moves a pin: it can start a handshake on CA2.
        if register == Register::Ora {
            self.connect_pins();
        }
        self.changes.note_other();
        self.schedule();
        result
    }
}

/// Time.
impl Board {
    pub(crate) fn new(model: Model) -> Self {
        Self {
            cycle: 0,
            model,
            memory: Memory::new(),
            via: Via::default(),
            ula: Ula::default(),
            sound: SoundChip::default(),
            keyboard: Keyboard::default(),
            joysticks: Joysticks::default(),
            printer: Printer::default(),
            deck: Deck::default(),
            vsync_cable: false,
            nmi_pressed: false,
            irq: false,
            next_event: 0,
            plain_ram_end: 0,
            changes: Changes::default(),
        }
    }

    /// Brings every part up to date, for whoever looks from outside.
    pub(crate) fn settle(&mut self) {
        self.catch_up();
        self.ula.draw_to(self.cycle, &self.memory);
        self.sound.run_to(self.cycle);
        self.schedule();
    }

    /// Works out again all that follows from the stored state, after a change from outside.
    pub(crate) fn rewire(&mut self) {
        self.plain_ram_end =
            if self.model == Model::Oric1With16K { 0 } else { ula::LOWEST_ADDRESS };
        self.connect_pins();
        self.irq = self.via.irq();
        self.changes.note_other();
        self.schedule();
    }

    #[inline(never)]
    fn attend(&mut self) {
        self.catch_up();
        self.schedule();
    }

    #[inline(always)]
    fn catch_up(&mut self) {
        let mut pins_may_move = self.via.has_moving_pins();
        if let Some(toggles) = self.via.advance_to(self.cycle) {
            self.deck.record_toggles(toggles);
            self.sound.hear_toggles(toggles, self.deck.is_saving());
        }
        self.deck.run_to(self.cycle);
        while let Some((cycle, high)) = self.deck.pass_edge() {
            self.via.set_cb1(high);
            self.sound.hear_tape(cycle, high);
            // That edge can end a handshake on CB2.
            pins_may_move |= self.via.cb2() != self.sound.bdir();
        }
        if self.cycle >= self.next_event {
            self.changes.note_other();
            if self.cycle >= self.ula.next_event() {
                self.follow_beam();
            }
            if pins_may_move {
                self.connect_pins();
            }
        }
        self.irq = self.via.irq();
    }

    #[inline(always)]
    fn schedule(&mut self) {
        // The CPU samples /IRQ before an access in the same cycle can change it.
        self.next_event = if self.irq != self.via.irq() || self.nmi_pressed {
            self.cycle + 1
        } else {
            let edge = self.deck.next_event(|high| self.via.heeds_cb1(high));
            self.via.next_event().min(edge).min(self.ula.next_event())
        };
    }

    #[cold]
    fn follow_beam(&mut self) {
        if self.ula.pass_event(&self.memory) == ula::Event::NewFrame {
            self.keyboard.new_frame(ula::text::status_corner(&self.memory));
        }
        self.connect_pins();
    }
}

/// The wires.
impl Board {
    /// Carries the level of every output pin to the inputs that it is joined to.
    #[inline(never)]
    fn connect_pins(&mut self) {
        let (port_a, port_b) = (self.via.port_a(), self.via.port_b());
        let strobe = port_b & PRINTER_STROBE != 0;

        let from_ay = self.sound.drive_bus(self.cycle, self.via.cb2(), self.via.ca2(), port_a);
        self.via.set_port_a(from_ay & self.joysticks.port_a(port_a, strobe));

        let key_is_down = self.keyboard.sense(port_b & KEYBOARD_ROW, self.sound.port());
        self.via.set_port_b(if key_is_down { 0xFF } else { !KEY_SENSE });

        self.via.set_ca1(self.printer.acknowledge(port_a, strobe));

        let motor = self.via.port_b_driven_high() & MOTOR_RELAY != 0;
        if motor && !self.deck.motor_is_on() {
            self.keyboard.note_motor_start();
        }
        self.deck.drive(motor, port_b & TAPE_OUT != 0);
        // The cable shares the tape's socket, so it gives way while the tape runs.
        self.via.set_cb1(if self.vsync_cable && !motor {
            !self.ula.in_vsync()
        } else {
            self.deck.level()
        });
    }
}

/// One access in the next cycle, and the CPU's look at its pins, for tests that have no CPU.
#[cfg(test)]
impl Board {
    pub(crate) fn read_next(&mut self, address: u16) -> u8 {
        self.cycle += 1;
        let value = self.read(self.cycle, address);
        self.interrupts(self.cycle);
        value
    }

    pub(crate) fn write_next(&mut self, address: u16, value: u8) {
        self.cycle += 1;
        self.write(self.cycle, address, value);
        self.interrupts(self.cycle);
    }
}

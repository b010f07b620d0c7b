//! The schematic: what each of the CPU's accesses reaches, and what each VIA pin is wired to.
//!
//! ```text
//!  6502 ──┬── RAM ── ULA ── picture, vsync
//!         ├── ROM
//!         ├── Microdisc ── /IRQ, /ROMDIS, /MAP, I/O CONTROL
//!         └── VIA ─┬─ PA0-7       AY data, printer data, joysticks
//!                  ├─ CB2, CA2    AY BDIR and BC1; the AY's port selects keyboard columns
//!                  ├─ PB0-2, PB3  keyboard row and key sense
//!                  ├─ PB4, CA1    printer strobe and acknowledge
//!                  └─ PB6, PB7, CB1   motor relay, tape out, tape in
//! ```
//!
//! | Module | Holds |
//! |---|---|
//! | [`bus`] | The CPU's side: it counts cycles, and shows each access to the [`Probe`] |
//! | [`map`] | What answers at each address |
//! | [`io`] | Page 3: the Microdisc's registers, or else the VIA's |
//! | [`schedule`] | Each device's next event and next interrupt, and /IRQ |

pub(crate) mod bus;
mod io;
mod map;
mod schedule;

use oric_chips::via::Via;

use crate::deck::Deck;
use crate::input::{Joysticks, Keyboard};
use crate::memory::Memory;
use crate::microdisc::Microdisc;
use crate::printer::Printer;
use crate::probe::Probe;
use crate::sound::SoundChip;
use crate::stored::stored_as;
use crate::ula::Ula;
use crate::{Cycles, Model, TapeActivity};
use schedule::Schedule;

const IO_PAGE: u16 = 0x03;

// The pins of the VIA's port B.
const KEYBOARD_ROW: u8 = 0x07;
const KEY_SENSE: u8 = 0x08;
const PRINTER_STROBE: u8 = 0x10;
const MOTOR_RELAY: u8 = 0x40;
const TAPE_OUT: u8 = 0x80;

#[derive(Clone, Default)]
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
    pub(crate) probe: Probe,
    pub(crate) microdisc: Option<Box<Microdisc>>,
    pub(crate) schedule: Schedule,
    /// A write below this address only stores a byte: no mirror, ULA or idle watch needs to see it.
    plain_ram_end: u16,
}

stored_as! {
    struct Board {
        cycle, model, memory, via, ula, sound, keyboard, joysticks, printer, deck, vsync_cable,
        nmi_pressed, probe, microdisc
    } without { schedule, plain_ram_end }
}

/// Compares what a snapshot stores. The schedule follows from that.
impl PartialEq for Board {
    fn eq(&self, other: &Self) -> bool {
        let stored = |board| {
            let board: &Self = board;
            let chips = (board.model, &board.memory, &board.via, &board.ula, &board.sound);
            let devices = (&board.keyboard, &board.joysticks, &board.printer, &board.deck);
            let others = (board.vsync_cable, board.nmi_pressed, &board.probe, &board.microdisc);
            (board.cycle, chips, devices, others)
        };
        stored(self) == stored(other)
    }
}

impl Board {
    pub(crate) fn new(model: Model) -> Self {
        Self { model, ..Self::default() }
    }

    pub(crate) fn tape_activity(&self) -> TapeActivity {
        self.deck.activity(self.keyboard.is_scanned(), self.probe.awaits_tape_edge())
    }
}

/// The wires.
impl Board {
    /// Carries the level of every output pin to the inputs that it is joined to.
    #[inline(never)]
    fn connect_pins(&mut self) {
        self.connect_port_a();
        self.connect_keyboard();
        self.connect_printer();
        self.connect_tape();
    }

    /// The AY's bus, and the joysticks that share its data lines.
    #[inline(always)]
    fn connect_port_a(&mut self) {
        let port_a = self.via.port_a();
        let from_ay = self.sound.drive_bus(self.cycle, self.via.cb2(), self.via.ca2(), port_a);
        self.via.set_port_a(from_ay & self.joysticks.port_a(port_a, self.printer_strobe()));
    }

    #[inline(always)]
    fn connect_keyboard(&mut self) {
        let key_is_down = self.keyboard.sense(self.via.port_b() & KEYBOARD_ROW, self.sound.port());
        self.via.set_port_b(if key_is_down { 0xFF } else { !KEY_SENSE });
    }

    #[inline(always)]
    fn connect_printer(&mut self) {
        // The write that starts the motor drops the strobe too, with no byte meant for the printer.
        let starts_motor = self.drives_motor() && !self.deck.motor_is_on();
        let data = (!starts_motor).then(|| self.via.port_a());
        let acknowledge = self.printer.acknowledge(data, self.printer_strobe());
        self.via.set_ca1(acknowledge);
    }

    #[inline(always)]
    fn printer_strobe(&self) -> bool {
        self.via.port_b() & PRINTER_STROBE != 0
    }

    #[inline(always)]
    fn drives_motor(&self) -> bool {
        self.via.port_b_driven_high() & MOTOR_RELAY != 0
    }

    #[inline(always)]
    fn connect_tape(&mut self) {
        let motor = self.drives_motor();
        if motor != self.deck.motor_is_on() {
            self.keyboard.note_motor_switch();
        }
        self.deck.drive(motor, self.via.port_b() & TAPE_OUT != 0);
        self.probe.note_motor(Cycles(self.cycle), &self.deck);
        // The vsync cable shares the tape's socket, so the tape has CB1 while the motor runs.
        // With no tape it keeps its level, so that storing the tapes apart from a snapshot makes no edge.
        if self.vsync_cable && !motor {
            self.via.set_cb1(!self.ula.in_vsync());
        } else if self.deck.tape().is_some() {
            self.via.set_cb1(self.deck.level());
        }
    }
}

/// For tests that have no CPU: an access in the next cycle, and then a sample of the interrupt pins.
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

//! What each of the CPU's accesses does.
//!
//! This is the hot path. The CPU keeps the count of cycles, and the board takes it over only when
//! it has more to do than to reach memory. Each rarer case is a function of its own, so that the
//! common ones need not save the host's registers.

use oric_chips::cpu::Interrupts;
use oric_chips::via::{Register, Via};

use super::{Board, KEY_SENSE, KEYBOARD_ROW, VIA_PAGE};
use crate::memory::{self, ROM_START};
use crate::{Cycles, Model, ula};

const IER_CB1: u8 = 0x10;

/// The bus, and memory.
impl Board {
    #[inline(always)]
    pub(crate) fn read(&mut self, cycle: u64, address: u16) -> u8 {
        if address >> 8 != VIA_PAGE {
            return self.memory.read(address);
        }
        self.cycle = cycle;
        self.read_via(address)
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, cycle: u64, address: u16, value: u8) {
        if address >> 8 == VIA_PAGE {
            self.cycle = cycle;
            self.write_via(address, value);
        } else if address < self.plain_ram_end {
            self.memory.write(address, value);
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

    /// Lets the idle watch see each write, until it has no mark.
    #[inline(always)]
    pub(crate) fn watch_all_ram(&mut self) {
        self.plain_ram_end = 0;
    }

    /// Mirrored RAM is never plain.
    #[inline(always)]
    fn stop_watching_ram(&mut self) {
        self.plain_ram_end =
            if self.model == Model::Oric1With16K { 0 } else { ula::LOWEST_ADDRESS };
    }

    #[inline(never)]
    fn write_watched_ram(&mut self, address: u16, value: u8) {
        let old = self.memory.read(address);
        if address >= ROM_START || old == value {
            return;
        }
        if self.model == Model::Oric1With16K {
            return self.change_mirrored_ram(address, old, value);
        }
        if address >= ula::LOWEST_ADDRESS {
            return self.change_video_ram(address, value);
        }
        if !self.idle.has_mark() {
            self.stop_watching_ram();
        }
        self.idle.note_change(address, old);
        self.memory.write(address, value);
    }

    #[inline(never)]
    fn change_mirrored_ram(&mut self, address: u16, old: u8, value: u8) {
        self.idle.note_change(address, old);
        for copy in memory::copies_in_16k(address) {
            if copy >= ula::LOWEST_ADDRESS {
                self.change_video_ram(copy, value)
            } else {
                self.memory.write(copy, value)
            }
        }
    }

    #[inline(never)]
    fn change_video_ram(&mut self, address: u16, value: u8) {
        // The write may fall between the end of a frame and the CPU's next look at its pins.
        if self.cycle > self.beam_event && self.cycle > self.ula.frame_end() {
            self.attend();
        }
        self.ula.before_write(self.cycle, address, &self.memory);
        self.idle.note_other();
        self.memory.write(address, value);
    }
}

/// The VIA.
impl Board {
    /// The three reads that a loader makes for each wave come first.
    #[inline(never)]
    fn read_via(&mut self, address: u16) -> u8 {
        match Register::at(address) {
            Register::Ifr if self.cycle < self.next_event => self.poll(Register::Ifr),
            Register::T2CounterHigh if self.cycle < self.next_event => self.read_t2_counter_high(),
            Register::Orb if self.deck.motor_is_on() => self.read_port_b(),
            Register::Orb => self.sense_key(),
            register if register.is_steady() => self.poll_after_event(register),
            register => self.read_with_effects(register),
        }
    }

    #[inline(always)]
    fn poll(&mut self, register: Register) -> u8 {
        if register == Register::Ifr {
            self.deck.note_look();
        }
        self.idle.note_poll();
        self.via.peek(register)
    }

    #[inline(never)]
    fn poll_after_event(&mut self, register: Register) -> u8 {
        self.attend_if_due();
        self.poll(register)
    }

    #[inline(never)]
    fn sense_key(&mut self) -> u8 {
        if self.cycle >= self.next_event || !self.via.is_orb_plain() {
            return self.read_port_b();
        }
        self.idle.note_work(self.cycle);
        self.via.peek(Register::Orb)
    }

    #[inline(never)]
    fn read_port_b(&mut self) -> u8 {
        // It only clears flags, which matters to the schedule only through /IRQ.
        let is_harmless =
            !self.irq && self.cycle < self.next_event.min(self.deck.next_event(|_| true));
        let value = self.access_via(Register::Orb, |via| via.read(Register::Orb));
        if !is_harmless {
            self.schedule();
        }
        value
    }

    #[inline(never)]
    fn read_with_effects(&mut self, register: Register) -> u8 {
        if register.is_only_of_a_timer() && self.cycle < self.next_event {
            return self.access_timer(|via| via.read(register));
        }
        let value = self.access_via(register, |via| via.read(register));
        self.schedule();
        if register == Register::T2CounterHigh { self.read_t2_counter_high() } else { value }
    }

    #[inline(never)]
    fn read_t2_counter_high(&mut self) -> u8 {
        let timer = self.via.t2_counter_at(self.cycle);
        self.idle.note_work(self.cycle);
        self.stop_watching_ram();
        self.loads.note_timer_read(Cycles(self.cycle), timer);
        timer.to_le_bytes()[1]
    }

    #[inline(never)]
    fn write_via(&mut self, address: u16, value: u8) {
        let register = Register::at(address);
        match register {
            _ if self.cycle >= self.next_event => self.write_with_effects(register, value),
            _ if register.is_only_of_a_timer() => self.write_timer(register, value),
            _ if self.deck.motor_is_on() => self.write_with_effects(register, value),
            Register::Pcr => self.write_pcr(value),
            Register::OraNoHandshake => self.write_port_a(value),
            Register::Ora => self.write_ora(value),
            Register::Orb => self.write_orb(value),
            _ => self.write_with_effects(register, value),
        }
    }

    #[inline(never)]
    fn write_timer(&mut self, register: Register, value: u8) {
        self.access_timer(|via| via.write(register, value));
    }

    #[inline(never)]
    fn write_pcr(&mut self, value: u8) {
        self.write_ay_bus(Register::Pcr, value);
    }

    #[inline(never)]
    fn write_port_a(&mut self, value: u8) {
        self.write_ay_bus(Register::OraNoHandshake, value);
    }

    #[inline(never)]
    fn write_ora(&mut self, value: u8) {
        if self.via.is_ora_plain() {
            self.write_port_a(value);
        } else {
            self.write_with_effects(Register::Ora, value);
        }
    }

    /// Most of these only select a row of keys.
    #[inline(never)]
    fn write_orb(&mut self, value: u8) {
        let moved = value ^ self.via.peek(Register::Orb);
        if moved & !(KEYBOARD_ROW | KEY_SENSE) != 0 || !self.via.is_orb_plain() {
            return self.write_with_effects(Register::Orb, value);
        }
        self.via.write(Register::Orb, value);
        self.connect_keyboard();
        self.idle.note_work(self.cycle);
    }

    /// Music and keyboard scans are mostly these writes. While the tape stands, they neither
    /// depend on the time nor bring an event nearer, so nothing has to catch up.
    #[inline(always)]
    fn write_ay_bus(&mut self, register: Register, value: u8) {
        let keyboard_columns = self.sound.port();
        self.via.write(register, value);
        self.connect_port_a();
        if self.sound.port() != keyboard_columns {
            self.connect_keyboard();
        }
        self.idle.note_work(self.cycle);
    }

    #[inline(never)]
    fn write_with_effects(&mut self, register: Register, value: u8) {
        self.access_via(register, |via| via.write(register, value));
        if register.controls_pins() {
            self.connect_pins();
        }
        self.schedule();
    }

    /// Before the next event, a timer has no need of the tape or the beam.
    #[inline(always)]
    fn access_timer<T>(&mut self, access: impl FnOnce(&mut Via) -> T) -> T {
        self.advance_via();
        let result = access(&mut self.via);
        self.idle.note_work(self.cycle);
        self.schedule_via();
        result
    }

    #[inline(always)]
    fn access_via<T>(&mut self, register: Register, access: impl FnOnce(&mut Via) -> T) -> T {
        self.catch_up();
        let edge_was_waiting = self.via.cb1_flag();
        let result = access(&mut self.via);
        if edge_was_waiting && !self.via.cb1_flag() {
            self.note_cb1_interrupt();
            if self.deck.note_edge_acknowledged() {
                self.connect_pins();
                self.schedule();
            }
        }
        // The one read that moves a pin: it can start a handshake on CA2.
        if register == Register::Ora {
            self.connect_pins();
        }
        self.idle.note_work(self.cycle);
        result
    }

    /// A loader that takes its edges by interrupt need never look for them.
    #[inline(always)]
    pub(super) fn note_cb1_interrupt(&mut self) {
        if self.via.peek(Register::Ier) & IER_CB1 != 0 {
            self.deck.note_look();
        }
    }
}

#[cfg(test)]
mod tests;

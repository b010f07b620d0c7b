//! Page 3. A Microdisc answers at the addresses that it decodes, and the VIA at all the others.
//!
//! Any access to the VIA could go by `access_via`, which first brings the whole board up to date.
//! The other functions are shortcuts for what loaders, keyboard scans and music players do every
//! few cycles. A property test holds each shortcut equal to the long way.

use oric_chips::via::{Register, Via};

use super::{Board, KEY_SENSE, KEYBOARD_ROW};
use crate::Cycles;
use crate::microdisc::Microdisc;

/// Decoding.
impl Board {
    pub(super) fn peek_io(&self, address: u16) -> u8 {
        match &self.microdisc {
            Some(microdisc) if Microdisc::decodes(address) => microdisc.peek(address),
            _ => self.via.peek(Register::at(address)),
        }
    }

    #[inline(never)]
    pub(super) fn read_io(&mut self, address: u16) -> u8 {
        if self.microdisc.is_some() { self.read_shared_io(address) } else { self.read_via(address) }
    }

    #[inline(never)]
    pub(super) fn write_io(&mut self, address: u16, value: u8) {
        if self.microdisc.is_some() {
            self.write_shared_io(address, value);
        } else {
            self.write_via(address, value);
        }
    }

    /// Kept apart, so that a board with no Microdisc pays only for one test.
    #[inline(never)]
    fn read_shared_io(&mut self, address: u16) -> u8 {
        self.read_microdisc(address).unwrap_or_else(|| self.read_via(address))
    }

    #[inline(never)]
    fn write_shared_io(&mut self, address: u16, value: u8) {
        self.write_microdisc(address, value).unwrap_or_else(|| self.write_via(address, value));
    }
}

/// The Microdisc's registers. Each function gives `None` for an address that is left to the VIA.
impl Board {
    fn read_microdisc(&mut self, address: u16) -> Option<u8> {
        let cycle = self.cycle;
        let microdisc = self.microdisc_at(address)?;
        if microdisc.is_steady(address) {
            let value = microdisc.peek(address);
            self.probe.idle.note_poll();
            return Some(value);
        }
        microdisc.advance_to(cycle);
        let value = microdisc.read(address);
        self.follow_microdisc_access();
        Some(value)
    }

    fn write_microdisc(&mut self, address: u16, value: u8) -> Option<()> {
        let cycle = self.cycle;
        let microdisc = self.microdisc_at(address)?;
        let (only_pages, old) = (microdisc.only_pages(address, value), microdisc.control);
        microdisc.advance_to(cycle);
        microdisc.write(address, value);
        let paging = microdisc.paging();
        self.memory.page(paging);
        if only_pages {
            // A DOS pages itself in and out in each turn of its wait for a key.
            self.probe.idle.note_change(address, old);
        } else {
            self.follow_microdisc_access();
        }
        Some(())
    }

    fn microdisc_at(&mut self, address: u16) -> Option<&mut Microdisc> {
        Microdisc::decodes(address).then(|| self.process_events_if_due())?;
        self.microdisc.as_deref_mut()
    }

    fn follow_microdisc_access(&mut self) {
        self.catch_up();
        self.probe.idle.note_busy(self.cycle);
        self.schedule_rare_events();
        self.reschedule();
    }
}

/// Reading the VIA.
impl Board {
    /// The first three cases are the reads that a loader makes for each wave.
    #[inline(always)]
    fn read_via(&mut self, address: u16) -> u8 {
        match Register::at(address) {
            Register::Ifr if !self.is_event_due() => self.poll(Register::Ifr),
            Register::T2CounterHigh if !self.is_event_due() => self.read_t2_counter_high(),
            Register::Orb if self.deck.motor_is_on() => self.read_port_b(),
            Register::Orb => self.sense_key(),
            register if register.is_steady() => self.poll_after_event(register),
            register => self.read_with_effects(register),
        }
    }

    /// Reads a register that stays as it is until the next event, so a loop around it may be idle.
    #[inline(always)]
    fn poll(&mut self, register: Register) -> u8 {
        if register == Register::Ifr {
            self.probe.note_flags_polled();
        }
        self.probe.idle.note_poll();
        self.via.peek(register)
    }

    #[inline(never)]
    fn poll_after_event(&mut self, register: Register) -> u8 {
        self.process_events_if_due();
        self.poll(register)
    }

    #[inline(never)]
    fn sense_key(&mut self) -> u8 {
        if self.is_event_due() || !self.via.orb_is_only_data() {
            return self.read_port_b();
        }
        self.probe.idle.note_busy(self.cycle);
        self.via.peek(Register::Orb)
    }

    #[inline(never)]
    fn read_port_b(&mut self) -> u8 {
        // The read only clears flags. That changes the schedule only if it releases /IRQ.
        let next_event = self.schedule.next_event.min(self.deck.next_event(|_| true));
        let keeps_schedule = !self.schedule.irq && self.cycle < next_event;
        let value = self.access_via(Register::Orb, |via| via.read(Register::Orb));
        if !keeps_schedule {
            self.reschedule();
        }
        value
    }

    #[inline(never)]
    fn read_with_effects(&mut self, register: Register) -> u8 {
        if register.concerns_only_a_timer() && !self.is_event_due() {
            return self.access_timer(|via| via.read(register));
        }
        let value = self.access_via(register, |via| via.read(register));
        self.reschedule();
        if register == Register::T2CounterHigh { self.read_t2_counter_high() } else { value }
    }

    /// This is how a ROM times each wave.
    #[inline(never)]
    fn read_t2_counter_high(&mut self) -> u8 {
        let timer = self.via.t2_counter_at(self.cycle);
        self.probe.note_timer_read(Cycles(self.cycle), timer);
        self.stop_watching_ram();
        timer.to_le_bytes()[1]
    }
}

/// Writing to the VIA.
impl Board {
    #[inline(always)]
    fn write_via(&mut self, address: u16, value: u8) {
        let register = Register::at(address);
        match register {
            _ if self.is_event_due() => self.write_with_effects(register, value),
            _ if register.concerns_only_a_timer() => self.write_timer(register, value),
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
        if self.via.ora_is_only_data() {
            self.write_port_a(value);
        } else {
            self.write_with_effects(Register::Ora, value);
        }
    }

    /// Most writes to port B only select a row of keys.
    #[inline(never)]
    fn write_orb(&mut self, value: u8) {
        let changed_pins = value ^ self.via.peek(Register::Orb);
        if changed_pins & !(KEYBOARD_ROW | KEY_SENSE) != 0 || !self.via.orb_is_only_data() {
            return self.write_with_effects(Register::Orb, value);
        }
        self.via.write(Register::Orb, value);
        self.connect_keyboard();
        self.probe.idle.note_busy(self.cycle);
    }

    /// Music and keyboard scans are mostly these writes. While the motor is off, they neither
    /// depend on the time nor bring an event nearer, so nothing has to catch up.
    #[inline(always)]
    fn write_ay_bus(&mut self, register: Register, value: u8) {
        let keyboard_columns = self.sound.port();
        self.via.write(register, value);
        self.connect_port_a();
        if self.sound.port() != keyboard_columns {
            self.connect_keyboard();
        }
        self.probe.idle.note_busy(self.cycle);
    }

    #[inline(never)]
    fn write_with_effects(&mut self, register: Register, value: u8) {
        self.access_via(register, |via| via.write(register, value));
        if register.controls_pins() {
            self.connect_pins();
        }
        self.reschedule();
    }
}

/// What reads and writes of the VIA share.
impl Board {
    /// While no event is due, an access to a timer needs only the VIA to catch up.
    #[inline(always)]
    fn access_timer<T>(&mut self, access: impl FnOnce(&mut Via) -> T) -> T {
        self.advance_via();
        let result = access(&mut self.via);
        self.probe.idle.note_busy(self.cycle);
        self.reschedule_via();
        result
    }

    /// The long way. The caller must reschedule.
    #[inline(always)]
    fn access_via<T>(&mut self, register: Register, access: impl FnOnce(&mut Via) -> T) -> T {
        self.catch_up();
        let edge_was_flagged = self.via.cb1_flag();
        let result = access(&mut self.via);
        if edge_was_flagged && !self.via.cb1_flag() {
            let heard = self.probe.note_edge_acknowledged(&self.via);
            let signal_has_changed = self.deck.note_edge_acknowledged(heard);
            if signal_has_changed {
                self.connect_pins();
                self.reschedule();
            }
        }
        // Even a read of ORA can move a pin: it starts a handshake on CA2.
        if register == Register::Ora {
            self.connect_pins();
        }
        self.probe.idle.note_busy(self.cycle);
        result
    }
}

#[cfg(test)]
mod tests;

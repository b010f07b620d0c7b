//! What answers at each address.
//!
//! | Addresses | Answered by |
//! |---|---|
//! | $0300 to $03FF | [I/O](super::io) |
//! | The rest below $C000 | RAM, which repeats in a 16K machine. The ULA reads it from $9800 up |
//! | $C000 to $FFFF | BASIC's ROM, or what a Microdisc [pages in](crate::memory::Paging) |
//!
//! This is the hot path. The bus counts the cycles, and `Board::cycle` is brought up to date only
//! for an access that needs the time. Each rarer case is a function of its own, so that the common
//! ones need not save the host's registers.

use super::{Board, IO_PAGE};
use crate::memory::{self, ROM_START};
use crate::{Model, ula};

#[inline(always)]
pub(super) fn is_io(address: u16) -> bool {
    address >> 8 == IO_PAGE
}

impl Board {
    #[inline(always)]
    pub(crate) fn read(&mut self, cycle: u64, address: u16) -> u8 {
        if !is_io(address) {
            return self.memory.read(address);
        }
        self.cycle = cycle;
        self.read_io(address)
    }

    /// What a read would give, without its side effects.
    pub(crate) fn peek(&self, address: u16) -> u8 {
        if is_io(address) { self.peek_io(address) } else { self.memory.read(address) }
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, cycle: u64, address: u16, value: u8) {
        if is_io(address) {
            self.cycle = cycle;
            self.write_io(address, value);
        } else if address < self.plain_ram_end {
            self.memory.write(address, value);
        } else {
            self.cycle = cycle;
            self.write_watched_ram(address, value);
        }
    }

    /// Shows every write to the idle watch, for as long as the watch has a checkpoint.
    #[inline(always)]
    pub(crate) fn watch_all_ram(&mut self) {
        self.plain_ram_end = 0;
    }

    /// In a 16K machine every write still takes the long way, because it has mirrors to update.
    #[inline(always)]
    pub(super) fn stop_watching_ram(&mut self) {
        self.plain_ram_end =
            if self.model == Model::Oric1With16K { 0 } else { ula::LOWEST_ADDRESS };
    }

    #[inline(never)]
    fn write_watched_ram(&mut self, address: u16, value: u8) {
        let old = self.memory.read(address);
        if old == value {
            return;
        }
        if address >= ROM_START {
            return self.change_overlay_ram(address, old, value);
        }
        if self.model == Model::Oric1With16K {
            return self.change_mirrored_ram(address, old, value);
        }
        if address >= ula::LOWEST_ADDRESS {
            return self.change_video_ram(address, value);
        }
        if !self.probe.idle.has_checkpoint() {
            self.stop_watching_ram();
        }
        self.probe.idle.note_change(address, old);
        self.memory.write(address, value);
    }

    /// A write is lost while a ROM answers at its address.
    #[inline(never)]
    fn change_overlay_ram(&mut self, address: u16, old: u8, value: u8) {
        if self.memory.is_ram(address) {
            self.probe.idle.note_change(address, old);
            self.memory.write_overlay(address, value);
        }
    }

    #[inline(never)]
    fn change_mirrored_ram(&mut self, address: u16, old: u8, value: u8) {
        self.probe.idle.note_change(address, old);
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
        // A frame may have ended since the CPU last sampled its interrupt pins.
        if self.cycle > self.schedule.rare_event && self.cycle > self.ula.frame_end() {
            self.process_due_events();
        }
        self.ula.before_write(self.cycle, address, &self.memory);
        self.probe.idle.drop_checkpoint();
        self.memory.write(address, value);
    }
}

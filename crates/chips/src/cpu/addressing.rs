//! The cycles of each addressing mode, and of the three kinds of access that use them.
//!
//! Everything here is inlined into the opcode table, where mode and operation are constants, so
//! each opcode compiles to straight-line code.

use super::{Bus, Core, Registers};

#[derive(Clone, Copy)]
pub(super) enum Mode {
    Immediate,
    ZeroPage,
    ZeroPageX,
    ZeroPageY,
    Absolute,
    AbsoluteX,
    AbsoluteY,
    /// `(zp,X)`
    IndirectX,
    /// `(zp),Y`
    IndirectY,
}

/// When an indexed mode spends a cycle on carrying into the high byte of the address.
#[derive(Clone, Copy, PartialEq)]
enum Carry {
    /// A read goes ahead without the carry, and is done again if there was one.
    IfNeeded,
    /// A write cannot be taken back, so it always waits.
    Always,
}

/// The address with the high byte of `page` and the low byte of `offset`.
#[inline(always)]
pub(super) fn within_page(page: u16, offset: u16) -> u16 {
    page & 0xFF00 | offset & 0x00FF
}

#[inline(always)]
pub(super) fn is_on_another_page(from: u16, to: u16) -> bool {
    from ^ to > 0x00FF
}

impl<B: Bus> Core<'_, B> {
    #[inline(always)]
    pub(super) fn implied(&mut self, operation: impl FnOnce(&mut Registers)) {
        self.poll();
        self.idle();
        operation(&mut self.cpu.registers);
    }

    #[inline(always)]
    pub(super) fn accumulator(&mut self, operation: impl FnOnce(&mut Registers, u8) -> u8) {
        self.implied(|r| r.a = operation(r, r.a));
    }

    #[inline(always)]
    pub(super) fn read(&mut self, mode: Mode, operation: impl FnOnce(&mut Registers, u8)) {
        let address = self.address(mode, Carry::IfNeeded);
        self.poll();
        let value = match mode {
            Mode::Immediate => self.bus.read_operand(address),
            _ => self.bus.read(address),
        };
        operation(&mut self.cpu.registers, value);
    }

    #[inline(always)]
    pub(super) fn write(&mut self, mode: Mode, value: u8) {
        let address = self.address(mode, Carry::Always);
        self.poll();
        self.bus.write(address, value);
    }

    /// Read, modify, write: the old value is written back while the new one is worked out.
    #[inline(always)]
    pub(super) fn modify(&mut self, mode: Mode, operation: impl FnOnce(&mut Registers, u8) -> u8) {
        let address = self.address(mode, Carry::Always);
        let old = self.bus.read(address);
        self.bus.write(address, old);
        let new = operation(&mut self.cpu.registers, old);
        self.poll();
        self.bus.write(address, new);
    }

    /// SHA, SHX, SHY and TAS. The value meets the incremented high byte of the address on an inner
    /// bus, so the two are ANDed, and on a page crossing the result is the high byte too.
    #[inline(always)]
    pub(super) fn write_and_high(&mut self, base: fn(&mut Self) -> u16, index: u8, value: u8) {
        let base = base(self);
        let [low, high] = self.indexed(base, index, Carry::Always).to_le_bytes();
        let [_, base_high] = base.to_le_bytes();
        let value = value & base_high.wrapping_add(1);
        let high = if high == base_high { high } else { value };
        self.poll();
        self.bus.write(u16::from_le_bytes([low, high]), value);
    }

    #[inline(always)]
    fn address(&mut self, mode: Mode, carry: Carry) -> u16 {
        let (pc, Registers { x, y, .. }) = (self.pc, self.cpu.registers);
        match mode {
            Mode::Immediate => {
                self.pc = pc.wrapping_add(1);
                pc
            }
            Mode::ZeroPage => self.fetch().into(),
            Mode::ZeroPageX => self.zero_page_indexed(x).into(),
            Mode::ZeroPageY => self.zero_page_indexed(y).into(),
            Mode::Absolute => self.absolute(),
            Mode::AbsoluteX => {
                let base = self.absolute();
                self.indexed(base, x, carry)
            }
            Mode::AbsoluteY => {
                let base = self.absolute();
                self.indexed(base, y, carry)
            }
            Mode::IndirectX => {
                let pointer = self.zero_page_indexed(x);
                self.follow(pointer)
            }
            Mode::IndirectY => {
                let base = self.indirect();
                self.indexed(base, y, carry)
            }
        }
    }

    #[inline(always)]
    pub(super) fn absolute(&mut self) -> u16 {
        u16::from_le_bytes([self.fetch(), self.fetch()])
    }

    #[inline(always)]
    pub(super) fn indirect(&mut self) -> u16 {
        let pointer = self.fetch();
        self.follow(pointer)
    }

    #[inline(always)]
    fn follow(&mut self, pointer: u8) -> u16 {
        let low = self.bus.read(pointer.into());
        let high = self.bus.read(pointer.wrapping_add(1).into());
        u16::from_le_bytes([low, high])
    }

    #[inline(always)]
    fn zero_page_indexed(&mut self, index: u8) -> u8 {
        let base = self.fetch();
        self.bus.read(base.into());
        base.wrapping_add(index)
    }

    #[inline(always)]
    fn indexed(&mut self, base: u16, index: u8, carry: Carry) -> u16 {
        let address = base.wrapping_add(index.into());
        if carry == Carry::Always || is_on_another_page(base, address) {
            self.bus.read(within_page(base, address));
        }
        address
    }
}

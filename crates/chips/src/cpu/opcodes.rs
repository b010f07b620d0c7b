//! The opcode table: an addressing mode times an operation.

use super::addressing::Mode::*;
use super::registers::B as BREAK;
use super::{Bus, Core, Registers as R};

impl<B: Bus> Core<'_, B> {
    /// Runs the rest of an instruction whose opcode has been fetched.
    #[inline(always)]
    pub(super) fn execute(&mut self, opcode: u8) {
        let r = &self.cpu.registers;
        match opcode {
            // Loads and stores
            0xA9 => self.read(Immediate, R::lda),
            0xA5 => self.read(ZeroPage, R::lda),
            0xB5 => self.read(ZeroPageX, R::lda),
            0xAD => self.read(Absolute, R::lda),
            0xBD => self.read(AbsoluteX, R::lda),
            0xB9 => self.read(AbsoluteY, R::lda),
            0xA1 => self.read(IndirectX, R::lda),
            0xB1 => self.read(IndirectY, R::lda),
            0xA2 => self.read(Immediate, R::ldx),
            0xA6 => self.read(ZeroPage, R::ldx),
            0xB6 => self.read(ZeroPageY, R::ldx),
            0xAE => self.read(Absolute, R::ldx),
            0xBE => self.read(AbsoluteY, R::ldx),
            0xA0 => self.read(Immediate, R::ldy),
            0xA4 => self.read(ZeroPage, R::ldy),
            0xB4 => self.read(ZeroPageX, R::ldy),
            0xAC => self.read(Absolute, R::ldy),
            0xBC => self.read(AbsoluteX, R::ldy),
            0x85 => self.write(ZeroPage, r.a),
            0x95 => self.write(ZeroPageX, r.a),
            0x8D => self.write(Absolute, r.a),
            0x9D => self.write(AbsoluteX, r.a),
            0x99 => self.write(AbsoluteY, r.a),
            0x81 => self.write(IndirectX, r.a),
            0x91 => self.write(IndirectY, r.a),
            0x86 => self.write(ZeroPage, r.x),
            0x96 => self.write(ZeroPageY, r.x),
            0x8E => self.write(Absolute, r.x),
            0x84 => self.write(ZeroPage, r.y),
            0x94 => self.write(ZeroPageX, r.y),
            0x8C => self.write(Absolute, r.y),

            // Logic, arithmetic and comparisons
            0x09 => self.read(Immediate, R::ora),
            0x05 => self.read(ZeroPage, R::ora),
            0x15 => self.read(ZeroPageX, R::ora),
            0x0D => self.read(Absolute, R::ora),
            0x1D => self.read(AbsoluteX, R::ora),
            0x19 => self.read(AbsoluteY, R::ora),
            0x01 => self.read(IndirectX, R::ora),
            0x11 => self.read(IndirectY, R::ora),
            0x29 => self.read(Immediate, R::and),
            0x25 => self.read(ZeroPage, R::and),
            0x35 => self.read(ZeroPageX, R::and),
            0x2D => self.read(Absolute, R::and),
            0x3D => self.read(AbsoluteX, R::and),
            0x39 => self.read(AbsoluteY, R::and),
            0x21 => self.read(IndirectX, R::and),
            0x31 => self.read(IndirectY, R::and),
            0x49 => self.read(Immediate, R::eor),
            0x45 => self.read(ZeroPage, R::eor),
            0x55 => self.read(ZeroPageX, R::eor),
            0x4D => self.read(Absolute, R::eor),
            0x5D => self.read(AbsoluteX, R::eor),
            0x59 => self.read(AbsoluteY, R::eor),
            0x41 => self.read(IndirectX, R::eor),
            0x51 => self.read(IndirectY, R::eor),
            0x69 => self.read(Immediate, R::adc),
            0x65 => self.read(ZeroPage, R::adc),
            0x75 => self.read(ZeroPageX, R::adc),
            0x6D => self.read(Absolute, R::adc),
            0x7D => self.read(AbsoluteX, R::adc),
            0x79 => self.read(AbsoluteY, R::adc),
            0x61 => self.read(IndirectX, R::adc),
            0x71 => self.read(IndirectY, R::adc),
            0xE9 => self.read(Immediate, R::sbc),
            0xE5 => self.read(ZeroPage, R::sbc),
            0xF5 => self.read(ZeroPageX, R::sbc),
            0xED => self.read(Absolute, R::sbc),
            0xFD => self.read(AbsoluteX, R::sbc),
            0xF9 => self.read(AbsoluteY, R::sbc),
            0xE1 => self.read(IndirectX, R::sbc),
            0xF1 => self.read(IndirectY, R::sbc),
            0xC9 => self.read(Immediate, R::cmp),
            0xC5 => self.read(ZeroPage, R::cmp),
            0xD5 => self.read(ZeroPageX, R::cmp),
            0xCD => self.read(Absolute, R::cmp),
            0xDD => self.read(AbsoluteX, R::cmp),
            0xD9 => self.read(AbsoluteY, R::cmp),
            0xC1 => self.read(IndirectX, R::cmp),
            0xD1 => self.read(IndirectY, R::cmp),
            0xE0 => self.read(Immediate, R::cpx),
            0xE4 => self.read(ZeroPage, R::cpx),
            0xEC => self.read(Absolute, R::cpx),
            0xC0 => self.read(Immediate, R::cpy),
            0xC4 => self.read(ZeroPage, R::cpy),
            0xCC => self.read(Absolute, R::cpy),
            0x24 => self.read(ZeroPage, R::bit),
            0x2C => self.read(Absolute, R::bit),

            // Shifts, increments and decrements
            0x0A => self.accumulator(R::asl),
            0x06 => self.modify(ZeroPage, R::asl),
            0x16 => self.modify(ZeroPageX, R::asl),
            0x0E => self.modify(Absolute, R::asl),
            0x1E => self.modify(AbsoluteX, R::asl),
            0x2A => self.accumulator(R::rol),
            0x26 => self.modify(ZeroPage, R::rol),
            0x36 => self.modify(ZeroPageX, R::rol),
            0x2E => self.modify(Absolute, R::rol),
            0x3E => self.modify(AbsoluteX, R::rol),
            0x4A => self.accumulator(R::lsr),
            0x46 => self.modify(ZeroPage, R::lsr),
            0x56 => self.modify(ZeroPageX, R::lsr),
            0x4E => self.modify(Absolute, R::lsr),
            0x5E => self.modify(AbsoluteX, R::lsr),
            0x6A => self.accumulator(R::ror),
            0x66 => self.modify(ZeroPage, R::ror),
            0x76 => self.modify(ZeroPageX, R::ror),
            0x6E => self.modify(Absolute, R::ror),
            0x7E => self.modify(AbsoluteX, R::ror),
            0xC6 => self.modify(ZeroPage, R::dec),
            0xD6 => self.modify(ZeroPageX, R::dec),
            0xCE => self.modify(Absolute, R::dec),
            0xDE => self.modify(AbsoluteX, R::dec),
            0xE6 => self.modify(ZeroPage, R::inc),
            0xF6 => self.modify(ZeroPageX, R::inc),
            0xEE => self.modify(Absolute, R::inc),
            0xFE => self.modify(AbsoluteX, R::inc),
            0xCA => self.implied(|r| r.x = r.dec(r.x)), // DEX
            0x88 => self.implied(|r| r.y = r.dec(r.y)), // DEY
            0xE8 => self.implied(|r| r.x = r.inc(r.x)), // INX
            0xC8 => self.implied(|r| r.y = r.inc(r.y)), // INY

            // Transfers and flags
            0xAA => self.implied(|r| r.ldx(r.a)),        // TAX
            0xA8 => self.implied(|r| r.ldy(r.a)),        // TAY
            0x8A => self.implied(|r| r.lda(r.x)),        // TXA
            0x98 => self.implied(|r| r.lda(r.y)),        // TYA
            0xBA => self.implied(|r| r.ldx(r.s)),        // TSX
            0x9A => self.implied(|r| r.s = r.x),         // TXS
            0x18 => self.implied(|r| r.p.carry = false), // CLC
            0x38 => self.implied(|r| r.p.carry = true),  // SEC
            0x58 => self.implied(|r| r.p.interrupt_disable = false), // CLI
            0x78 => self.implied(|r| r.p.interrupt_disable = true), // SEI
            0xD8 => self.implied(|r| r.p.decimal = false), // CLD
            0xF8 => self.implied(|r| r.p.decimal = true), // SED
            0xB8 => self.implied(|r| r.p.overflow = false), // CLV
            0xEA => self.implied(|_| ()),                // NOP

            // The stack, jumps and branches
            0x48 => self.push_register(r.a),                   // PHA
            0x08 => self.push_register(u8::from(r.p) | BREAK), // PHP
            0x68 => self.pull_register(R::lda),                // PLA
            0x28 => self.pull_register(|r, bits| r.p = bits.into()), // PLP
            0x4C => self.jmp(),
            0x6C => self.jmp_indirect(),
            0x20 => self.jsr(),
            0x60 => self.rts(),
            0x00 => self.brk(),
            0x40 => self.rti(),
            0x10 => self.branch(!r.p.negative()), // BPL
            0x30 => self.branch(r.p.negative()),  // BMI
            0x50 => self.branch(!r.p.overflow),   // BVC
            0x70 => self.branch(r.p.overflow),    // BVS
            0x90 => self.branch(!r.p.carry),      // BCC
            0xB0 => self.branch(r.p.carry),       // BCS
            0xD0 => self.branch(!r.p.zero()),     // BNE
            0xF0 => self.branch(r.p.zero()),      // BEQ

            // All the rest are undocumented. First, two operations on one operand
            0x07 => self.modify(ZeroPage, R::slo),
            0x17 => self.modify(ZeroPageX, R::slo),
            0x0F => self.modify(Absolute, R::slo),
            0x1F => self.modify(AbsoluteX, R::slo),
            0x1B => self.modify(AbsoluteY, R::slo),
            0x03 => self.modify(IndirectX, R::slo),
            0x13 => self.modify(IndirectY, R::slo),
            0x27 => self.modify(ZeroPage, R::rla),
            0x37 => self.modify(ZeroPageX, R::rla),
            0x2F => self.modify(Absolute, R::rla),
            0x3F => self.modify(AbsoluteX, R::rla),
            0x3B => self.modify(AbsoluteY, R::rla),
            0x23 => self.modify(IndirectX, R::rla),
            0x33 => self.modify(IndirectY, R::rla),
            0x47 => self.modify(ZeroPage, R::sre),
            0x57 => self.modify(ZeroPageX, R::sre),
            0x4F => self.modify(Absolute, R::sre),
            0x5F => self.modify(AbsoluteX, R::sre),
            0x5B => self.modify(AbsoluteY, R::sre),
            0x43 => self.modify(IndirectX, R::sre),
            0x53 => self.modify(IndirectY, R::sre),
            0x67 => self.modify(ZeroPage, R::rra),
            0x77 => self.modify(ZeroPageX, R::rra),
            0x6F => self.modify(Absolute, R::rra),
            0x7F => self.modify(AbsoluteX, R::rra),
            0x7B => self.modify(AbsoluteY, R::rra),
            0x63 => self.modify(IndirectX, R::rra),
            0x73 => self.modify(IndirectY, R::rra),
            0xC7 => self.modify(ZeroPage, R::dcp),
            0xD7 => self.modify(ZeroPageX, R::dcp),
            0xCF => self.modify(Absolute, R::dcp),
            0xDF => self.modify(AbsoluteX, R::dcp),
            0xDB => self.modify(AbsoluteY, R::dcp),
            0xC3 => self.modify(IndirectX, R::dcp),
            0xD3 => self.modify(IndirectY, R::dcp),
            0xE7 => self.modify(ZeroPage, R::isc),
            0xF7 => self.modify(ZeroPageX, R::isc),
            0xEF => self.modify(Absolute, R::isc),
            0xFF => self.modify(AbsoluteX, R::isc),
            0xFB => self.modify(AbsoluteY, R::isc),
            0xE3 => self.modify(IndirectX, R::isc),
            0xF3 => self.modify(IndirectY, R::isc),
            0xA7 => self.read(ZeroPage, R::lax),
            0xB7 => self.read(ZeroPageY, R::lax),
            0xAF => self.read(Absolute, R::lax),
            0xBF => self.read(AbsoluteY, R::lax),
            0xA3 => self.read(IndirectX, R::lax),
            0xB3 => self.read(IndirectY, R::lax),
            0xBB => self.read(AbsoluteY, R::las),
            0x0B | 0x2B => self.read(Immediate, R::anc),
            0x4B => self.read(Immediate, R::alr),
            0x6B => self.read(Immediate, R::arr),
            0x8B => self.read(Immediate, R::ane),
            0xAB => self.read(Immediate, R::lxa),
            0xCB => self.read(Immediate, R::sbx),
            0xEB => self.read(Immediate, R::sbc),

            // SAX
            0x87 => self.write(ZeroPage, r.a & r.x),
            0x97 => self.write(ZeroPageY, r.a & r.x),
            0x8F => self.write(Absolute, r.a & r.x),
            0x83 => self.write(IndirectX, r.a & r.x),

            // SHA, SHA, SHX, SHY and TAS
            0x93 => self.write_and_high(Self::indirect, r.y, r.a & r.x),
            0x9F => self.write_and_high(Self::absolute, r.y, r.a & r.x),
            0x9E => self.write_and_high(Self::absolute, r.y, r.x),
            0x9C => self.write_and_high(Self::absolute, r.x, r.y),
            0x9B => {
                let (y, value) = (r.y, r.a & r.x);
                self.cpu.registers.s = value;
                self.write_and_high(Self::absolute, y, value);
            }

            // NOPs, which still read their operands
            0x1A | 0x3A | 0x5A | 0x7A | 0xDA | 0xFA => self.implied(|_| ()),
            0x80 | 0x82 | 0x89 | 0xC2 | 0xE2 => self.read(Immediate, R::nop),
            0x04 | 0x44 | 0x64 => self.read(ZeroPage, R::nop),
            0x14 | 0x34 | 0x54 | 0x74 | 0xD4 | 0xF4 => self.read(ZeroPageX, R::nop),
            0x0C => self.read(Absolute, R::nop),
            0x1C | 0x3C | 0x5C | 0x7C | 0xDC | 0xFC => self.read(AbsoluteX, R::nop),

            0x02 | 0x12 | 0x22 | 0x32 | 0x42 | 0x52 => self.jam(),
            0x62 | 0x72 | 0x92 | 0xB2 | 0xD2 | 0xF2 => self.jam(),
        }
    }
}

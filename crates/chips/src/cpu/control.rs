//! The instructions that have a cycle sequence of their own: jumps, branches, the stack and interrupts.

use super::addressing::{is_on_another_page, within_page};
use super::registers::B as BREAK;
use super::{Bus, Core, Next, Registers};

const NMI_VECTOR: u16 = 0xFFFA;
const RESET_VECTOR: u16 = 0xFFFC;
const IRQ_VECTOR: u16 = 0xFFFE;
/// What a halted processor reads for ever.
const HALT_ADDRESS: u16 = 0xFFFF;

impl<B: Bus> Core<'_, B> {
    /// A taken branch does not poll again unless it crosses a page, so it can delay an interrupt.
    #[inline(always)]
    pub(super) fn branch(&mut self, taken: bool) {
        self.poll();
        let offset = self.fetch().cast_signed();
        if taken {
            self.idle();
            let from = self.pc;
            let to = from.wrapping_add_signed(offset.into());
            if is_on_another_page(from, to) {
                self.poll();
                self.bus.read(within_page(from, to));
            }
            self.jump(to);
        }
    }

    #[inline(always)]
    pub(super) fn jmp(&mut self) {
        let low = self.fetch();
        self.poll();
        let high = self.fetch();
        self.jump(u16::from_le_bytes([low, high]));
    }

    /// The pointer's second byte comes from the same page as its first, even from $xxFF.
    #[inline(always)]
    pub(super) fn jmp_indirect(&mut self) {
        let pointer = self.absolute();
        let low = self.bus.read(pointer);
        self.poll();
        let high = self.bus.read(within_page(pointer, pointer.wrapping_add(1)));
        self.jump(u16::from_le_bytes([low, high]));
    }

    /// The target's high byte is fetched last, after the pushes.
    #[inline(always)]
    pub(super) fn jsr(&mut self) {
        let low = self.fetch();
        self.idle_on_stack();
        self.push_pc();
        self.poll();
        let high = self.fetch();
        self.jump(u16::from_le_bytes([low, high]));
    }

    #[inline(always)]
    pub(super) fn rts(&mut self) {
        self.idle();
        self.idle_on_stack();
        let call = u16::from_le_bytes([self.pull(), self.pull()]);
        self.poll();
        self.bus.read(call);
        self.jump(call.wrapping_add(1));
    }

    #[inline(always)]
    pub(super) fn rti(&mut self) {
        self.idle();
        self.idle_on_stack();
        self.cpu.registers.p = self.pull().into();
        let low = self.pull();
        self.poll();
        let high = self.pull();
        self.jump(u16::from_le_bytes([low, high]));
    }

    #[inline(always)]
    pub(super) fn push_register(&mut self, value: u8) {
        self.idle();
        self.poll();
        self.push(value);
    }

    #[inline(always)]
    pub(super) fn pull_register(&mut self, operation: impl FnOnce(&mut Registers, u8)) {
        self.idle();
        self.idle_on_stack();
        self.poll();
        let value = self.pull();
        operation(&mut self.cpu.registers, value);
    }

    #[inline(always)]
    pub(super) fn brk(&mut self) {
        self.fetch();
        self.enter_handler(BREAK);
    }

    #[inline(always)]
    pub(super) fn jam(&mut self) {
        self.idle();
        self.pc = self.pc.wrapping_sub(1);
        self.cpu.next = Next::Halt;
    }

    /// A step that is not an instruction.
    #[inline(always)]
    pub(super) fn exception(&mut self) {
        if self.cpu.is_halted() {
            self.bus.read(HALT_ADDRESS);
            self.sample_interrupts();
            return;
        }
        self.bus.read(self.pc);
        self.bus.read(self.pc);
        if core::mem::take(&mut self.cpu.next) == Next::Reset {
            // A reset is an interrupt whose three pushes are turned into reads.
            for _ in 0..3 {
                self.idle_on_stack();
                self.cpu.registers.s = self.cpu.registers.s.wrapping_sub(1);
            }
            self.take_vector(RESET_VECTOR);
        } else {
            self.enter_handler(0);
        }
    }

    /// The last five cycles of BRK, IRQ and NMI. The vector is chosen late, so an NMI can take over.
    #[inline(always)]
    fn enter_handler(&mut self, break_flag: u8) {
        self.push_pc();
        self.sample_interrupts();
        let nmi = core::mem::take(&mut self.cpu.nmi_latched);
        self.push(u8::from(self.cpu.registers.p) | break_flag);
        self.take_vector(if nmi { NMI_VECTOR } else { IRQ_VECTOR });
    }

    /// There is no poll here: a handler's first instruction always runs.
    #[inline(always)]
    fn take_vector(&mut self, vector: u16) {
        self.cpu.registers.p.interrupt_disable = true;
        let handler = u16::from_le_bytes([self.bus.read(vector), self.bus.read(vector + 1)]);
        self.jump(handler);
    }

    #[inline(always)]
    fn jump(&mut self, address: u16) {
        self.pc = address;
        self.bus.note_jump(address);
    }

    #[inline(always)]
    fn push_pc(&mut self) {
        let [low, high] = self.pc.to_le_bytes();
        self.push(high);
        self.push(low);
    }
}

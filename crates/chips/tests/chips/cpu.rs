//! The 6502's timing and interrupts, and its results against the `mos6502` crate's.

use mos6502::instruction::Nmos6502;
use mos6502::memory::{Bus as _, Memory};
use oric_chips::cpu::{Cpu, Registers};
use proptest::prelude::*;

use crate::{Bench, seeded};

const START: u16 = 0x0200;
const IRQ_HANDLER: u16 = 0x8000;
const NMI_HANDLER: u16 = 0x9000;
const NOP: u8 = 0xEA;
const I: u8 = 0x04;
const B: u8 = 0x10;

fn bench_with(program: &[u8], p: u8) -> (Cpu, Bench) {
    let vectors = [NMI_HANDLER, START, IRQ_HANDLER].map(u16::to_le_bytes).concat();
    let bench = Bench::filled(NOP).with(START.into(), program).with(0xFFFA, &vectors);
    (Cpu::new(Registers { pc: START, s: 0xFF, x: 1, p: p.into(), ..Registers::default() }), bench)
}

fn addresses_of(program: &[u8]) -> Vec<u16> {
    let (mut cpu, mut bench) = bench_with(program, I);
    cpu.step(&mut bench);
    bench.cycles.iter().map(|cycle| cycle.0).collect()
}

/// The address that the IRQ handler will return to, and the P that was pushed.
fn interrupted(program: &[u8], p: u8, irq_from: usize) -> (u16, u8) {
    let (mut cpu, mut bench) = bench_with(program, p);
    bench.irq_low = irq_from..usize::MAX;
    let entered = (0..8).any(|_| {
        cpu.step(&mut bench);
        cpu.registers.pc == IRQ_HANDLER
    });
    assert!(entered);
    (u16::from_le_bytes([bench.ram[0x1FE], bench.ram[0x1FF]]), bench.ram[0x1FD])
}

#[test]
fn indexing_reads_the_wrong_page_first() {
    assert_eq!(addresses_of(&[0xBD, 0x00, 0x03]), [0x200, 0x201, 0x202, 0x301]);
    assert_eq!(addresses_of(&[0xBD, 0xFF, 0x03]), [0x200, 0x201, 0x202, 0x300, 0x400]);
    assert_eq!(addresses_of(&[0x9D, 0x00, 0x03]), [0x200, 0x201, 0x202, 0x301, 0x301]);
}

#[test]
fn an_indirect_jump_stays_within_its_pointers_page() {
    assert_eq!(addresses_of(&[0x6C, 0xFF, 0x04])[3..], [0x4FF, 0x400]);
}

#[test]
fn a_modifying_instruction_writes_twice() {
    let (mut cpu, mut bench) = bench_with(&[0xE6, 0x10], I);
    cpu.step(&mut bench);
    assert_eq!(bench.cycles[2..], [(0x10, NOP, false), (0x10, NOP, true), (0x10, NOP + 1, true)]);
}

#[test]
fn opcode_80_is_a_nop_of_two_bytes() {
    let (mut cpu, mut bench) = bench_with(&[0x80, 0x10], I);
    let before = cpu.registers;
    cpu.step(&mut bench);
    assert_eq!((cpu.registers, bench.cycles.len()), (Registers { pc: START + 2, ..before }, 2));
}

#[test]
fn the_pushed_b_flag_tells_brk_from_irq() {
    assert_eq!(interrupted(&[NOP], 0, 0).1 & B, 0);
    assert_eq!(interrupted(&[0x00], 0, usize::MAX).1 & B, B);
}

#[test]
fn irq_is_sampled_in_the_last_cycle_but_one() {
    let lda_absolute = [0xAD, 0x00, 0x40];
    assert_eq!(interrupted(&lda_absolute, 0, 2).0, START + 3);
    assert_eq!(interrupted(&lda_absolute, 0, 3).0, START + 4);
}

#[test]
fn cli_and_sei_are_judged_on_the_old_flag() {
    assert_eq!(interrupted(&[0x58], I, 0).0, START + 2);
    assert_eq!(interrupted(&[0x78], 0, 0).0, START + 1);
}

#[test]
fn a_short_taken_branch_samples_only_in_its_first_cycle() {
    let bne_next = [0xD0, 0x00];
    assert_eq!(interrupted(&bne_next, 0, 0).0, START + 2);
    assert_eq!(interrupted(&bne_next, 0, 1).0, START + 3);
}

#[test]
fn an_early_nmi_takes_over_brk() {
    for (falls, handler) in [(3, NMI_HANDLER), (4, IRQ_HANDLER)] {
        let (mut cpu, mut bench) = bench_with(&[0x00], I);
        bench.nmi_falls = Some(falls);
        cpu.step(&mut bench);
        assert_eq!(cpu.registers.pc, handler);
    }
}

#[test]
fn only_a_reset_ends_a_halt() {
    let (mut cpu, mut bench) = bench_with(&[0x02], 0);
    (bench.irq_low, bench.nmi_falls) = (0..usize::MAX, Some(4));
    (0..20).for_each(|_| cpu.step(&mut bench));
    assert!(cpu.is_halted());
    cpu.reset();
    bench.cycles.clear();
    cpu.step(&mut bench);
    assert_eq!((cpu.registers.pc, cpu.registers.s, bench.cycles.len()), (START, 0xFC, 7));
    assert!(bench.cycles.iter().all(|cycle| !cycle.2));
}

#[test]
fn decimal_mode_adds_and_subtracts_every_pair() {
    let bcd = |number: u8| number / 10 * 16 + number % 10;
    for (a, b) in (0..100).flat_map(|a| (0..100).map(move |b| (a, b))) {
        let (mut cpu, mut bench) = bench_with(&[0x69, bcd(b), 0x38, 0xE9, bcd(b)], I | 0x08);
        cpu.registers.a = bcd(a);
        cpu.step(&mut bench);
        assert_eq!(cpu.registers.a, bcd((a + b) % 100));
        assert_eq!(u8::from(cpu.registers.p) & 1, (a + b) / 100);
        (0..2).for_each(|_| cpu.step(&mut bench));
        assert_eq!(cpu.registers.a, bcd(a));
    }
}

/// The opcodes whose result `mos6502` 0.10 has right: all but those that halt or are unstable.
fn comparable_opcodes() -> Vec<u8> {
    const UNSTABLE: [u8; 8] = [0x8B, 0xAB, 0x93, 0x9B, 0x9C, 0x9E, 0x9F, 0xBB];
    let halts = |opcode: u8| opcode & 0x0F == 0x02 && opcode & 0x90 != 0x80;
    (0..=0xFF).filter(|&opcode| !halts(opcode) && !UNSTABLE.contains(&opcode)).collect()
}

proptest! {
    #![proptest_config(seeded(48))]

    /// Decimal mode is left to the test above, since `mos6502` differs on digits over 9.
    #[test]
    fn results_agree_with_mos6502_in_lockstep(seed: u32, a: u8, x: u8, y: u8, p: u8) {
        let next = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
        let ram = std::iter::successors(Some(seed), next).map(|state| (state >> 24) as u8);
        let mut bench = Bench::filled(0).with(0, &ram.take(0x1_0000).collect::<Vec<_>>());
        let mut ours = Cpu::new(Registers { pc: START, a, x, y, s: 0x80, p: p.into() });
        let mut theirs = mos6502::cpu::CPU::new(Memory::new(), Nmos6502);
        (0..=0xFFFF).for_each(|at| theirs.memory.set_byte(at, bench.ram[usize::from(at)]));

        for (opcode, pc) in comparable_opcodes().into_iter().zip((START..).step_by(3)) {
            let p = u8::from(ours.registers.p) & !0x08;
            (ours.registers.pc, ours.registers.p, bench.ram[usize::from(pc)]) = (pc, p.into(), opcode);
            let (r, t) = (ours.registers, &mut theirs.registers);
            (t.program_counter, t.stack_pointer.0) = (pc, r.s);
            (t.accumulator, t.index_x, t.index_y) = (r.a, r.x, r.y);
            t.status = mos6502::registers::Status::from_bits_truncate(p);
            theirs.memory.set_byte(pc, opcode);

            bench.cycles.clear();
            ours.step(&mut bench);
            theirs.single_step();
            let t = theirs.registers;
            let (pc, s, p) = (t.program_counter, t.stack_pointer.0, t.status.bits().into());
            let expected = Registers { pc, a: t.accumulator, x: t.index_x, y: t.index_y, s, p };
            prop_assert_eq!(ours.registers, expected, "opcode {:02X}", opcode);
            for &(at, ..) in &bench.cycles {
                prop_assert_eq!(bench.ram[usize::from(at)], theirs.memory.get_byte(at), "opcode {:02X}", opcode);
            }
        }
    }
}

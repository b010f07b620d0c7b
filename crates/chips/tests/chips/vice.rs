//! The VICE project's VIA test programs, on just enough of a VIC-20 to run them.

use oric_chips::cpu::{Bus, Cpu, Interrupts, Registers};
use oric_chips::via::{Register, Via};

use crate::media;

const VERDICT: u16 = 0x910F;
const RTS: u8 = 0x60;
const IRQ_ENTRY: u16 = 0xFF72;
const NMI_ENTRY: u16 = 0xFEA9;
const PULL_AND_RETURN: [u16; 2] = [0xEB18, 0xFF56];

/// A VIA and its interrupt pin, as that stood before any access in the present cycle.
#[derive(Default)]
struct Chip {
    via: Via,
    irq: bool,
}

struct Vic20 {
    memory: Vec<u8>,
    cycle: u64,
    /// The first is wired to NMI, the second to IRQ.
    chips: [Chip; 2],
    nmi_fell: bool,
    verdict: Option<u8>,
}

impl Vic20 {
    fn new() -> Self {
        let mut memory = vec![0; 0x1_0000];
        memory[0xC000..].fill(RTS);
        let mut put = |address: u16, bytes: &[u8]| {
            memory[address.into()..][..bytes.len()].copy_from_slice(bytes);
        };
        // Push A, X and Y; test the stacked B flag; jump through $0316 or $0314.
        put(
            IRQ_ENTRY,
            b"\x48\x8A\x48\x98\x48\xBA\xBD\x04\x01\x29\x10\xF0\x03\x6C\x16\x03\x6C\x14\x03",
        );
        // SEI; JMP ($0318)
        put(NMI_ENTRY, b"\x78\x6C\x18\x03");
        // Pull Y, X and A; RTI
        PULL_AND_RETURN.iter().for_each(|&at| put(at, b"\x68\xA8\x68\xAA\x68\x40"));
        put(0x0314, &[PULL_AND_RETURN[0]; 3].map(u16::to_le_bytes).concat());
        put(0xFFFA, &[NMI_ENTRY, 0, IRQ_ENTRY].map(u16::to_le_bytes).concat());
        Self { memory, cycle: 0, chips: Default::default(), nmi_fell: false, verdict: None }
    }

    /// Starts a cycle, and returns the VIA at `address`, if any.
    fn tick(&mut self, address: u16) -> Option<&mut Via> {
        self.cycle += 1;
        let nmi_was_low = self.chips[0].irq;
        for chip in &mut self.chips {
            chip.via.advance_to(self.cycle);
            chip.irq = chip.via.irq();
        }
        self.nmi_fell |= self.chips[0].irq && !nmi_was_low;
        let index = usize::from(address.checked_sub(0x9110)? / 16);
        self.chips.get_mut(index).map(|chip| &mut chip.via)
    }
}

impl Bus for Vic20 {
    fn read(&mut self, address: u16) -> u8 {
        if let Some(via) = self.tick(address) {
            return via.read(Register::at(address));
        }
        let line = self.cycle / 71 % 312;
        match address {
            0x9003 => (line << 7) as u8,
            0x9004 => (line / 2) as u8,
            _ => self.memory[usize::from(address)],
        }
    }

    fn write(&mut self, address: u16, value: u8) {
        if let Some(via) = self.tick(address) {
            via.write(Register::at(address), value);
        } else if address == VERDICT {
            self.verdict = Some(value);
        } else if address < 0xC000 {
            self.memory[usize::from(address)] = value;
        }
    }

    fn interrupts(&mut self) -> Interrupts {
        Interrupts { irq: self.chips[1].irq, nmi: std::mem::take(&mut self.nmi_fell) }
    }
}

fn verdict_of(file: &[u8]) -> Option<u8> {
    const SYS: u8 = 0x9E;
    let (address, program) = file.split_first_chunk().unwrap();
    let mut vic = Vic20::new();
    vic.memory[u16::from_le_bytes(*address).into()..][..program.len()].copy_from_slice(program);
    let digits = program.iter().skip(4).skip_while(|&&byte| byte != SYS);
    let digits =
        digits.skip_while(|byte| !byte.is_ascii_digit()).take_while(|byte| byte.is_ascii_digit());
    let pc = digits.fold(0, |number, digit| number * 10 + u16::from(digit - b'0'));
    let mut cpu = Cpu::new(Registers { pc, s: 0xF0, ..Registers::default() });
    while vic.verdict.is_none() && vic.cycle < 50_000_000 {
        cpu.step(&mut vic);
    }
    vic.verdict
}

#[test]
#[ignore = "needs the VICE test programs from the third-party media"]
fn all_eighteen_programs_pass() {
    const PROGRAMS: [&str; 18] = [
        "via1",
        "via2",
        "via3",
        "via3a",
        "via4",
        "via4a",
        "via5",
        "via5a",
        "via9",
        "via10",
        "via11",
        "via12",
        "via13",
        "main-exp",
        "bandits-via1-8k",
        "bandits-via2-8k",
        "irqnmi-vic20irq-8k",
        "irqnmi-vic20nmi-8k",
    ];
    let fails = |name: &&str| verdict_of(&media(&format!("chips/{name}.prg"))) != Some(0);
    assert_eq!(PROGRAMS.into_iter().filter(fails).collect::<Vec<_>>(), [""; 0]);
}

//! The 6502 against other people's recordings of it.

use std::collections::BTreeMap;

use flate2::read::GzDecoder;
use oric_chips::cpu::{Cpu, Registers};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::{Bench, media, shared};

#[derive(Deserialize)]
struct State {
    pc: u16,
    s: u8,
    a: u8,
    x: u8,
    y: u8,
    p: u8,
    #[serde(default)]
    fill: u8,
    ram: Vec<(u16, u8)>,
}

#[derive(Deserialize)]
struct Trace {
    #[serde(default)]
    name: String,
    initial: State,
    #[serde(rename = "final")]
    last: Option<State>,
    irq_low: Option<(usize, usize)>,
    nmi_low_from: Option<usize>,
    cycles: Vec<(u16, u8, String)>,
}

impl State {
    fn registers(&self) -> Registers {
        Registers { pc: self.pc, a: self.a, x: self.x, y: self.y, s: self.s, p: self.p.into() }
    }
}

impl Trace {
    fn start(&self) -> (Cpu, Bench) {
        let mut bench = Bench::filled(self.initial.fill);
        for &(address, value) in &self.initial.ram {
            bench.ram[usize::from(address)] = value;
        }
        bench.irq_low = self.irq_low.map_or(0..0, |(from, to)| from..to);
        bench.nmi_falls = self.nmi_low_from;
        (Cpu::new(self.initial.registers()), bench)
    }

    fn cycles(&self) -> Vec<(u16, u8, bool)> {
        self.cycles
            .iter()
            .map(|(address, value, kind)| (*address, *value, kind == "write"))
            .collect()
    }
}

fn unpack<T: DeserializeOwned>(name: &str) -> T {
    let text = std::io::read_to_string(GzDecoder::new(shared(name).as_slice())).unwrap();
    serde_json::from_str(&text).unwrap()
}

#[test]
#[ignore = "needs the bus traces in shared/"]
fn every_opcode_makes_the_recorded_bus_cycles() {
    const HALTING: [&str; 12] =
        ["02", "12", "22", "32", "42", "52", "62", "72", "92", "b2", "d2", "f2"];
    let opcodes: BTreeMap<String, Vec<Trace>> = unpack("6502/opcodes.json.gz");
    assert_eq!(opcodes.values().map(Vec::len).sum::<usize>(), 51_201);
    for (opcode, traces) in &opcodes {
        for (number, trace) in traces.iter().enumerate() {
            let (mut cpu, mut bench) = trace.start();
            cpu.step(&mut bench);
            assert_eq!(cpu.is_halted(), HALTING.contains(&opcode.as_str()), "{opcode}");
            if !cpu.is_halted() {
                let last = trace.last.as_ref().unwrap();
                assert_eq!(bench.cycles, trace.cycles(), "{opcode}, case {number}");
                assert_eq!(cpu.registers, last.registers(), "{opcode}, case {number}");
                assert!(last.ram.iter().all(|&(at, value)| bench.ram[usize::from(at)] == value));
            }
        }
    }
}

#[test]
#[ignore = "needs the bus traces in shared/"]
fn interrupts_are_taken_in_the_recorded_cycle() {
    let traces: Vec<Trace> = unpack("6502/interrupts.json.gz");
    assert_eq!(traces.len(), 506);
    for trace in &traces {
        let (mut cpu, mut bench) = trace.start();
        while bench.cycles.len() < trace.cycles.len() {
            cpu.step(&mut bench);
        }
        assert_eq!(bench.cycles[..trace.cycles.len()], trace.cycles(), "{}", trace.name);
    }
}

#[test]
#[ignore = "needs Klaus Dormann's test from the third-party media"]
fn dormanns_functional_test_reaches_its_success_trap() {
    let mut bench = Bench::filled(0).with(0, &media("chips/6502_functional_test.bin"));
    let mut cpu = Cpu::new(Registers { pc: 0x0400, ..Registers::default() });
    let trap = (0..40_000_000).find_map(|_| {
        let pc = cpu.registers.pc;
        bench.cycles.clear();
        cpu.step(&mut bench);
        (cpu.registers.pc == pc).then_some(pc)
    });
    assert_eq!(trap, Some(0x3469));
}

//! Each chip against its data sheet, against published traces, and against a plain twin.

mod ay;
mod cpu;
mod cpu_traces;
mod fdc;
mod fdc_twin;
mod via;
mod via_twin;
mod vice;

use std::path::{Path, PathBuf};
use std::{env, fs};

use oric_chips::cpu::{Bus, Interrupts};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(6502), failure_persistence: None, ..Config::default() }
}

fn read_from(variable: &str, default: PathBuf, name: &str) -> Vec<u8> {
    let path = env::var_os(variable).map_or(default, PathBuf::from).join(name);
    fs::read(&path)
        .unwrap_or_else(|error| panic!("{}: {error}; see docs/development.md", path.display()))
}

fn media(name: &str) -> Vec<u8> {
    read_from("ORIC_TEST_MEDIA", env::home_dir().unwrap().join(".cache/oric-test-media"), name)
}

fn shared(name: &str) -> Vec<u8> {
    read_from("ORIC_SHARED", Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared"), name)
}

/// 64 KB of RAM that logs every cycle, with the interrupt pins on a timetable.
#[derive(Clone)]
struct Bench {
    ram: Vec<u8>,
    /// Address, value, and whether it was a write.
    cycles: Vec<(u16, u8, bool)>,
    irq_low: std::ops::Range<usize>,
    nmi_falls: Option<usize>,
}

impl Bench {
    fn filled(fill: u8) -> Self {
        Self { ram: vec![fill; 0x1_0000], cycles: Vec::new(), irq_low: 0..0, nmi_falls: None }
    }

    fn with(mut self, address: usize, bytes: &[u8]) -> Self {
        self.ram[address..][..bytes.len()].copy_from_slice(bytes);
        self
    }
}

impl Bus for Bench {
    fn read(&mut self, address: u16) -> u8 {
        let value = self.ram[usize::from(address)];
        self.cycles.push((address, value, false));
        value
    }

    fn write(&mut self, address: u16, value: u8) {
        self.ram[usize::from(address)] = value;
        self.cycles.push((address, value, true));
    }

    fn interrupts(&mut self) -> Interrupts {
        let cycle = self.cycles.len() - 1;
        let nmi = self.nmi_falls.take_if(|&mut falls| falls <= cycle).is_some();
        Interrupts { irq: self.irq_low.contains(&cycle), nmi }
    }
}

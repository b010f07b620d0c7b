//! The whole machine, on the free ROM and on ROMs made for the purpose.

mod disks;
mod skipping;
mod snapshots;
mod sound;
mod wiring;

use oric_machine::{Cycles, Machine, Rom};
use oric_signal::{Encoding, Tap, TapFile};

const NMI_HANDLER: usize = 0x1000;

/// A ROM that starts `program` at $C000. An NMI counts in $00; an IRQ counts in $01 and clears the VIA.
fn rom_with(program: &[u8]) -> Rom {
    // INC $00; RTI; then PHA; INC $01; LDA #$7F; STA IFR; PLA; RTI
    let handlers = b"\xE6\x00\x40\x48\xE6\x01\xA9\x7F\x8D\x0D\x03\x68\x40";
    let mut image = vec![0xEA; Rom::SIZE];
    let end = 0xC000 + program.len() as u16;
    let program = [program, &[0x4C], &end.to_le_bytes()].concat();
    image[..program.len()].copy_from_slice(&program);
    image[NMI_HANDLER..][..handlers.len()].copy_from_slice(handlers);
    image[0x3FFA..].copy_from_slice(b"\x00\xD0\x00\xC0\x03\xD0");
    Rom::from_bytes(&image).unwrap()
}

/// LDA #value; STA address
fn store(address: u16, value: u8) -> Vec<u8> {
    [&[0xA9, value, 0x8D][..], &address.to_le_bytes()].concat()
}

/// LDA from; STA to
fn copy(from: u16, to: u16) -> Vec<u8> {
    [&[0xAD][..], &from.to_le_bytes(), &[0x8D], &to.to_le_bytes()].concat()
}

fn set_ay(register: u8, value: u8) -> Vec<u8> {
    let strobe = |byte, pcr| [store(0x30F, byte), store(0x30C, pcr), store(0x30C, 0xDD)].concat();
    [store(0x30C, 0xDD), store(0x303, 0xFF), strobe(register, 0xFF), strobe(value, 0xFD)].concat()
}

/// The free ROM, half-way through loading 1,000 bytes to $4000.
fn in_mid_load() -> Machine {
    let file = TapFile::code("HALF", 0x4000, (0..=249).cycle().take(1000).collect::<Vec<u8>>());
    let mut oric = Machine::new(Rom::free());
    oric.insert_tape("half.tap", Tap::from(file).encode(Encoding::Fast));
    oric.type_text("CLOAD\"\"\n").unwrap();
    assert!(oric.run_until(Cycles::from_secs(20), |oric| oric.peek(0x41F5) == 1));
    oric.run_for(Cycles(1234));
    oric
}

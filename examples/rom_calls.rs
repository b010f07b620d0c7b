//! Plays each tape for a minute of key presses, and finds what it needs of the ROM: the routines that
//! it calls, the bytes that it reads, and the vectors that it diverts. What a minute does not reach
//! is found by reading its listings and its code.
//!
//! ```sh
//! cargo run --release --example rom_calls -- basic11b.rom *.tap
//! ```
//!
//! After a line for each tape comes a line for each need, with how many tapes have it, and whether
//! the free ROM for the same BASIC lacks it.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::ops::ControlFlow;

use oric::machine::{Cycles, Key, Machine, Observer, Rom, RomFamily};
use oric::player::{Unattended, Until};
use oric::tape::{FileKind, Playback, Speed, TapFile, Tape};
use rayon::prelude::*;

const ROM_START: u16 = 0xC000;
/// Below this are the ROM's own jumps through pages 0 and 2.
const PROGRAM_START: u16 = 0x0300;
/// Programs copy the font, and the CPU itself reads the vectors after it.
const FONT_START: u16 = 0xFC70;
const VERSION_BYTE: u16 = 0xFFF9;
const JSR: u8 = 0x20;
/// JSR, JMP, and JMP through a pointer.
const CALLS: [u8; 3] = [JSR, 0x4C, 0x6C];
/// RTS and RTI.
const RETURNS: [u8; 2] = [0x60, 0x40];
/// `JMP ($0033)`, by which BASIC goes to the address of a CALL.
const CALL: [u8; 2] = [0x6C, 0x33];
/// `LDA ($33),Y`, by which BASIC reads for PEEK.
const PEEK: [u8; 2] = [0xB1, 0x33];
/// Three bytes that spell a JSR are most likely data, unless one of these opcodes follows.
const USUAL_AFTER_A_CALL: [u8; 12] =
    [JSR, 0x4C, 0x60, 0x68, 0xA0, 0xA2, 0xA5, 0xA9, 0xAD, 0x10, 0x28, 0x58];
const KEYS: [Key; 15] = {
    use Key::*;
    [Space, Return, Num1, N, Space, S, P, Num1, Return, Y, Left, Right, Up, Down, Space]
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    /// It was seen to call this address.
    Call(u16),
    /// It has a CALL or a JSR to this address.
    MayCall(u16),
    /// It was seen to read this byte, or has a PEEK or a DEEK of it.
    Read(u16),
    /// The instruction at this address of page 0 or 2 has led from the ROM into the program.
    Vector(u16),
}

#[derive(Default)]
struct Log {
    needs: BTreeSet<Need>,
    /// The instruction that is running, and its first two bytes.
    last: (u16, [u8; 2]),
    is_in_vector: bool,
}

impl Observer for Log {
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        let pc = machine.registers().pc;
        let bytes = [pc, pc.wrapping_add(1)].map(|address| machine.peek(address));
        let (from, [opcode, operand]) = std::mem::replace(&mut self.last, (pc, bytes));
        let is_jump = CALLS.contains(&opcode);
        let is_program_s = (PROGRAM_START..ROM_START).contains(&from) || [opcode, operand] == CALL;
        if pc >= ROM_START && is_jump && is_program_s {
            self.needs.insert(Need::Call(pc));
        }
        if self.is_in_vector && is_jump && (PROGRAM_START..ROM_START).contains(&pc) {
            self.needs.insert(Need::Vector(from));
        }
        self.is_in_vector = pc < PROGRAM_START && (self.is_in_vector || from >= ROM_START);
        ControlFlow::Continue(())
    }

    fn read(&mut self, _: Cycles, address: u16, _: u8) {
        let (by, bytes) = self.last;
        // The CPU also reads, for nothing, where it goes to and where it comes from.
        let is_code_s = (PROGRAM_START..ROM_START).contains(&by)
            && !RETURNS.contains(&bytes[0])
            && !CALLS.contains(&bytes[0]);
        let is_program_s = is_code_s || bytes == PEEK && address.abs_diff(by) > 2;
        if is_program_s && ((ROM_START..FONT_START).contains(&address) || address == VERSION_BYTE) {
            self.needs.insert(Need::Read(address));
        }
    }
}

/// The addresses in the ROM that follow `keyword` in a listing.
fn after<'a>(keyword: &'a str, listing: &'a str) -> impl Iterator<Item = u16> + 'a {
    let address = |text: &str| {
        let text = text.trim_start_matches([' ', '(']);
        let (digits, radix) = text.strip_prefix('#').map_or((text, 10), |hex| (hex, 16));
        u16::from_str_radix(digits.split(|c: char| !c.is_digit(radix)).next()?, radix).ok()
    };
    listing.split(keyword).skip(1).filter_map(address).filter(|&address| address >= ROM_START)
}

fn needs_in(file: &TapFile) -> Vec<Need> {
    let listing = file.basic_lines().join("\n");
    let in_code = file.body().array_windows().filter_map(|&[opcode, low, high, next]| {
        let address = u16::from_le_bytes([low, high]);
        let is_call = opcode == JSR && address >= ROM_START && USUAL_AFTER_A_CALL.contains(&next);
        is_call.then_some(address)
    });
    let calls = in_code.chain(after("CALL", &listing)).map(Need::MayCall);
    let words = after("DEEK", &listing).flat_map(|address| [address, address.saturating_add(1)]);
    calls.chain(words.chain(after("PEEK", &listing)).map(Need::Read)).collect()
}

/// What the tape needs, and what went wrong.
fn play(rom: &Rom, path: &str) -> Result<(BTreeSet<Need>, Vec<String>), oric::tape::Error> {
    let (mut oric, mut log) = (Machine::new(rom.clone()), Log::default());
    let signal = Tape::open(path)?.signal(&Playback::default())?;
    log.needs.extend(oric::tape::scan(&signal).iter().flat_map(|found| needs_in(&found.file)));
    oric.insert_tape(path, signal);
    oric.type_cload(Speed::Fast);
    let mut loading = Unattended::new(&oric, Until::default());
    while loading.run_frame_observed(&mut oric, &mut log).is_none() {}
    let header = oric.loads().iter().rev().find_map(|load| load.header);
    if header.is_some_and(|header| header.kind() == FileKind::Basic && header.autorun == 0) {
        oric.type_text("RUN\n").expect("the keyboard has these keys");
    }
    for key in KEYS.into_iter().cycle().take(30) {
        for (seconds, is_down) in [(1.8, false), (0.2, true)] {
            if oric.failures().is_empty() {
                oric.set_key(key, is_down);
                let _ = oric.run_observed(oric.now() + Cycles::from_secs_f64(seconds), &mut log);
            }
        }
        oric.release_keys();
    }
    let failures = oric.failures().into_iter().map(|failure| failure.to_string());
    Ok((log.needs, failures.collect()))
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (rom, tapes) = args.split_first().ok_or("usage: rom_calls ROM TAPE...")?;
    let rom = Rom::from_bytes(&std::fs::read(rom)?)?;
    let free = if rom.basic() == RomFamily::Oric1 { Rom::free_1_0() } else { Rom::free() };
    let played: Vec<_> = tapes.par_iter().map(|path| play(&rom, path)).collect();
    let mut tapes_in_need = BTreeMap::<Need, usize>::new();
    for (path, played) in tapes.iter().zip(played) {
        let (needs, troubles) = played.unwrap_or_else(|error| ([].into(), vec![error.to_string()]));
        println!("{path}\t{needs:04X?}\t{}", troubles.join("; "));
        needs.into_iter().for_each(|need| *tapes_in_need.entry(need).or_default() += 1);
    }
    let byte_of = |rom: &Rom, address: u16| rom.bytes()[usize::from(address - ROM_START)];
    for (need, tapes) in tapes_in_need {
        let is_lacking = match need {
            Need::Call(address) | Need::MayCall(address) => !free.has_entry_point(address),
            Need::Read(address) => byte_of(&free, address) != byte_of(&rom, address),
            Need::Vector(_) => false,
        };
        println!("{need:04X?}\t{tapes}{}", if is_lacking { "\tlacking" } else { "" });
    }
    Ok(())
}

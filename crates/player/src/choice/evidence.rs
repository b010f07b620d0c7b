//! What a tape's own bytes say of the BASIC that it was written for.

use std::collections::BTreeSet;

use oric_machine::RomFamily;
use oric_tape::{FileKind, TapFile};

/// Routines that programs call on BASIC 1.0, at addresses where 1.1 has none.
#[rustfmt::skip]
const BASIC_1_0_ROUTINES: &[u16] = &[
    // The keyboard and the screen
    0xC5F8, 0xCC0A, 0xCC12, 0xD937, 0xE905, 0xE9A9, 0xE9BB, 0xF409, 0xF430, 0xF436, 0xF73F, 0xF8E3,
    0xF923, 0xF960,
    // Tape
    0xE4A8, 0xE563, 0xE5C6, 0xE630, 0xE696, 0xE6BA, 0xE6CA, 0xE804,
    // Graphics
    0xF02D, 0xF064, 0xF079, 0xF093, 0xF0A5, 0xF141, 0xF17F, 0xF18B, 0xF1E5, 0xF2E5,
    // Sound
    0xF412, 0xF415, 0xF418, 0xF41B, 0xF41E, 0xF421, 0xF424, 0xF535, 0xFA6C, 0xFA85, 0xFA9B, 0xFAB1,
    0xFAC7, 0xFAFA, 0xFB26, 0xFBB6, 0xFBFE,
];
/// The same for BASIC 1.1, in the same order.
#[rustfmt::skip]
const BASIC_1_1_ROUTINES: &[u16] = &[
    0xC5E8, 0xCCB0, 0xCCCE, 0xCCD9, 0xD9DE, 0xEB78, 0xEC21, 0xEC33, 0xF77C, 0xF865, 0xF8D0, 0xF920,
    0xF967, 0xF9AA,
    0xE4AC, 0xE4E0, 0xE57D, 0xE59B, 0xE607, 0xE62E, 0xE6C9, 0xE735, 0xE75A, 0xE76A, 0xE93D,
    0xF0C8, 0xF0FD, 0xF110, 0xF11D, 0xF12D, 0xF1C8, 0xF204, 0xF210, 0xF268,
    0xF590, 0xFA86, 0xFA9F, 0xFAB5, 0xFACB, 0xFAE1, 0xFB14, 0xFB2A, 0xFB40, 0xFBD0, 0xFC18,
];

const JSR: u8 = 0x20;
const JMP: u8 = 0x4C;
const LDA_ABSOLUTE: u8 = 0xAD;
/// Programs tell the BASICs apart by the bytes from here on.
const VERSION_BYTES: u16 = 0xFFF9;
/// Random bytes spell a call to one list about once in 160 KB. So one call is evidence in a file
/// under the first of these lengths, two under the second, and three beyond.
const LENGTHS_THAT_NEED_ANOTHER_CALL: [usize; 2] = [2_000, 16_000];
const ADDRESSES_SHOWN: usize = 3;

/// The BASIC that a tape was written for, and how that is known.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Need {
    pub(super) family: RomFamily,
    pub(super) reason: String,
}

pub(super) fn need(files: &[TapFile]) -> Option<Need> {
    need_by_calls(files).or_else(|| {
        let reason = "it goes on after a CLOAD, which on BASIC 1.0 ends a program".into();
        let loads_data = |[program, next]: &[TapFile; 2]| {
            next.kind() == FileKind::Code && !next.autoruns() && goes_on_after_cload(program)
        };
        files.array_windows().any(loads_data).then_some(Need { family: RomFamily::Atmos, reason })
    })
}

/// A program that calls both BASICs, or looks which it has, runs on either.
fn need_by_calls(files: &[TapFile]) -> Option<Need> {
    if files.iter().any(tests_the_version) {
        return None;
    }
    let called: BTreeSet<u16> = files.iter().flat_map(calls).collect();
    let among = |routines: &[u16]| -> Vec<_> {
        called.iter().filter(|it| routines.contains(it)).map(|it| format!("${it:04X}")).collect()
    };
    let (family, calls) = match (among(BASIC_1_0_ROUTINES), among(BASIC_1_1_ROUTINES)) {
        (calls, others) if others.is_empty() => (RomFamily::Oric1, calls),
        (others, calls) if others.is_empty() => (RomFamily::Atmos, calls),
        _ => return None,
    };
    let length: usize = files.iter().map(|file| file.body().len()).sum();
    let chance_calls = LENGTHS_THAT_NEED_ANOTHER_CALL.iter().filter(|&&it| length >= it).count();
    let shown = calls[..calls.len().min(ADDRESSES_SHOWN)].join(", ");
    let reason = format!("it calls routines that only that BASIC has ({shown})");
    (calls.len() > chance_calls).then_some(Need { family, reason })
}

/// Where what looks like machine code, or BASIC's `CALL`, goes.
fn calls(file: &TapFile) -> Vec<u16> {
    let in_basic = |line: String| {
        let target = |after: &str| {
            let after = after.trim_start();
            let (digits, radix) = after.strip_prefix('#').map_or((after, 10), |hex| (hex, 16));
            u16::from_str_radix(digits.split(|c: char| !c.is_digit(radix)).next()?, radix).ok()
        };
        line.split("CALL").skip(1).filter_map(target).collect::<Vec<_>>()
    };
    let in_code = [JSR, JMP].into_iter().flat_map(|opcode| operands(file, opcode));
    in_code.chain(statements(file).flat_map(in_basic)).collect()
}

fn tests_the_version(file: &TapFile) -> bool {
    let peeks =
        |line: &String| ["EEK(#FFF", "EEK(#D000", "EEK(655"].iter().any(|it| line.contains(it));
    operands(file, LDA_ABSOLUTE).any(|address| address >= VERSION_BYTES)
        || file.basic_lines().iter().any(peeks)
}

fn operands(file: &TapFile, opcode: u8) -> impl Iterator<Item = u16> {
    let instructions = file.body().array_windows::<3>().filter(move |[first, ..]| *first == opcode);
    instructions.map(|&[_, low, high]| u16::from_le_bytes([low, high]))
}

fn goes_on_after_cload(program: &TapFile) -> bool {
    let lines: Vec<_> = statements(program).collect();
    lines.join(":").split_once("CLOAD").is_some_and(|(_, rest)| rest.contains(':'))
}

/// The lines of a BASIC program, without their strings and remarks.
fn statements(file: &TapFile) -> impl Iterator<Item = String> {
    file.basic_lines().into_iter().map(|line| {
        let mut code: String = line.split('"').step_by(2).collect();
        code.truncate(
            [code.find("REM"), code.find('\'')].into_iter().flatten().min().unwrap_or(code.len()),
        );
        code
    })
}

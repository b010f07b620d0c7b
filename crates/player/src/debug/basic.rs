//! A BASIC program as it runs. Every BASIC has the same variables in page 0, since programs use them,
//! so nothing here depends on the ROM.

use oric_machine::Machine;
use oric_tape::TapFile;
use oric_tape::text::escape;
use serde_json::{Value, json};

use super::calls::word_at;

const PROGRAM_START: u16 = 0x9A;
const VARIABLES_START: u16 = 0x9C;
const ARRAYS_START: u16 = 0x9E;
const ARRAYS_END: u16 = 0xA0;
const CURRENT_LINE: u16 = 0xA8;
/// The routine in RAM that moves the text pointer on, and fetches what is there.
const NEXT_CHARACTER: u16 = 0xE2;
const TEXT_POINTER: u16 = 0xE9;
/// No line has a number from here on. It stands for a typed command.
const DIRECT_MODE: u16 = 0xFF00;
/// A line's link and its number.
const HEAD_BYTES: u16 = 4;
const VARIABLE_BYTES: usize = 7;
const GOSUB: u8 = 0x9B;

/// A statement that is about to run.
pub(super) struct Statement {
    pub(super) line: u16,
    pub(super) is_first: bool,
    address: u16,
}

/// The interpreter starts a statement by fetching past a colon, or past its line's number.
pub(super) fn statement(machine: &Machine) -> Option<Statement> {
    let line = (machine.registers().pc == NEXT_CHARACTER).then(|| current_line(machine))??;
    let pointer =
        Some(word_at(machine, TEXT_POINTER)).filter(|&it| it > word_at(machine, PROGRAM_START))?;
    let is_first = machine.peek(pointer.wrapping_sub(HEAD_BYTES)) == 0
        && word_at(machine, pointer - 1) == line;
    let address = pointer.wrapping_add(1);
    (is_first || machine.peek(pointer) == b':').then_some(Statement { line, is_first, address })
}

impl Statement {
    pub(super) fn has_gosub(&self, machine: &Machine) -> bool {
        let bytes = (self.address..=u16::MAX).map(|address| machine.peek(address));
        let mut in_string = false;
        let mut code = bytes.take_while(|&byte| byte != 0).filter(|&byte| {
            in_string ^= byte == b'"';
            !in_string
        });
        code.find(|byte| [b':', GOSUB].contains(byte)) == Some(GOSUB)
    }
}

pub(super) fn current_line(machine: &Machine) -> Option<u16> {
    Some(word_at(machine, CURRENT_LINE)).filter(|&line| line < DIRECT_MODE)
}

/// Each line's number and text. The statement that is about to run has `»` before it.
pub(super) fn listing(machine: &Machine) -> Vec<(u16, String)> {
    let (start, next) = (word_at(machine, PROGRAM_START), statement(machine).map(|it| it.address));
    let program = TapFile::basic("", between(machine, PROGRAM_START, VARIABLES_START));
    let line = |(offset, words): (usize, Vec<String>)| {
        let address = start.wrapping_add(offset as u16);
        let mark =
            |at: usize| if Some(address.wrapping_add(at as u16)) == next { "»" } else { "" };
        let text = words.iter().enumerate().flat_map(|(at, word)| [mark(at), word]).collect();
        (word_at(machine, address.wrapping_add(2)), text)
    };
    program.words_of_lines(&[]).into_iter().map(line).collect()
}

/// Whether there is a program, and it has no line with this `number`.
pub(super) fn lacks_line(machine: &Machine, number: u16) -> bool {
    let listing = listing(machine);
    !listing.is_empty() && listing.iter().all(|line| line.0 != number)
}

/// The name and the value of each variable, and then of each array, whose first index runs fastest.
pub(super) fn variables(machine: &Machine) -> Vec<(String, Value)> {
    let simple = between(machine, VARIABLES_START, ARRAYS_START).as_chunks::<VARIABLE_BYTES>().0;
    let simple = simple.iter().filter_map(|bytes| {
        let (name, kind) = name_of(bytes[0], bytes[1])?;
        Some((name, kind.value(&bytes[2..], machine)))
    });
    let mut rest = between(machine, ARRAYS_START, ARRAYS_END);
    let arrays = std::iter::from_fn(|| {
        let &[first, second, low, high, dimensions] = rest.first_chunk()?;
        let whole = rest.split_off(..usize::from(u16::from_le_bytes([low, high])))?;
        let (sizes, elements) = whole.get(5..)?.split_at_checked(2 * usize::from(dimensions))?;
        let bound = |size: &[u8; 2]| u16::from_be_bytes(*size).wrapping_sub(1).to_string();
        let bounds: Vec<_> = sizes.as_chunks().0.iter().rev().map(bound).collect();
        let (name, kind) = name_of(first, second)?;
        let values = elements.chunks_exact(kind as usize).map(|bytes| kind.value(bytes, machine));
        Some((format!("{name}({})", bounds.join(",")), values.collect()))
    });
    simple.chain(arrays).collect()
}

/// The value of a variable, or of a whole array: `A()`.
pub(super) fn variable(machine: &Machine, name: &str) -> Result<Value, String> {
    // BASIC takes notice of two letters, and of the sign after them.
    let upper = name.to_ascii_uppercase();
    let (stem, index) = upper.split_once('(').unwrap_or((&upper, ""));
    let letters = stem.trim_end_matches(['$', '%']);
    let wanted = String::from_iter(letters.chars().take(2)) + &stem[letters.len()..];
    if !["", ")"].contains(&index) {
        return Err(format!("only a whole array is shown: {stem}()"));
    }
    let is_it = |(own, _): &(String, Value)| match own.split_once('(') {
        Some((array, _)) => array == wanted,
        None => *own == wanted && index.is_empty(),
    };
    let found = variables(machine).into_iter().find(is_it);
    found.map(|(_, value)| value).ok_or(format!("no variable is called {name}"))
}

/// With the bytes that an element of an array takes.
#[derive(Clone, Copy)]
enum Kind {
    Integer = 2,
    String = 3,
    Real = 5,
}

/// Bit 7 of each letter tells the kind. There is none for a function.
fn name_of(first: u8, second: u8) -> Option<(String, Kind)> {
    let (suffix, kind) = match (first >> 7, second >> 7) {
        (0, 0) => ("", Kind::Real),
        (0, _) => ("$", Kind::String),
        (_, 1) => ("%", Kind::Integer),
        _ => return None,
    };
    let letters = Vec::from_iter([first & 0x7F, second & 0x7F].into_iter().filter(|&it| it != 0));
    letters.first().filter(|it| it.is_ascii_uppercase())?;
    Some((escape(&letters) + suffix, kind))
}

impl Kind {
    fn value(self, bytes: &[u8], machine: &Machine) -> Value {
        match (self, bytes) {
            (Self::Integer, &[high, low, ..]) => i16::from_be_bytes([high, low]).into(),
            (Self::String, &[length, low, high, ..]) => {
                let addresses = (u16::from_le_bytes([low, high])..=u16::MAX).take(length.into());
                escape(&Vec::from_iter(addresses.map(|address| machine.peek(address)))).into()
            }
            (Self::Real, &[exponent @ 1..=0xFF, a, b, c, d]) => {
                // The sign stands in for the first bit, which is always 1.
                let mantissa = f64::from(u32::from_be_bytes([a | 0x80, b, c, d]));
                let size = mantissa * 2_f64.powi(i32::from(exponent) - 0x80 - 32);
                // To the nine digits that BASIC prints.
                let value: f64 =
                    format!("{:.8e}", if a < 0x80 { size } else { -size }).parse().unwrap_or(size);
                if value.fract() == 0.0 && size < 1e15 { json!(value as i64) } else { json!(value) }
            }
            _ => json!(0),
        }
    }
}

/// The RAM between two pointers. Machine code may have put them to its own use.
fn between(machine: &Machine, from: u16, to: u16) -> &[u8] {
    let [from, to] = [from, to].map(|pointer| usize::from(word_at(machine, pointer)));
    machine.ram().get(from..to).unwrap_or_default()
}

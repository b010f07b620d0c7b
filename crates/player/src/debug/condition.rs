//! What must hold for a breakpoint to stop the machine.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt;

use oric_machine::Machine;

use super::Symbols;

/// The longer signs come first.
const COMPARISONS: [(&str, &[Ordering]); 7] = [
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

/// Comparisons that must all hold, such as `X == 40 && [count] > 3`. Numbers are hexadecimal.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    text: String,
    comparisons: Vec<(Value, &'static [Ordering], Value)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Register(Register),
    Memory(u16),
    Number(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Register {
    Pc,
    A,
    X,
    Y,
    S,
    P,
}

impl Register {
    pub(super) fn named(name: &str) -> Option<Self> {
        let all = [
            ("pc", Self::Pc),
            ("a", Self::A),
            ("x", Self::X),
            ("y", Self::Y),
            ("s", Self::S),
            ("p", Self::P),
        ];
        all.into_iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name))
            .map(|(_, register)| register)
    }
}

impl Condition {
    /// # Errors
    /// If `text` is not such a condition.
    pub fn parse(text: &str, symbols: &Symbols) -> Result<Self, String> {
        let value = |text: &str| match text.trim() {
            text if let Some(register) = Register::named(text) => Ok(Value::Register(register)),
            text if let Some(inner) =
                text.strip_prefix('[').and_then(|it| it.strip_suffix(']')) =>
            {
                symbols.address(inner.trim()).map(Value::Memory)
            }
            text => symbols.address(text).map(Value::Number),
        };
        let comparison = |text: &str| {
            let mut signs = COMPARISONS
                .iter()
                .filter_map(|&(sign, holds)| Some((text.split_once(sign)?, holds)));
            let ((left, right), holds) =
                signs.next().ok_or("a condition compares two things, as in X == 40")?;
            match (value(left)?, value(right)?) {
                (byte, Value::Number(0x100..)) | (Value::Number(0x100..), byte)
                    if byte != Value::Register(Register::Pc) =>
                {
                    Err(format!("\"{}\" compares a byte with more than FF", text.trim()))
                }
                (left, right) => Ok((left, holds, right)),
            }
        };
        Ok(Self {
            text: text.into(),
            comparisons: text.split("&&").map(comparison).collect::<Result<_, _>>()?,
        })
    }

    pub(super) fn holds(&self, machine: &Machine) -> bool {
        let registers = machine.registers();
        let of = |value: Value| match value {
            Value::Register(Register::Pc) => registers.pc,
            Value::Register(Register::A) => registers.a.into(),
            Value::Register(Register::X) => registers.x.into(),
            Value::Register(Register::Y) => registers.y.into(),
            Value::Register(Register::S) => registers.s.into(),
            Value::Register(Register::P) => u8::from(registers.p).into(),
            Value::Memory(address) => machine.look(address).into(),
            Value::Number(number) => number,
        };
        self.comparisons
            .iter()
            .all(|&(left, holds, right)| holds.contains(&of(left).cmp(&of(right))))
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

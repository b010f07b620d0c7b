//! What a BASIC program's statements do with the tape and with memory.

use super::basic::{GRAB, REM};
use super::program::{Entry, Program};
use super::{FileKind, TapFile};
use crate::rom::format::{BASIC_START, Speed};

const END: u8 = 0x80;
const RECALL: u8 = 0x83;
const DOKE: u8 = 0x8A;
const GOTO: u8 = 0x97;
const IF: u8 = 0x99;
const GOSUB: u8 = 0x9B;
const RETURN: u8 = 0x9C;
const HIRES: u8 = 0xA2;
const ON: u8 = 0xB4;
const CLOAD: u8 = 0xB6;
const POKE: u8 = 0xB9;
const CALL: u8 = 0xBF;
const BANG: u8 = 0xC0;
const ELSE: u8 = 0xC8;
const USR: u8 = 0xD9;
const AMPERSAND: u8 = 0xDD;

/// A `CLOAD` or a `RECALL`.
pub(crate) struct LoadStatement {
    pub(crate) line: u16,
    pub(crate) speed: Speed,
    /// The name that it asks for. This is empty for any name, and for one that is computed.
    pub(crate) name: Vec<u8>,
    pub(crate) wants_array: bool,
    /// Whether an `IF` stands before it in its line.
    pub(crate) is_conditional: bool,
}

impl TapFile {
    /// Whether loading the file replaces the BASIC program. Elsewhere in memory than at $0501, a
    /// file of BASIC's type is most likely code.
    pub fn is_program(&self) -> bool {
        self.kind() == FileKind::Basic && self.header.start == BASIC_START
    }

    /// Whether it is a BASIC program that cannot load anything, run machine code, or keep anything
    /// in the memory above its strings.
    pub fn is_self_contained(&self) -> bool {
        const REACHING_BEYOND_BASIC: [u8; 10] =
            [CLOAD, RECALL, CALL, USR, BANG, AMPERSAND, POKE, DOKE, GRAB, HIRES];
        let mut tokens = self.lines().flat_map(|line| line.code);
        self.is_program() && !tokens.any(|token| REACHING_BEYOND_BASIC.contains(&token))
    }

    /// The program's `CLOAD`s and `RECALL`s, in the order in which they are likely to run: each
    /// `GOSUB` and unconditional `GOTO` is followed once, and lines that none reaches come last.
    pub(crate) fn load_statements(&self) -> Vec<LoadStatement> {
        let lines: Vec<Line> = self.lines().collect();
        let (mut is_reached, mut statements) = (vec![false; lines.len()], Vec::new());
        // Where to go on: the index of a line, and a place in it.
        let mut stack: Vec<_> = (0..lines.len()).rev().map(|index| (index, 0)).collect();
        while let Some((index, at)) = stack.pop() {
            let Some(line) = lines.get(index) else { continue };
            if at == 0 && std::mem::replace(&mut is_reached[index], true) {
                continue;
            }
            let Some(&token) = line.code.get(at) else {
                stack.push((index + 1, 0));
                continue;
            };
            statements.extend(line.load_statement_at(at));
            let leaves = [GOTO, RETURN, END].contains(&token)
                && !line.code[..at].iter().any(|token| [IF, ON].contains(token));
            stack.extend((!leaves).then_some((index, at + 1)));
            let jumps = token == GOSUB || leaves && token == GOTO;
            let target = jumps.then(|| line.number_at(at + 1)).flatten();
            stack.extend(target.map(|number| (lines.partition_point(|it| it.number < number), 0)));
        }
        statements
    }

    fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let body = if self.is_program() { self.body() } else { &[] };
        Program::read(body, BASIC_START).entries.into_iter().filter_map(|entry| match entry {
            Entry::Line { number, text, .. } => Some(Line::new(number, text)),
            Entry::Damage(_) => None,
        })
    }
}

struct Line<'a> {
    number: u16,
    text: &'a [u8],
    /// The text up to any remark, with spaces for what is inside strings.
    code: Vec<u8>,
}

impl<'a> Line<'a> {
    fn new(number: u16, text: &'a [u8]) -> Self {
        let blanked = text.iter().scan(false, |in_string, &byte| {
            *in_string ^= byte == b'"';
            Some(if *in_string && byte != b'"' { b' ' } else { byte })
        });
        Self { number, text, code: blanked.take_while(|it| ![REM, b'\''].contains(it)).collect() }
    }

    fn number_at(&self, at: usize) -> Option<u16> {
        let digits = self.code[at..].trim_ascii_start().split(|it| !it.is_ascii_digit()).next()?;
        str::from_utf8(digits).ok()?.parse().ok()
    }

    /// `CLOAD name[,option]...` or `RECALL array,name[,S]`, if the one at `at` is either.
    fn load_statement_at(&self, at: usize) -> Option<LoadStatement> {
        let wants_array = match self.code[at] {
            CLOAD => false,
            RECALL => true,
            _ => return None,
        };
        let statement = self.code[at + 1..].split(|it| [b':', ELSE].contains(it)).next()?;
        let arguments: Vec<&[u8]> =
            statement.split(|&it| it == b',').map(<[u8]>::trim_ascii).collect();
        let (name, rest) = arguments.get(usize::from(wants_array)..)?.split_first()?;
        let mut options = rest.iter().rev().take_while(|option| option.len() == 1);
        let is_literal = name.iter().all(|it| b"\" ".contains(it));
        let in_quotes = self.text[at..].split(|&it| it == b'"').nth(1).filter(|_| is_literal);
        Some(LoadStatement {
            line: self.number,
            speed: if options.any(|&it| it == b"S") { Speed::Slow } else { Speed::Fast },
            name: in_quotes.unwrap_or_default().to_vec(),
            wants_array,
            is_conditional: self.code[..at].contains(&IF),
        })
    }
}

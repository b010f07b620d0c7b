//! What a BASIC program's own form says of its bytes.
//!
//! Each line holds the address of the next, and ends with a zero; and the lines' numbers rise. That
//! places floating bytes, and gives some lost ones. But tapes with wrong links are common, so what
//! follows from this alone is *inferred*, and never trusted.

use std::collections::BTreeMap;
use std::ops::Range;

use oric_signal::{FileKind, Header};

use super::decoded::{DecodedFile, SoftByte};

/// The link and the number.
const HEAD_LEN: usize = 4;
const LONGEST_LINE: usize = 256;
/// The furthest that lines are moved by their links.
const MOST_SHIFT: usize = 1024;

/// A body, and for each byte whether it is inferred.
pub(super) fn infer(decoded: &DecodedFile) -> (Vec<SoftByte>, Vec<bool>) {
    let floats = |(at, soft): (usize, &SoftByte)| {
        if decoded.is_anchored(at) { *soft } else { SoftByte { confidence: 0.0, ..*soft } }
    };
    let body = decoded.body.iter().enumerate().map(floats).collect();
    let mut program = Program::new(body, decoded.header());
    if decoded.header().kind() == FileKind::Basic && !decoded.is_trusted() {
        program.place(decoded);
        program.complete_lines();
    }
    (program.body, program.inferred)
}

/// Whether a body is a program in which each link leads to the next line, and the last to an end
/// marker where the header puts it. `CSAVE` writes one spare byte after that.
pub(super) fn is_whole(body: &[SoftByte], header: Header) -> bool {
    let program = Program::new(body.to_vec(), header);
    let next = |&at: &usize| program.link(at).filter(|_| program.is_valid_line(at));
    let end = std::iter::successors(Some(0), next).last().unwrap_or(0);
    header.kind() == FileKind::Basic && program.word(end) == Some(0) && end + 3 >= header.span()
}

/// Doubts each run of trusted bytes that has a line whose link is a little out. Where a break has
/// left the total unknown, nothing else shows a second cut that left no trace.
pub(super) fn doubt_shifted_lines(decoded: &mut DecodedFile) {
    let is_placed = |at: &usize| decoded.is_anchored(*at) && decoded.body[*at].is_trusted();
    let placed: Vec<usize> = (0..decoded.body.len()).filter(is_placed).collect();
    for run in placed.chunk_by(|a, b| a + 1 == *b) {
        let address = decoded.header().start.wrapping_add(run[0] as u16);
        let bytes = &mut decoded.body[run[0]..][..run.len()];
        let mut at = 0;
        while at < bytes.len() {
            let may_start_line = if at == 0 { run[0] == 0 } else { bytes[at - 1].value == 0 };
            at = match line_at(bytes, at).filter(|_| may_start_line) {
                Some((implied, end)) if implied == address => end,
                Some((implied, _)) if usize::from(implied.abs_diff(address)) < LONGEST_LINE => {
                    bytes.iter_mut().for_each(SoftByte::doubt);
                    break;
                }
                _ => at + 1,
            };
        }
    }
}

/// If a trusted line starts at `at`: the address that its link implies for the first of `bytes`,
/// and where it ends.
fn line_at(bytes: &[SoftByte], at: usize) -> Option<(u16, usize)> {
    let head =
        bytes.get(at..at + HEAD_LEN).filter(|head| head[..2].iter().all(SoftByte::is_trusted))?;
    let text = bytes[at + HEAD_LEN..].iter().take(LONGEST_LINE).take_while(|it| it.is_trusted());
    let end = at + HEAD_LEN + text.take_while(|it| it.value != 0).count() + 1;
    let link = u16::from_le_bytes([head[0].value, head[1].value]);
    let is_closed = bytes.get(end - 1).is_some_and(SoftByte::is_trusted) && end > at + HEAD_LEN + 1;
    is_closed.then_some((link.wrapping_sub(end as u16), end))
}

/// The address of the first of some bytes, if they hold lines whose links agree on one.
pub(super) fn address_of(bytes: &[SoftByte]) -> Option<u16> {
    let mut votes = BTreeMap::new();
    // Two lines in a row agree by chance once in 65,000 times.
    for at in (1..bytes.len()).filter(|&at| bytes[at - 1].value == 0) {
        if let Some((address, end)) = line_at(bytes, at)
            && line_at(bytes, end).is_some_and(|(next, _)| next == address)
        {
            *votes.entry(address).or_insert(0) += 1;
        }
    }
    votes.into_iter().max_by_key(|&(_, pairs)| pairs).map(|(address, _)| address)
}

struct Program {
    body: Vec<SoftByte>,
    inferred: Vec<bool>,
    start: u16,
}

impl Program {
    fn new(body: Vec<SoftByte>, header: Header) -> Self {
        Self { inferred: vec![false; body.len()], body, start: header.start }
    }

    /// Moves each floating part to where its links say that it belongs.
    fn place(&mut self, decoded: &DecodedFile) {
        let whole = decoded.header().span();
        let start_of = |part: &Range<usize>| {
            let start =
                usize::from(address_of(&decoded.body[part.clone()])?.wrapping_sub(self.start));
            (start.abs_diff(part.start) <= MOST_SHIFT && start < whole).then_some(start)
        };
        let moves: Vec<_> =
            decoded.floating.iter().filter_map(|part| Some((part, start_of(part)?))).collect();
        moves.iter().for_each(|&(part, _)| self.body[part.clone()].fill(SoftByte::default()));
        for (part, start) in moves {
            let length = self.body.len().max(whole.min(start + part.len()));
            self.body.resize(length, SoftByte::default());
            self.inferred.resize(length, false);
            for (at, soft) in (start..length).zip(&decoded.body[part.clone()]) {
                if !self.body[at].is_trusted() {
                    (self.body[at].value, self.inferred[at]) = (soft.value, soft.is_trusted());
                }
            }
        }
    }

    /// Fills in the closing zeros, links and numbers that the lines around them leave no doubt of.
    fn complete_lines(&mut self) {
        let mut starts = Vec::new();
        let mut next = Some(0);
        for at in 0..self.body.len() {
            if next == Some(at) || next.is_none_or(|next| next < at) && self.is_valid_line(at) {
                starts.push(at);
                next = self.complete_line(at);
            }
        }
        for &[before, line, after] in starts.array_windows() {
            let numbers = self.word(before + 2).zip(self.word(after + 2));
            let Some((low, high)) = numbers.filter(|(low, high)| low < high) else { continue };
            let [least, most] = [low + 1, high - 1].map(u16::to_le_bytes);
            if least[1] == most[1] {
                self.infer_byte(line + 3, least[1]);
            }
            if least == most {
                self.infer_byte(line + 2, least[0]);
            }
        }
    }

    /// Makes a line's link and its closing zero agree, and gives the start of the next line.
    fn complete_line(&mut self, at: usize) -> Option<usize> {
        let by_link = self.link(at).filter(|&end| self.has_no_zero(at + HEAD_LEN..end - 1));
        let by_zero = || {
            let text = at + HEAD_LEN..self.body.len().min(at + LONGEST_LINE);
            // A byte that is unknown may be the zero.
            let stop =
                text.into_iter().find(|&it| self.known(it).is_none_or(|value| value == 0))?;
            (self.known(stop) == Some(0) && self.is_valid_line(stop + 1)).then_some(stop + 1)
        };
        let end =
            by_link.filter(|&end| self.known(end - 1).is_none_or(|it| it == 0)).or_else(by_zero)?;
        let [low, high] = self.start.wrapping_add(end as u16).to_le_bytes();
        for (at, value) in [(at, low), (at + 1, high), (end - 1, 0)] {
            self.infer_byte(at, value);
        }
        Some(end)
    }

    /// Whether a line starts here whose link leads just past its first zero, or the program ends.
    fn is_valid_line(&self, at: usize) -> bool {
        let is_closed =
            |end: usize| self.known(end - 1) == Some(0) && self.has_no_zero(at + HEAD_LEN..end - 1);
        self.link(at).is_some_and(is_closed)
            || at + HEAD_LEN > self.body.len() && self.word(at) == Some(0)
    }

    /// Where the link of the line at `at` leads, if it is known and could be right.
    fn link(&self, at: usize) -> Option<usize> {
        let end = usize::from(self.word(at)?.wrapping_sub(self.start));
        ((at + HEAD_LEN + 1..=at + LONGEST_LINE).contains(&end) && end < self.body.len())
            .then_some(end)
    }

    fn has_no_zero(&self, mut places: Range<usize>) -> bool {
        places.all(|at| self.known(at) != Some(0))
    }

    fn word(&self, at: usize) -> Option<u16> {
        Some(u16::from_le_bytes([self.known(at)?, self.known(at + 1)?]))
    }

    fn known(&self, at: usize) -> Option<u8> {
        let soft = self.body.get(at)?;
        (soft.is_trusted() || self.inferred[at]).then_some(soft.value)
    }

    fn infer_byte(&mut self, at: usize, value: u8) {
        if at < self.body.len() && self.known(at).is_none() {
            (self.body[at], self.inferred[at]) = (SoftByte::guess(value), true);
        }
    }
}

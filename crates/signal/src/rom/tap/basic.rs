//! BASIC programs as text.

use super::program::{Entry, HEAD_LEN, Program};
use super::{FileKind, Note, TapFile};
use crate::text;

pub(super) const FIRST_TOKEN: u8 = 0x80;
pub(super) const REM: u8 = 0x9D;
pub(super) const GRAB: u8 = 0x9F;
/// The keywords in token order. BASIC 1.0 has `INVERSE` and `NORMAL`, which do nothing, for `STORE`
/// and `RECALL`; only it has `GO`.
pub(super) const KEYWORDS: &str = "END EDIT STORE RECALL TRON TROFF POP PLOT PULL LORES DOKE REPEAT UNTIL FOR \
    LLIST LPRINT NEXT DATA INPUT DIM CLS READ LET GOTO RUN IF RESTORE GOSUB RETURN REM HIMEM GRAB \
    RELEASE TEXT HIRES SHOOT EXPLODE ZAP PING SOUND MUSIC PLAY CURSET CURMOV DRAW CIRCLE PATTERN \
    FILL CHAR PAPER INK STOP ON WAIT CLOAD CSAVE DEF POKE PRINT CONT LIST CLEAR GET CALL ! NEW \
    TAB( TO FN SPC( @ AUTO ELSE THEN NOT STEP + - * / ^ AND OR > = < SGN INT ABS USR FRE POS HEX$ \
    & SQR RND LN EXP COS SIN TAN ATN PEEK DEEK LOG LEN STR$ VAL ASC CHR$ PI TRUE FALSE KEY$ SCRN \
    POINT LEFT$ RIGHT$ MID$ GO";

/// How a listing marks a break in the chain of lines.
pub(super) const DAMAGE_MARK: &str = "REM *** damaged";

impl TapFile {
    /// The lines of a BASIC program, as `LIST` shows them but with `\xNN` for what is not ASCII.
    /// Any other kind of file has none.
    ///
    /// Unlike `LIST`, this goes on after damage, and marks the place with a `REM` that has no number.
    pub fn basic_lines(&self) -> Vec<String> {
        self.marked_lines(&[])
    }

    /// The same, with the bytes that are `doubtful` between `{?` and `?}`.
    pub fn marked_lines(&self, doubtful: &[bool]) -> Vec<String> {
        let (keywords, body) = (Vec::from_iter(KEYWORDS.split(' ')), self.without_holes(doubtful));
        let is_doubtful = |at: usize| doubtful.get(at) == Some(&true);
        let line = |entry| match entry {
            Entry::Line { at, number, text } => {
                let number = (is_doubtful(at + 2) || is_doubtful(at + 3), number.to_string());
                let words = (at + HEAD_LEN..).map(is_doubtful).zip(expand(text, &keywords));
                format!("{} {}", mark(&[number]), mark(&words.collect::<Vec<_>>()))
            }
            Entry::Damage(address) => format!("{DAMAGE_MARK} at ${address:04X} ***"),
        };
        Program::read(&body, self.header.start).entries.into_iter().map(line).collect()
    }

    /// For each of those lines, where it starts in the body and what each of its bytes stands for.
    pub fn words_of_lines(&self, doubtful: &[bool]) -> Vec<(usize, Vec<String>)> {
        let (keywords, body) = (Vec::from_iter(KEYWORDS.split(' ')), self.without_holes(doubtful));
        let line = |entry| {
            let Entry::Line { at, number, text } = entry else { return None };
            let head = ["", "", "", &format!("{number} ")].map(String::from);
            Some((at, [&head[..], &expand(text, &keywords), &[String::new()]].concat()))
        };
        Program::read(&body, self.header.start).entries.into_iter().filter_map(line).collect()
    }

    /// The body of a BASIC program. A lost byte is a zero, which would end its line.
    fn without_holes(&self, doubtful: &[bool]) -> Vec<u8> {
        /// A longer run of doubtful bytes has lost whole lines, or is in doubt only as to its place.
        const LONGEST_HOLE: usize = 64;
        let mut body = if self.kind() == FileKind::Basic { self.body.clone() } else { Vec::new() };
        let in_holes = doubtful
            .chunk_by(|a, b| a == b)
            .flat_map(|run| run.iter().map(|&it| it && run.len() <= LONGEST_HOLE));
        for (byte, _) in body.iter_mut().zip(in_holes).filter(|(byte, hole)| *hole && **byte == 0) {
            *byte = b'~';
        }
        body
    }

    /// Those of the [notes](Self::notes) that say what is wrong with a BASIC program's lines.
    pub fn program_faults(&self) -> Vec<Note> {
        if !self.is_program() {
            return Vec::new();
        }
        let body = [self.body(), self.padding()].concat();
        let program = Program::read(&body, self.header.start);
        let broken = program.entries.iter().find_map(|entry| match *entry {
            Entry::Damage(address) => Some(Note::BrokenLines(address)),
            Entry::Line { .. } => None,
        });
        let is_endless = !program.has_end_marker && self.missing <= 1;
        broken.into_iter().chain(is_endless.then_some(Note::NoEndMarker)).collect()
    }
}

/// What each byte of a line stands for.
pub(super) fn expand(line: &[u8], keywords: &[&str]) -> Vec<String> {
    let mut in_string = false;
    let word = |&byte: &u8| {
        in_string ^= byte == b'"';
        let token = byte.checked_sub(FIRST_TOKEN).filter(|_| !in_string);
        let keyword = token.and_then(|token| keywords.get(usize::from(token)));
        keyword.map_or_else(|| text::escape(&[byte]), ToString::to_string)
    };
    line.iter().map(word).collect()
}

/// Joins words, each of which comes with whether it is doubtful.
fn mark(words: &[(bool, String)]) -> String {
    let join = |run: &[(bool, String)]| {
        let text: String = run.iter().map(|(_, word)| word.as_str()).collect();
        if run[0].0 { format!("{{?{text}?}}") } else { text }
    };
    words.chunk_by(|a, b| a.0 == b.0).map(join).collect()
}

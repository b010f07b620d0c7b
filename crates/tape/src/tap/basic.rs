//! BASIC programs as text.

use super::{FileKind, TapFile};
use crate::text;

const FIRST_TOKEN: u8 = 0x80;
/// The keywords in token order. BASIC 1.0 has `INVERSE` and `NORMAL`, which do nothing, for `STORE`
/// and `RECALL`; only it has `GO`.
const KEYWORDS: &str = "END EDIT STORE RECALL TRON TROFF POP PLOT PULL LORES DOKE REPEAT UNTIL FOR \
    LLIST LPRINT NEXT DATA INPUT DIM CLS READ LET GOTO RUN IF RESTORE GOSUB RETURN REM HIMEM GRAB \
    RELEASE TEXT HIRES SHOOT EXPLODE ZAP PING SOUND MUSIC PLAY CURSET CURMOV DRAW CIRCLE PATTERN \
    FILL CHAR PAPER INK STOP ON WAIT CLOAD CSAVE DEF POKE PRINT CONT LIST CLEAR GET CALL ! NEW \
    TAB( TO FN SPC( @ AUTO ELSE THEN NOT STEP + - * / ^ AND OR > = < SGN INT ABS USR FRE POS HEX$ \
    & SQR RND LN EXP COS SIN TAN ATN PEEK DEEK LOG LEN STR$ VAL ASC CHR$ PI TRUE FALSE KEY$ SCRN \
    POINT LEFT$ RIGHT$ MID$ GO";

impl TapFile {
    /// The lines of a BASIC program, as `LIST` shows them but with `\xNN` for what is not ASCII.
    /// Any other kind of file has none.
    pub fn basic_lines(&self) -> Vec<String> {
        let keywords: Vec<&str> = KEYWORDS.split(' ').collect();
        let mut lines = Vec::new();
        let mut rest = if self.kind() == FileKind::Basic { self.body() } else { &[] };
        // As for the ROM, a link matters only in that a high byte of zero ends the program.
        while let [_, 1..=u8::MAX, low, high, following @ ..] = rest {
            let len = following.iter().position(|&byte| byte == 0).unwrap_or(following.len());
            let number = u16::from_le_bytes([*low, *high]);
            lines.push(format!("{number} {}", expand(&following[..len], &keywords)));
            rest = following.get(len + 1..).unwrap_or_default();
        }
        lines
    }
}

fn expand(line: &[u8], keywords: &[&str]) -> String {
    let (mut text, mut in_string) = (String::new(), false);
    for &byte in line {
        in_string ^= byte == b'"';
        let token = byte.checked_sub(FIRST_TOKEN).filter(|_| !in_string);
        match token.and_then(|token| keywords.get(usize::from(token))) {
            Some(keyword) => text.push_str(keyword),
            None => text.push_str(&text::escape(&[byte])),
        }
    }
    text
}

//! The keys, and what is printed on them.

/// A key. Its value is its row and its column in the matrix, as two octal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its keycap")]
#[rustfmt::skip]
pub enum Key {
    Num7 = 0o00, N = 0o01, Num5 = 0o02, V = 0o03, Num1 = 0o05, X = 0o06, Num3 = 0o07,
    J = 0o10, T = 0o11, R = 0o12, F = 0o13, Escape = 0o15, Q = 0o16, D = 0o17,
    M = 0o20, Num6 = 0o21, B = 0o22, Num4 = 0o23, Control = 0o24, Z = 0o25, Num2 = 0o26, C = 0o27,
    K = 0o30, Num9 = 0o31, Semicolon = 0o32, Minus = 0o33, Backslash = 0o36, Quote = 0o37,
    Space = 0o40, Comma = 0o41, Period = 0o42, Up = 0o43, LeftShift = 0o44, Left = 0o45, Down = 0o46, Right = 0o47,
    U = 0o50, I = 0o51, O = 0o52, P = 0o53, Funct = 0o54, Delete = 0o55, RightBracket = 0o56, LeftBracket = 0o57,
    Y = 0o60, H = 0o61, G = 0o62, E = 0o63, A = 0o65, S = 0o66, W = 0o67,
    Num8 = 0o70, L = 0o71, Num0 = 0o72, Slash = 0o73, RightShift = 0o74, Return = 0o75, Equals = 0o77,
}

#[rustfmt::skip]
const LETTERS: [Key; 26] = {
    use Key::*;
    [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z]
};

/// The other keys that print, with what they give alone and with SHIFT.
#[rustfmt::skip]
const SYMBOLS: [(Key, char, char); 20] = {
    use Key::*;
    [
        (Num1, '1', '!'), (Num2, '2', '@'), (Num3, '3', '#'), (Num4, '4', '$'), (Num5, '5', '%'),
        (Num6, '6', '^'), (Num7, '7', '&'), (Num8, '8', '*'), (Num9, '9', '('), (Num0, '0', ')'),
        (Minus, '-', '£'), (Equals, '=', '+'), (Backslash, '\\', '|'), (LeftBracket, '[', '{'),
        (RightBracket, ']', '}'), (Semicolon, ';', ':'), (Quote, '\'', '"'), (Comma, ',', '<'),
        (Period, '.', '>'), (Slash, '/', '?'),
    ]
};

/// The keys that have a word on them, or an arrow, or nothing.
#[rustfmt::skip]
const WORDS: [(Key, &str); 12] = {
    use Key::*;
    [
        (Space, "SPACE"), (Return, "RETURN"), (Escape, "ESC"), (Delete, "DEL"), (Control, "CTRL"),
        (Funct, "FUNCT"), (LeftShift, "LEFT SHIFT"), (RightShift, "RIGHT SHIFT"),
        (Up, "UP"), (Down, "DOWN"), (Left, "LEFT"), (Right, "RIGHT"),
    ]
};

impl Key {
    /// Every key, with its [name](Self::name).
    fn with_names() -> impl Iterator<Item = (Self, String)> {
        let letters = LETTERS.into_iter().zip('A'..).map(|(key, letter)| (key, letter.into()));
        let symbols = SYMBOLS.into_iter().map(|(key, plain, _)| (key, plain.into()));
        WORDS.into_iter().map(|(key, word)| (key, word.into())).chain(letters).chain(symbols)
    }

    /// Every key of an Atmos.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::with_names().map(|(key, _)| key)
    }

    /// What is printed on the key, such as `A`, `7`, `/` or `RETURN`, or else a word such as `UP`.
    /// Users store these names, so they never change.
    pub fn name(self) -> String {
        Self::with_names().find(|(key, _)| *key == self).expect("every key is listed").1
    }

    /// The key that has this [name](Self::name), in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::with_names().find(|(_, its)| its.eq_ignore_ascii_case(name)).map(|(key, _)| key)
    }

    /// The key that prints `character`, and whether it takes SHIFT, as capitals do.
    ///
    /// The Oric has `£` where ASCII has `_`, so both give that key.
    pub fn for_char(character: char) -> Option<(Self, bool)> {
        match character {
            ' ' => Some((Self::Space, false)),
            '_' => Self::for_char('£'),
            'a'..='z' => Some((LETTERS[character as usize - 'a' as usize], false)),
            'A'..='Z' => Some((LETTERS[character as usize - 'A' as usize], true)),
            _ => SYMBOLS
                .into_iter()
                .find(|&(_, plain, shifted)| character == plain || character == shifted)
                .map(|(key, _, shifted)| (key, character == shifted)),
        }
    }

    /// This key in a set of keys that has a byte for each row.
    pub(super) const fn bit(self) -> u64 {
        1 << self as u8
    }
}

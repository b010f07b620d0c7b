//! Which key gives which character. The national ROMs move some, so the typist reads the keycaps.

use super::Key;
use crate::Rom;

/// The keys of the matrix, column by column: alone, and then with SHIFT.
type Table = [u8; 2 * KEYS];
const KEYS: usize = 64;
const SPACE: usize = 4;

/// The table that a ROM decodes its keys with, if it has one in the original's form.
#[derive(Clone, Copy, Default)]
pub(crate) struct Layout<'a>(Option<&'a Table>);

impl<'a> Layout<'a> {
    pub(crate) fn of(rom: &'a Rom) -> Self {
        let is_table = |table: &&Table| {
            [table[SPACE], table[KEYS + SPACE]] == [b' '; 2]
                && (b'A'..=b'Z').all(|capital| {
                    let key = table[KEYS..].iter().position(|&code| code == capital);
                    key.is_some_and(|key| table[key] & 0x7F == capital.to_ascii_lowercase())
                })
        };
        Self(rom.bytes().array_windows().rfind(is_table))
    }

    /// The keys to press for a character that prints.
    pub(super) fn keys_for(self, character: char) -> Option<u64> {
        let (key, shifted) = Key::for_char(character)?;
        let code = if character == '£' { b'_' } else { character as u8 };
        let place = self.0.and_then(|table| table.iter().position(|&legend| legend & 0x7F == code));
        let (key, shifted) = place.map_or((key.bit(), shifted), |place| {
            (1 << (place % 8 * 8 + place % KEYS / 8), place >= KEYS)
        });
        Some(key | if shifted { Key::LeftShift.bit() } else { 0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_roms_own_table_moves_the_keys() {
        let mut image = vec![0; Rom::SIZE];
        for (key, letter) in (8..).zip(b'a'..=b'z') {
            (image[0x1000 + key], image[0x1000 + KEYS + key]) =
                (0x80 | letter, letter.to_ascii_uppercase());
        }
        (image[0x1000 + SPACE], image[0x1000 + KEYS + SPACE]) = (b' ', b' ');
        let rom = Rom::from_bytes(&image).unwrap();
        assert_eq!(Layout::of(&rom).keys_for('b'), Some(Key::T.bit()));
        assert_eq!(
            Layout::of(&Rom::free()).keys_for('B'),
            Some(Key::B.bit() | Key::LeftShift.bit())
        );
    }
}

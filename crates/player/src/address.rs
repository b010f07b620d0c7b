//! Addresses and keys as people write them.

use oric_machine::Key;

/// Hexadecimal, bare or after `$`, `#` or `0x`.
///
/// # Errors
/// If it is anything else, or is over $FFFF.
pub fn parse_address(text: &str) -> Result<u16, String> {
    let number = hexadecimal(without_prefix(text).unwrap_or(text));
    number
        .and_then(|it| it.try_into().ok())
        .ok_or("an address is hexadecimal, from 0 to FFFF".into())
}

/// A key by [its name](Key::name), or by another usual one.
///
/// # Errors
/// If the Oric has no such key.
pub fn parse_key(name: &str) -> Result<Key, String> {
    let plain = name.to_ascii_uppercase();
    let key = Key::named(match plain.as_str() {
        "SHIFT" | "LSHIFT" | "LEFT_SHIFT" => "LEFT SHIFT",
        "RSHIFT" | "RIGHT_SHIFT" => "RIGHT SHIFT",
        "ENTER" => "RETURN",
        "ESCAPE" => "ESC",
        "DELETE" => "DEL",
        "CONTROL" => "CTRL",
        name => name,
    });
    key.ok_or_else(|| {
        format!(
            "\"{name}\" is no key; name it as on the keyboard, or as SPACE, UP, DOWN, LEFT or RIGHT"
        )
    })
}

/// Decimal, or hexadecimal after one of those prefixes.
pub(crate) fn parse_count(text: &str) -> Option<u64> {
    without_prefix(text).map_or_else(|| text.parse().ok(), hexadecimal)
}

fn without_prefix(text: &str) -> Option<&str> {
    ["$", "#", "0x", "0X"].iter().find_map(|prefix| text.strip_prefix(prefix))
}

fn hexadecimal(digits: &str) -> Option<u64> {
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_take_every_usual_prefix() {
        for text in ["e8b9", "$E8B9", "#E8B9", "0xE8B9", "0XE8b9"] {
            assert_eq!(parse_address(text), Ok(0xE8B9));
        }
        for text in ["", "$", "10000", "+1", "-1", "$$1", "G0"] {
            assert!(parse_address(text).is_err(), "{text}");
        }
    }
}

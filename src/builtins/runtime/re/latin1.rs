//! PCRE's character tables for ISO 8859-1, with which OTP built PCRE 8.

use std::sync::LazyLock;

/// Lower case, other case, ten sets of 256 bits, and flags.
pub type Tables = [u8; 256 + 256 + 10 * 32 + 256];

pub static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let mut tables = [0; _];
    for byte in 0..=u8::MAX {
        let (index, character) = (usize::from(byte), char::from(byte));
        let (upper, lower) = (character.is_uppercase(), character.is_lowercase());
        let (letter, digit) = (upper || lower, byte.is_ascii_digit());
        let word = letter || digit || byte == b'_';
        let space = matches!(byte, b'\t'..=b'\r' | b' ');
        let control = character.is_control();
        let visible = !control && !space;
        let paired = char::from(byte & !0x20).is_uppercase();
        tables[index] = if upper { byte | 0x20 } else { byte };
        tables[256 + index] = if paired { byte ^ 0x20 } else { byte };
        let punctuation = visible && !letter && !digit;
        let hex = byte.is_ascii_hexdigit();
        let sets = [
            space,
            hex,
            digit,
            upper,
            lower,
            word,
            visible,
            !control,
            punctuation,
            control,
        ];
        for (set, has) in sets.into_iter().enumerate() {
            tables[512 + 32 * set + index / 8] |= u8::from(has) << (index % 8);
        }
        for (flag, has) in [space, letter, lower, digit, word].into_iter().enumerate() {
            tables[832 + index] |= u8::from(has) << flag;
        }
    }
    tables
});

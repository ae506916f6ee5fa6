//! The encodings of the module `unicode`.

use crate::builtins::{Fault, argument};
use crate::interrupt;
use crate::term::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Latin1,
    Utf8,
    Utf16 { little: bool },
    Utf32 { little: bool },
}

pub(super) enum Decoded {
    /// With the number of its bytes.
    Character(char, usize),
    /// The bytes end inside a character.
    Incomplete,
    Invalid,
}

impl Encoding {
    pub(super) fn from_value(value: &Value) -> Result<Self, Fault> {
        let (name, order) = argument::option(value)?;
        let order = order.map(argument::name).transpose()?;
        let little = order == Some("little");
        match (name, order) {
            ("latin1", None) => Ok(Self::Latin1),
            ("unicode" | "utf8", None) => Ok(Self::Utf8),
            ("utf16", None | Some("big" | "little")) => Ok(Self::Utf16 { little }),
            ("utf32", None | Some("big" | "little")) => Ok(Self::Utf32 { little }),
            _ => Err(Fault::BADARG),
        }
    }

    pub(super) fn has(self, character: char) -> bool {
        self != Self::Latin1 || u8::try_from(character).is_ok()
    }

    pub(super) fn encode(self, character: char, out: &mut Vec<u8>) {
        interrupt::poll();
        let mut unit = |bytes: &mut [u8], little: bool| {
            if little {
                bytes.reverse();
            }
            out.extend_from_slice(bytes);
        };
        match self {
            Self::Latin1 => out.push(character as u8),
            Self::Utf8 => out.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Self::Utf16 { little } => {
                for half in character.encode_utf16(&mut [0; 2]) {
                    unit(&mut half.to_be_bytes(), little);
                }
            }
            Self::Utf32 { little } => unit(&mut u32::from(character).to_be_bytes(), little),
        }
    }

    /// The first character of some bytes, of which there is at least one.
    pub(super) fn decode(self, bytes: &[u8]) -> Decoded {
        interrupt::poll();
        match self {
            Self::Latin1 => Decoded::Character(bytes[0].into(), 1),
            Self::Utf8 => decode_utf8(bytes),
            Self::Utf16 { little } => decode_utf16(bytes, little),
            Self::Utf32 { little } => match unit(bytes, 4, little) {
                (code, _) if bytes.len() >= 4 => character(code, 4),
                (0xd800.., ..0xe000) | (0x11_0000.., _) => Decoded::Invalid,
                _ => Decoded::Incomplete,
            },
        }
    }
}

fn character(code: u32, size: usize) -> Decoded {
    char::from_u32(code).map_or(Decoded::Invalid, |character| {
        Decoded::Character(character, size)
    })
}

/// The least and the greatest code unit of `size` bytes that can start with these.
fn unit(bytes: &[u8], size: usize, little: bool) -> (u32, u32) {
    let filled = |fill: u8| {
        let place = |index| if little { index } else { size - 1 - index };
        let byte = |index| u32::from(*bytes.get(index).unwrap_or(&fill)) << (8 * place(index));
        (0..size).map(byte).sum()
    };
    (filled(0), filled(u8::MAX))
}

fn decode_utf8(bytes: &[u8]) -> Decoded {
    let size = match bytes[0].leading_ones() {
        0 => return Decoded::Character(bytes[0].into(), 1),
        size @ 2..=4 => size as usize,
        _ => return Decoded::Invalid,
    };
    match bytes
        .get(..size)
        .map(|whole| str::from_utf8(whole).ok()?.chars().next())
    {
        Some(Some(character)) => Decoded::Character(character, size),
        None if bytes[1..].iter().all(|byte| byte.leading_ones() == 1) => Decoded::Incomplete,
        _ => Decoded::Invalid,
    }
}

fn decode_utf16(bytes: &[u8], little: bool) -> Decoded {
    match unit(bytes, 2, little) {
        (high @ 0xd800.., ..0xdc00) => match unit(bytes.get(2..).unwrap_or_default(), 2, little) {
            (0xe000.., _) | (_, ..0xdc00) => Decoded::Invalid,
            _ if bytes.len() < 4 => Decoded::Incomplete,
            (low, _) => character(0x1_0000 + ((high & 0x3ff) << 10 | low & 0x3ff), 4),
        },
        (0xdc00.., ..0xe000) => Decoded::Invalid,
        _ if bytes.len() < 2 => Decoded::Incomplete,
        (code, _) => character(code, 2),
    }
}

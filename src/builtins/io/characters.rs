//! The text that a deep list of characters and binaries stands for.

use super::text::{is_latin1, make_room};
use crate::builtins::Fault;
use crate::builtins::iodata::{Leaf, Leaves};
use crate::term::{Value, weigh};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// `~s`: bytes only.
    Latin1,
    /// `~ts`: a binary that is not UTF-8 is taken for Latin-1.
    Lenient,
    /// What a device accepts.
    Utf8,
    /// Characters, and no binary.
    ListsOnly,
}

pub fn text_of(data: &Value, reading: Reading) -> Result<String, Fault> {
    let least_size = weigh(data, |part| match part {
        Value::Nil | Value::Cons(_) => Ok(0),
        Value::Int(_) => Ok(1),
        Value::Bits(bits) if reading != Reading::ListsOnly => Ok(bits.len() as u64 / 8),
        _ => Err(Fault::BADARG),
    })?;
    let mut text = String::new();
    make_room(&mut text, least_size.try_into().unwrap_or(usize::MAX))?;
    for leaf in Leaves::new(data) {
        match leaf {
            Leaf::Element(Value::Bits(bits)) | Leaf::Tail(Value::Bits(bits)) => {
                let bytes = bits.bytes().ok_or(Fault::BADARG)?;
                match str::from_utf8(&bytes) {
                    Ok(utf8) if reading != Reading::Latin1 => text.push_str(utf8),
                    _ if reading == Reading::Utf8 => return Err(Fault::BADARG),
                    _ => text.extend(bytes.iter().copied().map(char::from)),
                }
            }
            Leaf::Element(code) => {
                let character = code
                    .as_char()
                    .filter(|&c| reading != Reading::Latin1 || is_latin1(c));
                text.push(character.ok_or(Fault::BADARG)?);
            }
            Leaf::Tail(_) => return Err(Fault::BADARG),
        }
    }
    Ok(text)
}

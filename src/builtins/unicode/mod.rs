//! Converting chardata: the module `unicode`, but for normalisation.

mod encoding;

use encoding::{Decoded, Encoding};

use super::iodata::{Leaf, Leaves};
use super::{Answer, Builtin, Fault, argument, pure, result};
use crate::memory;
use crate::term::{Bits, Value, limit, weigh};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("unicode", "characters_to_list", 1, to_list),
    pure("unicode", "characters_to_list", 2, to_list),
    pure("unicode", "characters_to_binary", 1, to_binary),
    pure("unicode", "characters_to_binary", 2, to_binary),
    pure("unicode", "characters_to_binary", 3, to_binary),
    pure("unicode", "bin_is_7bit", 1, |args| {
        let bytes = args[0].as_bits().and_then(Bits::bytes);
        Ok(bytes.is_some_and(|bytes| bytes.is_ascii()).into())
    }),
];

fn to_binary(args: &[Value]) -> Answer {
    // The BEAM takes a lone binary out of its list, which shows in an error.
    let data = match &args[0] {
        Value::Cons(cell) if cell.head.as_bits().is_some() && cell.tail == Value::Nil => &cell.head,
        data => data,
    };
    convert(data, &args[1..], |bytes| Ok(Value::binary(bytes)))
}

fn to_list(args: &[Value]) -> Answer {
    convert(&args[0], &args[1..], |bytes| {
        let text = String::from_utf8_lossy(&bytes);
        result::reserve_conses(text.chars().count())?;
        Ok(Value::string(&text))
    })
}

fn convert(data: &Value, encodings: &[Value], present: fn(Vec<u8>) -> Answer) -> Answer {
    let encoding = |index| {
        encodings
            .get(index)
            .map_or(Ok(Encoding::Utf8), Encoding::from_value)
    };
    let mut conversion = Conversion {
        from: encoding(0)?,
        to: encoding(1)?,
        out: Vec::new(),
        pending: Vec::new(),
    };
    conversion.check(data)?;
    let (tag, rest) = match conversion.run(data)? {
        Some(rest) => ("error", rest),
        None if conversion.pending.is_empty() => return present(conversion.out),
        None => ("incomplete", Value::binary(conversion.pending)),
    };
    Ok(Value::tuple([
        Value::atom(tag),
        present(conversion.out)?,
        rest,
    ]))
}

fn is_integer(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Big(_))
}

struct Conversion {
    from: Encoding,
    to: Encoding,
    out: Vec<u8>,
    /// The start of a character that a binary ended in.
    pending: Vec<u8>,
}

impl Conversion {
    /// Whether the BEAM does this itself. It checks all of the data first, and OTP's library does not.
    fn is_native(&self) -> bool {
        matches!(
            (self.from, self.to),
            (Encoding::Latin1 | Encoding::Utf8, Encoding::Utf8)
        )
    }

    /// Refuses what is not a deep list of integers and binaries, or would give too large a result.
    fn check(&self, data: &Value) -> Result<(), Fault> {
        let bytes = weigh(data, |part| match part {
            Value::Nil => Ok(0),
            Value::Cons(cell) if !is_integer(&cell.tail) => Ok(0),
            Value::Bits(bits) if bits.is_binary() => Ok(part.payload_bytes()),
            _ if is_integer(part) && !is_integer(data) => Ok(1),
            _ => argument::require(!self.is_native()).map(|()| 0),
        })?;
        result::reserve_binary(bytes.try_into().ok()).map(drop)
    }

    /// Converts as much as it can. If it meets an error, it returns what is left.
    fn run(&mut self, data: &Value) -> Result<Option<Value>, Fault> {
        let mut leaves = Leaves::new(data);
        while let Some(leaf) = leaves.next() {
            let unconverted = match leaf {
                Leaf::Element(value) if is_integer(value) => self.integer(value),
                Leaf::Element(value) | Leaf::Tail(value) => {
                    self.binary(argument::binary(value)?)?
                }
            };
            if let Some(unconverted) = unconverted {
                let rests = leaves.rests().skip(matches!(leaf, Leaf::Tail(_)).into());
                let rest = rests.fold(unconverted, |inner, rest| Value::cons(inner, rest.clone()));
                return Ok(Some(match self.pending.is_empty() {
                    true => rest,
                    false => Value::list([Value::binary(self.pending.clone()), rest]),
                }));
            }
            self.check_size()?;
        }
        Ok(None)
    }

    fn check_size(&self) -> Result<(), Fault> {
        limit::bit_length(self.out.len().checked_mul(8))?;
        Ok(memory::reserve(0)?)
    }

    fn integer(&mut self, value: &Value) -> Option<Value> {
        let encodable = |&character: &char| self.from.has(character) && self.to.has(character);
        match value.as_char().filter(encodable) {
            Some(character) if self.pending.is_empty() => {
                self.to.encode(character, &mut self.out);
                None
            }
            _ if self.is_native() => Some(value.clone()),
            // OTP's other conversions put the culprit in a list of its own.
            _ => Some(Value::list([value.clone()])),
        }
    }

    fn binary(&mut self, binary: &Bits) -> Result<Option<Value>, Fault> {
        let (bytes, mut start) = (binary.whole_bytes(), 0);
        if self.pending.is_empty()
            && (self.from, self.to) == (Encoding::Utf8, Encoding::Utf8)
            && let Some(chunk) = bytes.utf8_chunks().next()
        {
            start = chunk.valid().len();
            self.out.extend_from_slice(&bytes[..start]);
        }
        while start < bytes.len() {
            let joined;
            let ahead = if self.pending.is_empty() {
                &bytes[start..]
            } else {
                joined = [&self.pending, &bytes[..bytes.len().min(3)]].concat();
                &joined
            };
            match self.from.decode(ahead) {
                Decoded::Character(character, size) if self.to.has(character) => {
                    self.to.encode(character, &mut self.out);
                    start += size - self.pending.len();
                    self.pending.clear();
                }
                Decoded::Incomplete => {
                    self.pending = ahead.to_vec();
                    break;
                }
                _ => return Ok(Some(binary.slice_bytes(start..bytes.len()).into())),
            }
            self.check_size()?;
        }
        Ok(None)
    }
}

//! Reading the external term format.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::closures::Label;
use super::{EncodedCode, FLOAT_TEXT_BYTES, VERSION, compression, tag, unsupported};
use crate::builtins::world::Atoms;
use crate::builtins::{Answer, Fault, argument, atoms, process, result};
use crate::release::Change;
use crate::term::{Atom, Bits, Fun, Map, Mfa, Record, RecordShape, Value, limit};
use crate::{interrupt, memory};

/// A compound term whose parts are being read.
struct Open {
    /// Where its parts begin and end among the finished terms.
    start: usize,
    end: usize,
    close: Close,
}

enum Close {
    Plain(fn(Vec<Value>) -> Answer),
    Record(Rc<RecordShape>),
    Closure(Box<Label>),
}

struct Decoder<'d> {
    rest: &'d [u8],
    atoms: &'d mut Atoms,
    /// Whether new atoms are refused.
    safe: bool,
}

/// The term at the start of `bytes`, and how many of them it takes.
pub(super) fn decode(
    bytes: &[u8],
    atoms: &mut Atoms,
    code: &EncodedCode,
    safe: bool,
) -> Result<(Value, usize), Fault> {
    match bytes {
        [VERSION, tag::COMPRESSED, packed @ ..] => {
            let (plain, size) = compression::expand(packed)?;
            let rest = &plain;
            Ok((term(&mut Decoder { rest, atoms, safe }, code)?, 2 + size))
        }
        [VERSION, rest @ ..] => {
            let mut decoder = Decoder { rest, atoms, safe };
            Ok((term(&mut decoder, code)?, bytes.len() - decoder.rest.len()))
        }
        _ => Err(Fault::BADARG),
    }
}

fn term(decoder: &mut Decoder, code: &EncodedCode) -> Answer {
    let (mut open, mut finished) = (Vec::new(), Vec::new());
    while finished.is_empty() || !open.is_empty() {
        let start = finished.len();
        let mut begin = |parts: usize, close| {
            let end = start.saturating_add(parts);
            open.push(Open { start, end, close });
        };
        match decoder.take(1)?[0] {
            tag::SMALL_TUPLE => begin(decoder.count(1)?, Close::Plain(tuple)),
            tag::TUPLE => begin(decoder.count(4)?, Close::Plain(tuple)),
            tag::LIST => begin(decoder.count(4)?.saturating_add(1), Close::Plain(list)),
            tag::MAP => begin(decoder.count(4)?.saturating_mul(2), Close::Plain(map)),
            tag::EXTERNAL_FUN => begin(3, Close::Plain(external_fun)),
            tag::RECORD if Change::NativeRecords.applies() => {
                let shape = decoder.record_shape()?;
                begin(shape.fields.len(), Close::Record(Rc::new(shape)));
            }
            tag::CLOSURE => {
                let label = decoder.label()?;
                begin(label.captured as usize, Close::Closure(Box::new(label)));
            }
            tag => finished.push(decoder.simple(tag)?),
        }
        while let Some(compound) = open.pop_if(|compound| compound.end == finished.len()) {
            let parts: Vec<_> = finished.drain(compound.start..).collect();
            finished.push(match compound.close {
                Close::Plain(close) => close(parts)?,
                Close::Record(shape) => Value::Record(Rc::new(Record {
                    shape,
                    values: parts.into(),
                })),
                Close::Closure(label) => code.closure(&label, parts)?,
            });
        }
        memory::reserve(0)?;
        interrupt::poll();
    }
    Ok(finished.swap_remove(0))
}

fn tuple(parts: Vec<Value>) -> Answer {
    argument::require(parts.len() <= limit::TUPLE_ELEMENTS)?;
    Ok(Value::tuple_from_vec(parts))
}

fn list(mut parts: Vec<Value>) -> Answer {
    result::reserve_conses(parts.len())?;
    let tail = parts.pop().unwrap_or_default();
    Ok(Value::list_with_tail(parts, tail))
}

fn map(parts: Vec<Value>) -> Answer {
    let map: Map = parts
        .as_chunks()
        .0
        .iter()
        .map(|pair: &[Value; 2]| pair.clone().into())
        .collect();
    argument::require(map.len() * 2 == parts.len())?;
    Ok(map.into())
}

fn external_fun(parts: Vec<Value>) -> Answer {
    let (module, function) = (argument::atom(&parts[0])?, argument::atom(&parts[1])?);
    let arity: u8 = argument::fitting(&parts[2])?;
    Ok(Fun::External(Mfa::new(module, function, arity.into())).into())
}

impl<'d> Decoder<'d> {
    fn take(&mut self, count: usize) -> Result<&'d [u8], Fault> {
        self.rest.split_off(..count).ok_or(Fault::BADARG)
    }

    fn number(&mut self, size: usize) -> Result<u64, Fault> {
        let bytes = self.take(size)?.iter();
        Ok(bytes.fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    fn count(&mut self, size: usize) -> Result<usize, Fault> {
        Ok(self.number(size)? as usize)
    }

    /// Bytes that follow their count.
    fn counted(&mut self, size: usize) -> Result<&'d [u8], Fault> {
        let count = self.count(size)?;
        self.take(count)
    }

    fn simple(&mut self, tag: u8) -> Answer {
        let float = |number: Option<f64>| number.and_then(Value::float).ok_or(Fault::BADARG);
        match tag {
            tag::NIL => Ok(Value::Nil),
            tag::BYTE => Ok(self.count(1)?.into()),
            tag::INTEGER => Ok(Value::Int((self.number(4)? as i32).into())),
            tag::SMALL_BIG => self.large(1),
            tag::BIG => self.large(4),
            tag::FLOAT => float(Some(f64::from_bits(self.number(8)?))),
            tag::FLOAT_TEXT => {
                let text = String::from_utf8_lossy(self.take(FLOAT_TEXT_BYTES)?);
                float(text.split('\0').next().and_then(|text| text.parse().ok()))
            }
            tag::STRING => result::byte_list(self.counted(2)?, Value::Nil),
            tag::BINARY => Ok(Value::binary(self.counted(4)?)),
            tag::BIT_STRING => self.bit_string(),
            tag::PID => self.pid(),
            tag::REFERENCE => self.reference(),
            tag::PORT => Err(unsupported("a port")),
            _ => self.atom(tag).map(Value::from),
        }
    }

    fn atom(&mut self, tag: u8) -> Result<Atom, Fault> {
        let (size, latin1) = match tag {
            tag::SMALL_LATIN1_ATOM => (1, true),
            tag::LATIN1_ATOM => (2, true),
            tag::SMALL_ATOM => (1, false),
            tag::ATOM => (2, false),
            _ => return Err(Fault::BADARG),
        };
        let text = atoms::decode(self.counted(size)?, latin1).or(Err(Fault::BADARG))?;
        match self.safe {
            true => self.atoms.existing(&text).ok_or(Fault::BADARG),
            false => Ok(self.atoms.make(&text)),
        }
    }

    fn next_atom(&mut self) -> Result<Atom, Fault> {
        let tag = self.take(1)?[0];
        self.atom(tag)
    }

    fn next_simple(&mut self) -> Answer {
        let tag = self.take(1)?[0];
        self.simple(tag)
    }

    fn record_shape(&mut self) -> Result<RecordShape, Fault> {
        let (count, flags) = (self.count(4)?, self.count(1)?);
        let (module, name) = (self.next_atom()?, self.next_atom()?);
        let fields: Box<[_]> = (0..count)
            .map(|_| self.next_atom())
            .collect::<Result<_, _>>()?;
        let distinct = rustc_hash::FxHashSet::from_iter(&fields).len();
        argument::require(flags <= 1 && distinct == count)?;
        Ok(RecordShape {
            module,
            name,
            exported: flags == 1,
            fields,
        })
    }

    fn label(&mut self) -> Result<Label, Fault> {
        let (_size, arity) = (self.count(4)?, self.take(1)?[0]);
        let digest = self.take(16)?.try_into().or(Err(Fault::BADARG))?;
        let (index, captured) = (self.number(4)? as u32, self.number(4)? as u32);
        let (module, _old_index) = (self.next_atom()?, self.next_simple()?);
        let (serial, _maker) = (
            argument::fitting(&self.next_simple()?)?,
            self.next_simple()?,
        );
        Ok(Label {
            module,
            index,
            arity,
            captured,
            digest,
            serial,
        })
    }

    fn large(&mut self, size: usize) -> Answer {
        let count = self.count(size)?;
        let sign = if self.number(1)? == 0 {
            Sign::Plus
        } else {
            Sign::Minus
        };
        result::integer(BigInt::from_bytes_le(sign, self.take(count)?)).or(Err(Fault::BADARG))
    }

    fn bit_string(&mut self) -> Answer {
        let (count, last_width) = (self.count(4)?, self.count(1)?);
        argument::require(last_width <= 8 && (count == 0) == (last_width == 0))?;
        let bits = Bits::from_bytes(self.take(count)?.to_vec());
        Ok(bits
            .slice(0..count.saturating_sub(1) * 8 + last_width)
            .into())
    }

    /// Whether a pid or reference is of this node, and its next `count` words.
    fn identifier(&mut self, count: usize) -> Result<(bool, Vec<u64>), Fault> {
        let local = self.next_atom()?.text() == process::NODE;
        let words: Result<_, _> = (0..count).map(|_| self.number(4)).collect();
        Ok((local, words?))
    }

    fn pid(&mut self) -> Answer {
        let (local, words) = self.identifier(3)?;
        match words[..] {
            [number, 0, 0] if local => Ok(Value::Pid(number)),
            _ => Err(process::foreign("pid")),
        }
    }

    fn reference(&mut self) -> Answer {
        let count = self.count(2)?;
        let (local, words) = self.identifier(1 + count)?;
        match words[..] {
            [0, low, high, 0] if local => Ok(Value::Ref(high << 32 | low)),
            _ => Err(process::foreign("reference")),
        }
    }
}

//! Random terms that crowd around the boundaries where natives go wrong.

use fastrand::Rng;
use num_bigint::BigInt;

use super::call;
use crate::release::Change;
use crate::term::{BitBuffer, Bits, Fun, Map, Mfa, Value};

pub(in crate::builtins) type Generator = fn(&mut Rng) -> Value;

pub(in crate::builtins) fn one_of(random: &mut Rng, generators: &[Generator]) -> Value {
    generators[random.usize(..generators.len())](random)
}

fn several(random: &mut Rng, most: usize, item: impl Fn(&mut Rng) -> Value) -> Vec<Value> {
    (0..random.usize(..=most)).map(|_| item(random)).collect()
}

/// A list that is now and then improper or has a stray element.
pub(in crate::builtins) fn list_of(random: &mut Rng, item: impl Fn(&mut Rng) -> Value) -> Value {
    let item = |random: &mut Rng| {
        if random.u8(..40) == 0 {
            simple(random)
        } else {
            item(random)
        }
    };
    let tail = if random.u8(..20) == 0 {
        simple(random)
    } else {
        Value::Nil
    };
    Value::list_with_tail(several(random, 5, item), tail)
}

pub(in crate::builtins) fn word(random: &mut Rng, words: &str) -> Value {
    Value::atom(random.choice(Vec::from_iter(words.split(' '))).unwrap())
}

pub(in crate::builtins) fn setting(name: &str, value: Value) -> Value {
    Value::tuple([Value::atom(name), value])
}

pub(in crate::builtins) fn small(random: &mut Rng) -> Value {
    Value::Int(random.i64(-1..6))
}

pub(in crate::builtins) fn integer(random: &mut Rng) -> Value {
    let bits = random.choice([
        0, 3, 8, 16, 27, 28, 31, 32, 53, 59, 63, 64, 65, 128, 1024, 2100,
    ]);
    let power = BigInt::from(1) << bits.unwrap();
    let magnitude: BigInt = match random.bool() {
        true => power + random.i8(-2..=2),
        false => (power * random.u128(..)) >> 128,
    };
    Value::from(if random.u8(..3) == 0 {
        -magnitude
    } else {
        magnitude
    })
}

pub(in crate::builtins) fn float(random: &mut Rng) -> Value {
    let magnitude = match random.u8(..6) {
        0 => f64::from(random.u8(..24)) / 8.0,
        1 => f64::from(random.u16(..2000)) * 10_f64.powi(random.i32(-8..20)),
        2 => f64::from_bits(random.u64(..) >> 1),
        3 => integer(random).to_float().unwrap_or(f64::MAX),
        4 => f64::from(random.u8(..4)),
        _ => random.f64() * 4.0,
    };
    let number = if random.u8(..3) == 0 {
        -magnitude
    } else {
        magnitude
    };
    Value::float(number).unwrap_or(Value::Int(0))
}

pub(in crate::builtins) fn number(random: &mut Rng) -> Value {
    one_of(random, &[small, integer, float])
}

fn character(random: &mut Rng) -> char {
    match random.u8(..8) {
        0 => random.char(..='ÿ'),
        1 => random.char('Ā'..='\u{fff}'),
        2 => random.char(..),
        _ => random.lowercase(),
    }
}

fn text(random: &mut Rng) -> String {
    let length = if random.u8(..30) == 0 {
        random.usize(254..258)
    } else {
        random.usize(..6)
    };
    (0..length).map(|_| character(random)).collect()
}

pub(in crate::builtins) fn string(random: &mut Rng) -> Value {
    Value::string(&text(random))
}

pub(in crate::builtins) fn utf8(random: &mut Rng) -> Value {
    Value::binary(text(random))
}

pub(in crate::builtins) fn atom(random: &mut Rng) -> Value {
    match random.u8(..3) {
        0 => Value::atom(&String::from_iter(text(random).chars().take(255))),
        _ => word(random, "a b true false undefined end maybe A a@b_1"),
    }
}

fn byte(random: &mut Rng) -> Value {
    random.u8(..).into()
}

/// Bits that begin anywhere in a byte of their buffer.
fn unaligned(random: &mut Rng, bytes: Vec<u8>, spare_bits: usize) -> Value {
    let (mut buffer, offset) = (BitBuffer::default(), random.choice([0, 0, 3, 8]).unwrap());
    buffer.push(u64::MAX, offset);
    buffer.push_bytes(&bytes);
    buffer.push(random.u64(..), 8);
    Bits::from(buffer)
        .slice(offset..offset + bytes.len() * 8 + spare_bits)
        .into()
}

pub(in crate::builtins) fn binary(random: &mut Rng) -> Value {
    let longest = random.choice([3, 8, 130]).unwrap();
    let bytes = (0..random.usize(..longest))
        .map(|_| random.u8(..))
        .collect();
    unaligned(random, bytes, 0)
}

pub(in crate::builtins) fn bits(random: &mut Rng) -> Value {
    let (bytes, spare_bits) = (vec![random.u8(..2); random.usize(..3)], random.usize(..8));
    unaligned(random, bytes, spare_bits)
}

/// A binary over so few bytes that others are often found in it.
pub(in crate::builtins) fn letters(random: &mut Rng, lengths: std::ops::Range<usize>) -> Value {
    let bytes = (0..random.usize(lengths))
        .map(|_| random.u8(b'a'..=b'b'))
        .collect();
    unaligned(random, bytes, 0)
}

pub(in crate::builtins) fn fun(random: &mut Rng) -> Value {
    // OTP 25 garbles other than ASCII when it spells a fun.
    let mut name = || word(random, "a b A + div a@b it's a\n").as_atom().unwrap();
    Fun::External(Mfa::new(name(), name(), random.usize(..3))).into()
}

/// Terms from so small a pool that they are often equal, or equal but for the type of a number.
pub(in crate::builtins) fn key(random: &mut Rng) -> Value {
    // While the zeros match, which of them a map keeps as its key is unspecified.
    match random.u8(..if Change::TwoZeros.applies() { 10 } else { 8 }) {
        8 | 9 => Value::float(if random.bool() { 0.0 } else { -0.0 }).unwrap(),
        0 => Value::tuple([key(random)]),
        1 => Map::from_iter([(key(random), key(random))]).into(),
        2 | 3 => Value::float(random.u8(1..3).into()).unwrap(),
        4 => word(random, "a b"),
        _ => Value::Int(random.i64(1..3)),
    }
}

pub(in crate::builtins) fn simple(random: &mut Rng) -> Value {
    one_of(
        random,
        &[small, integer, float, atom, bits, key, |_| Value::Nil],
    )
}

pub(in crate::builtins) fn term(random: &mut Rng) -> Value {
    match random.u8(..16) {
        0 => Value::tuple(several(random, 3, term)),
        1 => Value::list(several(random, 3, term)),
        2 => Value::cons(term(random), term(random)),
        3 => several(random, 3, term)
            .into_iter()
            .map(|key| (key, simple(random)))
            .collect::<Map>()
            .into(),
        4..8 => one_of(
            random,
            &[string, binary, fun, identifier, iodata, tuple, map, record],
        ),
        _ => simple(random),
    }
}

pub(in crate::builtins) fn field(random: &mut Rng) -> Value {
    word(random, "a b")
}

/// A native record, or a tuple where the release has none.
pub(in crate::builtins) fn record(random: &mut Rng) -> Value {
    if !Change::NativeRecords.applies() {
        return tuple(random);
    }
    let mut fields = ["a", "b", "C d"].map(Value::atom);
    random.shuffle(&mut fields);
    let fields = fields.into_iter().take(random.usize(..4));
    // The `~w` of OTP 29.0 fails on a map in a record.
    let values: &[Generator] = &[small, float, field, |random| Value::tuple([small(random)])];
    let fields = Vec::from_iter(fields.map(|field| Value::tuple([field, one_of(random, values)])));
    let options = Map::from_iter([(Value::atom("is_exported"), random.bool().into())]);
    let arguments = [
        field(random),
        field(random),
        Value::list(fields),
        options.into(),
    ];
    call("records:create", &arguments).unwrap()
}

pub(in crate::builtins) fn identifier(random: &mut Rng) -> Value {
    random.choice([Value::Pid, Value::Ref]).unwrap()(random.u64(1000..1004))
}

pub(in crate::builtins) fn keys(random: &mut Rng) -> Value {
    list_of(random, key)
}

pub(in crate::builtins) fn tuple(random: &mut Rng) -> Value {
    Value::tuple(several(random, 4, key))
}

pub(in crate::builtins) fn pairs(random: &mut Rng) -> Value {
    list_of(random, |random| Value::tuple([key(random), key(random)]))
}

pub(in crate::builtins) fn map(random: &mut Rng) -> Value {
    let keys = several(random, 5, key).into_iter();
    keys.map(|first| (first, key(random)))
        .collect::<Map>()
        .into()
}

fn deep(random: &mut Rng, element: Generator, tail: Generator) -> Value {
    let items = several(random, 4, |random| match random.u8(..60) {
        0 => simple(random),
        1..15 => deep(random, element, tail),
        15..35 => tail(random),
        _ => element(random),
    });
    Value::list_with_tail(
        items,
        if random.u8(..5) == 0 {
            tail(random)
        } else {
            Value::Nil
        },
    )
}

pub(in crate::builtins) fn iodata(random: &mut Rng) -> Value {
    one_of(
        random,
        &[
            binary,
            |random| deep(random, byte, binary),
            |random| deep(random, byte, bits),
        ],
    )
}

pub(in crate::builtins) fn chardata(random: &mut Rng) -> Value {
    fn code(random: &mut Rng) -> Value {
        if random.u8(..30) == 0 {
            Value::Int(0xd800)
        } else {
            character(random).into()
        }
    }
    fn encoded(random: &mut Rng) -> Value {
        let target = if random.bool() {
            Value::atom("utf8")
        } else {
            encoding(random)
        };
        let arguments = [string(random), Value::atom("utf8"), target];
        call("unicode:characters_to_binary", &arguments)
            .ok()
            .filter(|result| result.as_bits().is_some())
            .unwrap_or_else(|| binary(random))
    }
    fn cut(random: &mut Rng) -> Value {
        let whole = encoded(random);
        let whole = whole.as_bits().unwrap();
        let (size, middle) = (whole.len() / 8, random.usize(..=whole.len() / 8));
        let halves = [0..middle, middle..size].map(|half| whole.slice_bytes(half).into());
        Value::list(halves.into_iter().take(random.usize(1..=2)))
    }
    one_of(
        random,
        &[
            encoded,
            cut,
            |random| deep(random, code, utf8),
            |random| deep(random, code, cut),
        ],
    )
}

pub(in crate::builtins) fn encoding(random: &mut Rng) -> Value {
    match random.u8(..4) {
        0 => Value::tuple([word(random, "utf16 utf32"), word(random, "big little")]),
        _ => word(random, "latin1 unicode utf8 utf8 utf16 utf32"),
    }
}

/// The text of a number, often with a slip in it.
fn numeral(random: &mut Rng) -> String {
    let mut text = number(random).to_string();
    while random.u8(..3) == 0 {
        let slip = random.choice(b"+-0_.,eEz 9").unwrap();
        text.insert(random.usize(..=text.len()), char::from(*slip));
    }
    text
}

pub(in crate::builtins) fn numeral_string(random: &mut Rng) -> Value {
    Value::string(&numeral(random))
}

pub(in crate::builtins) fn numeral_binary(random: &mut Rng) -> Value {
    Value::binary(numeral(random))
}

pub(in crate::builtins) fn date_time(random: &mut Rng) -> Value {
    let date = [random.i64(1890..2410), random.i64(0..14), random.i64(0..33)];
    let time = [random.i64(0..25), random.i64(0..61), random.i64(0..61)];
    Value::tuple([date, time].map(|parts| Value::tuple(parts.map(Value::Int))))
}

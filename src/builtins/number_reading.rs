//! Numbers from text.

use num_bigint::{BigInt, Sign};

use super::{Answer, Builtin, Fault, argument, pure, result};
use crate::interrupt;
use crate::release::Change;
use crate::term::{Value, big};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "list_to_integer", 1, list_to_integer),
    pure("erlang", "list_to_integer", 2, list_to_integer),
    pure("erlang", "binary_to_integer", 1, binary_to_integer),
    pure("erlang", "binary_to_integer", 2, binary_to_integer),
    pure("erlang", "list_to_float", 1, |args| {
        float(argument::string(&args[0])?.as_bytes())
    }),
    pure("erlang", "binary_to_float", 1, |args| {
        float(&argument::bytes(&args[0])?)
    }),
    pure("string", "list_to_integer", 1, |args| {
        let length = signed_digits(ascii(&args[0]));
        read_prefix(&args[0], length, |text| integer(text, 10), "no_integer")
    }),
    pure("string", "list_to_float", 1, |args| {
        read_prefix(&args[0], float_length(ascii(&args[0])), float, "no_float")
    }),
];

/// The base in the second argument, if there is one.
pub(super) fn base(args: &[Value]) -> Result<u32, Fault> {
    let base = args.get(1).map_or(Ok(10), argument::fitting)?;
    argument::require((2..=36).contains(&base))?;
    Ok(base)
}

fn list_to_integer(args: &[Value]) -> Answer {
    integer(argument::string(&args[0])?.as_bytes(), base(args)?)
}

fn binary_to_integer(args: &[Value]) -> Answer {
    integer(&argument::bytes(&args[0])?, base(args)?)
}

fn integer(text: &[u8], base: u32) -> Answer {
    let (sign, digits) = match text {
        [b'-', digits @ ..] => (Sign::Minus, digits),
        [b'+', digits @ ..] | digits => (Sign::Plus, digits),
    };
    argument::require(!digits.is_empty())?;
    let value = |&digit: &u8| char::from(digit).to_digit(base).map(|value| value as u8);
    let significant = digits.iter().skip_while(|&&digit| digit == b'0');
    let values: Vec<u8> = significant
        .map(value)
        .collect::<Option<_>>()
        .ok_or(Fault::BADARG)?;
    let least_bits = values.len().saturating_sub(1) as f64 * f64::from(base).log2();
    result::reserve_integer(least_bits as u64)?;
    result::integer(match least_bits < big::LONG_BITS as f64 {
        true => from_digits(sign, &values, base),
        false => interrupt::apart((sign, values, base), |(sign, values, base)| {
            from_digits(*sign, values, *base)
        }),
    })
}

/// Halves long numbers, as reading them digit by digit is quadratic.
fn from_digits(sign: Sign, digits: &[u8], base: u32) -> BigInt {
    if digits.len() < 10_000 {
        return BigInt::from_radix_be(sign, digits, base).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    from_digits(sign, high, base) * BigInt::from(base).pow(low.len() as u32)
        + from_digits(sign, low, base)
}

fn float(text: &[u8]) -> Answer {
    argument::require(float_length(text.iter().copied()) == Some(text.len()))?;
    let number = String::from_utf8_lossy(text).replace(',', ".").parse();
    number.ok().and_then(Value::float).ok_or(Fault::BADARG)
}

/// The length of the digits at the start of a text, with their sign. `None` without a digit.
fn signed_digits(text: impl Iterator<Item = u8>) -> Option<usize> {
    let mut text = text.peekable();
    let sign = text.next_if(|byte| b"+-".contains(byte));
    digits(text).map(|count| count + usize::from(sign.is_some()))
}

fn digits(text: impl Iterator<Item = u8>) -> Option<usize> {
    Some(text.take_while(u8::is_ascii_digit).count()).filter(|&count| count > 0)
}

/// The length of the float at the start of a text. The BEAM takes a comma for the point.
fn float_length(text: impl Iterator<Item = u8> + Clone) -> Option<usize> {
    let after = |start: usize, marks: &[u8]| {
        let mut rest = text.clone();
        marks.contains(&rest.nth(start)?).then_some(rest)
    };
    let whole = signed_digits(text.clone())?;
    let mantissa = whole + 1 + digits(after(whole, b".,")?)?;
    let exponent = after(mantissa, b"eE").and_then(signed_digits);
    Some(mantissa + exponent.map_or(0, |digits| 1 + digits))
}

/// The bytes at the start of a list.
fn ascii(list: &Value) -> impl Iterator<Item = u8> + Clone {
    list.iter().map_while(|item| argument::fitting(item).ok())
}

/// `{Number, Rest}`, or `{error, Why}`.
fn read_prefix(
    list: &Value,
    length: Option<usize>,
    read: fn(&[u8]) -> Answer,
    missing: &str,
) -> Answer {
    let error = |why| Ok(result::tagged("error", Value::atom(why)));
    if !matches!(list, Value::Nil | Value::Cons(_)) {
        return error("not_a_list");
    }
    let length = length.unwrap_or(0);
    match read(&Vec::from_iter(ascii(list).take(length))) {
        Ok(number) => {
            let mut items = list.iter();
            items.nth(length - 1);
            Ok(Value::tuple([number, items.rest().clone()]))
        }
        Err(fault) if fault == Fault::BADARG => error(missing),
        Err(fault) if fault == Fault::system_limit() && Change::SmallerIntegers.applies() => {
            error("system_limit")
        }
        Err(fault) => Err(fault),
    }
}

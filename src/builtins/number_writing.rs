//! Numbers as text.

use super::{Answer, Builtin, Fault, argument, number_reading, pure, result};
use crate::term::{Value, big, spell};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "integer_to_list", 1, |args| list(integer(args))),
    pure("erlang", "integer_to_list", 2, |args| list(integer(args))),
    pure("erlang", "integer_to_binary", 1, |args| {
        integer(args).map(Value::binary)
    }),
    pure("erlang", "integer_to_binary", 2, |args| {
        integer(args).map(Value::binary)
    }),
    pure("erlang", "float_to_list", 1, |args| list(float(args))),
    pure("erlang", "float_to_list", 2, |args| list(float(args))),
    pure("erlang", "float_to_binary", 1, |args| {
        float(args).map(Value::binary)
    }),
    pure("erlang", "float_to_binary", 2, |args| {
        float(args).map(Value::binary)
    }),
];

/// The BEAM refuses to write a longer float.
const LONGEST_FLOAT: usize = 255;

/// The digits after the point when none are asked for.
pub(super) const DEFAULT_DIGITS: usize = 20;

fn list(text: Result<String, Fault>) -> Answer {
    result::byte_list(text?.as_bytes(), Value::Nil)
}

fn integer(args: &[Value]) -> Result<String, Fault> {
    match (&args[0], number_reading::base(args)?) {
        (Value::Int(small), 10) => Ok(small.to_string()),
        (number, base) => {
            let number = number.as_big().ok_or(Fault::BADARG)?;
            Ok(big::digits(&number, base).to_ascii_uppercase())
        }
    }
}

enum Notation {
    Scientific(i64),
    Decimals(i64),
    Short,
}

fn float(args: &[Value]) -> Result<String, Fault> {
    let Value::Float(number) = args[0] else {
        return Err(Fault::BADARG);
    };
    let (mut notation, mut compact) = (Notation::Scientific(DEFAULT_DIGITS as i64), false);
    for option in argument::list(args.get(1).unwrap_or(&Value::Nil))? {
        match argument::option(option)? {
            ("compact", None) => compact = true,
            ("short", None) => notation = Notation::Short,
            ("scientific", Some(&Value::Int(digits))) => notation = Notation::Scientific(digits),
            ("decimals", Some(&Value::Int(digits))) => notation = Notation::Decimals(digits),
            _ => return Err(Fault::BADARG),
        }
    }
    let count = |digits| u8::try_from(digits).map(usize::from).or(Err(Fault::BADARG));
    let mut text = match notation {
        Notation::Short => spell::float(number.get()),
        // C's default precision.
        Notation::Scientific(..0) => scientific(number.get(), 6),
        Notation::Scientific(digits) => scientific(number.get(), count(digits)?),
        Notation::Decimals(digits) => decimals(number.get(), count(digits)?),
    };
    argument::require(text.len() <= LONGEST_FLOAT)?;
    if compact && matches!(notation, Notation::Decimals(1..)) {
        while text.ends_with('0') && !text.ends_with(".0") {
            text.pop();
        }
    }
    Ok(text)
}

/// C's `%.*e`, in which the exponent has a sign and at least two digits.
pub(super) fn scientific(number: f64, digits: usize) -> String {
    let text = format!("{number:.digits$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}

/// Where the digits fit a machine word, the BEAM scales the fraction and rounds halves upwards.
fn decimals(number: f64, digits: usize) -> String {
    if number.abs() > 2_f64.powi(53) || digits > 18 {
        return format!("{number:.digits$}");
    }
    let scale = 10_u64.pow(digits as u32);
    let fraction = (number.abs().fract() * scale as f64).round() as u64;
    let whole = number.abs() as u64 + fraction / scale;
    let sign = if number.is_sign_negative() { "-" } else { "" };
    match digits {
        0 => format!("{sign}{whole}"),
        _ => format!("{sign}{whole}.{:0digits$}", fraction % scale),
    }
}

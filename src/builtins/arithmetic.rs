//! Arithmetic and bitwise operators, and rounding.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::{Answer, Builtin, Fault, pure, result};
use crate::release::Change;
use crate::term::{Value, big};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "+", 1, |args| number(&args[0], Fault::BADARITH)),
    pure("erlang", "-", 1, |args| negate(&args[0])),
    pure("erlang", "+", 2, |args| {
        on_numbers(args, i64::checked_add, |a, b| a + b, |a, b| a + b)
    }),
    pure("erlang", "-", 2, |args| {
        on_numbers(args, i64::checked_sub, |a, b| a - b, |a, b| a - b)
    }),
    pure("erlang", "*", 2, multiply),
    pure("erlang", "/", 2, |args| on_floats(args, |a, b| a / b)),
    pure("erlang", "div", 2, |args| {
        on_integers(nonzero_divisor(args)?, i64::checked_div, |a, b| {
            big::operate(a, b, |a, b| a / b)
        })
    }),
    pure("erlang", "rem", 2, |args| {
        on_integers(nonzero_divisor(args)?, i64::checked_rem, |a, b| {
            big::operate(a, b, |a, b| a % b)
        })
    }),
    pure("erlang", "band", 2, |args| {
        on_integers(args, |a, b| Some(a & b), |a, b| a & b)
    }),
    pure("erlang", "bor", 2, |args| {
        on_integers(args, |a, b| Some(a | b), |a, b| a | b)
    }),
    pure("erlang", "bxor", 2, |args| {
        on_integers(args, |a, b| Some(a ^ b), |a, b| a ^ b)
    }),
    pure("erlang", "bnot", 1, |args| match &args[0] {
        Value::Int(small) => Ok(Value::Int(!small)),
        Value::Big(large) => result::integer(!&**large),
        _ => Err(Fault::BADARITH),
    }),
    pure("erlang", "bsl", 2, |args| {
        shift_left(&args[0], distance(&args[1])?)
    }),
    pure("erlang", "bsr", 2, |args| {
        shift_left(&args[0], distance(&args[1])?.saturating_neg())
    }),
    pure("erlang", "abs", 1, |args| match &args[0] {
        Value::Int(..0) => negate(&args[0]),
        Value::Big(large) => Ok(large.abs().into()),
        Value::Float(float) if float.get() < 0.0 => negate(&args[0]),
        Value::Float(float) if Change::TwoZeros.applies() => result::float(float.get().abs()),
        other => number(other, Fault::BADARG),
    }),
    pure("erlang", "float", 1, |args| {
        result::float(args[0].to_float().ok_or(Fault::BADARG)?)
    }),
    pure("erlang", "ceil", 1, |args| round(&args[0], f64::ceil)),
    pure("erlang", "floor", 1, |args| round(&args[0], f64::floor)),
    pure("erlang", "round", 1, |args| round(&args[0], f64::round)),
    pure("erlang", "trunc", 1, |args| round(&args[0], f64::trunc)),
];

fn number(value: &Value, otherwise: Fault) -> Answer {
    value.is_number().then(|| value.clone()).ok_or(otherwise)
}

fn negate(value: &Value) -> Answer {
    match value {
        Value::Int(small) => Ok((-i128::from(*small)).into()),
        Value::Big(large) => Ok((-&**large).into()),
        Value::Float(float) => result::float(-float.get()),
        _ => Err(Fault::BADARITH),
    }
}

#[inline]
fn on_numbers(
    args: &[Value],
    small: fn(i64, i64) -> Option<i64>,
    large: fn(&BigInt, &BigInt) -> BigInt,
    float: fn(f64, f64) -> f64,
) -> Answer {
    match args {
        [Value::Float(_), _] | [_, Value::Float(_)] => on_floats(args, float),
        _ => on_integers(args, small, large),
    }
}

#[inline]
fn on_floats(args: &[Value], operate: fn(f64, f64) -> f64) -> Answer {
    let operands = args[0].to_float().zip(args[1].to_float());
    let (left, right) = operands.ok_or(Fault::BADARITH)?;
    result::float(operate(left, right))
}

/// `small` gives `None` if it overflows.
#[inline]
fn on_integers(
    args: &[Value],
    small: fn(i64, i64) -> Option<i64>,
    large: fn(&BigInt, &BigInt) -> BigInt,
) -> Answer {
    if let [Value::Int(left), Value::Int(right)] = args
        && let Some(number) = small(*left, *right)
    {
        return Ok(Value::Int(number));
    }
    let operands = args[0].as_big().zip(args[1].as_big());
    let (left, right) = operands.ok_or(Fault::BADARITH)?;
    result::integer(large(&left, &right))
}

fn multiply(args: &[Value]) -> Answer {
    if let [Value::Big(left), Value::Big(right)] = args {
        result::reserve_integer(left.bits() + right.bits() - 1)?;
    }
    on_numbers(
        args,
        i64::checked_mul,
        |a, b| big::operate(a, b, |a, b| a * b),
        |a, b| a * b,
    )
}

fn nonzero_divisor(args: &[Value]) -> Result<&[Value], Fault> {
    match args[1] {
        Value::Int(0) => Err(Fault::BADARITH),
        _ => Ok(args),
    }
}

/// How far to shift. Beyond 64 bits, all distances have the same effect.
fn distance(value: &Value) -> Result<i64, Fault> {
    match value {
        Value::Int(small) => Ok(*small),
        Value::Big(large) if large.is_negative() => Ok(i64::MIN),
        Value::Big(_) => Ok(i64::MAX),
        _ => Err(Fault::BADARITH),
    }
}

fn shift_left(value: &Value, distance: i64) -> Answer {
    let bits = distance.unsigned_abs();
    match *value {
        Value::Int(0) => Ok(Value::Int(0)),
        Value::Int(small) if distance <= 0 => Ok(Value::Int(small >> bits.min(63))),
        Value::Int(small) if distance < 64 => Ok((i128::from(small) << bits).into()),
        _ => {
            let large = value.as_big().ok_or(Fault::BADARITH)?;
            if distance < 0 {
                return Ok((&*large >> bits.min(large.bits())).into());
            }
            result::reserve_integer(large.bits() + bits)?;
            Ok((&*large << bits).into())
        }
    }
}

fn round(value: &Value, to_whole: fn(f64) -> f64) -> Answer {
    let Value::Float(float) = value else {
        return number(value, Fault::BADARG);
    };
    let whole = to_whole(float.get());
    let large = || BigInt::from_f64(whole).map(Value::from);
    let integer = whole.to_i64().map(Value::Int).or_else(large);
    integer.ok_or(Fault::BADARG)
}

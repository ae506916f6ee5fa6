//! The module `math`.

use super::{Builtin, Fault, pure, result};
use crate::release::Change;
use crate::term::Value;

macro_rules! unary {
    ($name:literal, $function:path) => {
        pure("math", $name, 1, |args| {
            result::float($function(operand(&args[0])?))
        })
    };
}

macro_rules! binary {
    ($name:literal, $function:expr) => {
        pure("math", $name, 2, |args| {
            result::float($function(operand(&args[0])?, operand(&args[1])?))
        })
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    pure("math", "pi", 0, |_| result::float(std::f64::consts::PI)),
    pure("math", "tau", 0, |_| result::float(std::f64::consts::TAU)).since(Change::Tau),
    unary!("acos", f64::acos),
    unary!("acosh", acosh),
    unary!("asin", f64::asin),
    unary!("asinh", libm::asinh),
    unary!("atan", f64::atan),
    unary!("atanh", libm::atanh),
    unary!("ceil", f64::ceil),
    unary!("cos", f64::cos),
    unary!("cosh", f64::cosh),
    unary!("erf", libm::erf),
    unary!("erfc", libm::erfc),
    unary!("exp", f64::exp),
    unary!("floor", f64::floor),
    unary!("log", f64::ln),
    unary!("log10", f64::log10),
    unary!("log2", f64::log2),
    unary!("sin", f64::sin),
    unary!("sinh", f64::sinh),
    unary!("sqrt", f64::sqrt),
    unary!("tan", f64::tan),
    unary!("tanh", f64::tanh),
    binary!("atan2", f64::atan2),
    binary!("fmod", std::ops::Rem::rem),
    binary!("pow", f64::powf),
];

/// The library's version returns a number for some negative operands.
fn acosh(number: f64) -> f64 {
    if number < 1.0 {
        f64::NAN
    } else {
        libm::acosh(number)
    }
}

fn operand(value: &Value) -> Result<f64, Fault> {
    value.to_float().ok_or(match value {
        Value::Big(_) => Fault::BADARITH,
        _ => Fault::BADARG,
    })
}

//! The type tests.

use num_traits::Signed;

use super::{Answer, Builtin, argument, pure};
use crate::release::Change;
use crate::term::{Value, compare};

macro_rules! is {
    ($name:literal, $pattern:pat $(if $guard:expr)?) => {
        pure("erlang", $name, 1, |args| Ok(matches!(&args[0], $pattern $(if $guard)?).into()))
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    is!("is_atom", Value::Atom(_)),
    is!("is_binary", Value::Bits(bits) if bits.is_binary()),
    is!("is_bitstring", Value::Bits(_)),
    is!("is_boolean", value if value.as_bool().is_some()),
    is!("is_float", Value::Float(_)),
    is!("is_function", Value::Fun(_)),
    is!("is_integer", Value::Int(_) | Value::Big(_)),
    is!("is_list", Value::Nil | Value::Cons(_)),
    is!("is_map", Value::Map(_)),
    is!("is_number", value if value.is_number()),
    is!("is_pid", Value::Pid(_)),
    is!("is_reference", Value::Ref(_)),
    is!("is_tuple", Value::Tuple(_)),
    is!("is_record", Value::Record(_)).since(Change::NativeRecords),
    // Nothing can open a port.
    pure("erlang", "is_port", 1, |_| Ok(Value::FALSE)),
    pure("erlang", "is_function", 2, has_arity),
    pure("erlang", "is_integer", 3, is_integer_between).since(Change::IntegerRangeTest),
    pure("erlang", "is_record", 2, is_record),
    pure("erlang", "is_record", 3, is_record),
];

fn has_arity(args: &[Value]) -> Answer {
    if matches!(&args[1], Value::Big(arity) if arity.is_positive()) {
        return Ok(Value::FALSE);
    }
    let arity: usize = argument::fitting(&args[1])?;
    Ok(matches!(&args[0], Value::Fun(fun) if fun.arity() == arity).into())
}

fn is_integer_between(args: &[Value]) -> Answer {
    let is_integer = |value: &Value| matches!(value, Value::Int(_) | Value::Big(_));
    let (term, low, high) = (&args[0], &args[1], &args[2]);
    argument::require(is_integer(low) && is_integer(high))?;
    Ok((is_integer(term) && compare(low, term).is_le() && compare(term, high).is_le()).into())
}

fn is_record(args: &[Value]) -> Answer {
    let tag = argument::atom(&args[1])?;
    match (args[0].as_record(), args.get(2)) {
        (Some(record), None) => return Ok((record.shape.name == tag).into()),
        (record, Some(&Value::Atom(name))) if Change::NativeRecords.applies() => {
            let names = record.map(|record| (record.shape.module, record.shape.name));
            return Ok((names == Some((tag, name))).into());
        }
        _ => {}
    }
    let size = args.get(2).map(argument::small).transpose()?;
    let fields = args[0].as_tuple().unwrap_or_default();
    let sized = size.is_none_or(|size| usize::try_from(size) == Ok(fields.len()));
    Ok((sized && fields.first() == Some(&args[1])).into())
}

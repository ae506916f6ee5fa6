//! Comparisons and the boolean operators.

use std::cmp::Ordering;

use super::{Answer, Builtin, argument, pure};
use crate::term::{Value, compare, compare_exact};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "=:=", 2, |args| Ok((args[0] == args[1]).into())),
    pure("erlang", "=/=", 2, |args| Ok((args[0] != args[1]).into())),
    pure("erlang", "==", 2, |args| Ok(order(args).is_eq().into())),
    pure("erlang", "/=", 2, |args| Ok(order(args).is_ne().into())),
    pure("erlang", "<", 2, |args| Ok(order(args).is_lt().into())),
    pure("erlang", "=<", 2, |args| Ok(order(args).is_le().into())),
    pure("erlang", ">", 2, |args| Ok(order(args).is_gt().into())),
    pure("erlang", ">=", 2, |args| Ok(order(args).is_ge().into())),
    pure("erlang", "max", 2, |args| {
        first_unless(Ordering::Less, args)
    }),
    pure("erlang", "min", 2, |args| {
        first_unless(Ordering::Greater, args)
    }),
    pure("erts_internal", "cmp_term", 2, |args| {
        Ok(Value::Int(compare_exact(&args[0], &args[1]) as i64))
    }),
    pure("erlang", "not", 1, |args| {
        Ok((!argument::boolean(&args[0])?).into())
    }),
    pure("erlang", "and", 2, |args| on_booleans(args, |a, b| a & b)),
    pure("erlang", "or", 2, |args| on_booleans(args, |a, b| a | b)),
    pure("erlang", "xor", 2, |args| on_booleans(args, |a, b| a ^ b)),
];

#[inline]
fn order(args: &[Value]) -> Ordering {
    compare(&args[0], &args[1])
}

fn first_unless(losing: Ordering, args: &[Value]) -> Answer {
    Ok(args[usize::from(order(args) == losing)].clone())
}

fn on_booleans(args: &[Value], operate: fn(bool, bool) -> bool) -> Answer {
    Ok(operate(argument::boolean(&args[0])?, argument::boolean(&args[1])?).into())
}

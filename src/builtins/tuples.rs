//! Tuples.

use super::{Answer, Builtin, Fault, argument, pure, result};
use crate::memory;
use crate::term::{Value, limit};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "tuple_size", 1, |args| {
        Ok(argument::tuple(&args[0])?.len().into())
    }),
    pure("erlang", "size", 1, |args| match &args[0] {
        Value::Bits(bits) => Ok((bits.len() / 8).into()),
        other => Ok(argument::tuple(other)?.len().into()),
    }),
    pure("erlang", "element", 2, |args| {
        let (items, index) = indexed(args)?;
        Ok(items[index].clone())
    }),
    pure("erlang", "setelement", 3, |args| {
        let (items, index) = indexed(args)?;
        splice(&items[..index], &args[2..], &items[index + 1..])
    }),
    pure("erlang", "delete_element", 2, |args| {
        let (items, index) = indexed(args)?;
        splice(&items[..index], &[], &items[index + 1..])
    }),
    pure("erlang", "insert_element", 3, |args| {
        let items = argument::tuple(&args[1])?;
        let index = argument::position(&args[0], items.len() + 1)?;
        splice(&items[..index], &args[2..], &items[index..])
    }),
    pure("erlang", "append_element", 2, |args| {
        splice(argument::tuple(&args[0])?, &args[1..], &[])
    }),
    pure("erlang", "make_tuple", 2, make_tuple),
    pure("erlang", "make_tuple", 3, make_tuple),
    pure("erlang", "list_to_tuple", 1, |args| {
        let mut items = Vec::with_capacity(reserve(argument::length(&args[0])?)?);
        items.extend(args[0].iter().cloned());
        Ok(Value::tuple_from_vec(items))
    }),
    pure("erlang", "tuple_to_list", 1, |args| {
        let items = argument::tuple(&args[0])?;
        result::reserve_conses(items.len())?;
        Ok(Value::list(items.iter().cloned()))
    }),
];

#[inline]
fn indexed(args: &[Value]) -> Result<(&[Value], usize), Fault> {
    let items = argument::tuple(&args[1])?;
    Ok((items, argument::position(&args[0], items.len())?))
}

/// Checks that a tuple of this size may be made. The BEAM calls one that is too large a `badarg`.
fn reserve(size: usize) -> Result<usize, Fault> {
    argument::require(size <= limit::TUPLE_ELEMENTS)?;
    memory::reserve(size * size_of::<Value>())?;
    Ok(size)
}

fn splice(before: &[Value], middle: &[Value], after: &[Value]) -> Answer {
    reserve(before.len() + middle.len() + after.len())?;
    let items = before.iter().chain(middle).chain(after);
    Ok(Value::tuple(items.cloned()))
}

fn make_tuple(args: &[Value]) -> Answer {
    let mut items = vec![args[1].clone(); reserve(argument::fitting(&args[0])?)?];
    for pair in argument::list(args.get(2).unwrap_or(&Value::Nil))? {
        let [position, value] = argument::tuple_of(pair)?;
        let index = argument::position(position, items.len())?;
        items[index] = value.clone();
    }
    Ok(Value::tuple_from_vec(items))
}

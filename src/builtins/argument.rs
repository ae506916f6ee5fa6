//! Reading arguments, with `badarg` for one of the wrong kind.

use super::Fault;
use crate::term::{Atom, Bits, Bytes, ListIter, Value};

pub fn require(condition: bool) -> Result<(), Fault> {
    condition.then_some(()).ok_or(Fault::BADARG)
}

pub fn atom(value: &Value) -> Result<Atom, Fault> {
    value.as_atom().ok_or(Fault::BADARG)
}

/// The text of an atom.
pub fn name(value: &Value) -> Result<&'static str, Fault> {
    atom(value).map(Atom::text)
}

pub fn boolean(value: &Value) -> Result<bool, Fault> {
    value.as_bool().ok_or(Fault::BADARG)
}

pub fn integer(value: &Value) -> Result<i64, Fault> {
    value.as_int().ok_or(Fault::BADARG)
}

/// An integer that the BEAM holds in one word, where it accepts no other.
pub fn small(value: &Value) -> Result<i64, Fault> {
    let number = integer(value)?;
    require((-1 << 59..1 << 59).contains(&number)).map(|()| number)
}

/// An integer in the range of `T`.
pub fn fitting<T: TryFrom<i64>>(value: &Value) -> Result<T, Fault> {
    integer(value)?.try_into().or(Err(Fault::BADARG))
}

/// A position from 1 to `last`, as an index from 0.
pub fn position(value: &Value, last: usize) -> Result<usize, Fault> {
    let position = fitting(value)?;
    require((1..=last).contains(&position))?;
    Ok(position - 1)
}

pub fn tuple(value: &Value) -> Result<&[Value], Fault> {
    value.as_tuple().ok_or(Fault::BADARG)
}

pub fn tuple_of<const N: usize>(value: &Value) -> Result<&[Value; N], Fault> {
    tuple(value)?.try_into().or(Err(Fault::BADARG))
}

pub fn length(value: &Value) -> Result<usize, Fault> {
    value.length().ok_or(Fault::BADARG)
}

/// The elements of a proper list.
pub fn list(value: &Value) -> Result<ListIter<'_>, Fault> {
    length(value).map(|_| value.iter())
}

/// A flat list of characters.
pub fn string(value: &Value) -> Result<String, Fault> {
    let characters: Option<String> = list(value)?.map(Value::as_char).collect();
    characters.ok_or(Fault::BADARG)
}

pub fn bits(value: &Value) -> Result<&Bits, Fault> {
    value.as_bits().ok_or(Fault::BADARG)
}

pub fn binary(value: &Value) -> Result<&Bits, Fault> {
    value.as_binary().ok_or(Fault::BADARG)
}

pub fn bytes(value: &Value) -> Result<Bytes<'_>, Fault> {
    binary(value).map(Bits::whole_bytes)
}

/// An option of the form `name` or `{name, Setting}`.
pub fn option(value: &Value) -> Result<(&'static str, Option<&Value>), Fault> {
    match value.as_tuple() {
        Some([key, setting]) => Ok((name(key)?, Some(setting))),
        _ => Ok((name(value)?, None)),
    }
}

//! Lists: the functions of `erlang`, and the native ones of `lists`.

use super::{Answer, Builtin, Fault, argument, pure, result};
use crate::term::{Cons, Map, Value, compare};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "hd", 1, |args| Ok(cons(&args[0])?.head.clone())),
    pure("erlang", "tl", 1, |args| Ok(cons(&args[0])?.tail.clone())),
    pure("erlang", "length", 1, |args| {
        Ok(argument::length(&args[0])?.into())
    }),
    pure("erlang", "++", 2, append),
    pure("erlang", "append", 2, append),
    pure("erlang", "--", 2, subtract),
    pure("erlang", "subtract", 2, subtract),
    pure("lists", "reverse", 2, |args| {
        result::reserve_conses(argument::length(&args[0])?)?;
        let prepend = |tail, head: &Value| Value::cons(head.clone(), tail);
        Ok(args[0].iter().fold(args[1].clone(), prepend))
    }),
    pure("lists", "member", 2, |args| {
        Ok(find(&args[1], |item| *item == args[0])?.is_some().into())
    }),
    pure("lists", "keyfind", 3, |args| {
        Ok(find_by_key(args)?.cloned().unwrap_or(Value::FALSE))
    }),
    pure("lists", "keymember", 3, |args| {
        Ok(find_by_key(args)?.is_some().into())
    }),
    pure("lists", "keysearch", 3, |args| {
        let found = find_by_key(args)?.cloned();
        Ok(found.map_or(Value::FALSE, |tuple| result::tagged("value", tuple)))
    }),
];

fn cons(value: &Value) -> Result<&Cons, Fault> {
    match value {
        Value::Cons(cell) => Ok(cell),
        _ => Err(Fault::BADARG),
    }
}

fn append(args: &[Value]) -> Answer {
    let length = argument::length(&args[0])?;
    if matches!(args[1], Value::Nil) {
        return Ok(args[0].clone());
    }
    result::reserve_conses(length)?;
    Ok(Value::list_forwards(
        args[0].iter().cloned(),
        args[1].clone(),
    ))
}

fn subtract(args: &[Value]) -> Answer {
    result::reserve_conses(argument::length(&args[0])?)?;
    let mut unwanted = Map::default();
    for item in argument::list(&args[1])? {
        let count = unwanted.get(item).and_then(Value::as_int).unwrap_or(0);
        unwanted.insert(item.clone(), Value::Int(count + 1));
    }
    let (mut items, mut kept) = (args[0].iter(), Vec::new());
    while !unwanted.is_empty()
        && let Some(item) = items.next()
    {
        match unwanted.get(item).and_then(Value::as_int) {
            None => kept.push(item.clone()),
            Some(1) => _ = unwanted.remove(item),
            Some(count) => _ = unwanted.insert(item.clone(), Value::Int(count - 1)),
        }
    }
    Ok(Value::list_with_tail(kept, items.rest().clone()))
}

/// The first element that is `wanted`. The list need only be proper if there is none.
fn find(list: &Value, wanted: impl Fn(&Value) -> bool) -> Result<Option<&Value>, Fault> {
    let mut items = list.iter();
    let found = items.find(|item| wanted(item));
    argument::require(found.is_some() || matches!(items.rest(), Value::Nil))?;
    Ok(found)
}

fn find_by_key(args: &[Value]) -> Result<Option<&Value>, Fault> {
    argument::small(&args[1])?;
    let index = argument::position(&args[1], usize::MAX)?;
    find(&args[2], |item| {
        let key = item.as_tuple().and_then(|tuple| tuple.get(index));
        key.is_some_and(|key| compare(key, &args[0]).is_eq())
    })
}

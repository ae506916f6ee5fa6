//! Maps: the functions of `erlang`, the native ones of `maps`, and iterators.

use super::{Answer, Builtin, Fault, argument, pure, result};
use crate::memory;
use crate::term::{Map, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "map_size", 1, |args| {
        Ok(map(&args[0])?.len().into())
    }),
    pure("erlang", "map_get", 2, get),
    pure("erlang", "is_map_key", 2, is_key),
    pure("maps", "get", 2, get),
    pure("maps", "is_key", 2, is_key),
    pure("maps", "find", 2, |args| {
        let found = |value: &Value| Value::tuple([atom::OK.into(), value.clone()]);
        Ok(map(&args[1])?.get(&args[0]).map_or(ERROR, found))
    }),
    pure("maps", "put", 3, |args| Ok(put(args)?.0.into())),
    pure("maps", "update", 3, |args| match put(args)? {
        (updated, Some(_)) => Ok(updated.into()),
        (_, None) => Err(Fault::tagged("badkey", &args[0])),
    }),
    pure("maps", "remove", 2, |args| Ok(take(args)?.0.into())),
    pure("maps", "take", 2, |args| {
        let (rest, taken) = take(args)?;
        Ok(taken.map_or(ERROR, |value| Value::tuple([value, rest.into()])))
    }),
    pure("maps", "merge", 2, merge),
    pure("maps", "keys", 1, |args| {
        list_of(map(&args[0])?, Value::Nil, |key, _| key.clone())
    }),
    pure("maps", "values", 1, |args| {
        list_of(map(&args[0])?, Value::Nil, |_, value| value.clone())
    }),
    pure("maps", "from_list", 1, |args| {
        from_list(&args[0], |pair| {
            Ok(argument::tuple_of(pair)?.clone().into())
        })
    }),
    pure("maps", "from_keys", 2, |args| {
        from_list(&args[0], |key| Ok((key.clone(), args[1].clone())))
    }),
    pure("erts_internal", "map_next", 3, map_next),
    pure("erts_internal", "mc_iterator", 1, |args| {
        generator(&args[0])
    }),
    pure("erts_internal", "mc_refill", 1, |args| match &args[0] {
        Value::Cons(iterator) => next_batch(&iterator.head, map(&iterator.tail)?),
        _ => Err(Fault::BADARG),
    }),
];

const ERROR: Value = Value::Atom(atom::ERROR);

/// How many pairs an iterator unfolds at once, so that taking a few of a large map is cheap.
pub(super) const BATCH: usize = 32;

fn map(value: &Value) -> Result<&Map, Fault> {
    value.as_map().ok_or_else(|| Fault::tagged("badmap", value))
}

fn get(args: &[Value]) -> Answer {
    let found = map(&args[1])?.get(&args[0]).cloned();
    found.ok_or_else(|| Fault::tagged("badkey", &args[0]))
}

fn is_key(args: &[Value]) -> Answer {
    Ok(map(&args[1])?.get(&args[0]).is_some().into())
}

fn put(args: &[Value]) -> Result<(Map, Option<Value>), Fault> {
    let mut map = map(&args[2])?.clone();
    let old = map.insert(args[0].clone(), args[1].clone());
    Ok((map, old))
}

fn take(args: &[Value]) -> Result<(Map, Option<Value>), Fault> {
    let mut map = map(&args[1])?.clone();
    let old = map.remove(&args[0]);
    Ok((map, old))
}

/// Adds the smaller map to the larger.
fn merge(args: &[Value]) -> Answer {
    let (first, second) = (map(&args[0])?, map(&args[1])?);
    let into_first = first.len() > second.len();
    let (mut merged, added) = match into_first {
        true => (first.clone(), second),
        false => (second.clone(), first),
    };
    for (key, value) in added.iter() {
        if into_first || second.get(key).is_none() {
            merged.insert(key.clone(), value.clone());
        }
    }
    Ok(merged.into())
}

fn from_list(list: &Value, pair: impl Fn(&Value) -> Result<(Value, Value), Fault>) -> Answer {
    let mut map = Map::default();
    for item in argument::list(list)? {
        let (key, value) = pair(item)?;
        map.insert(key, value);
        memory::reserve(0)?;
    }
    Ok(map.into())
}

pub(super) fn list_of(map: &Map, tail: Value, item: fn(&Value, &Value) -> Value) -> Answer {
    result::reserve_conses(map.len())?;
    let items = map.iter().map(|(key, value)| item(key, value));
    Ok(Value::list_forwards(items, tail))
}

pub(super) fn pair(key: &Value, value: &Value) -> Value {
    Value::tuple([key.clone(), value.clone()])
}

fn map_next(args: &[Value]) -> Answer {
    let (path, map) = (&args[0], args[1].as_map().ok_or(Fault::BADARG)?);
    match (path, &args[2]) {
        (_, Value::Atom(mode)) if mode.text() == "iterator" => next_batch(path, map),
        (Value::Int(_), tail @ (Value::Nil | Value::Cons(_))) => list_of(map, tail.clone(), pair),
        (_, tail @ (Value::Nil | Value::Cons(_))) => {
            let pairs = argument::list(path)?.map(|key| Some(pair(key, map.get(key)?)));
            let pairs: Vec<Value> = pairs.collect::<Option<_>>().ok_or(Fault::BADARG)?;
            Ok(Value::list_with_tail(pairs, tail.clone()))
        }
        _ => Err(Fault::BADARG),
    }
}

/// Unfolds the iterator `[Path | Map]` to `{Key, Value, {…}}`, which ends in `none` or an iterator.
///
/// The path is 0 for all of the map or, from OTP 26 on, a list of the keys to visit.
pub(super) fn next_batch(path: &Value, map: &Map) -> Answer {
    let (keys, rest): (Vec<&Value>, _) = match path {
        Value::Int(_) => {
            let keys = Vec::from_iter(map.iter().take(BATCH).map(|(key, _)| key));
            let rest = (map.len() > BATCH).then(|| {
                let mut rest = map.clone();
                keys.iter().for_each(|key| _ = rest.remove(key));
                Value::cons(Value::Int(0), rest.into())
            });
            (keys, rest)
        }
        Value::Nil => (Vec::new(), None),
        Value::Cons(keys) => {
            let rest = Value::cons(keys.tail.clone(), map.clone().into());
            (vec![&keys.head], Some(rest))
        }
        _ => return Err(Fault::BADARG),
    };
    let rest = rest.unwrap_or_else(|| Value::atom("none"));
    keys.into_iter().try_rfold(rest, |rest, key| {
        let value = map.get(key).ok_or(Fault::BADARG)?;
        Ok(Value::tuple([key.clone(), value.clone(), rest]))
    })
}

/// The start of a map generator, or `[]` if the value is neither a map nor an iterator.
fn generator(source: &Value) -> Answer {
    let mut end = source;
    while let Some([_, _, next]) = end.as_tuple() {
        end = next;
    }
    let refilled = match end {
        Value::Cons(cell) => (cell.tail.as_map()).and_then(|map| next_batch(&cell.head, map).ok()),
        other => (*other == Value::atom("none")).then(|| other.clone()),
    };
    match (source, refilled) {
        (Value::Map(map), _) => next_batch(&Value::Int(0), map),
        (_, None) => Ok(Value::Nil),
        (Value::Cons(_), Some(first)) => Ok(first),
        _ => Ok(source.clone()),
    }
}

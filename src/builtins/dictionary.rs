//! The process dictionary, and persistent terms.

use super::{Answer, Builtin, Fault, effect, maps};
use crate::term::{Map, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "put", 2, |args, world| {
        or_undefined(world.dictionary.insert(args[0].clone(), args[1].clone()))
    }),
    effect("erlang", "get", 0, |_, world| pairs(&world.dictionary)),
    effect("erlang", "get", 1, |args, world| {
        or_undefined(world.dictionary.get(&args[0]).cloned())
    }),
    effect("erlang", "get_keys", 0, |_, world| {
        maps::list_of(&world.dictionary, Value::Nil, |key, _| key.clone())
    }),
    effect("erlang", "get_keys", 1, |args, world| {
        let pairs = world.dictionary.iter().filter(|pair| *pair.1 == args[0]);
        Ok(Value::list(pairs.map(|(key, _)| key.clone())))
    }),
    effect("erlang", "erase", 0, |_, world| {
        pairs(&world.dictionary).inspect(|_| world.dictionary = Map::default())
    }),
    effect("erlang", "erase", 1, |args, world| {
        or_undefined(world.dictionary.remove(&args[0]))
    }),
    effect("persistent_term", "put", 2, |args, world| {
        world.persistent.insert(args[0].clone(), args[1].clone());
        Ok(atom::OK.into())
    }),
    effect("persistent_term", "get", 0, |_, world| {
        pairs(&world.persistent)
    }),
    effect("persistent_term", "get", 1, |args, world| {
        world.persistent.get(&args[0]).cloned().ok_or(Fault::BADARG)
    }),
    effect("persistent_term", "get", 2, |args, world| {
        Ok(world.persistent.get(&args[0]).unwrap_or(&args[1]).clone())
    }),
    effect("persistent_term", "erase", 1, |args, world| {
        Ok(world.persistent.remove(&args[0]).is_some().into())
    }),
];

fn or_undefined(value: Option<Value>) -> Answer {
    Ok(value.unwrap_or(atom::UNDEFINED.into()))
}

pub(super) fn pairs(map: &Map) -> Answer {
    maps::list_of(map, Value::Nil, maps::pair)
}

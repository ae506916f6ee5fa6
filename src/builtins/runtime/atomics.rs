//! `atomics`, and what `counters` stands on.

use std::rc::Rc;

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;
use num_traits::ToPrimitive;

use crate::builtins::{Answer, Builtin, Fault, World, argument, effect};
use crate::term::{Footprint, Map, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erts_internal", "atomics_new", 2, |args, world| {
        let signed = argument::integer(&args[1])? & 1 == 1;
        let kind = if signed { Kind::Signed } else { Kind::Unsigned };
        new(&args[0], kind, world)
    }),
    effect("atomics", "get", 2, get::<ATOMICS>),
    effect("atomics", "put", 3, put::<ATOMICS>),
    effect("atomics", "add", 3, add::<ATOMICS>),
    effect("atomics", "add_get", 3, |args, world| {
        add::<ATOMICS>(args, world).and_then(|_| get::<ATOMICS>(args, world))
    }),
    effect("atomics", "exchange", 3, |args, world| {
        let old = get::<ATOMICS>(args, world)?;
        put::<ATOMICS>(args, world).map(|_| old)
    }),
    effect("atomics", "compare_exchange", 4, |args, world| {
        let (array, index) = cell::<ATOMICS>(args, world)?;
        let (expected, desired) = (array.word(&args[2])?, array.word(&args[3])?);
        match array.get(index) {
            found if found == expected => Ok(array.set(index, desired)),
            found => Ok(array.value(found)),
        }
    }),
    effect("atomics", "info", 1, info::<ATOMICS>),
    effect("erts_internal", "counters_new", 1, |args, world| {
        new(&args[0], Kind::Counters, world)
    }),
    effect("erts_internal", "counters_get", 2, get::<COUNTERS>),
    effect("erts_internal", "counters_put", 3, put::<COUNTERS>),
    effect("erts_internal", "counters_add", 3, add::<COUNTERS>),
    effect("erts_internal", "counters_info", 1, info::<COUNTERS>),
];

const ATOMICS: bool = false;
const COUNTERS: bool = true;
const WORD: usize = size_of::<u64>();

/// The arrays, by the numbers of their references. Cloning is O(1).
#[derive(Clone, Default, PartialEq)]
pub struct Arrays(GenericOrdMap<u64, Rc<Array>, RcK>);

impl Arrays {
    pub fn add_to(&self, footprint: &mut Footprint) {
        for array in self.0.values().cloned() {
            if footprint.is_new(&array) {
                footprint.add_bytes(size_of::<Array>() + 4 * WORD * array.written.len());
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Signed,
    Unsigned,
    /// Those of `counters` with `write_concurrency`.
    Counters,
}

#[derive(Clone, PartialEq)]
struct Array {
    kind: Kind,
    size: usize,
    /// All other cells hold 0.
    written: GenericOrdMap<usize, u64, RcK>,
}

impl Array {
    fn get(&self, index: usize) -> u64 {
        self.written.get(&index).copied().unwrap_or(0)
    }

    fn set(&mut self, index: usize, word: u64) -> Value {
        self.written.insert(index, word);
        atom::OK.into()
    }

    fn value(&self, word: u64) -> Value {
        match self.kind {
            Kind::Unsigned => i128::from(word).into(),
            _ => word.cast_signed().into(),
        }
    }

    fn word(&self, value: &Value) -> Result<u64, Fault> {
        let word = either_word(value)?;
        argument::require(self.value(word) == *value).map(|()| word)
    }
}

/// An integer that fits a word, signed or not.
fn either_word(value: &Value) -> Result<u64, Fault> {
    match value {
        Value::Big(large) => large.to_u64().ok_or(Fault::BADARG),
        _ => argument::integer(value).map(i64::cast_unsigned),
    }
}

fn new(size: &Value, kind: Kind, world: &mut World) -> Answer {
    let size = match size.as_big().filter(|size| **size > 0.into()) {
        Some(size) => size.to_usize().filter(|&size| size < usize::MAX / WORD),
        None => return Err(Fault::BADARG),
    };
    let array = Array {
        kind,
        size: size.ok_or_else(Fault::system_limit)?,
        written: GenericOrdMap::new(),
    };
    let id = world.next_unique();
    world.arrays.0.insert(id, Rc::new(array));
    Ok(Value::Ref(id))
}

fn array<'w, const OF_COUNTERS: bool>(
    reference: &Value,
    world: &'w mut World,
) -> Result<&'w mut Array, Fault> {
    let Value::Ref(id) = reference else {
        return Err(Fault::BADARG);
    };
    let array = world.arrays.0.get_mut(id);
    let array = array.filter(|it| (it.kind == Kind::Counters) == OF_COUNTERS);
    array.map(Rc::make_mut).ok_or(Fault::BADARG)
}

fn cell<'w, const OF_COUNTERS: bool>(
    args: &[Value],
    world: &'w mut World,
) -> Result<(&'w mut Array, usize), Fault> {
    let array = array::<OF_COUNTERS>(&args[0], world)?;
    let index = argument::position(&args[1], array.size)?;
    Ok((array, index))
}

fn get<const OF_COUNTERS: bool>(args: &[Value], world: &mut World) -> Answer {
    let (array, index) = cell::<OF_COUNTERS>(args, world)?;
    Ok(array.value(array.get(index)))
}

fn put<const OF_COUNTERS: bool>(args: &[Value], world: &mut World) -> Answer {
    let (array, index) = cell::<OF_COUNTERS>(args, world)?;
    Ok(array.set(index, array.word(&args[2])?))
}

fn add<const OF_COUNTERS: bool>(args: &[Value], world: &mut World) -> Answer {
    let (array, index) = cell::<OF_COUNTERS>(args, world)?;
    Ok(array.set(index, array.get(index).wrapping_add(either_word(&args[2])?)))
}

fn info<const OF_COUNTERS: bool>(args: &[Value], world: &mut World) -> Answer {
    let array = array::<OF_COUNTERS>(&args[0], world)?;
    let memory = array.size.saturating_add(5).saturating_mul(WORD);
    let mut items = vec![("size", array.size.into()), ("memory", memory.into())];
    match array.kind {
        Kind::Signed => items.extend([("min", i64::MIN.into()), ("max", i64::MAX.into())]),
        Kind::Unsigned => items.extend([("min", Value::Int(0)), ("max", array.value(u64::MAX))]),
        Kind::Counters => {}
    }
    let pairs = items.into_iter().map(|(key, it)| (Value::atom(key), it));
    Ok(Map::from_iter(pairs).into())
}

//! Putting, finding and removing objects by their keys.

use smallvec::SmallVec;

use super::rows::{Kind, Place};
use super::tables::Table;
use super::{readable, writable};
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, result};
use crate::release::Change;
use crate::term::Value;
use crate::{interrupt, memory};

pub const BUILTINS: &[Builtin] = &[
    effect("ets", "insert", 2, |args, world| insert(args, world, true)),
    effect("ets", "insert_new", 2, |args, world| {
        insert(args, world, false)
    }),
    effect("ets", "lookup", 2, |args, world| {
        lookup(readable(&args[0], world)?, &args[1])
    }),
    effect("ets", "member", 2, |args, world| {
        Ok(readable(&args[0], world)?.rows.has(&args[1]).into())
    }),
    effect("ets", "lookup_element", 3, lookup_element),
    effect("ets", "lookup_element", 4, lookup_element).since(Change::LookupDefault),
    effect("ets", "take", 2, |args, world| {
        let objects = lookup(writable(&args[0], world)?, &args[1])?;
        remove(&args[0], &args[1], None, world).map(|_| objects)
    }),
    effect("ets", "delete", 2, |args, world| {
        remove(&args[0], &args[1], None, world)
    }),
    effect("ets", "delete_object", 2, |args, world| {
        let key = writable(&args[0], world)?.key_of(&args[1])?;
        remove(&args[0], key, Some(&args[1]), world)
    }),
    effect("ets", "internal_delete_all", 2, |args, world| {
        let table = writable(&args[0], world)?;
        let (id, size) = (table.id, table.size());
        world.tables.write(id).clear();
        Ok(size.into())
    }),
];

fn insert(args: &[Value], world: &mut World, over_others: bool) -> Answer {
    let table = writable(&args[0], world)?;
    let (single, count) = match &args[1] {
        object @ Value::Tuple(_) => (Some(object), 1),
        list => (None, argument::length(list)?),
    };
    let objects = || single.into_iter().chain(args[1].iter());
    let mut clashes = false;
    for object in objects() {
        let key = table.key_of(object)?;
        clashes = clashes || (!over_others && table.rows.has(key));
    }
    if clashes {
        return Ok(Value::FALSE);
    }
    memory::reserve(count * size_of::<(Place, Value)>())?;
    let reversed = table.kind() == Kind::Bag && !Change::BagsKeepListOrder.applies();
    let (id, key_index) = (table.id, table.key_index);
    let mut writer = world.tables.write(id);
    let mut objects = SmallVec::<[_; 1]>::from_iter(objects());
    if reversed {
        objects.reverse();
    }
    for object in objects {
        interrupt::poll();
        writer.insert(&argument::tuple(object)?[key_index], object);
    }
    Ok(Value::TRUE)
}

pub(super) fn lookup(table: &Table, key: &Value) -> Answer {
    if table.kind().is_bag() {
        result::reserve_conses(table.rows.of_key(key).count())?;
    }
    let objects = table.rows.of_key(key).map(|row| row.1.clone());
    Ok(Value::list_forwards(objects, Value::Nil))
}

fn lookup_element(args: &[Value], world: &mut World) -> Answer {
    let table = readable(&args[0], world)?;
    let index = argument::position(&args[2], (1 << 59) - 1)?;
    let element = |object| {
        argument::tuple(object)?
            .get(index)
            .cloned()
            .ok_or(Fault::BADARG)
    };
    let mut elements = table.rows.of_key(&args[1]).map(|row| element(row.1));
    let Some(first) = elements.next() else {
        return args.get(3).cloned().ok_or_else(|| Fault::because("badkey"));
    };
    if !table.kind().is_bag() {
        return first;
    }
    let elements: Result<Vec<_>, _> = [first].into_iter().chain(elements).collect();
    elements.map(Value::list)
}

/// Removes the objects of a key, or only those that are `object`.
fn remove(handle: &Value, key: &Value, object: Option<&Value>, world: &mut World) -> Answer {
    let table = writable(handle, world)?;
    let rows = table.rows.of_key(key);
    let doomed = rows.filter(|row| object.is_none_or(|object| object == row.1));
    let (id, places) = (
        table.id,
        doomed.map(|row| row.0.clone()).collect::<Vec<_>>(),
    );
    let mut writer = world.tables.write(id);
    places.iter().for_each(|place| writer.remove(place));
    Ok(Value::TRUE)
}

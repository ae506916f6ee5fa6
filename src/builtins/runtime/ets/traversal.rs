//! Walking a table key by key.

use super::objects::lookup;
use super::rows::Span;
use super::tables::{Fixation, Table};
use super::{end_of_table, readable};
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect};
use crate::release::Change;
use crate::term::{Map, Value};

pub const BUILTINS: &[Builtin] = &[
    effect("ets", "first", 1, walk::<FORWARDS, KEY>),
    effect("ets", "next", 2, walk::<FORWARDS, KEY>),
    effect("ets", "last", 1, walk::<BACKWARDS, KEY>),
    effect("ets", "prev", 2, walk::<BACKWARDS, KEY>),
    effect("ets", "first_lookup", 1, walk::<FORWARDS, OBJECTS>).since(Change::WalkWithLookup),
    effect("ets", "next_lookup", 2, walk::<FORWARDS, OBJECTS>).since(Change::WalkWithLookup),
    effect("ets", "last_lookup", 1, walk::<BACKWARDS, OBJECTS>).since(Change::WalkWithLookup),
    effect("ets", "prev_lookup", 2, walk::<BACKWARDS, OBJECTS>).since(Change::WalkWithLookup),
    effect("ets", "slot", 2, slot),
    effect("ets", "safe_fixtable", 2, safe_fixtable),
];

const FORWARDS: bool = false;
const BACKWARDS: bool = true;
const KEY: bool = false;
const OBJECTS: bool = true;

/// The least number of slots that a hash table has on the BEAM.
const MIN_SLOTS: usize = 256;

fn walk<const BACK: bool, const WITH_OBJECTS: bool>(args: &[Value], world: &mut World) -> Answer {
    let table = readable(&args[0], world)?;
    let backwards = BACK && table.is_ordered();
    let row = match args.get(1) {
        None if backwards => table.rows.within(Span::ALL).next_back(),
        None => table.rows.within(Span::ALL).next(),
        Some(key) => {
            argument::require(can_go_on_from(table, key))?;
            table.rows.neighbour(key, backwards)
        }
    };
    let Some((_, object)) = row else {
        return Ok(end_of_table());
    };
    let key = table.key_of(object)?.clone();
    match WITH_OBJECTS {
        true => lookup(table, &key).map(|objects| Value::tuple([key, objects])),
        false => Ok(key),
    }
}

fn can_go_on_from(table: &Table, key: &Value) -> bool {
    let was_there = |fixation: &Fixation| fixation.deleted.get(key).is_some();
    table.is_ordered() || table.rows.has(key) || table.fixation.as_ref().is_some_and(was_there)
}

/// A key's objects are in the slot that the first of them numbers.
fn slot(args: &[Value], world: &mut World) -> Answer {
    let table = readable(&args[0], world)?;
    let index: usize = argument::fitting(&args[1])?;
    let slots = (table.size()).max(if table.is_ordered() { 0 } else { MIN_SLOTS });
    if index >= slots {
        return (index == slots).then(end_of_table).ok_or(Fault::BADARG);
    }
    match table.rows.within(Span::ALL).nth(index) {
        Some((place, _)) if table.rows.of_key(&place.key).next().map(|it| it.0) == Some(place) => {
            lookup(table, &place.key)
        }
        _ => Ok(Value::Nil),
    }
}

fn safe_fixtable(args: &[Value], world: &mut World) -> Answer {
    let table = readable(&args[0], world)?;
    let (id, pid, fix) = (table.id, world.process.pid, argument::boolean(&args[1])?);
    if fix && table.fixation.is_none() {
        world.tables.table_mut(id).fixation = Some(Fixation {
            since: world.clock.monotonic_time(),
            holders: Vec::new(),
            deleted: Map::default(),
        });
    }
    let table = world.tables.table_mut(id);
    let Some(Fixation { holders, .. }) = &mut table.fixation else {
        return Ok(Value::TRUE);
    };
    match (holders.iter_mut().find(|holder| holder.0 == pid), fix) {
        (Some((_, count)), true) => *count += 1,
        (Some((_, count @ 2..)), false) => *count -= 1,
        (_, false) => table.release(pid),
        (None, true) => {
            holders.push((pid, 1));
            world.tables.tie(pid, id);
        }
    }
    Ok(Value::TRUE)
}

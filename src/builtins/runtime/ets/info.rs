//! `ets:info`.

use std::convert::Infallible;

use super::rows::Span;
use super::tables::{Access, Table};
use crate::builtins::process::NODE;
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, result};
use crate::term::{Value, atom, weigh};

pub const BUILTINS: &[Builtin] = &[
    effect("ets", "info", 1, info),
    effect("ets", "info", 2, info),
];

const LISTED: [&str; 15] = [
    "id",
    "decentralized_counters",
    "read_concurrency",
    "write_concurrency",
    "compressed",
    "memory",
    "owner",
    "heir",
    "name",
    "size",
    "node",
    "named_table",
    "type",
    "keypos",
    "protection",
];

fn info(args: &[Value], world: &mut World) -> Answer {
    if world.tables.find(&args[0])?.is_none() {
        return Ok(atom::UNDEFINED.into());
    }
    let table = (world.tables).open(&args[0], world.process.pid, Access::Info)?;
    if let Some(name) = args.get(1) {
        return item(table, argument::name(name)?, world);
    }
    let pair = |name| Ok(result::tagged(name, item(table, name, world)?));
    let pairs: Result<Vec<_>, Fault> = LISTED.into_iter().map(pair).collect();
    pairs.map(Value::list)
}

fn item(table: &Table, name: &str, world: &World) -> Answer {
    let fixation = |time: &dyn Fn(i64) -> Value| {
        table.fixation.as_ref().map_or(Value::FALSE, |fixation| {
            let holder = |&(pid, count)| Value::tuple([Value::Pid(pid), Value::Int(count)]);
            let holders = Value::list(fixation.holders.iter().map(holder));
            Value::tuple([time(fixation.since), holders])
        })
    };
    Ok(match name {
        "id" => Value::Ref(table.id),
        "decentralized_counters" => table.tuning.decentralized_counters.into(),
        "read_concurrency" => table.tuning.read_concurrency.into(),
        "write_concurrency" => table.tuning.write_concurrency.clone(),
        "compressed" => table.tuning.compressed.into(),
        "memory" => i128::from(words(table)).into(),
        "owner" => Value::Pid(table.owner),
        "heir" => (table.heir.as_ref()).map_or(Value::atom("none"), |it| Value::Pid(it.pid)),
        "name" => table.name.into(),
        "size" => table.size().into(),
        "node" => Value::atom(NODE),
        "named_table" => table.named.into(),
        "type" => Value::atom(table.kind().name()),
        "keypos" => (table.key_index + 1).into(),
        "protection" => Value::atom(table.protection.name()),
        "fixed" => table.fixation.is_some().into(),
        "safe_fixed_monotonic_time" => fixation(&Value::Int),
        "safe_fixed" => fixation(&|since| {
            const MILLION: i64 = 1_000_000;
            let micro = (since + world.clock.offset()) / 1000;
            let parts = [
                micro / MILLION / MILLION,
                micro / MILLION % MILLION,
                micro % MILLION,
            ];
            Value::tuple(parts.map(Value::Int))
        }),
        "stats" | "binary" => return Err(Fault::unsupported_item(&Value::atom(name))),
        _ => return Err(Fault::BADARG),
    })
}

/// An estimate of what the table would take on the BEAM.
fn words(table: &Table) -> u64 {
    let (empty, per_object) = if table.is_ordered() {
        (133, 6)
    } else {
        (305, 4)
    };
    let own = |term: &Value| {
        Ok::<_, Infallible>(match term {
            Value::Cons(_) | Value::Float(_) => 2,
            Value::Tuple(tuple) => 1 + tuple.len() as u64,
            Value::Map(map) => 4 + 2 * map.len() as u64,
            Value::Bits(_) => 2 + term.payload_bytes().div_ceil(8).min(8),
            Value::Big(_) => 2 + term.payload_bytes() / 8,
            Value::Ref(_) | Value::Fun(_) => 3,
            _ => 0,
        })
    };
    table.rows.within(Span::ALL).fold(empty, |sum: u64, row| {
        let Ok(words) = weigh(row.1, own);
        sum.saturating_add(words).saturating_add(per_object)
    })
}

//! What a system says of its own size and work.
//!
//! framestep has neither the BEAM's heaps nor its schedulers, and what it really uses differs from
//! replay to replay. So these figures follow from the configuration alone.

use super::{Answer, Builtin, Fault, World, argument, effect, pure, result};
use crate::term::{Map, Value};

/// What the BEAM gives a new process, in bytes.
const PROCESS_BYTES: usize = 2624;

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "memory", 0, |_, world| {
        Ok(Value::list(
            memory(world).map(|(kind, bytes)| result::tagged(kind, bytes)),
        ))
    }),
    effect("erlang", "memory", 1, |args, world| {
        let one = |kind: &Value| {
            let found = memory(world)
                .into_iter()
                .find(|it| Value::atom(it.0) == *kind);
            found.ok_or(Fault::BADARG)
        };
        if let Value::Atom(_) = args[0] {
            return one(&args[0]).map(|it| it.1.into());
        }
        let pairs =
            argument::list(&args[0])?.map(|kind| one(kind).map(|it| result::tagged(it.0, it.1)));
        pairs.collect::<Result<Vec<_>, _>>().map(Value::list)
    }),
    effect("persistent_term", "info", 0, |_, world| {
        let mut info = Map::default();
        info.insert(Value::atom("count"), world.persistent.len().into());
        info.insert(Value::atom("memory"), Value::Int(0));
        Ok(info.into())
    }),
    pure("erlang", "ports", 0, |_| Ok(Value::Nil)),
    pure("erlang", "bump_reductions", 1, |args| {
        argument::require(argument::small(&args[0])? >= 0).map(|()| Value::TRUE)
    }),
    pure("erlang", "check_old_code", 1, |args| {
        argument::atom(&args[0]).map(|_| Value::FALSE)
    }),
    pure("erts_internal", "garbage_collect", 1, |args| {
        argument::require(matches!(argument::name(&args[0])?, "major" | "minor"))
            .map(|()| Value::TRUE)
    }),
    effect("erts_debug", "flat_size", 1, |args, _| {
        words(&args[0], false)
    }),
    effect("erts_debug", "size", 1, |args, _| words(&args[0], true)),
];

fn memory(world: &World) -> [(&'static str, usize); 9] {
    let processes = world.living.len().max(1) * PROCESS_BYTES;
    [
        ("total", processes),
        ("processes", processes),
        ("processes_used", processes),
        ("system", 0),
        ("atom", 0),
        ("atom_used", 0),
        ("binary", 0),
        ("code", 0),
        ("ets", 0),
    ]
}

/// The items of `erlang:statistics/1` that are no times. A step counts as a reduction.
pub(super) fn statistics(item: &Value, world: &mut World) -> Answer {
    let zero = || Value::Int(0);
    Ok(match argument::name(item)? {
        "reductions" | "exact_reductions" => {
            let total = world.clock.steps;
            let since = total.saturating_sub(std::mem::replace(&mut world.last_reductions, total));
            Value::tuple([total, since].map(|it| i128::from(it).into()))
        }
        "garbage_collection" => Value::tuple([zero(), zero(), zero()]),
        "context_switches" => Value::tuple([zero(), zero()]),
        "io" => Value::tuple(["input", "output"].map(|it| result::tagged(it, zero()))),
        "run_queue" | "total_run_queue_lengths" | "total_run_queue_lengths_all" => zero(),
        "run_queue_lengths" => Value::list([zero()]),
        "scheduler_wall_time" | "scheduler_wall_time_all" | "microstate_accounting" => {
            Value::atom("undefined")
        }
        _ => return Err(Fault::unsupported_item(item)),
    })
}

/// How many words a term takes on a heap of the BEAM.
fn words(term: &Value, shares: bool) -> Answer {
    let (mut ahead, mut seen, mut total) = (vec![term], rustc_hash::FxHashSet::default(), 0);
    while let Some(term) = ahead.pop() {
        crate::interrupt::poll();
        if shares && term.shared_address().is_some_and(|it| !seen.insert(it)) {
            continue;
        }
        let of_tuple = |size: usize| size + usize::from(size > 0);
        total += match term {
            Value::Atom(_) | Value::Nil | Value::Pid(_) => 0,
            Value::Float(_) => 2,
            Value::Ref(_) => 3,
            Value::Cons(_) => {
                let mut rest = term.iter();
                ahead.extend(rest.next());
                ahead.push(rest.rest());
                2
            }
            _ if argument::small(term).is_ok() => 0,
            _ if let Some(number) = term.as_big() => 1 + number.bits().div_ceil(64) as usize,
            _ if let Some(items) = term.as_tuple() => {
                ahead.extend(items);
                of_tuple(items.len())
            }
            _ if let Some(map) = term.as_map().filter(|it| it.len() <= 32) => {
                ahead.extend(map.iter().flat_map(|(key, value)| [key, value]));
                3 + map.len() + of_tuple(map.len())
            }
            _ if let Some(bytes) = term.as_binary().filter(|it| it.len() <= 512) => {
                2 + bytes.len().div_ceil(64)
            }
            _ => {
                let what = "the size of a fun, a native record, or a large map or binary";
                return Err(Fault::Unsupported(what.to_owned()));
            }
        };
    }
    Ok(total.into())
}

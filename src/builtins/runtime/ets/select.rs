//! Searching a table with a pattern or a match specification.

use super::match_spec::{KeyBound, MatchSpec, keeps_key};
use super::rows::{Kind, Place, Row, Span};
use super::tables::Table;
use super::{end_of_table, readable, writable};
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, result};
use crate::term::{Value, atom};

pub const BUILTINS: &[Builtin] = &[
    effect("ets", "match", 1, resume),
    effect("ets", "match", 2, match_variables),
    effect("ets", "match", 3, match_variables),
    effect("ets", "match_object", 1, resume),
    effect("ets", "match_object", 2, match_object),
    effect("ets", "match_object", 3, match_object),
    effect("ets", "select", 1, resume),
    effect("ets", "select", 2, select),
    effect("ets", "select", 3, select),
    effect("ets", "select_reverse", 1, resume),
    effect("ets", "select_reverse", 2, select_reverse),
    effect("ets", "select_reverse", 3, select_reverse),
    effect("ets", "select_count", 2, |args, world| {
        let table = readable(&args[0], world)?;
        let mut count = 0_usize;
        each_result(table, &args[1], world, |_, result| {
            count += usize::from(result == Value::TRUE);
        })?;
        Ok(count.into())
    }),
    effect("ets", "internal_select_delete", 2, select_delete),
    effect("ets", "select_replace", 2, select_replace),
    effect("ets", "match_spec_compile", 1, compile),
    effect("ets", "is_compiled_ms", 1, |args, world| {
        Ok(source_of(&args[0], world).is_some().into())
    }),
    effect("ets", "match_spec_run_r", 3, run_reversed),
    effect("erlang", "match_spec_test", 3, test),
];

/// A search, and how far it has come.
struct Search<'s> {
    source: &'s Value,
    backwards: bool,
    after: Option<Place>,
}

impl Search<'_> {
    /// The rows that may match, and whether they are those of given keys.
    fn candidates<'t>(
        &self,
        table: &'t Table,
        spec: &MatchSpec,
    ) -> (impl Iterator<Item = Row<'t>> + use<'t>, bool) {
        let bound = spec.key_bound(table.key_index);
        let by_key = matches!(bound, KeyBound::Keys(_));
        let mut spans = match bound {
            KeyBound::Keys(mut keys) => {
                keys.sort_by_cached_key(|key| table.rows.place(key));
                keys.dedup_by_key(|key| table.rows.place(key));
                keys.iter().map(|key| table.rows.span_of(key)).collect()
            }
            KeyBound::Prefix(key, fixed) if table.is_ordered() => vec![Span::of_prefix(key, fixed)],
            _ => vec![Span::ALL],
        };
        let (after, backwards) = (self.after.clone(), self.backwards);
        if backwards {
            spans.reverse();
        }
        let remaining = spans.into_iter().filter_map(move |span| match &after {
            Some(place) => span.beyond(place, backwards),
            None => Some(span),
        });
        let rows = remaining.flat_map(move |span| {
            let mut rows = table.rows.within(span);
            std::iter::from_fn(move || {
                if backwards {
                    rows.next_back()
                } else {
                    rows.next()
                }
            })
        });
        (rows, by_key)
    }

    fn run(&self, table: &Table, limit: Option<usize>, world: &World) -> Answer {
        let mut spec = MatchSpec::for_table(self.source)?;
        let (mut rows, by_key) = self.candidates(table, &spec);
        let mut results = Vec::new();
        let mut continuation = end_of_table();
        while let Some((place, object)) = rows.next() {
            results.extend(spec.run(object, world.process.pid)?);
            if Some(results.len()) == limit {
                if !by_key || rows.next().is_some() {
                    continuation = self.continuation(table, place, results.len());
                }
                break;
            }
        }
        result::reserve_conses(results.len())?;
        Ok(match limit {
            None => Value::list(results),
            Some(_) if results.is_empty() => end_of_table(),
            Some(_) => Value::tuple([Value::list(results), continuation]),
        })
    }

    /// In the shapes that `ets:repair_continuation/2` knows.
    fn continuation(&self, table: &Table, place: &Place, limit: usize) -> Value {
        let (id, key, source) = (Value::Ref(table.id), place.key.clone(), self.source.clone());
        let (limit, zero) = (limit.into(), Value::Int(0));
        if table.is_ordered() {
            let backwards = Value::Int(self.backwards.into());
            return Value::tuple([
                id,
                key,
                Value::Nil,
                limit,
                source,
                Value::Nil,
                backwards,
                zero,
            ]);
        }
        let serial = Value::Int(place.serial().into());
        Value::tuple([id, serial, limit, source, Value::list([key]), zero])
    }
}

fn resume(args: &[Value], world: &mut World) -> Answer {
    if args[0] == end_of_table() {
        return Ok(end_of_table());
    }
    let parts = argument::tuple(&args[0])?;
    let table = readable(parts.first().ok_or(Fault::BADARG)?, world)?;
    let (after, limit, source, backwards) = match parts {
        [_, key, _, limit, source, _, backwards, _] if table.is_ordered() => {
            let backwards = argument::integer(backwards)? != 0;
            (Place::new(key.clone(), None), limit, source, backwards)
        }
        [_, serial, limit, source, Value::Cons(key), _] if !table.is_ordered() => {
            let place = Place::new(key.head.clone(), Some(argument::fitting(serial)?));
            (place, limit, source, false)
        }
        _ => return Err(Fault::BADARG),
    };
    let search = Search {
        source: source_of(source, world).unwrap_or(source),
        backwards,
        after: Some(after),
    };
    search.run(table, Some(chunk_size(limit)?), world)
}

fn chunk_size(limit: &Value) -> Result<usize, Fault> {
    Ok(argument::position(limit, (1 << 59) - 1)? + 1)
}

fn start(args: &[Value], source: &Value, backwards: bool, world: &World) -> Answer {
    let table = readable(&args[0], world)?;
    let search = Search {
        source,
        backwards: backwards && table.is_ordered(),
        after: None,
    };
    search.run(table, args.get(2).map(chunk_size).transpose()?, world)
}

fn select(args: &[Value], world: &mut World) -> Answer {
    start(args, &args[1], false, world)
}

fn select_reverse(args: &[Value], world: &mut World) -> Answer {
    start(args, &args[1], true, world)
}

fn match_variables(args: &[Value], world: &mut World) -> Answer {
    start(args, &one_clause(&args[1], "$$"), false, world)
}

fn match_object(args: &[Value], world: &mut World) -> Answer {
    start(args, &one_clause(&args[1], "$_"), false, world)
}

fn one_clause(pattern: &Value, result: &str) -> Value {
    let body = Value::list([Value::atom(result)]);
    Value::list([Value::tuple([pattern.clone(), Value::Nil, body])])
}

fn each_result(
    table: &Table,
    source: &Value,
    world: &World,
    mut take: impl FnMut(&Place, Value),
) -> Result<(), Fault> {
    let mut spec = MatchSpec::for_table(source)?;
    let search = Search {
        source,
        backwards: false,
        after: None,
    };
    for (place, object) in search.candidates(table, &spec).0 {
        if let Some(result) = spec.run(object, world.process.pid)? {
            take(place, result);
        }
    }
    Ok(())
}

fn select_delete(args: &[Value], world: &mut World) -> Answer {
    let table = writable(&args[0], world)?;
    let mut doomed = Vec::new();
    each_result(table, &args[1], world, |place, result| {
        doomed.extend((result == Value::TRUE).then(|| place.clone()));
    })?;
    let mut writer = world.tables.write(table.id);
    doomed.iter().for_each(|place| writer.remove(place));
    Ok(doomed.len().into())
}

fn select_replace(args: &[Value], world: &mut World) -> Answer {
    let table = writable(&args[0], world)?;
    if table.kind() == Kind::Bag {
        return Err(Fault::because("table_type"));
    }
    argument::require(
        args[1]
            .iter()
            .all(|clause| keeps_key(clause, table.key_index)),
    )?;
    let mut changes = Vec::new();
    each_result(table, &args[1], world, |place, object| {
        changes.push((place.clone(), object));
    })?;
    let count = changes.len();
    let mut writer = world.tables.write(table.id);
    for (place, object) in changes {
        writer.put(place, object);
    }
    Ok(count.into())
}

/// Equal specifications get one reference, since nothing here is collected.
fn compile(args: &[Value], world: &mut World) -> Answer {
    MatchSpec::compile(&args[0])?;
    if let Some(reference) = world.tables.specifications.get(&args[0]) {
        return Ok(reference.clone());
    }
    let reference = Value::Ref(world.next_unique());
    let known = &mut world.tables.specifications;
    known.insert(reference.clone(), args[0].clone());
    known.insert(args[0].clone(), reference.clone());
    Ok(reference)
}

fn source_of<'w>(compiled: &Value, world: &'w World) -> Option<&'w Value> {
    let source = world.tables.specifications.get(compiled);
    source.filter(|_| matches!(compiled, Value::Ref(_)))
}

fn run_reversed(args: &[Value], world: &mut World) -> Answer {
    let mut spec = MatchSpec::compile(source_of(&args[1], world).ok_or(Fault::BADARG)?)?;
    argument::list(&args[0])?.try_fold(args[2].clone(), |results, term| {
        Ok(match spec.run(term, world.process.pid)? {
            Some(result) => Value::cons(result, results),
            None => results,
        })
    })
}

fn test(args: &[Value], world: &mut World) -> Answer {
    match argument::name(&args[2])? {
        "table" => argument::tuple(&args[0])?,
        "trace" => return Err(Fault::Unsupported("tracing".to_owned())),
        _ => return Err(Fault::BADARG),
    };
    Ok(match MatchSpec::compile_explaining(&args[1])? {
        Ok(mut spec) => {
            let result = spec.run(&args[0], world.process.pid)?;
            let result = result.unwrap_or(Value::FALSE);
            Value::tuple([atom::OK.into(), result, Value::Nil, Value::Nil])
        }
        Err(complaints) => {
            let error = |text: &String| result::tagged("error", Value::string(text));
            result::tagged("error", Value::list(complaints.iter().map(error)))
        }
    })
}

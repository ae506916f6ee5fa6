//! Ordered iterators, `[Keys | Map]`, and `maps:to_list/1` of any iterator.

use super::Amended;
use crate::builtins::maps::{BATCH, next_batch, pair};
use crate::builtins::result;
use crate::term::Value;

pub(super) fn amend(function: &str, args: &[Value]) -> Option<Amended> {
    let (iterator, others) = args.split_last()?;
    match function {
        "next" if is_ordered(iterator) => {
            // The BEAM unfolds a small map at once.
            let is_small =
                matches!(iterator, Value::Cons(cell) if cell.head.iter().nth(BATCH).is_none());
            let next = if is_small {
                unfolded(iterator)
            } else {
                refill(iterator)
            };
            Some(Amended::Answer(Ok(next?)))
        }
        "to_list" => {
            let pairs = pairs(iterator)?;
            let list = || Value::list(pairs.iter().map(|(key, value)| pair(key, value)));
            Some(Amended::Answer(
                result::reserve_conses(3 * pairs.len()).map(|()| list()),
            ))
        }
        "fold" | "foreach" | "map" | "filter" | "filtermap" if is_ordered(end_of(iterator)) => {
            Some(Amended::Arguments(
                [others, &[unfolded(iterator)?]].concat(),
            ))
        }
        _ => None,
    }
}

fn is_ordered(iterator: &Value) -> bool {
    matches!(iterator, Value::Cons(cell) if matches!(cell.head, Value::Nil | Value::Cons(_)))
}

/// What follows the pairs that are unfolded already.
fn end_of(mut iterator: &Value) -> &Value {
    while let Some([_, _, rest]) = iterator.as_tuple() {
        iterator = rest;
    }
    iterator
}

fn refill(iterator: &Value) -> Option<Value> {
    match iterator {
        Value::Cons(cell) => next_batch(&cell.head, cell.tail.as_map()?).ok(),
        _ => None,
    }
}

fn unfolded(iterator: &Value) -> Option<Value> {
    let link = |rest, (key, value)| Value::tuple([key, value, rest]);
    Some(
        pairs(iterator)?
            .into_iter()
            .rfold(Value::atom("none"), link),
    )
}

/// All that an iterator has left; `None` if it is no iterator.
fn pairs(iterator: &Value) -> Option<Vec<(Value, Value)>> {
    let (mut pairs, mut rest, end) = (Vec::new(), iterator.clone(), Value::atom("none"));
    while rest != end {
        rest = match rest.as_tuple() {
            Some([key, value, rest]) => {
                pairs.push((key.clone(), value.clone()));
                rest.clone()
            }
            _ => refill(&rest)?,
        };
    }
    Some(pairs)
}

//! Merges that refuse what is no list, and give a list back unread if the other is empty.

use super::{Amended, no_clause};
use crate::term::Value;

pub(super) fn amend(function: &str, args: &[Value]) -> Option<Amended> {
    let is_order = |fun: &Value| matches!(fun, Value::Fun(fun) if fun.arity() == 2);
    match (function, args) {
        ("merge", [lists]) => several(lists.to_vec()?.iter()),
        ("umerge", [lists]) => several(lists.to_vec()?.iter().rev()),
        ("merge3" | "rmerge3" | "rumerge3", _) => several(args.iter()),
        ("umerge3", _) => several(args.iter().rev()),
        ("merge" | "rmerge" | "rumerge" | "umerge", [order, ..])
            if args.len() == 3 && !is_order(order) =>
        {
            None
        }
        ("merge" | "rmerge" | "rumerge", [.., other, leading])
        | ("umerge", [.., leading, other]) => two(leading, other, None),
        ("keymerge" | "rkeymerge" | "rukeymerge", [position, other, leading])
        | ("ukeymerge", [position, leading, other]) => {
            two(leading, other, Some(position.as_usize()?.checked_sub(1)?))
        }
        _ => None,
    }
}

fn is_list(value: &Value) -> bool {
    matches!(value, Value::Nil | Value::Cons(_))
}

/// The prelude gives the first back, whatever it is, if the others are empty.
fn several<'v>(mut lists: impl Iterator<Item = &'v Value>) -> Option<Amended> {
    (!is_list(lists.next()?) && lists.all(|list| *list == Value::Nil)).then(no_clause)
}

/// The prelude looks at `leading` first, and at the key of its head if there is a `key_index`.
fn two(leading: &Value, other: &Value, key_index: Option<usize>) -> Option<Amended> {
    let Value::Cons(first) = leading else {
        let is_wrong = match leading {
            Value::Nil => !is_list(other),
            _ => key_index.is_some(),
        };
        return is_wrong.then(no_clause);
    };
    let size = first.head.as_tuple().map_or(0, <[_]>::len);
    let lacks_key = key_index.is_some_and(|index| index >= size);
    match other {
        Value::Nil if lacks_key || leading.length().is_none() => {
            Some(Amended::Answer(Ok(leading.clone())))
        }
        _ => (lacks_key && !is_list(other)).then(no_clause),
    }
}

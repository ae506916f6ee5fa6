//! What a specification says about the keys of the objects that it takes and makes.

use super::{MatchSpec, is_wildcard, variable};
use crate::term::{Value, weigh};

pub(in super::super) enum KeyBound<'s> {
    /// Only these keys can match.
    Keys(Vec<&'s Value>),
    /// Only tuples like this one in size and in so many first elements.
    Prefix(&'s Value, u32),
    None,
}

impl MatchSpec {
    pub fn key_bound(&self, key_index: usize) -> KeyBound<'_> {
        let mut keys = Vec::new();
        for clause in &self.clauses {
            match &clause.head {
                Value::Tuple(head) => keys.extend(head.get(key_index)),
                head @ Value::Atom(_) if !is_ground(head) => return KeyBound::None,
                _ => {}
            }
        }
        let fixed = |key: &Value| {
            let elements = key.as_tuple().unwrap_or_default();
            elements.iter().take_while(|it| is_ground(it)).count()
        };
        match keys[..] {
            _ if keys.iter().all(|key| is_ground(key)) => KeyBound::Keys(keys),
            [first @ Value::Tuple(model), ..] => {
                let shared = |key: &&Value| {
                    let elements = key.as_tuple().filter(|it| it.len() == model.len())?;
                    let same = elements
                        .iter()
                        .zip(model.iter())
                        .take_while(|(a, b)| a == b);
                    Some(same.count().min(fixed(key)))
                };
                let fixed = keys.iter().map(shared).min().flatten();
                fixed.map_or(KeyBound::None, |it| KeyBound::Prefix(first, it as u32))
            }
            _ => KeyBound::None,
        }
    }
}

/// Whether a pattern matches itself alone. A map also matches larger ones.
fn is_ground(pattern: &Value) -> bool {
    let check = |term: &Value| match term {
        Value::Atom(atom) if is_wildcard(*atom) || variable(*atom).is_some() => Err(()),
        Value::Map(_) => Err(()),
        _ => Ok(0),
    };
    weigh(pattern, check).is_ok()
}

/// Whether a clause can be seen to give an object with the key of the one that it matched.
pub(in super::super) fn keeps_key(clause: &Value, key_index: usize) -> bool {
    let keeps = || {
        let [head, _, Value::Cons(body)] = clause.as_tuple()? else {
            return None;
        };
        let whole = Value::atom("$_");
        if body.tail != Value::Nil || body.head == whole {
            return Some(body.tail == Value::Nil);
        }
        let key = |object: &Value| object.as_tuple()?.get(key_index).cloned();
        let (old, (object, constant)) = (key(head)?, built(&body.head)?);
        let new = key(object)?;
        let copied = Value::tuple([Value::atom("element"), (key_index + 1).into(), whole]);
        Some(match constant {
            true => is_ground(&old) && old == new,
            false => new == copied || rebuilds(&old, &new),
        })
    };
    keeps().unwrap_or(false)
}

/// The inside of `{{…}}` or of `{const, …}`, and whether it is the latter.
fn built(expression: &Value) -> Option<(&Value, bool)> {
    match expression.as_tuple()? {
        [tuple @ Value::Tuple(_)] => Some((tuple, false)),
        [Value::Atom(tag), constant] if tag.text() == "const" => Some((constant, true)),
        _ => None,
    }
}

fn rebuilds(pattern: &Value, expression: &Value) -> bool {
    let mut pending = vec![(pattern, expression)];
    while let Some((pattern, expression)) = pending.pop() {
        match (pattern, expression, built(expression)) {
            (_, _, Some((constant, true))) if is_ground(pattern) && pattern == constant => {}
            (Value::Tuple(old), _, Some((Value::Tuple(new), false))) if old.len() == new.len() => {
                pending.extend(old.iter().zip(new.iter()));
            }
            (Value::Cons(old), Value::Cons(new), _) => {
                pending.extend([(&old.head, &new.head), (&old.tail, &new.tail)]);
            }
            (Value::Tuple(_) | Value::Map(_), ..) => return false,
            (Value::Atom(atom), ..) if matches!(atom.text(), "_" | "$_" | "$$") => return false,
            _ if pattern == expression => {}
            _ => return false,
        }
    }
    true
}

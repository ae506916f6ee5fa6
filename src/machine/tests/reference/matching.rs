//! The paper's `match`.

use super::term::{Name, Pattern, Substitution, Term};
use crate::term::{Value, segment};

pub fn all(patterns: &[Pattern], values: &[Value]) -> Option<Substitution> {
    (patterns.len() == values.len()).then_some(())?;
    let mut parts = patterns
        .iter()
        .zip(values)
        .map(|(it, value)| one(it, value));
    parts.try_fold(Substitution::default(), |sigma, part| {
        Some(join(sigma, part?))
    })
}

fn one(pattern: &Pattern, value: &Value) -> Option<Substitution> {
    let binding = |name| Substitution(vec![(Name::Variable(name), value.clone())]);
    let mut sigma = Substitution::default();
    match (pattern, value) {
        (Pattern::Literal(literal), _) => (literal == value).then_some(sigma),
        (Pattern::Variable(name), _) => Some(binding(*name)),
        (Pattern::Alias(name, inner), _) => Some(join(binding(*name), one(inner, value)?)),
        (Pattern::Tuple(patterns), Value::Tuple(values)) => all(patterns, values),
        (Pattern::Cons(head, tail), Value::Cons(cell)) => {
            Some(join(one(head, &cell.head)?, one(tail, &cell.tail)?))
        }
        (Pattern::Map(pairs), Value::Map(map)) => {
            for (key, pattern) in pairs {
                sigma = join(sigma, one(pattern, map.get(&constant(key))?)?);
            }
            Some(sigma)
        }
        (Pattern::Binary(segments), Value::Bits(bits)) => {
            let mut position = 0;
            for (pattern, size, format) in segments {
                let size = constant(&sigma.term(size));
                let value = segment::read(bits, &mut position, *format, &size)?;
                sigma = join(sigma, one(pattern, &value)?);
            }
            (position == bits.len()).then_some(sigma)
        }
        _ => None,
    }
}

fn join(first: Substitution, second: Substitution) -> Substitution {
    Substitution([first.0, second.0].concat())
}

fn constant(term: &Term) -> Value {
    match term {
        Term::Value(value) | Term::String(value) => value.clone(),
        _ => panic!("a key or a size is no value"),
    }
}

//! The paper's `is_match` and `match`.

use super::code::{Clause, Expr, Location, Pattern, Reference, SegmentPattern};
use super::{Activation, ExprId, Program, Stack};
use crate::term::{Bits, Value, segment};

/// Matches the last `count` values. If they match, what the patterns bind is put after them.
#[inline(always)]
pub(super) fn match_clause(
    program: &Program,
    clause: &Clause,
    count: usize,
    stack: &mut Stack,
    bound: &mut Vec<Value>,
) -> bool {
    let mut matcher = Matcher {
        program,
        activation: stack.activation(),
        bound,
    };
    let matched = matcher.all(&clause.patterns, stack.last(count));
    if !bound.is_empty() {
        if matched {
            stack.values.append(bound);
        } else {
            bound.clear();
        }
    }
    matched
}

/// Whether one pattern matches, given the activation with the clause's values and what the
/// patterns to its left have bound. What it binds is added to `bound`.
pub fn matches_pattern(
    program: &Program,
    activation: Activation<'_>,
    bound: &mut Vec<Value>,
    pattern: &Pattern,
    value: &Value,
) -> bool {
    Matcher {
        program,
        activation,
        bound,
    }
    .one(pattern, value)
}

/// The value of a map pattern's key or a segment's size, given what `matches_pattern` is given.
pub fn key_or_size(
    program: &Program,
    activation: Activation<'_>,
    bound: &mut Vec<Value>,
    e: ExprId,
) -> Option<Value> {
    Matcher {
        program,
        activation,
        bound,
    }
    .used(e)
}

impl SegmentPattern {
    /// Reads its value at bit `position`, and moves that past it. A huge integer that nothing reads
    /// is never built, and may be larger than any integer: its variable gets the bits themselves.
    #[inline]
    pub fn read(&self, bits: &Bits, position: &mut usize, size: &Value) -> Option<Value> {
        const HUGE_BITS: usize = 1 << 16;
        let mut format = self.format;
        if self.is_skipped && size.as_usize()?.saturating_mul(format.unit.into()) > HUGE_BITS {
            format.kind = segment::Kind::Binary;
        }
        segment::read(bits, position, format, size)
    }
}

struct Matcher<'a> {
    program: &'a Program,
    activation: Activation<'a>,
    bound: &'a mut Vec<Value>,
}

impl Matcher<'_> {
    #[inline(always)]
    fn all(&mut self, patterns: &[Pattern], values: &[Value]) -> bool {
        patterns.len() == values.len()
            && patterns
                .iter()
                .zip(values)
                .all(|(pattern, value)| self.one(pattern, value))
    }

    #[inline(always)]
    fn one(&mut self, pattern: &Pattern, value: &Value) -> bool {
        match pattern {
            Pattern::Whole(_) => true,
            Pattern::Literal(literal) => literal == value,
            Pattern::Variable(_) => {
                self.bound.push(value.clone());
                true
            }
            _ => self.compound(pattern, value),
        }
    }

    fn compound(&mut self, pattern: &Pattern, value: &Value) -> bool {
        match (pattern, value) {
            (Pattern::Alias(_, inner), _) => {
                self.bound.push(value.clone());
                self.one(inner, value)
            }
            (Pattern::Tuple(patterns), Value::Tuple(tuple)) => self.all(patterns, tuple),
            (Pattern::List(heads, tail), _) => {
                let mut list = value.iter();
                heads
                    .iter()
                    .all(|head| list.next().is_some_and(|value| self.one(head, value)))
                    && self.one(tail, list.rest())
            }
            (Pattern::Map(pairs), Value::Map(map)) => pairs.iter().all(|(key, pattern)| {
                let found = self.used(*key).and_then(|key| map.get(&key));
                found.is_some_and(|value| self.one(pattern, value))
            }),
            (Pattern::Binary(segments), Value::Bits(bits)) => self.segments(segments, bits),
            (Pattern::Record(of, fields), Value::Record(record)) => {
                of.names(&record.shape)
                    && (fields.is_empty() || of.may_open(&record.shape))
                    && fields.iter().all(|(field, pattern)| {
                        (record.get(*field)).is_some_and(|value| self.one(pattern, value))
                    })
            }
            _ => false,
        }
    }

    fn segments(&mut self, segments: &[SegmentPattern], bits: &Bits) -> bool {
        let mut position = 0;
        segments.iter().all(|segment| {
            self.used(segment.size)
                .and_then(|size| segment.read(bits, &mut position, &size))
                .is_some_and(|read| self.one(&segment.value, &read))
        }) && position == bits.len()
    }

    /// The value of a key or a size, which takes no steps. A size may name an earlier segment.
    fn used(&self, e: ExprId) -> Option<Value> {
        if let Expr::Name(_, Reference::Stored(Location::Slot(slot))) = *self.program.expr(e)
            && let Some(index) = (slot as usize).checked_sub(self.activation.0.len())
        {
            return self.bound.get(index).cloned();
        }
        self.activation.calculate(self.program, e)
    }
}

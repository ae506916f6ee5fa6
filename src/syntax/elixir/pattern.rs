//! Patterns, which are parsed as expressions.

use super::binary::whole_binary;
use super::expression::Lowering;
use super::{Built, Form, Term};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{ExprKind, Pattern, PatternKind, Variable};
use crate::syntax::erlang::desugar::{hidden, literal};
use crate::term::{Atom, Value};

/// The items of a list, whose last may be `head | tail`.
pub fn heads_and_tail<'t, 's>(
    items: &'t [Term<'s>],
) -> (impl Iterator<Item = &'t Term<'s>>, Option<&'t Term<'s>>) {
    let (heads, last, tail) = match items {
        [
            heads @ ..,
            Term {
                form: Form::Infix("|", last, tail),
                ..
            },
        ] => (heads, Some(&**last), Some(&**tail)),
        _ => (items, None, None),
    };
    (heads.iter().chain(last), tail)
}

impl Lowering {
    pub fn pattern(&mut self, term: &Term) -> Built<Pattern> {
        let span = term.span;
        let constant = |value| Pattern {
            kind: PatternKind::Literal(value),
            span,
        };
        let kind = match &term.form {
            Form::Variable("_") => {
                self.wildcards += 1;
                PatternKind::Variable(hidden(&self.wildcards.to_string()))
            }
            Form::Variable(name) => {
                self.bound.push(Atom::new(name));
                PatternKind::Variable(Atom::new(name))
            }
            Form::Tuple(items) => PatternKind::Tuple(
                items
                    .iter()
                    .map(|it| self.pattern(it))
                    .collect::<Built<_>>()?,
            ),
            Form::List(items) if !items.is_empty() => {
                let (heads, tail) = heads_and_tail(items);
                let mut heads = heads
                    .map(|it| self.pattern(it))
                    .collect::<Built<Vec<_>>>()?;
                match tail.map_or_else(|| Ok(constant(Value::Nil)), |it| self.pattern(it))? {
                    Pattern {
                        kind: PatternKind::List(more, tail),
                        ..
                    } => {
                        heads.extend(more);
                        PatternKind::List(heads, tail)
                    }
                    tail => PatternKind::List(heads, tail.into()),
                }
            }
            Form::Map {
                name,
                base: None,
                pairs,
            } => {
                let tag = literal(span, Value::atom("__struct__"));
                let mut all = Vec::from_iter(name.map(|it| (tag, constant(it.into()))));
                for (key, value) in pairs {
                    all.push((self.expression(key)?, self.pattern(value)?));
                }
                PatternKind::Map(all)
            }
            Form::Binary(items) => PatternKind::Binary(self.segments(items, Self::pattern)?),
            Form::Infix("<>", start, rest) if let Form::Literal(Value::Bits(_)) = start.form => {
                let mut segments = self.segments(std::slice::from_ref(start), Self::pattern)?;
                segments.push(whole_binary(span, self.pattern(rest)?));
                PatternKind::Binary(segments)
            }
            Form::Infix("=", left, right) => match (self.pattern(left)?, self.pattern(right)?) {
                (
                    Pattern {
                        kind: PatternKind::Variable(name),
                        span,
                    },
                    other,
                )
                | (
                    other,
                    Pattern {
                        kind: PatternKind::Variable(name),
                        span,
                    },
                ) => PatternKind::Alias(Variable { name, span }, other.into()),
                _ => {
                    return Err(Diagnostic::new(
                        span,
                        "one side of this `=` must be a variable",
                    ));
                }
            },
            Form::Prefix("^", _) => {
                return Err(Diagnostic::new(span, "`^` cannot be used here")
                    .with_hint("match a new variable, and compare the two with `==`"));
            }
            _ => match self.expression(term)?.kind {
                ExprKind::Literal(value) if !matches!(value, Value::Fun(_)) => {
                    PatternKind::Literal(value)
                }
                _ => return Err(Diagnostic::new(span, "a pattern cannot compute anything")),
            },
        };
        Ok(Pattern { kind, span })
    }
}

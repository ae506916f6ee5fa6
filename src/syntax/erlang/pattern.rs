//! Patterns, which the grammar reads as expressions.

use super::desugar::hidden;
use super::{Builder, Built, Node, Rule};
use crate::syntax::ast::{ExprKind, Pattern, PatternKind, Variable};
use crate::syntax::{Diagnostic, Span};
use crate::term::Value;

impl Builder<'_> {
    pub(super) fn pattern(&mut self, node: Node) -> Built<Pattern> {
        let row: Vec<_> = node.children().collect();
        self.nested(node, row.len() / 2, |this| this.pattern_row(&row))
    }

    /// Operands with `=` or `++` between them.
    fn pattern_row(&mut self, row: &[Node]) -> Built<Pattern> {
        let span = row[0].span().to(row[row.len() - 1].span());
        let sides: Vec<_> = row.split(|&node| self.literal(node).text == "=").collect();
        let kind = match *row {
            _ if sides.len() > 1 => {
                let sides = sides.into_iter().map(|side| self.pattern_row(side));
                aliases(sides.collect::<Built<_>>()?, span)?
            }
            [operand] => return self.pattern_operand(operand),
            [prefix, operator, ref rest @ ..] if self.literal(operator).text == "++" => list(
                list_heads(self.pattern_operand(prefix)?)?,
                self.pattern_row(rest)?,
            ),
            _ => return Err(not_a_pattern(span)),
        };
        Ok(Pattern { kind, span })
    }

    fn pattern_operand(&mut self, node: Node) -> Built<Pattern> {
        let span = node.span();
        let mut parts = node.children();
        let primary = parts.expect();
        let kind = match primary.rule() {
            Rule::variable
            | Rule::tuple
            | Rule::list
            | Rule::map
            | Rule::record
            | Rule::binary
            | Rule::parenthesised
                if parts.is_empty() =>
            {
                self.nested(node, 1, |this| this.pattern_kind(primary))?
            }
            _ => match self.operand(node)?.kind {
                ExprKind::Literal(value) if !matches!(value, Value::Fun(_)) => {
                    PatternKind::Literal(value)
                }
                _ => return Err(not_a_pattern(span)),
            },
        };
        Ok(Pattern { kind, span })
    }

    fn pattern_kind(&mut self, node: Node) -> Built<PatternKind> {
        let mut parts = node.children();
        Ok(match node.rule() {
            Rule::variable if self.literal(node).text == "_" => {
                self.wildcards += 1;
                PatternKind::Variable(hidden(&self.wildcards.to_string()))
            }
            Rule::variable => PatternKind::Variable(self.literal(node).variable()?),
            Rule::tuple => {
                PatternKind::Tuple(parts.read_all(|items| self.pattern(items.expect()))?)
            }
            Rule::list => {
                let heads = std::iter::from_fn(|| parts.accept(Rule::expression));
                let heads = heads.map(|head| self.pattern(head)).collect::<Built<_>>()?;
                let tail = parts.last().map(|tail| self.pattern(tail)).transpose()?;
                list(
                    heads,
                    tail.unwrap_or_else(|| constant(node.span(), Value::Nil)),
                )
            }
            Rule::map => PatternKind::Map(parts.read_all(|pairs| {
                let mut parts = pairs.expect().children();
                let key = self.expression(parts.expect())?;
                Ok((
                    key,
                    self.pattern(parts.last().expect("a pair has a value"))?,
                ))
            })?),
            Rule::record => self.record_pattern(node)?,
            Rule::binary => {
                PatternKind::Binary(self.segments(node, Self::pattern_operand, constant)?)
            }
            _ => self.pattern(parts.expect())?.kind,
        })
    }
}

fn constant(span: Span, value: impl Into<Value>) -> Pattern {
    Pattern {
        kind: PatternKind::Literal(value.into()),
        span,
    }
}

/// Patterns with `=` between them. In Core Erlang the variables come first.
fn aliases(mut sides: Vec<Pattern>, span: Span) -> Built<PatternKind> {
    sides.sort_by_key(|side| !matches!(side.kind, PatternKind::Variable(_)));
    let last = sides.pop().expect("`=` has two sides");
    sides
        .into_iter()
        .try_rfold(last.kind, |kind, side| match side.kind {
            PatternKind::Variable(name) => {
                let variable = Variable {
                    name,
                    span: side.span,
                };
                Ok(PatternKind::Alias(
                    variable,
                    Box::new(Pattern { kind, span }),
                ))
            }
            _ => Err(Diagnostic::new(
                span,
                "one side of this `=` must be a variable",
            )),
        })
}

fn list(mut heads: Vec<Pattern>, tail: Pattern) -> PatternKind {
    match tail.kind {
        PatternKind::List(more, tail) => {
            heads.extend(more);
            PatternKind::List(heads, tail)
        }
        kind if heads.is_empty() => kind,
        _ => PatternKind::List(heads, Box::new(tail)),
    }
}

/// The elements of the string or list before `++`.
fn list_heads(prefix: Pattern) -> Built<Vec<Pattern>> {
    let span = prefix.span;
    let heads = match prefix.kind {
        PatternKind::Literal(string) => string
            .to_vec()
            .map(|codes| codes.into_iter().map(|code| constant(span, code)).collect()),
        PatternKind::List(heads, tail) if matches!(tail.kind, PatternKind::Literal(Value::Nil)) => {
            Some(heads)
        }
        _ => None,
    };
    heads.ok_or_else(|| Diagnostic::new(span, "in a pattern, `++` must follow a string"))
}

fn not_a_pattern(span: Span) -> Diagnostic {
    Diagnostic::new(span, "a pattern cannot compute anything")
        .with_hint("match a variable here, and test it after `if`")
}

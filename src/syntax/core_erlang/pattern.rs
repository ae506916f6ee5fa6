//! Clauses and patterns.

use super::expression::once_annotated;
use super::{Builder, Built, Children, Node, Rule};
use crate::syntax::ast::{Clause, Pattern, PatternKind, Variable};
use crate::syntax::{Diagnostic, Span};
use crate::term::Value;

impl Builder<'_> {
    pub(super) fn clauses(&mut self, parts: &mut Children) -> Built<Vec<Clause>> {
        std::iter::from_fn(|| parts.accept(Rule::clause))
            .map(|node| self.clause(node))
            .collect()
    }

    fn clause(&mut self, node: Node) -> Built<Clause> {
        let mut parts = node.children();
        let paren = parts.accept(Rule::paren);
        let first = parts.clone().expect().span();
        let patterns = match parts.accept(Rule::value_patterns) {
            Some(row) => self.patterns(row)?,
            None => vec![self.pattern(&mut parts)?],
        };
        // Here an annotation is that of the patterns, and at the end it is the clause's.
        parts.accept(Rule::annotation);
        let patterns = match parts.accept(Rule::alias) {
            Some(alias) => match <[Pattern; 1]>::try_from(patterns) {
                Ok([left]) => vec![self.alias(left, alias)?],
                Err(_) => return Err(misplaced_alias(first)),
            },
            None => patterns,
        };
        let guard = self.expression(parts.expect())?;
        let last = parts.expect();
        let body = self.expression(last)?;
        let mut place = self.place(node.span());
        if let Some((paren, annotation)) = paren.zip(parts.next()) {
            place = self.place(first.to(last.span()));
            self.annotate(&mut place, paren, annotation);
        }
        Ok(Clause {
            patterns,
            guard,
            body,
            place,
        })
    }

    fn patterns(&mut self, node: Node) -> Built<Vec<Pattern>> {
        node.children().read_all(|parts| self.pattern(parts))
    }

    /// Reads a pattern, and the `= pattern` that may follow it.
    pub(super) fn pattern(&mut self, parts: &mut Children) -> Built<Pattern> {
        let node = parts.expect();
        let pattern = if node.rule() == Rule::annotated_pattern {
            check_annotated(node)?;
            self.pattern(&mut node.children())?
        } else {
            let kind = self.nested(node, |this| this.pattern_kind(node))?;
            Pattern {
                kind,
                span: node.span(),
            }
        };
        match parts.accept(Rule::alias) {
            Some(alias) => self.alias(pattern, alias),
            None => Ok(pattern),
        }
    }

    fn alias(&mut self, left: Pattern, alias: Node) -> Built<Pattern> {
        let PatternKind::Variable(name) = left.kind else {
            return Err(misplaced_alias(left.span));
        };
        let right = self.nested(alias, |this| this.pattern(&mut alias.children()))?;
        Ok(Pattern {
            kind: PatternKind::Alias(
                Variable {
                    name,
                    span: left.span,
                },
                Box::new(right),
            ),
            span: left.span.to(alias.span()),
        })
    }

    fn pattern_kind(&mut self, node: Node) -> Built<PatternKind> {
        Ok(match node.rule() {
            Rule::variable => PatternKind::Variable(self.name(node)?),
            Rule::tuple_pattern => PatternKind::Tuple(self.patterns(node)?),
            Rule::list_pattern => {
                self.has_blank_pattern |= self.large_constant(node).is_some();
                self.list_pattern(node)?
            }
            Rule::record_pattern => self.record_pattern(node)?,
            Rule::map_pattern => PatternKind::Map(node.children().read_all(|pairs| {
                let (key, _, mut rest) = self.key(pairs.expect())?;
                Ok((key, self.pattern(&mut rest)?))
            })?),
            Rule::binary_pattern => PatternKind::Binary(self.segments(node, Self::pattern)?),
            _ => PatternKind::Literal(self.atomic(node)?),
        })
    }

    fn list_pattern(&mut self, node: Node) -> Built<PatternKind> {
        let Span { end, .. } = node.span();
        let mut tail = Pattern {
            kind: PatternKind::Literal(Value::Nil),
            span: Span {
                start: end - 1,
                end,
            },
        };
        let mut heads = Vec::new();
        let mut parts = node.children();
        while !parts.is_empty() && !parts.at(Rule::close_tail) {
            let after_bar = parts.accept(Rule::bar).is_some();
            parts.accept(Rule::paren);
            if after_bar && parts.accept(Rule::bracket).is_none() {
                tail = self.pattern(&mut parts)?;
            } else {
                heads.push(self.pattern(&mut parts)?);
            }
        }
        Ok(if heads.is_empty() {
            tail.kind
        } else {
            PatternKind::List(heads, Box::new(tail))
        })
    }
}

/// An annotation may be directly inside another only on an alias's variable.
fn check_annotated(node: Node) -> Built<()> {
    let mut parts = node.children();
    let inner = parts.expect();
    let is_variable = inner.children().at(Rule::variable);
    if is_variable && parts.at(Rule::alias) {
        return Ok(());
    }
    once_annotated(inner).map(drop)
}

pub(super) fn misplaced_alias(span: Span) -> Diagnostic {
    Diagnostic::new(span, "only a variable can stand before `=` in a pattern")
        .with_hint("write the variable first: `Pair = {A, B}`")
}

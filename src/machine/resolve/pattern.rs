//! Clauses and their patterns.

use super::names::check_distinct;
use super::{Resolved, Resolver};
use crate::machine::code::{Clause, Expr, Node, Pattern, SegmentPattern};
use crate::machine::{ExprId, Name, Program};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{self, PatternKind};
use crate::term::segment::Kind;
use crate::term::{Atom, Value};

/// The variables of a clause so far, each with its slot. They come into scope only at the guard.
type Binders = Vec<(ast::Variable, u32)>;

impl Resolver<'_> {
    pub(super) fn clauses(&mut self, clauses: &[ast::Clause]) -> Resolved<Box<[Clause]>> {
        clauses
            .iter()
            .map(|clause| self.branch(|resolver| resolver.clause(clause)))
            .collect()
    }

    fn clause(&mut self, clause: &ast::Clause) -> Resolved<Clause> {
        self.lines.enter(clause.place);
        let (first_value, first_node) = (self.height, self.program.nodes.len());
        self.height += clause.patterns.len() as u32;
        let mut binders = Binders::new();
        let mut patterns = Vec::with_capacity(clause.patterns.len());
        for (pattern, slot) in clause.patterns.iter().zip(first_value..) {
            patterns.push(match pattern.kind {
                PatternKind::Variable(name) => {
                    binders.push((
                        ast::Variable {
                            name,
                            span: pattern.span,
                        },
                        slot,
                    ));
                    Pattern::Whole(name)
                }
                _ => self.pattern(pattern, &mut binders)?,
            });
        }
        check_distinct(
            binders
                .iter()
                .map(|(it, _)| (Name::Variable(it.name), it.span)),
        )?;
        for (variable, slot) in binders {
            self.bind_slot(variable.name, slot);
        }
        let in_guard = std::mem::replace(&mut self.in_guard, true);
        let guard = self.expression(&clause.guard)?;
        self.in_guard = in_guard;
        let body = self.expression(&clause.body)?;
        let code = &self.program.nodes[first_node..];
        (patterns.iter_mut()).for_each(|pattern| mark_skipped(self.program, pattern, code));
        Ok(Clause {
            patterns: patterns.into(),
            guard,
            body,
            span: clause.place.span,
            unguarded: matches!(self.program.expr(guard), Expr::Literal(it) if *it == Value::TRUE),
        })
    }

    fn pattern(&mut self, pattern: &ast::Pattern, binders: &mut Binders) -> Resolved<Pattern> {
        stacker::maybe_grow(super::RED_ZONE, super::STACK_GROWTH, || {
            Ok(match &pattern.kind {
                PatternKind::Literal(value) => Pattern::Literal(value.clone()),
                PatternKind::Variable(name) => {
                    let variable = ast::Variable {
                        name: *name,
                        span: pattern.span,
                    };
                    Pattern::Variable(self.binder(variable, binders))
                }
                PatternKind::Alias(variable, inner) => {
                    let name = self.binder(*variable, binders);
                    Pattern::Alias(name, Box::new(self.pattern(inner, binders)?))
                }
                PatternKind::Tuple(items) => Pattern::Tuple(self.patterns(items, binders)?),
                PatternKind::List(heads, tail) => Pattern::List(
                    self.patterns(heads, binders)?,
                    Box::new(self.pattern(tail, binders)?),
                ),
                PatternKind::Map(pairs) => {
                    let pair = |(key, value)| Ok((self.used(key)?, self.pattern(value, binders)?));
                    Pattern::Map(
                        pairs
                            .iter()
                            .map(|(key, value)| (key, value))
                            .map(pair)
                            .collect::<Resolved<_>>()?,
                    )
                }
                PatternKind::Binary(segments) => Pattern::Binary(self.segments(segments, binders)?),
                PatternKind::Record(name, fields) => {
                    let of = Box::new(self.record_use(*name));
                    let field = |(name, it): &(_, _)| Ok((*name, self.pattern(it, binders)?));
                    Pattern::Record(of, fields.iter().map(field).collect::<Resolved<_>>()?)
                }
            })
        })
    }

    fn patterns(
        &mut self,
        items: &[ast::Pattern],
        binders: &mut Binders,
    ) -> Resolved<Box<[Pattern]>> {
        items
            .iter()
            .map(|item| self.pattern(item, binders))
            .collect()
    }

    fn binder(&mut self, variable: ast::Variable, binders: &mut Binders) -> Atom {
        binders.push((variable, self.height));
        self.height += 1;
        variable.name
    }

    /// A size that is a variable names an earlier segment if it can, as up to OTP 22.
    fn segments(
        &mut self,
        segments: &[ast::Segment<ast::Pattern>],
        binders: &mut Binders,
    ) -> Resolved<Box<[SegmentPattern]>> {
        let first = binders.len();
        let segment = |ast::Segment {
                           value,
                           size,
                           format,
                           ..
                       }: &ast::Segment<_>| {
            let size = self.scoped(|resolver| {
                if let ast::ExprKind::Variable(name) = size.kind
                    && let Some((_, slot)) =
                        binders[first..].iter().rfind(|(it, _)| it.name == name)
                {
                    resolver.bind_slot(name, *slot);
                }
                resolver.used(size)
            })?;
            Ok(SegmentPattern {
                value: self.pattern(value, binders)?,
                size,
                format: *format,
                is_skipped: false,
            })
        };
        segments.iter().map(segment).collect()
    }

    /// A key or a size: an expression in a pattern, which must have its value without a step.
    fn used(&mut self, e: &ast::Expr) -> Resolved<ExprId> {
        let id = self.branch(|resolver| resolver.expression(e))?;
        if self.program.is_calculation(id) {
            return Ok(id);
        }
        Err(Diagnostic::new(
            e.place.span,
            "a key or size in a pattern must be a constant or a variable",
        )
        .with_hint("bind it with a `let` before the `case`"))
    }
}

/// Finds the integer segments that may be wide, and whose variable the clause's `code` never names.
fn mark_skipped(program: &Program, pattern: &mut Pattern, code: &[Node]) {
    let is_named = |variable| {
        let names =
            |it: &Node| matches!(it.expr, Expr::Name(Name::Variable(it), _) if it == variable);
        code.iter().any(names)
    };
    let mut unvisited = smallvec::SmallVec::<[_; 8]>::from_iter([pattern]);
    while let Some(pattern) = unvisited.pop() {
        match pattern {
            Pattern::Literal(_) | Pattern::Variable(_) | Pattern::Whole(_) => {}
            Pattern::Alias(_, inner) => unvisited.push(inner),
            Pattern::Tuple(items) => unvisited.extend(items.iter_mut()),
            Pattern::List(heads, tail) => unvisited.extend(heads.iter_mut().chain([&mut **tail])),
            Pattern::Map(pairs) => unvisited.extend(pairs.iter_mut().map(|(_, it)| it)),
            Pattern::Record(_, fields) => unvisited.extend(fields.iter_mut().map(|(_, it)| it)),
            Pattern::Binary(segments) => {
                for it in segments {
                    let size = program.expr(it.size);
                    it.is_skipped = it.format.kind == Kind::Integer
                        && !matches!(size, Expr::Literal(Value::Int(..=256)))
                        && matches!(it.value, Pattern::Variable(name) if !is_named(name));
                }
            }
        }
    }
}

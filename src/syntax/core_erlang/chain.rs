//! Lists and blocks, whose nested links the grammar lays side by side.

use super::{Builder, Built, Node, Rule};
use crate::syntax::Span;
use crate::syntax::ast::{Cell, Expr, ExprKind, Place, Statement};
use crate::term::Value;

/// A `[` in tail position that is still open.
struct OpenTail<'t> {
    first_cell: usize,
    paren: Option<Node<'t>>,
}

impl Builder<'_> {
    pub(super) fn list(&mut self, node: Node) -> Built<ExprKind> {
        let mut cells: Vec<Cell> = Vec::new();
        let mut open_tails = Vec::new();
        let mut tail = None;
        let mut opener = Some(node.span());
        let mut parts = node.children();
        while !parts.is_empty() && !parts.at(Rule::close_tail) {
            if parts.accept(Rule::bar).is_some() {
                let paren = parts.accept(Rule::paren);
                let Some(bracket) = parts.accept(Rule::bracket) else {
                    tail = Some(self.boxed(&mut parts)?);
                    break;
                };
                opener = Some(bracket.span());
                open_tails.push(OpenTail {
                    first_cell: cells.len(),
                    paren,
                });
            }
            let head = parts.expect();
            let place = self.place(opener.take().unwrap_or(head.span()));
            cells.push(Cell {
                head: self.expression(head)?,
                place,
            });
        }
        if cells.is_empty() {
            return Ok(ExprKind::Literal(Value::Nil));
        }

        let innermost_end = parts.clone().next().map_or(node.span().end, bracket_end);
        let mut unclosed = &mut cells[..];
        for (OpenTail { first_cell, paren }, closer) in open_tails.into_iter().rev().zip(parts) {
            let (outer, closed) = unclosed.split_at_mut(first_cell);
            end_cells(closed, bracket_end(closer));
            if let Some(paren) = paren {
                self.annotate(&mut closed[0].place, paren, closer.children().expect());
            }
            unclosed = outer;
        }
        end_cells(unclosed, node.span().end);
        let tail = tail.unwrap_or_else(|| Box::new(implicit_nil(innermost_end)));
        Ok(ExprKind::List(cells, tail))
    }

    pub(super) fn block(&mut self, node: Node) -> Built<ExprKind> {
        let mut statements = Vec::new();
        let mut parens = Vec::new();
        let mut parts = node.children();
        loop {
            parens.extend(
                parts
                    .accept(Rule::paren)
                    .map(|paren| (statements.len(), paren)),
            );
            match parts.accept(Rule::statement) {
                Some(statement) => statements.push(self.statement(statement)?),
                None => break,
            }
        }
        let body = parts.expect();

        let mut end = body.span().end;
        for (index, statement) in statements.iter_mut().enumerate().rev() {
            statement.place.span.end = end;
            if let Some((_, paren)) = parens.pop_if(|(annotated, _)| *annotated == index) {
                let annotation = parts.expect();
                self.annotate(&mut statement.place, paren, annotation);
                end = annotation.span().end;
            }
        }
        debug_assert_eq!(end, node.span().end);
        Ok(ExprKind::Block(
            statements,
            Box::new(self.expression(body)?),
        ))
    }

    fn statement(&mut self, node: Node) -> Built<Statement> {
        let mut parts = node.children();
        Ok(Statement {
            variables: parts
                .accept(Rule::binders)
                .map(|binders| self.variables(binders))
                .transpose()?,
            value: self.expression(parts.expect())?,
            place: self.place(node.span()),
        })
    }
}

fn bracket_end(close_tail: Node) -> u32 {
    close_tail.span().start + 1
}

fn end_cells(cells: &mut [Cell], end: u32) {
    for cell in cells {
        cell.place.span.end = end;
    }
}

/// The `[]` that ends a proper list stands at the `]` before `end`.
fn implicit_nil(end: u32) -> Expr {
    let span = Span {
        start: end - 1,
        end,
    };
    Expr {
        kind: ExprKind::Literal(Value::Nil),
        place: Place { span, line: None },
    }
}

//! Operators and their precedence, and the `,` and `;` of guards.

use super::desugar::{built_in, false_on_exception, if_true, literal, short_circuit};
use super::{Builder, Built, Children, Node};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Diagnostic, Span};
use crate::term::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Grouping {
    Left,
    Right,
    None,
}

/// A higher level binds tighter.
fn precedence(operator: &str) -> (u8, Grouping) {
    match operator {
        "=" | "!" => (0, Grouping::Right),
        "orelse" => (1, Grouping::Right),
        "andalso" => (2, Grouping::Right),
        "==" | "/=" | "=<" | "<" | ">=" | ">" | "=:=" | "=/=" => (3, Grouping::None),
        "++" | "--" => (4, Grouping::Right),
        "+" | "-" | "bor" | "bxor" | "bsl" | "bsr" | "or" | "xor" => (5, Grouping::Left),
        _ => (6, Grouping::Left),
    }
}

impl Builder<'_> {
    pub(super) fn guard(&mut self, node: Node) -> Built<Expr> {
        let tests = node.children().flat_map(Node::children).count();
        if tests == 1 {
            return self.expression(node.children().expect().children().expect());
        }
        let span = node.span();
        let alternatives = self.nested(node, tests + 1, |this| {
            node.children()
                .read_all(|all| this.expressions(all.expect()))
        })?;
        let all = |tests: Vec<Expr>| {
            let and = |rest, test| if_true(test, rest, literal(span, false));
            false_on_exception(tests.into_iter().rfold(literal(span, true), and))
        };
        let or = |rest, test| if_true(test, literal(span, true), rest);
        Ok(alternatives
            .into_iter()
            .map(all)
            .rfold(literal(span, false), or))
    }

    pub(super) fn expression(&mut self, node: Node) -> Built<Expr> {
        let operators = node.children().count() / 2;
        self.nested(node, operators, |this| {
            this.operation(&mut node.children(), 0)
        })
    }

    /// Reads operands for as long as the operators between them are of level `lowest` or higher.
    fn operation(&mut self, parts: &mut Children, lowest: u8) -> Built<Expr> {
        let first = parts.expect();
        let mut left = self.operand(first)?;
        let mut previous = None;
        while let Some(node) = parts.clone().next() {
            let operator = self.literal(node).text;
            let (level, grouping) = precedence(operator);
            if level < lowest {
                break;
            }
            if operator == "=" {
                return Err(Diagnostic::new(
                    node.span(),
                    "`=` matches a pattern, which cannot be done here",
                )
                .with_hint("compare with `==` or `=:=`"));
            }
            if grouping == Grouping::None && previous == Some(level) {
                return Err(Diagnostic::new(node.span(), "comparisons do not chain")
                    .with_hint("write `A < B andalso B < C`"));
            }
            previous = Some(level);
            parts.next();
            let right = self.operation(parts, level + u8::from(grouping != Grouping::Right))?;
            let span = first.span().to(right.place.span);
            left = match operator {
                "orelse" => short_circuit(span, true, left, right),
                "andalso" => short_circuit(span, false, left, right),
                _ => built_in(span, operator, vec![left, right]),
            };
        }
        Ok(left)
    }
}

/// Applies a prefix operator. A sign before a number is part of the term.
pub fn prefixed(span: Span, operator: &str, operand: Expr) -> Expr {
    let signed = match (operator, &operand.kind) {
        ("+", ExprKind::Literal(number @ (Value::Int(_) | Value::Big(_) | Value::Float(_)))) => {
            Some(number.clone())
        }
        ("-", ExprKind::Literal(Value::Int(small))) => {
            Some((-num_bigint::BigInt::from(*small)).into())
        }
        ("-", ExprKind::Literal(Value::Big(big))) => Some((-&**big).into()),
        ("-", ExprKind::Literal(Value::Float(float))) => Value::float(-float.get()),
        _ => None,
    };
    signed.map_or_else(
        || built_in(span, operator, vec![operand]),
        |number| literal(span, number),
    )
}

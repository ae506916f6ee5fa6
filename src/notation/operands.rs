//! An expression partway through its operands: values, then perhaps a hole, then code.
//!
//! A frame is just that, so expressions and frames are written by the same functions.

use std::ops::Range;

use super::Style;
use super::frame::Filling;
use super::scope::Scope;
use super::writer::Writer;
use crate::machine::ExprId;
use crate::machine::code::Expr;
use crate::term::Value;

/// They are numbered in the order of their evaluation.
#[derive(Clone)]
pub(super) struct Operands<'p> {
    pub of: &'p Expr,
    pub scope: Scope<'p>,
    pub held: &'p [Value],
    /// It comes right after the values.
    pub hole: Option<Filling<'p>>,
}

impl<'p> Operands<'p> {
    pub fn unevaluated(of: &'p Expr, scope: Scope<'p>) -> Self {
        Self {
            of,
            scope,
            held: &[],
            hole: None,
        }
    }

    /// Those that the parameter list frame hands out.
    pub fn parameters(&self) -> Range<usize> {
        let first = match self.of {
            Expr::Apply { .. } => 1,
            Expr::Call(_) => 2,
            _ => 0,
        };
        first..first + self.of.parameters().len()
    }

    /// The operand at `index`, if it has not been handed out.
    pub fn code(&self, index: usize) -> Option<ExprId> {
        if index < self.held.len() + usize::from(self.hole.is_some()) {
            return None;
        }
        Some(match (self.of, index) {
            (Expr::Cons { tail: e, .. }, 0)
            | (Expr::Cons { head: e, .. }, _)
            | (Expr::Let { value: e, .. }, _)
            | (Expr::Seq { first: e, .. }, _)
            | (Expr::Case { subject: e, .. }, _)
            | (Expr::Catch(e), _)
            | (Expr::Apply { function: e, .. }, 0) => *e,
            (Expr::Try(parts), _) => parts.body,
            (Expr::Call(call), 0) => call.module,
            (Expr::Call(call), 1) => call.function,
            _ => self.of.parameters()[index - self.parameters().start],
        })
    }
}

impl<'p> Writer<'p> {
    pub fn operand(&mut self, operands: &Operands<'p>, index: usize) {
        match (
            operands.code(index),
            operands.held.get(index),
            &operands.hole,
        ) {
            (Some(e), ..) => self.expr(e, &operands.scope),
            (_, Some(value), _) => self.value(value),
            (_, _, Some(filling)) => self.fill(filling),
            (None, None, None) => unreachable!("what was handed out is held, or is the hole"),
        }
    }

    pub fn hole(&mut self) {
        self.text(Style::Hole, "□");
    }

    pub fn parameter_row(&mut self, operands: &Operands<'p>) {
        self.row(operands, operands.parameters(), 1, Self::operand);
    }

    /// The operands in `range`, in items of `size` that `write` gets by their first index. The item
    /// with the hole is never elided, and those nearest to it are shown first.
    pub fn row(
        &mut self,
        operands: &Operands<'p>,
        range: Range<usize>,
        size: usize,
        write: impl Fn(&mut Self, &Operands<'p>, usize) + Copy + 'p,
    ) {
        let owned = operands.clone();
        let item = move |out: &mut Self, index| write(out, &owned, index);
        let hole = operands.held.len();
        if operands.hole.is_none() || !range.contains(&hole) {
            return self.commas(range.step_by(size), item);
        }
        let at_hole = hole - (hole - range.start) % size;
        if at_hole > range.start {
            let before = (range.start..at_hole).step_by(size).rev();
            self.commas_backwards(before.peekable(), item.clone());
            self.comma();
        }
        item(self, at_hole);
        if at_hole + size < range.end {
            self.comma();
            self.commas((at_hole + size..range.end).step_by(size), item);
        }
    }
}

//! Expressions, with their free names substituted.

use super::Style;
use super::doc::Break;
use super::operands::Operands;
use super::scope::Scope;
use super::spelling::Excerpt;
use super::writer::{Delay, NESTED, NEXT, Writer};
use crate::machine::code::{Expr, Reference, Try};
use crate::machine::{ExprId, Name};
use crate::term::{Atom, Fun, Value};

impl<'p> Writer<'p> {
    pub fn expr(&mut self, e: ExprId, scope: &Scope<'p>) {
        let scope = scope.clone();
        let write = move |out: &mut Self| out.open_expr(e, &scope);
        match self.notation.program.expr(e) {
            // Each of these is one word, or brackets around deferred parts.
            Expr::Literal(_)
            | Expr::Name(..)
            | Expr::Values(_)
            | Expr::Tuple(_)
            | Expr::Cons { .. }
            | Expr::Map(_)
            | Expr::Binary { .. } => self.small(write),
            _ if self.essential => self.defer(NEXT, write),
            _ => self.defer(NESTED, write),
        }
    }

    pub fn open_expr(&mut self, e: ExprId, scope: &Scope<'p>) {
        let program = self.notation.program;
        match program.expr(e) {
            Expr::Literal(value) => self.literal(value),
            Expr::Name(name, reference) => self.substituted(*name, *reference, scope),
            Expr::Fun(id) => {
                let function = program.function(*id);
                self.fun(function, &scope.inside(function));
            }
            Expr::LetRec { body, .. } => self.letrec(
                |out| out.definitions_of(e, scope),
                |out| out.expr(*body, scope),
            ),
            Expr::Cons { .. } => match self.code_as_string(e) {
                Some(excerpt) => self.string(&excerpt),
                None => self.brackets(["[", "]"], |out| out.conses(NESTED, e, scope.clone())),
            },
            expr => self.form(&Operands::unevaluated(expr, scope.clone())),
        }
    }

    fn substituted(&mut self, name: Name, reference: Reference, scope: &Scope<'p>) {
        match reference {
            Reference::Stored(at) if let Some(value) = scope.get(at) => self.value(value),
            Reference::Sibling(id, at)
                if let Some(Value::Fun(fun)) = scope.get(at)
                    && let Fun::Closure(of_group) = &**fun =>
            {
                self.closure(id, &of_group.captured);
            }
            _ => self.name(name),
        }
    }

    /// The compiler writes a string as conses of its codes.
    fn code_as_string(&self, list: ExprId) -> Option<Excerpt> {
        if !self.notation.strings || self.is_source() {
            return None;
        }
        let expr = |e| self.notation.program.expr(e);
        let cells = std::iter::successors(Some(expr(list)), |cell| match cell {
            Expr::Cons { tail, .. } => Some(expr(*tail)),
            _ => None,
        });
        self.as_string(cells.filter_map(|cell| match cell {
            Expr::Literal(Value::Nil) => None,
            Expr::Cons { head, .. } if let Expr::Literal(code) = expr(*head) => {
                Some(code.as_char())
            }
            _ => Some(None),
        }))
    }

    /// `a, b|t` for `[a|[b|t]]`. A tail that is a value stays apart, as it takes just one step.
    fn conses(&mut self, delay: Delay, cons: ExprId, scope: Scope<'p>) {
        let program = self.notation.program;
        let Expr::Cons { head, tail } = *program.expr(cons) else {
            unreachable!("the caller has seen a cons");
        };
        self.defer(delay, move |out| {
            out.expr(head, &scope);
            match program.expr(tail) {
                Expr::Literal(Value::Nil) => {}
                Expr::Name(_, Reference::Stored(at)) if scope.get(*at) == Some(&Value::Nil) => {}
                Expr::Cons { .. } => {
                    out.comma();
                    out.conses(NEXT, tail, scope);
                }
                _ => {
                    out.bar();
                    out.expr(tail, &scope);
                }
            }
        });
    }

    /// An expression that pushes a frame.
    pub fn form(&mut self, operands: &Operands<'p>) {
        let first = |out: &mut Self| out.operand(operands, 0);
        let row = |out: &mut Self| out.parameter_row(operands);
        match operands.of {
            Expr::Values(_) => self.brackets(["<", ">"], row),
            Expr::Tuple(_) => self.brackets(["{", "}"], row),
            Expr::Cons { .. } => self.brackets(["[", "]"], |out| {
                out.operand(operands, 1);
                out.bar();
                first(out);
            }),
            Expr::Map(_) => self.map(operands, &[]),
            Expr::MapUpdate { exact, .. } => self.map(operands, exact),
            Expr::Binary { formats, .. } => self.brackets(self.bits_brackets(), |out| {
                out.row(
                    operands,
                    operands.parameters(),
                    2,
                    |out, operands, index| {
                        let size = |out: &mut Self| out.operand(operands, index + 1);
                        out.segment(formats[index / 2], |out| out.operand(operands, index), size);
                    },
                );
            }),
            Expr::Record(record) => self.record(record, operands),
            Expr::Let { .. } | Expr::Seq { .. } => self.group(0, |out| out.statement(operands)),
            Expr::Case { clauses, .. } => {
                self.case(
                    first,
                    |out| out.first_clauses(clauses, &operands.scope),
                    true,
                );
            }
            Expr::Apply { .. } | Expr::Call(_) | Expr::PrimOp { .. } => self.group(0, |out| {
                out.callee(operands);
                out.arguments(row);
            }),
            Expr::Try(parts) => self.try_catch(parts, operands),
            Expr::Catch(_) => {
                self.keyword("catch ");
                first(self);
            }
            Expr::Literal(_) | Expr::Name(..) | Expr::Fun(_) | Expr::LetRec { .. } => {
                unreachable!("these push no frame")
            }
        }
    }

    fn map(&mut self, operands: &Operands<'p>, exact: &'p [bool]) {
        let count = operands.parameters().end;
        self.brackets(self.map_brackets(), |out| {
            out.row(operands, 0..count / 2 * 2, 2, |out, operands, index| {
                let is_exact = exact.get(index / 2) == Some(&true);
                out.pair(
                    if is_exact { " :=" } else { " =>" },
                    |out| out.operand(operands, index),
                    |out| out.operand(operands, index + 1),
                );
            });
            if count % 2 == 1 {
                out.bar();
                out.operand(operands, count - 1);
            }
        });
    }

    /// A `let` or a `do`. Those of its body are in the same group, so that each gets a line or none does.
    fn statement(&mut self, operands: &Operands<'p>) {
        let body = match operands.of {
            Expr::Let {
                variables, body, ..
            } => {
                let binders = |out: &mut Self| out.binders("let ", variables);
                self.pair(" =", binders, |out| out.operand(operands, 0));
                self.keyword(" in");
                *body
            }
            Expr::Seq { body, .. } => {
                self.keyword("do ");
                self.operand(operands, 0);
                *body
            }
            _ => unreachable!("the caller has seen a let or a do"),
        };
        self.gap(Break::LINE);
        match self.notation.program.expr(body) {
            next @ (Expr::Let { .. } | Expr::Seq { .. }) => {
                let next = Operands::unevaluated(next, operands.scope.clone());
                self.defer(NESTED - NEXT, move |out| out.statement(&next));
            }
            _ => self.expr(body, &operands.scope),
        }
    }

    fn binders(&mut self, keyword: &'static str, variables: &'p [Atom]) {
        self.keyword(keyword);
        self.brackets(["<", ">"], |out| out.variables(variables));
    }

    fn callee(&mut self, operands: &Operands<'p>) {
        match operands.of {
            Expr::PrimOp { name, .. } => {
                self.keyword("primop ");
                self.small(|out| out.atom(Style::Atom, *name));
            }
            Expr::Call(_) => {
                self.keyword("call ");
                self.operand(operands, 0);
                self.punctuation(":");
                self.operand(operands, 1);
            }
            _ => {
                self.keyword("apply ");
                let function = operands.code(0).map(|e| self.notation.program.expr(e));
                // The arguments would seem to belong to its body. Core Erlang has no bare parentheses.
                if matches!(function, Some(Expr::Fun(_) | Expr::LetRec { .. })) && !self.is_source()
                {
                    self.brackets(["(", ")"], |out| out.operand(operands, 0));
                } else {
                    self.operand(operands, 0);
                }
            }
        }
    }

    fn try_catch(&mut self, parts: &'p Try, operands: &Operands<'p>) {
        let branches = [
            ("of ", &parts.variables, parts.on_value),
            ("catch ", &parts.catch_variables, parts.on_exception),
        ];
        self.group(0, |out| {
            out.group(0, |out| {
                out.keyword("try");
                out.gap(Break::FILL.indented());
                out.operand(operands, 0);
            });
            for (keyword, variables, body) in branches {
                out.gap(Break::LINE);
                out.arrow(
                    |out| out.binders(keyword, variables),
                    |out| out.expr(body, &operands.scope),
                );
            }
        });
    }
}

//! `fn` and `&`.

use super::expression::{Lowering, clause};
use super::{Built, Form, Term, kernel};
use crate::syntax::ast::{Expr, ExprKind, Fun, FunctionName, PatternKind, Variable};
use crate::syntax::erlang::desugar::{at, built_in, hidden, literal, place};
use crate::syntax::{Diagnostic, Span};
use crate::term::{self, Atom, Mfa, Value};

fn fun(span: Span, names: &[Atom], body: Expr) -> Expr {
    let parameters = names.iter().map(|&name| Variable { name, span }).collect();
    at(
        span,
        ExprKind::Fun(Fun {
            parameters,
            body: body.into(),
            place: place(span),
        }),
    )
}

impl Lowering {
    /// `&Module.f/1`, `&f/1` or `&(&1 + 1)`.
    pub(super) fn capture(&mut self, span: Span, body: &Term) -> Built<Expr> {
        let numbered = |arity| Vec::from_iter((1..=arity).map(|it| Atom::new(&format!("&{it}"))));
        if let Form::Infix("/", function, arity) = &body.form
            && let Form::Literal(Value::Int(arity @ 0..=255)) = arity.form
        {
            let names = numbered(arity as usize);
            match &function.form {
                Form::Field(module, name) if let Some(module) = module.as_atom() => {
                    return Ok(literal(
                        span,
                        term::Fun::External(Mfa::new(module, *name, names.len())),
                    ));
                }
                Form::Variable(name) if !name.starts_with('&') => {
                    let arguments = names.iter().map(|&it| at(span, ExprKind::Variable(it)));
                    let own = FunctionName {
                        name: Atom::new(name),
                        arity: names.len(),
                        span,
                    };
                    return Ok(match kernel::call_of(span, name, arguments.collect()) {
                        Ok(call) => fun(span, &names, call),
                        Err(_) => at(span, ExprKind::FunctionName(own)),
                    });
                }
                _ => {}
            }
        }
        if self.captured.replace(0).is_some() {
            return Err(Diagnostic::new(span, "captures do not nest").with_hint("write `fn`"));
        }
        let body = self.expression(body)?;
        match self.captured.take() {
            Some(arity @ 1..) => Ok(fun(span, &numbered(arity), body)),
            _ => Err(Diagnostic::new(
                span,
                "a capture needs `&1`, or a function and its arity",
            )),
        }
    }

    pub(super) fn clauses(
        &mut self,
        span: Span,
        written: &[(Vec<Term>, Option<Term>, Term)],
    ) -> Built<Expr> {
        let arity = written[0].0.len();
        let names = Vec::from_iter((0..arity).map(|it| hidden(&format!("Argument{it}"))));
        let mut clauses = Vec::new();
        for (patterns, guard, body) in written {
            if patterns.len() != arity {
                return Err(Diagnostic::new(
                    span,
                    "its clauses differ in their number of arguments",
                ));
            }
            let outer = self.bound.len();
            let patterns = patterns.iter().map(|it| Ok(self.pattern(it)?.kind));
            let patterns = patterns.collect::<Built<_>>()?;
            let guard = guard.as_ref().map(|it| self.expression(it)).transpose()?;
            clauses.push(clause(span, patterns, guard, self.expression(body)?));
            self.bound.truncate(outer);
        }
        let failure = built_in(
            span,
            "error",
            vec![literal(span, Value::atom("function_clause"))],
        );
        clauses.push(clause(
            span,
            names.iter().map(|&it| PatternKind::Variable(it)).collect(),
            None,
            failure,
        ));
        let arguments = names.iter().map(|&it| at(span, ExprKind::Variable(it)));
        let arguments = at(span, ExprKind::Values(arguments.collect()));
        Ok(fun(
            span,
            &names,
            at(span, ExprKind::Case(arguments.into(), clauses)),
        ))
    }
}

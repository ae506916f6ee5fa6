//! The Core Erlang for Elixir's expressions.

use super::{Built, Form, Term, kernel};
use crate::syntax::ast::{
    Cell, Clause, Expr, ExprKind, FunctionName, MapPair, Pattern, PatternKind,
};
use crate::syntax::erlang::desugar::{
    at, built_in, false_on_exception, hidden, literal, place, short_circuit,
};
use crate::syntax::erlang::operator::prefixed;
use crate::syntax::{Diagnostic, Span};
use crate::term::{Atom, Value};

#[derive(Default)]
pub struct Lowering {
    /// Whether only the variables of its own patterns have values.
    is_closed: bool,
    pub(super) bound: Vec<Atom>,
    pub(super) wildcards: usize,
    /// Inside a capture, the highest `&N` so far.
    pub(super) captured: Option<usize>,
}

/// `a |> f(b)` as `f(a, b)`.
pub fn unpiped(term: Term<'_>) -> Built<Term<'_>> {
    let Form::Infix("|>", first, call) = term.form else {
        return Ok(term);
    };
    let with_first = |rest: Vec<_>| [*first].into_iter().chain(rest).collect();
    let form = match call.form {
        Form::Call(module, name, rest) => Form::Call(module, name, with_first(rest)),
        Form::Apply(fun, rest) => Form::Apply(fun, with_first(rest)),
        Form::Field(module, name) => Form::Call(Some(module), name, with_first(Vec::new())),
        Form::Variable(name) => Form::Call(None, Atom::new(name), with_first(Vec::new())),
        _ => return Err(Diagnostic::new(call.span, "a call must follow `|>`")),
    };
    Ok(Term::new(term.span, form))
}

pub fn call(span: Span, module: &str, function: &str, arguments: Vec<Expr>) -> Expr {
    let [module, function] = [module, function].map(|it| literal(span, Atom::new(it)).into());
    at(
        span,
        ExprKind::Call {
            module,
            function,
            arguments,
        },
    )
}

pub fn list(span: Span, heads: Vec<Expr>, tail: Expr) -> Expr {
    let cell = |head| Cell {
        head,
        place: place(span),
    };
    let mut cells: Vec<_> = heads.into_iter().map(cell).collect();
    match tail.kind {
        _ if cells.is_empty() => tail,
        ExprKind::List(more, tail) => {
            cells.extend(more);
            at(span, ExprKind::List(cells, tail))
        }
        _ => at(span, ExprKind::List(cells, tail.into())),
    }
}

pub fn clause(span: Span, patterns: Vec<PatternKind>, guard: Option<Expr>, body: Expr) -> Clause {
    Clause {
        patterns: patterns
            .into_iter()
            .map(|kind| Pattern { kind, span })
            .collect(),
        guard: guard.map_or_else(|| literal(span, true), false_on_exception),
        body,
        place: place(span),
    }
}

/// What `falsy` makes of a `subject` that is `nil` or `false`, and `truthy` of any other.
fn by_truth(subject: Expr, falsy: Option<Expr>, truthy: Option<Expr>) -> Expr {
    let span = subject.place.span;
    let name = hidden("Truth");
    let itself = || at(span, ExprKind::Variable(name));
    let is = |atom| {
        built_in(
            span,
            "=:=",
            vec![itself(), literal(span, Value::atom(atom))],
        )
    };
    let is_falsy = built_in(span, "or", vec![is("nil"), is("false")]);
    let clauses = [(Some(is_falsy), falsy), (None, truthy)].map(|(guard, body)| {
        clause(
            span,
            vec![PatternKind::Variable(name)],
            guard,
            body.unwrap_or_else(itself),
        )
    });
    at(span, ExprKind::Case(subject.into(), clauses.into()))
}

impl Lowering {
    pub fn closed() -> Self {
        Self {
            is_closed: true,
            ..Self::default()
        }
    }

    pub fn all(&mut self, terms: &[Term]) -> Built<Vec<Expr>> {
        terms.iter().map(|it| self.expression(it)).collect()
    }

    pub fn expression(&mut self, term: &Term) -> Built<Expr> {
        let span = term.span;
        let nil = || literal(span, Value::Nil);
        Ok(match &term.form {
            Form::Literal(value) => literal(span, value.clone()),
            Form::Variable(name) => self.variable(span, name)?,
            Form::Interpolation(parts) => {
                let text = |it| call(span, "Elixir.String.Chars", "to_string", vec![it]);
                let parts = self.all(parts)?.into_iter().map(text).collect();
                built_in(span, "iolist_to_binary", vec![list(span, parts, nil())])
            }
            Form::Tuple(items) => at(span, ExprKind::Tuple(self.all(items)?)),
            Form::List(items) => {
                let (heads, tail) = super::pattern::heads_and_tail(items);
                let heads = heads.map(|it| self.expression(it)).collect::<Built<_>>()?;
                list(
                    span,
                    heads,
                    tail.map_or_else(|| Ok(nil()), |it| self.expression(it))?,
                )
            }
            Form::Binary(items) => at(
                span,
                ExprKind::Binary(self.segments(items, Self::expression)?),
            ),
            Form::Map { name, base, pairs } => self.map(span, *name, base.as_deref(), pairs)?,
            Form::Prefix("&", body) => self.capture(span, body)?,
            Form::Prefix("^", _) => return Err(only_in_patterns(span, "^")),
            Form::Prefix("!", operand) => {
                let [yes, no] = [true, false].map(|it| Some(literal(span, it)));
                by_truth(self.expression(operand)?, yes, no)
            }
            Form::Prefix(sign, operand) => prefixed(span, sign, self.expression(operand)?),
            Form::Infix("|>", ..) => self.expression(&unpiped(term.clone())?)?,
            Form::Infix("//", range, step) => match &range.form {
                Form::Infix("..", first, last) => {
                    let ends = [first, last, step].map(|it| self.expression(it));
                    call(
                        span,
                        "Elixir.Range",
                        "new",
                        ends.into_iter().collect::<Built<_>>()?,
                    )
                }
                _ => {
                    return Err(Diagnostic::new(
                        span,
                        "`//` must follow a range, as in `1..9//2`",
                    ));
                }
            },
            Form::Infix(sign, left, right) => {
                infix(span, sign, self.expression(left)?, self.expression(right)?)?
            }
            Form::Field(subject, name) => match subject.as_atom() {
                Some(module) => call(span, module.text(), name.text(), Vec::new()),
                None => {
                    let arguments = vec![self.expression(subject)?, literal(span, *name)];
                    call(span, "Elixir.Map", "fetch!", arguments)
                }
            },
            Form::Call(None, name, arguments) => self.local_call(span, *name, arguments)?,
            Form::Call(Some(module), name, arguments) => at(
                span,
                ExprKind::Call {
                    module: self.expression(module)?.into(),
                    function: literal(span, *name).into(),
                    arguments: self.all(arguments)?,
                },
            ),
            Form::Apply(fun, arguments) => at(
                span,
                ExprKind::Apply(self.expression(fun)?.into(), self.all(arguments)?),
            ),
            Form::Fun(clauses) => self.clauses(span, clauses)?,
        })
    }

    fn variable(&mut self, span: Span, text: &str) -> Built<Expr> {
        let name = Atom::new(text);
        match (
            text.strip_prefix('&').map(str::parse::<u8>),
            &mut self.captured,
        ) {
            (Some(Ok(number @ 1..)), Some(highest)) => *highest = (*highest).max(number.into()),
            (Some(_), _) => {
                return Err(Diagnostic::new(
                    span,
                    format!("{text} is no argument of a capture"),
                ));
            }
            (None, _) if self.is_closed && !self.bound.contains(&name) => {
                return Err(Diagnostic::new(
                    span,
                    format!("the variable `{text}` has no value here"),
                )
                .with_hint(format!("for the atom, write :{text}")));
            }
            (None, _) => {}
        }
        Ok(at(span, ExprKind::Variable(name)))
    }

    fn map(
        &mut self,
        span: Span,
        name: Option<Atom>,
        base: Option<&Term>,
        pairs: &[(Term, Term)],
    ) -> Built<Expr> {
        let base = base
            .map(|it| self.expression(it).map(Box::new))
            .transpose()?;
        let exact = base.is_some();
        let pair = |(key, value): &(Term, Term)| {
            Ok(MapPair {
                key: self.expression(key)?,
                value: self.expression(value)?,
                exact,
            })
        };
        let pairs = pairs.iter().map(pair).collect::<Built<Vec<_>>>()?;
        let Some(name) = name.filter(|_| !exact) else {
            return Ok(at(span, ExprKind::Map { pairs, base }));
        };
        let fields = pairs
            .into_iter()
            .map(|it| at(span, ExprKind::Tuple(vec![it.key, it.value])));
        let fields = list(span, fields.collect(), literal(span, Value::Nil));
        Ok(call(span, name.text(), "__struct__", vec![fields]))
    }

    fn local_call(&mut self, span: Span, name: Atom, terms: &[Term]) -> Built<Expr> {
        if let ("match?", [pattern, subject]) = (name.text(), terms) {
            let subject = self.expression(subject)?;
            let [yes, no] = [true, false].map(|it| Term::literal(span, it));
            let other = Term::new(span, Form::Variable("_"));
            let test = self.clauses(
                span,
                &[(vec![pattern.clone()], None, yes), (vec![other], None, no)],
            )?;
            return Ok(at(span, ExprKind::Apply(test.into(), vec![subject])));
        }
        Ok(
            kernel::call_of(span, name.text(), self.all(terms)?).unwrap_or_else(|arguments| {
                let name = FunctionName {
                    name,
                    arity: arguments.len(),
                    span,
                };
                at(
                    span,
                    ExprKind::Apply(at(span, ExprKind::FunctionName(name)).into(), arguments),
                )
            }),
        )
    }
}

fn infix(span: Span, sign: &str, left: Expr, right: Expr) -> Built<Expr> {
    let in_erlang = match sign {
        "and" | "or" => return Ok(short_circuit(span, sign == "or", left, right)),
        "&&" => return Ok(by_truth(left, None, Some(right))),
        "||" => return Ok(by_truth(left, Some(right), None)),
        "in" => return Ok(call(span, "Elixir.Enum", "member?", vec![right, left])),
        "not in" => return Ok(built_in(span, "not", vec![infix(span, "in", left, right)?])),
        ".." => return Ok(call(span, "Elixir.Range", "new", vec![left, right])),
        "=~" | "**" => return Ok(call(span, "Elixir.Kernel", sign, vec![left, right])),
        "<>" => {
            let segments = [left, right].map(|it| super::binary::whole_binary(span, it));
            return Ok(at(span, ExprKind::Binary(segments.into())));
        }
        "=" => {
            return Err(
                only_in_patterns(span, sign).with_hint("compare with `==`, or use `match?/2`")
            );
        }
        "|" | "::" => {
            return Err(Diagnostic::new(
                span,
                format!("`{sign}` has no meaning here"),
            ));
        }
        "===" => "=:=",
        "!==" => "=/=",
        "!=" => "/=",
        "<=" => "=<",
        same => same,
    };
    Ok(built_in(span, in_erlang, vec![left, right]))
}

fn only_in_patterns(span: Span, sign: &str) -> Diagnostic {
    Diagnostic::new(
        span,
        format!("`{sign}` belongs to matching, which cannot be done here"),
    )
}

//! The Core Erlang for Erlang's operators and guards.

use crate::syntax::Span;
use crate::syntax::ast::{Clause, Expr, ExprKind, Pattern, PatternKind, Place, Variable};
use crate::term::{Atom, Value, atom};

pub fn place(span: Span) -> Place {
    Place { span, line: None }
}

pub fn at(span: Span, kind: ExprKind) -> Expr {
    Expr {
        kind,
        place: place(span),
    }
}

pub fn literal(span: Span, value: impl Into<Value>) -> Expr {
    at(span, ExprKind::Literal(value.into()))
}

/// `call 'erlang':function(arguments)`.
pub fn built_in(span: Span, function: &str, arguments: Vec<Expr>) -> Expr {
    let call = ExprKind::Call {
        module: Box::new(literal(span, atom::ERLANG)),
        function: Box::new(literal(span, Atom::new(function))),
        arguments,
    };
    at(span, call)
}

/// `left orelse right` if `decisive` is true, and `left andalso right` if it is false.
pub fn short_circuit(span: Span, decisive: bool, left: Expr, right: Expr) -> Expr {
    let other = hidden("Other");
    let reason = vec![
        literal(span, atom::BADARG),
        at(span, ExprKind::Variable(other)),
    ];
    let failure = built_in(span, "error", vec![at(span, ExprKind::Tuple(reason))]);
    let clauses = vec![
        clause(
            PatternKind::Literal(decisive.into()),
            literal(span, decisive),
        ),
        clause(PatternKind::Literal((!decisive).into()), right),
        clause(PatternKind::Variable(other), failure),
    ];
    at(span, ExprKind::Case(Box::new(left), clauses))
}

/// `then` if `test` gives `true`, and `otherwise` for any other value.
pub fn if_true(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    let clauses = vec![
        clause(PatternKind::Literal(Value::TRUE), then),
        clause(PatternKind::Variable(hidden("Other")), otherwise),
    ];
    at(test.place.span, ExprKind::Case(Box::new(test), clauses))
}

/// The value of `test`, or `false` if it raises.
pub fn false_on_exception(test: Expr) -> Expr {
    let span = test.place.span;
    let variable = |name| Variable {
        name: hidden(name),
        span,
    };
    let protected = ExprKind::Try {
        body: Box::new(test),
        variables: vec![variable("Value")],
        on_value: Box::new(at(span, ExprKind::Variable(hidden("Value")))),
        catch_variables: ["Class", "Reason", "Trace"].map(variable).into(),
        on_exception: Box::new(literal(span, false)),
    };
    at(span, protected)
}

/// A variable that is out of the way of the user's own.
pub fn hidden(name: &str) -> Atom {
    Atom::new(&format!("_@@{name}"))
}

fn clause(kind: PatternKind, body: Expr) -> Clause {
    let span = body.place.span;
    Clause {
        patterns: vec![Pattern { kind, span }],
        guard: literal(span, true),
        body,
        place: place(span),
    }
}

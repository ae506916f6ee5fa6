//! `receive … after`, written out as the loop of primops that compilers make of it.

use crate::syntax::ast::{
    Clause, Definition, Expr, ExprKind, Fun, FunctionName, Pattern, PatternKind, Place, Statement,
    Variable,
};
use crate::term::{Atom, Value};

/// Its own variables start with `_@`, which compilers keep to themselves.
pub(super) fn as_loop(clauses: &[Clause], timeout: &Expr, on_timeout: &Expr, place: Place) -> Expr {
    let at = At(place);
    let name = FunctionName {
        name: Atom::new("recv$^loop"),
        arity: 0,
        span: place.span,
    };
    let again = || {
        at.expr(ExprKind::Apply(
            at.expr(ExprKind::FunctionName(name)).into(),
            vec![],
        ))
    };
    let wait = at.primop("recv_wait_timeout", vec![at.variable("_@timeout")]);
    let mut body = at.bind(
        &["_@late"],
        wait,
        at.choose("_@late", on_timeout.clone(), again()),
    );
    if !clauses.is_empty() {
        let taken = clauses.iter().map(|clause| Clause {
            body: at.after("remove_message", clause.body.clone()),
            ..clause.clone()
        });
        let other = PatternKind::Variable(Atom::new("_@other"));
        let passed = at.clause(other, at.after("recv_next", again()));
        let message = at.variable("_@message").into();
        let look = at.expr(ExprKind::Case(message, taken.chain([passed]).collect()));
        let peek = at.primop("recv_peek_message", vec![]);
        body = at.bind(
            &["_@found", "_@message"],
            peek,
            at.choose("_@found", look, body),
        );
    }
    let fun = Fun {
        parameters: Vec::new(),
        body: body.into(),
        place,
    };
    let letrec = ExprKind::LetRec(
        vec![Definition {
            name,
            fun,
            file: None,
        }],
        again().into(),
    );
    at.bind(&["_@timeout"], timeout.clone(), at.expr(letrec))
}

/// Makes syntax that stands where the `receive` does.
#[derive(Clone, Copy)]
struct At(Place);

impl At {
    fn expr(self, kind: ExprKind) -> Expr {
        Expr {
            kind,
            place: self.0,
        }
    }

    fn variable(self, name: &str) -> Expr {
        self.expr(ExprKind::Variable(Atom::new(name)))
    }

    fn primop(self, name: &str, arguments: Vec<Expr>) -> Expr {
        self.expr(ExprKind::PrimOp(Atom::new(name), arguments))
    }

    fn block(self, variables: Option<Vec<Variable>>, value: Expr, body: Expr) -> Expr {
        let statement = Statement {
            variables,
            value,
            place: self.0,
        };
        self.expr(ExprKind::Block(vec![statement], body.into()))
    }

    fn bind(self, names: &[&str], value: Expr, body: Expr) -> Expr {
        let variables = names.iter().map(|name| Variable {
            name: Atom::new(name),
            span: self.0.span,
        });
        self.block(Some(variables.collect()), value, body)
    }

    fn after(self, primop: &str, body: Expr) -> Expr {
        self.block(None, self.primop(primop, vec![]), body)
    }

    fn clause(self, kind: PatternKind, body: Expr) -> Clause {
        let span = self.0.span;
        Clause {
            patterns: vec![Pattern { kind, span }],
            guard: self.expr(ExprKind::Literal(Value::TRUE)),
            body,
            place: self.0,
        }
    }

    fn choose(self, variable: &str, if_true: Expr, if_false: Expr) -> Expr {
        let clauses = [(true, if_true), (false, if_false)]
            .map(|(truth, body)| self.clause(PatternKind::Literal(truth.into()), body));
        self.expr(ExprKind::Case(
            self.variable(variable).into(),
            clauses.into(),
        ))
    }
}

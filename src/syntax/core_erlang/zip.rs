//! Zipped binary comprehensions, whose Core Erlang from OTP 28 on does not say what it does.
//!
//! The loop `'bzip$^N'` binds the longer binary to its first parameter, and passes on its last,
//! the accumulator, as it was. The optimiser then drops the binding, and puts `'ok'` where the
//! accumulator was the result. The BEAM gets the right answer all the same, as it appends in place.

use crate::syntax::ast::{Definition, Expr, ExprKind, Statement, Variable};
use crate::term::{Atom, Value, atom};

const ZIP: &str = "bzip$^";
const LOOP: &str = "lbc$^";

/// Binds the accumulator anew before each turn. That takes no more steps.
pub fn mend(definition: &mut Definition) {
    let (name, fun) = (definition.name.name, &mut definition.fun);
    let ([first, .., accumulator], true) = (&fun.parameters[..], name.text().starts_with(ZIP))
    else {
        return;
    };
    let (first, accumulator) = (first.name, *accumulator);
    for_each_turn(&mut fun.body, name, accumulator.name, &mut |last| {
        let is_lost = match last.variables.as_deref() {
            Some([Variable { name, .. }]) => *name == first,
            Some(_) => false,
            None => appends(&last.value),
        };
        if is_lost {
            restore(&mut last.value, accumulator.name);
            last.variables = Some(vec![accumulator]);
        }
    });
}

/// Visits the statement before each tail call of the loop that passes on the accumulator itself.
fn for_each_turn(
    e: &mut Expr,
    name: Atom,
    accumulator: Atom,
    visit: &mut impl FnMut(&mut Statement),
) {
    match &mut e.kind {
        ExprKind::Block(statements, body) => {
            if let ExprKind::Apply(function, arguments) = &body.kind
                && callee(function) == Some(name)
                && let Some(ExprKind::Variable(last)) = arguments.last().map(|it| &it.kind)
                && *last == accumulator
            {
                statements.last_mut().into_iter().for_each(&mut *visit);
            }
            for_each_turn(body, name, accumulator, visit);
        }
        ExprKind::Case(_, clauses) => {
            for clause in clauses {
                for_each_turn(&mut clause.body, name, accumulator, visit);
            }
        }
        ExprKind::LetRec(labels, body) => {
            let labels = labels.iter_mut().map(|label| &mut label.fun.body);
            for inner in labels.chain([body]) {
                for_each_turn(inner, name, accumulator, visit);
            }
        }
        _ => {}
    }
}

fn callee(function: &Expr) -> Option<Atom> {
    match function.kind {
        ExprKind::FunctionName(it) => Some(it.name),
        _ => None,
    }
}

fn is_loop(name: Atom) -> bool {
    name.text().starts_with(ZIP) || name.text().starts_with(LOOP)
}

/// Whether it may end in building a bit string, or in a loop that does.
fn appends(e: &Expr) -> bool {
    match &e.kind {
        ExprKind::Binary(_) => true,
        ExprKind::Apply(function, _) => callee(function).is_some_and(is_loop),
        ExprKind::Block(_, body) | ExprKind::LetRec(_, body) => appends(body),
        ExprKind::Case(_, clauses) => clauses.iter().any(|clause| appends(&clause.body)),
        _ => false,
    }
}

/// Puts the accumulator back where the optimiser thought that no one wanted it.
fn restore(e: &mut Expr, accumulator: Atom) {
    match &mut e.kind {
        ExprKind::Literal(Value::Atom(it)) if *it == atom::OK => {
            e.kind = ExprKind::Variable(accumulator);
        }
        ExprKind::Block(_, body) => restore(body, accumulator),
        ExprKind::Case(_, clauses) => {
            (clauses.iter_mut()).for_each(|clause| restore(&mut clause.body, accumulator));
        }
        ExprKind::LetRec(definitions, body) => {
            for Definition { name, fun, .. } in definitions {
                match fun.parameters.last() {
                    Some(own) if is_loop(name.name) => restore(&mut fun.body, own.name),
                    None if name.name.text().starts_with("label^") => {
                        restore(&mut fun.body, accumulator);
                    }
                    _ => {}
                }
            }
            restore(body, accumulator);
        }
        _ => {}
    }
}

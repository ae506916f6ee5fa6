//! Why a rule does not apply to a configuration.

use super::form::{FrameForm, LeftSide, RedexForm};
use super::mismatch;
use super::step::{clause_of, progress};
use super::words::{Words, counted, say};
use crate::machine::code::Expr;
use crate::machine::{FrameRef, Machine, Program, Redex, Rule, Shape};
use crate::notation::Line;
use crate::term::Value;

/// What the rule needs and what is there instead. `None` if it applies.
pub fn obstacle(program: &Program, machine: &Machine, rule: Rule) -> Option<Line> {
    let (needed, found) = lack(program, machine, rule)?;
    Some(say![rule, " needs ", needed, ", but ", found, "."])
}

/// What is needed, and a clause that says what there is.
type Lack = (Line, Line);

fn lack(program: &Program, machine: &Machine, rule: Rule) -> Option<Lack> {
    let left = LeftSide::of(rule);
    let redex = RedexForm::of(program, machine.redex());
    let top = machine.stack().frames().next();
    if redex != left.redex {
        let needed = say![left.redex.phrase(), " as its redex"];
        let shown = Words::new(program).redex(machine);
        let found = match (redex, left.redex) {
            (RedexForm::Hole, _) => say!["the redex is ", redex.phrase()],
            (RedexForm::Value, RedexForm::Values) => {
                say![shown, " is still a bare value, with no angle brackets"]
            }
            (RedexForm::Value, RedexForm::Tuple | RedexForm::Cons | RedexForm::Fun)
            | (RedexForm::Value, RedexForm::Map | RedexForm::EmptyMap) => {
                say![shown, " is a value already"]
            }
            _ => say![shown, " is ", redex.phrase()],
        };
        return Some((needed, found));
    }
    if redex.is_expression() {
        return None;
    }
    let needed = || {
        say![
            "the top frame to be ",
            left.frame.map_or("no handler", FrameForm::phrase)
        ]
    };
    let Some(top) = top else {
        return Some((needed(), say!["the stack is empty"]));
    };
    let form = FrameForm::of(top.frame);
    if left.frame.map_or(top.frame.is_handler(), |it| it != form) {
        return Some((needed(), say!["it is ", form.phrase()]));
    }
    match machine.redex() {
        Redex::Values(values) => of_values(program, top, rule, values),
        _ => of_parameters(program, top, rule),
    }
}

fn of_values(program: &Program, top: FrameRef<'_>, rule: Rule, values: &[Value]) -> Option<Lack> {
    let words = Words::new(program);
    let expected = match (top.frame.shape, program.expr(top.frame.node)) {
        (Shape::Case { .. }, _) => return of_clause(program, top, rule, values),
        (_, Expr::Let { variables, .. }) => Some(variables.len()),
        (_, Expr::Try(parts)) => Some(parts.variables.len()),
        _ => None,
    };
    if values.len() != expected.unwrap_or(1) {
        let needed = match expected {
            Some(count) => say!["one value for each variable, ", count, " here"],
            None => say!["exactly one value"],
        };
        return Some((needed, say![words.sequence(values), " has ", values.len()]));
    }
    let verdict = match rule {
        Rule::PCaseTrue => Value::TRUE,
        Rule::SCaseFalse => Value::FALSE,
        _ => return of_parameters(program, top, rule),
    };
    (values[0] != verdict).then(|| {
        let needed = say!["the guard to give ", words.value(&verdict)];
        (needed, say!["it gave ", words.values(values)])
    })
}

fn of_parameters(program: &Program, top: FrameRef<'_>, rule: Rule) -> Option<Lack> {
    let (handed_out, all) = progress(program, top)?;
    match (rule, all - handed_out) {
        (Rule::SParams0 | Rule::SParams, 0) => Some((
            say!["an expression after the hole"],
            say!["the parameter list has none left"],
        )),
        (Rule::PParams0 | Rule::PParams, left @ 1..) => Some((
            say!["the hole to be last"],
            say![
                "the parameter list has ",
                counted(left, "expression"),
                " left"
            ],
        )),
        _ => None,
    }
}

fn of_clause(program: &Program, top: FrameRef<'_>, rule: Rule, values: &[Value]) -> Option<Lack> {
    let words = Words::new(program);
    let Some((number, clause)) = clause_of(program, top) else {
        return (rule != Rule::ExcCase).then(|| (say!["a clause to try"], say!["none is left"]));
    };
    match (
        rule,
        mismatch::find(program, top.activation, clause, values),
    ) {
        (Rule::ExcCase, _) => {
            let left = program.expr(top.frame.node).clauses().len() + 1 - number;
            let found = say!["the frame still has ", counted(left, "clause")];
            Some((say!["a case with no clause left"], found))
        }
        (Rule::SCaseSuccess, Some(mismatch)) => {
            Some((say!["the first clause to match"], mismatch.phrase(words)))
        }
        (Rule::SCaseFail, None) => {
            let patterns = words.term(|it| it.patterns(top.frame.node, number - 1, top.activation));
            let found = say![
                patterns,
                " matches ",
                words.sequence(values),
                ", whatever the guard will say"
            ];
            Some((say!["the first clause's patterns to fail"], found))
        }
        _ => None,
    }
}

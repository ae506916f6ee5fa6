//! One short sentence about a step, with its very values.
//!
//! It is on screen while the quiz asks, so it never names the next rule or the frame that will catch.

use super::mismatch;
use super::process::{self, Act, own_past};
use super::step::{Evaluation, Step, clause_of, held_apart, progress};
use super::words::{self, Words, counted, list, ordinal, say};
use crate::machine::code::Expr;
use crate::machine::{Activation, ExprId, FrameRef, Name, Redex, Rule};
use crate::node::Node;
use crate::notation::{Line, Notation};
use crate::term::Value;

/// A term that is wider is not said twice.
const REPEATED_WIDTH: usize = 16;

/// What the step from `before` to `after` did. Its cost and length do not grow with any term.
pub fn sentence(notation: Notation<'_>, before: Option<&Node>, after: &Node) -> Line {
    let words = Words::like(notation);
    let (program, before) = (notation.program, own_past(before, after));
    let told = match Step::between(program, before.as_deref(), after) {
        Some(step) => tell(Step { words, ..step }),
        None => Act::between(program, before.as_deref(), after)
            .and_then(|act| process::tell(Act { words, ..act })),
    };
    told.unwrap_or_else(|| match after.rule() {
        Some(rule) => say![rule.meaning()],
        None => say!["The run starts with the empty stack, and the whole program as the redex."],
    })
}

fn tell(step: Step<'_>) -> Option<Line> {
    match step.before.redex() {
        Redex::Expr(e, activation) => of_expression(step, e, activation),
        Redex::Values(_) | Redex::Hole => of_frame(step, step.taken()?),
        Redex::Exception(exception) => {
            let words = step.words;
            let (frame, exception) = (step.taken()?.frame, words.exception(exception));
            Some(match step.rule {
                Rule::ExcTry => {
                    let branch = words.redex(step.after);
                    say![
                        "The try catches ",
                        exception,
                        ", and goes on with ",
                        branch,
                        "."
                    ]
                }
                Rule::XCatchExc => {
                    say!["The catch turns ", exception, " into ", results(step), "."]
                }
                _ => {
                    let noun = frame.noun(step.program);
                    say![
                        "The ",
                        noun,
                        " frame is no handler, so ",
                        exception,
                        " discards it."
                    ]
                }
            })
        }
    }
}

/// ⟨K, e⟩
fn of_expression(step: Step<'_>, e: ExprId, activation: Activation<'_>) -> Option<Line> {
    let words = step.words;
    let expr = step.program.expr(e);
    let first = || words.redex(step.after);
    let waiting = |e| words.expr(e, activation);
    let parameters = |noun| counted(expr.parameters().len(), noun);
    let opens = |what: Line, parts| say![what, " opens a parameter list for ", parts, "."];
    Some(match expr {
        Expr::Cons { head, .. } => {
            say![
                "The tail ",
                first(),
                " comes first, while the head ",
                waiting(*head),
                " waits."
            ]
        }
        Expr::Let { variables, .. } => {
            say![
                "The let waits to bind ",
                words.variables(variables),
                ", while ",
                first(),
                " is evaluated."
            ]
        }
        Expr::Seq { body, .. } => {
            say![
                "The do starts with ",
                first(),
                ", while ",
                waiting(*body),
                " waits."
            ]
        }
        Expr::Apply { .. } => {
            say![
                "The function ",
                first(),
                " comes first; the frame keeps ",
                parameters("argument"),
                "."
            ]
        }
        Expr::Call(call) => {
            let rest = say![waiting(call.function), " and ", parameters("argument")];
            say![
                "The module ",
                first(),
                " comes first; the frame keeps ",
                rest,
                "."
            ]
        }
        Expr::PrimOp { name, .. } => {
            let name = words.value(&Value::Atom(*name));
            opens(say!["The primop ", name], parameters("argument"))
        }
        Expr::Values(_) => opens(say!["The value list ", waiting(e)], parameters("element")),
        Expr::Tuple(_) => opens(say!["The tuple ", waiting(e)], parameters("element")),
        Expr::Map(parts) if parts.is_empty() => {
            say![
                "The empty map has nothing to evaluate, so it is the result ",
                first(),
                "."
            ]
        }
        Expr::Map(parts) => {
            let pairs = counted(parts.len() / 2, "pair");
            say![
                "The map opens a parameter list for ",
                pairs,
                ", and its key ",
                first(),
                " comes first."
            ]
        }
        Expr::MapUpdate { exact, .. } => {
            let parts = counted(exact.len(), "pair") + " and the map";
            opens(say!["The update"], parts)
        }
        Expr::Binary { formats, .. } => {
            opens(say!["The bit string"], counted(formats.len(), "segment"))
        }
        Expr::Record(record) => {
            let fields = counted(record.fields.len(), "field");
            match record.is_update() {
                true => opens(say!["The update"], fields + " and the record"),
                false => opens(
                    say!["The record ", words::record_name(record.of.name)],
                    fields,
                ),
            }
        }
        Expr::Case { clauses, .. } => {
            let clauses = counted(clauses.len(), "clause");
            say![
                "The case examines ",
                first(),
                "; the frame keeps its ",
                clauses,
                "."
            ]
        }
        Expr::Try(_) => say!["The try pushes a handler, which protects ", first(), "."],
        Expr::Catch(_) => say!["The catch pushes a handler, which protects ", first(), "."],
        Expr::Fun(_) => say![waiting(e), " becomes a closure; its body is not run."],
        Expr::LetRec { .. } => {
            let names = step.substitution()?;
            let shown = list(names.iter().map(|(name, _)| words::name(*name)));
            match names.len() {
                0 => say!["The letrec defines nothing, so ", first(), " comes next."],
                1 => say![shown, " is replaced by its closure in the letrec's body."],
                _ => say![
                    shown,
                    " are replaced by their closures in the letrec's body."
                ],
            }
        }
        Expr::Name(..) | Expr::Literal(_) => {
            let origin = match expr {
                Expr::Name(name @ Name::Variable(_), _) => {
                    Some(say![", which replaced ", words::name(*name), ","])
                }
                _ => None,
            };
            let sequence = match first() {
                short if short.width() <= REPEATED_WIDTH => say!["the sequence ", short],
                _ => say!["a sequence of one"],
            };
            say!["The value ", waiting(e), origin, " becomes ", sequence, "."]
        }
    })
}

/// ⟨F :: K, vs⟩ and ⟨F :: K, □⟩
fn of_frame(step: Step<'_>, frame: FrameRef<'_>) -> Option<Line> {
    let program = step.program;
    let words = step.words;
    let given = || words.values(step.given());
    let next = || words.redex(step.after);
    let substituted = || Some(words.substitution(&step.substitution()?));
    let arguments = || counted(step.construct().parameters().len(), "argument");
    Some(match step.rule {
        Rule::SConsHead => say![
            "The tail is ",
            given(),
            ", so the head ",
            next(),
            " comes next."
        ],
        Rule::PCons => {
            let tail = words.values(frame.held(program));
            say![
                "The head ",
                given(),
                " joins the tail ",
                tail,
                " to make ",
                results(step),
                "."
            ]
        }
        Rule::SCallFun => {
            say![
                "The module is ",
                given(),
                ", so the function's name ",
                next(),
                " comes next."
            ]
        }
        Rule::SCallParam => {
            let callee = words.callee(frame.held(program).first()?, step.given().first()?);
            say![
                callee,
                " is known, so a parameter list opens for ",
                arguments(),
                "."
            ]
        }
        Rule::SAppParam => {
            say![
                "The function is ",
                given(),
                ", so a parameter list opens for ",
                arguments(),
                "."
            ]
        }
        Rule::SParams0 | Rule::SParams => {
            let (handed_out, _) = progress(program, frame)?;
            let part = part_name(step.construct(), handed_out);
            let noun = frame.frame.noun(program);
            let keeps = (step.rule == Rule::SParams).then(|| say!["keeps ", given(), " and "]);
            say![
                "The ",
                noun,
                " frame ",
                keeps,
                "hands out ",
                part,
                ": ",
                next(),
                "."
            ]
        }
        Rule::PParams0 | Rule::PParams => of_evaluation(step, frame)?,
        Rule::PLet => say!["The let's body comes next, with ", substituted()?, "."],
        Rule::PSeq => say![given(), " is thrown away, and ", next(), " comes next."],
        Rule::PTry => say![
            "Nothing was raised, so the of branch runs, with ",
            substituted()?,
            "."
        ],
        Rule::XCatchValue => say![
            "Nothing was raised, so ",
            given(),
            " passes through the catch."
        ],
        Rule::ExcCase => {
            let exception = words.exception(step.after.just_raised()?);
            let values = words.sequence(step.given());
            say![
                "No clause is left for ",
                values,
                ", so the case raises ",
                exception,
                "."
            ]
        }
        _ => of_clause(step, frame)?,
    })
}

fn of_clause(step: Step<'_>, frame: FrameRef<'_>) -> Option<Line> {
    let words = step.words;
    let (number, clause) = clause_of(step.program, frame)?;
    Some(match step.rule {
        Rule::SCaseFail => {
            let mismatch = mismatch::find(step.program, frame.activation, clause, step.given())?;
            say![
                "Clause ",
                number,
                " does not match: ",
                mismatch.phrase(words),
                "."
            ]
        }
        Rule::SCaseSuccess => {
            let bound = words.substitution(&step.substitution()?);
            say![
                "Clause ",
                number,
                " matches, with ",
                bound,
                ", so its guard comes next."
            ]
        }
        Rule::SCaseFalse => {
            let values = words.redex(step.after);
            say![
                "The guard is false, so clause ",
                number,
                " is dropped and ",
                values,
                " comes back."
            ]
        }
        _ => {
            let body = words.redex(step.after);
            say![
                "The guard is true, so clause ",
                number,
                " is taken: ",
                body,
                "."
            ]
        }
    })
}

fn of_evaluation(step: Step<'_>, frame: FrameRef<'_>) -> Option<Line> {
    let words = step.words;
    let (callee, earlier) = held_apart(step.program, frame);
    let arguments = || list(earlier.iter().chain(step.given()).map(|it| words.value(it)));
    let operation = match (step.construct(), callee) {
        (Expr::Call(_), [module, name]) => {
            Some(say![words.callee(module, name), "(", arguments(), ")"])
        }
        (Expr::Apply { .. }, [function]) => Some(say![
            "Applying ",
            words.value(function),
            " to (",
            arguments(),
            ")"
        ]),
        (Expr::PrimOp { name, .. }, _) => {
            let name = words.value(&Value::Atom(*name));
            Some(say!["The primop ", name, "(", arguments(), ")"])
        }
        _ => None,
    };
    let data = || match step.construct() {
        Expr::Values(_) => "value list",
        Expr::Binary { .. } => "bit string",
        _ => frame.frame.noun(step.program),
    };
    Some(match (step.evaluation()?, operation) {
        (Evaluation::Body(function), _) => {
            let name = words.function(function, step.construct());
            let bound = words.substitution(&step.substitution()?);
            say!["The body of ", name, " is entered, with ", bound, "."]
        }
        (Evaluation::Raised(exception), operation) => {
            let operation = operation.unwrap_or_else(|| say!["Completing the ", data()]);
            say![operation, " raises ", words.exception(exception), "."]
        }
        (Evaluation::Values(values), Some(operation)) => {
            let printed = step.printed();
            let prints =
                (!printed.is_empty()).then(|| say![" prints ", words::quoted(&printed), " and"]);
            say![operation, prints, " gives ", words.values(values), "."]
        }
        (Evaluation::Values(values), None) => {
            let result = match step.construct() {
                Expr::Values(_) => words.sequence(values),
                _ => words.values(values),
            };
            say!["The ", data(), " is complete: ", result, "."]
        }
    })
}

/// The values that the step gave, without their brackets.
fn results(step: Step<'_>) -> Line {
    let words = step.words;
    match step.after.redex() {
        Redex::Values(values) => words.values(values),
        _ => words.redex(step.after),
    }
}

/// What a parameter is to its construct, such as "its 2nd argument".
fn part_name(construct: &Expr, index: usize) -> String {
    let (noun, index) = match construct {
        Expr::MapUpdate { parts, .. } if index + 1 == parts.len() => return "the map".to_owned(),
        Expr::Record(record) => {
            let field = record.fields.get(index);
            return field.map_or("the record".to_owned(), |it| format!("its field {it}"));
        }
        Expr::Map(_) | Expr::MapUpdate { .. } => (["key", "value"][index % 2], index / 2),
        Expr::Binary { .. } => (["segment", "segment's size"][index % 2], index / 2),
        Expr::Tuple(_) | Expr::Values(_) => ("element", index),
        _ => ("argument", index),
    };
    format!("its {} {noun}", ordinal(index + 1))
}

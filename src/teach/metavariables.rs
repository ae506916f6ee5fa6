//! What each metavariable of a rule's schema stood for in one step.

use super::step::{Step, clause_of, held_apart, progress};
use super::words::record_name;
use super::words::say;
use crate::machine::code::{Expr, Try};
use crate::machine::{Activation, ExprId, FrameRef, Redex, Rule, Shape};
use crate::notation::{Doc, Line, Notation, Style};
use crate::term::Value;

/// A few lines for each.
const BUDGET: usize = 200;
const FRAMES_OF_K: usize = 2;

type Row = (&'static str, Doc);

/// In the order of the schema, but with `K` last. `σ` is the step's substitution, and is left out.
pub fn of(step: Step<'_>) -> Vec<Row> {
    let notation = Notation::paper(step.program).within(BUDGET);
    let reader = |node, activation| Reader {
        step,
        notation,
        node,
        activation,
    };
    let mut rows = match (step.before.redex(), step.taken()) {
        (Redex::Expr(e, activation), _) => reader(e, activation).expression(),
        (_, Some(top)) => reader(top.frame.node, top.activation).frame(top),
        (_, None) => Vec::new(),
    };
    let rest = notation.stack_from(step.before.stack(), step.untouched(), FRAMES_OF_K);
    rows.push(("K", rest));
    for (_, doc) in rows.iter_mut().filter(|(_, doc)| doc.is_empty()) {
        *doc = Doc::styled(Style::Dim, "(none)");
    }
    rows
}

/// The `id` of a parameter list.
pub fn identifier(step: Step<'_>, frame: FrameRef<'_>) -> Line {
    let words = step.words;
    let noun = Line::styled(Style::Keyword, frame.frame.noun(step.program));
    match (step.construct(), held_apart(step.program, frame).0) {
        (Expr::PrimOp { name, .. }, _) => say![noun, "(", words.value(&(*name).into()), ")"],
        (_, []) => noun,
        (_, values) => say![noun, "(", words.values(values), ")"],
    }
}

/// Reads the parts of the construct that a step worked on.
struct Reader<'m> {
    step: Step<'m>,
    notation: Notation<'m>,
    node: ExprId,
    activation: Activation<'m>,
}

impl<'m> Reader<'m> {
    fn expr(&self, e: ExprId) -> Doc {
        self.notation.expr(e, self.activation)
    }

    fn row(&self, es: &'m [ExprId]) -> Doc {
        self.notation.expr_row(es, self.activation)
    }

    fn clauses(&self, from: usize) -> Doc {
        self.notation.clauses(self.node, from, self.activation)
    }

    /// ⟨K, e⟩
    fn expression(&self) -> Vec<Row> {
        let construct = self.step.construct();
        let es = || ("es", self.row(construct.parameters()));
        match construct {
            Expr::Literal(_) | Expr::Name(..) => vec![("v", self.expr(self.node))],
            Expr::Cons { head: e1, tail: e2 }
            | Expr::Seq {
                first: e1,
                body: e2,
            } => {
                vec![("e1", self.expr(*e1)), ("e2", self.expr(*e2))]
            }
            Expr::Let {
                variables,
                value,
                body,
            } => vec![
                ("xs", self.notation.variables(variables)),
                ("e1", self.expr(*value)),
                ("e2", self.expr(*body)),
            ],
            Expr::Apply { function, .. } => vec![("e", self.expr(*function)), es()],
            Expr::Call(call) => {
                vec![
                    ("em", self.expr(call.module)),
                    ("ef", self.expr(call.function)),
                    es(),
                ]
            }
            Expr::PrimOp { name, .. } => {
                let name = Value::Atom(*name);
                vec![("a", self.notation.value(&name)), es()]
            }
            Expr::Values(_) | Expr::Tuple(_) | Expr::Binary { .. } => vec![es()],
            Expr::Record(record) => vec![("r", record_name(record.of.name).into()), es()],
            Expr::Map(parts) => match &parts[..] {
                [key, value, rest @ ..] => {
                    vec![
                        ("ek", self.expr(*key)),
                        ("ev", self.expr(*value)),
                        ("es", self.row(rest)),
                    ]
                }
                _ => Vec::new(),
            },
            Expr::MapUpdate { parts, .. } => {
                let (pairs, map) = parts.split_at(parts.len() - 1);
                vec![("es", self.row(pairs)), ("em", self.row(map))]
            }
            Expr::Case { subject, .. } => {
                vec![("e", self.expr(*subject)), ("cls", self.clauses(0))]
            }
            Expr::Fun(id) => {
                let xs = &self.step.program.function(*id).parameters;
                let body = self.notation.body(*id, self.node, self.activation);
                vec![("xs", self.notation.variables(xs)), ("e", body)]
            }
            Expr::LetRec { body, .. } => {
                let definitions = self.notation.definitions(self.node, self.activation);
                vec![("ext", definitions), ("e", self.expr(*body))]
            }
            Expr::Try(parts) => {
                [vec![("e1", self.expr(parts.body))], self.branches(parts)].concat()
            }
            Expr::Catch(body) => vec![("e", self.expr(*body))],
        }
    }

    /// ⟨F :: K, r⟩
    fn frame(&self, top: FrameRef<'m>) -> Vec<Row> {
        let (notation, construct) = (self.notation, self.step.construct());
        let given = |name| (name, notation.value_row(self.step.given()));
        let held = |name| (name, notation.value_row(top.held(self.step.program)));
        let es = || ("es", self.row(construct.parameters()));
        if let Redex::Exception(exception) = self.step.before.redex() {
            let whole = ("exc", notation.exception(exception));
            return match (self.step.rule, construct) {
                (Rule::ExcTry, Expr::Try(parts)) => {
                    let values = exception.parts();
                    let values = values.iter().map(|value| notation.value(value));
                    let mut rows = self.branches(parts);
                    rows.extend(["vc", "vr", "vd"].into_iter().zip(values));
                    rows
                }
                (Rule::ExcProp, _) => vec![("F", notation.frame(top)), whole],
                _ => vec![whole],
            };
        }
        match (top.frame.shape, construct) {
            (Shape::ConsTail { head }, _) => vec![("e1", self.expr(head)), given("v2")],
            (Shape::ConsHead, _) => vec![held("v2"), given("v1")],
            (Shape::CallModule { function }, _) => {
                vec![("ef", self.expr(function)), es(), given("vm")]
            }
            (Shape::CallFunction, _) => vec![held("vm"), es(), given("vf")],
            (Shape::Apply, _) => vec![es(), given("v")],
            (Shape::Params { .. }, _) => self.parameter_list(top),
            (Shape::Case { .. } | Shape::Guard { .. }, _) => self.case(top),
            (Shape::Seq { body }, _) => vec![("e", self.expr(body)), given("v")],
            (
                _,
                Expr::Let {
                    variables, body, ..
                },
            ) => {
                vec![
                    ("xs", notation.variables(variables)),
                    ("e", self.expr(*body)),
                    given("vs"),
                ]
            }
            (_, Expr::Try(parts)) => [self.branches(parts), vec![given("vs")]].concat(),
            _ => vec![given("v")],
        }
    }

    fn parameter_list(&self, top: FrameRef<'m>) -> Vec<Row> {
        let program = self.step.program;
        let id = ("id", identifier(self.step, top).into());
        let vs = ("vs", self.notation.value_row(held_apart(program, top).1));
        let v = ("v", self.notation.value_row(self.step.given()));
        let handed_out = progress(program, top).map_or(0, |(handed_out, _)| handed_out);
        match (
            self.step.rule,
            &self.step.construct().parameters()[handed_out..],
        ) {
            (Rule::SParams0, [e1, es @ ..]) => {
                vec![id, ("e1", self.expr(*e1)), ("es", self.row(es))]
            }
            (_, [e, es @ ..]) => vec![id, vs, ("e", self.expr(*e)), ("es", self.row(es)), v],
            (Rule::PParams0, []) => vec![id],
            (_, []) => vec![id, vs, v],
        }
    }

    fn case(&self, top: FrameRef<'m>) -> Vec<Row> {
        let given = || ("vs", self.notation.values(self.step.given()));
        let Some((number, clause)) = clause_of(self.step.program, top) else {
            return vec![given()];
        };
        let ps = (
            "ps",
            self.notation
                .patterns(self.node, number - 1, self.activation),
        );
        let (b, cls) = (("b", self.expr(clause.body)), ("cls", self.clauses(number)));
        if let Shape::Case { .. } = top.frame.shape {
            return vec![ps, ("g", self.expr(clause.guard)), b, cls, given()];
        }
        let held = &top.held(self.step.program)[..clause.patterns.len()];
        vec![("vs", self.notation.values(held)), ps, b, cls]
    }

    /// `of <xs> -> e2 catch <c, r, d> -> e3`
    fn branches(&self, parts: &'m Try) -> Vec<Row> {
        let mut rows = vec![
            ("xs", self.notation.variables(&parts.variables)),
            ("e2", self.expr(parts.on_value)),
        ];
        rows.extend(
            ["c", "r", "d"]
                .into_iter()
                .enumerate()
                .map(|(index, name)| {
                    let variable = parts.catch_variables.get(index..=index);
                    (name, self.notation.variables(variable.unwrap_or_default()))
                }),
        );
        rows.push(("e3", self.expr(parts.on_exception)));
        rows
    }
}

//! One step that has been taken, and the parts of it that explanations speak of.

use super::words::Words;
use crate::machine::code::{Clause, Expr, Function, Pattern};
use crate::machine::{Exception, FrameRef, Machine, Name, Program, Redex, Rule, Shape};
use crate::node::Node;
use crate::term::{Atom, FunId, Value};

/// More than a sentence can quote.
const PRINTED_CHARACTERS: usize = 100;

/// `before → after`, by `rule`.
#[derive(Clone, Copy)]
pub struct Step<'m> {
    pub program: &'m Program,
    pub words: Words<'m>,
    pub rule: Rule,
    pub before: &'m Machine,
    pub after: &'m Machine,
}

/// What `eval` gave.
pub enum Evaluation<'m> {
    Values(&'m [Value]),
    Body(&'m Function),
    Raised(&'m Exception),
}

pub type Substitution = Vec<(Name, Value)>;

impl<'m> Step<'m> {
    /// `None` unless a sequential rule leads from `before` to `after`, in one process.
    pub fn between(
        program: &'m Program,
        before: Option<&'m Node>,
        after: &'m Node,
    ) -> Option<Self> {
        Some(Self {
            program,
            words: Words::new(program),
            rule: after.rule().filter(|rule| rule.is_sequential())?,
            before: before.filter(|before| {
                before.steps() + 1 == after.steps() && before.pid() == after.pid()
            })?,
            after,
        })
    }

    /// The frame that the rule took, if its schema names one.
    pub fn taken(self) -> Option<FrameRef<'m>> {
        let is_looked_at = !matches!(self.before.redex(), Redex::Expr(..));
        self.before.stack().frames().next().filter(|_| is_looked_at)
    }

    /// The frame that the rule pushed, or changed the top frame to.
    pub fn made(self) -> Option<FrameRef<'m>> {
        let top = self.after.stack().frames().next();
        top.filter(|top| top.depth > self.untouched())
    }

    /// The depth of the schema's `K`.
    pub fn untouched(self) -> usize {
        self.before.stack().depth() - usize::from(self.taken().is_some())
    }

    /// The value sequence that the rule took; empty for any other redex.
    pub fn given(self) -> &'m [Value] {
        match self.before.redex() {
            Redex::Values(values) => values,
            _ => &[],
        }
    }

    /// The construct that the rule worked on: the redex, or else what pushed the top frame.
    pub fn construct(self) -> &'m Expr {
        let taken = self.taken().map(|it| it.frame.node);
        self.program
            .expr(taken.unwrap_or_else(|| self.before.focus()))
    }

    pub fn evaluation(self) -> Option<Evaluation<'m>> {
        if !matches!(self.rule, Rule::PParams | Rule::PParams0) {
            return None;
        }
        match self.after.redex() {
            Redex::Values(values) => Some(Evaluation::Values(values)),
            Redex::Expr(body, _) => Some(Evaluation::Body(self.program.function_at(body))),
            Redex::Exception(exception) => Some(Evaluation::Raised(exception)),
            Redex::Hole => None,
        }
    }

    /// The start of what the step printed.
    pub fn printed(self) -> String {
        let earlier = self.before.world().output.text().len();
        let text = self.after.world().output.text();
        let printed = text.get(earlier..).unwrap_or_default();
        printed.chars().take(PRINTED_CHARACTERS).collect()
    }

    /// What the step substituted; `None` if its rule substitutes nothing.
    pub fn substitution(self) -> Option<Substitution> {
        let slots = match self.after.redex() {
            Redex::Expr(_, activation) => activation.slots(),
            _ => return None,
        };
        let last = |variables: &[Atom]| paired(variables, &slots[slots.len() - variables.len()..]);
        Some(match (self.rule, self.construct()) {
            (Rule::PLet, Expr::Let { variables, .. }) => last(variables),
            (Rule::PTry, Expr::Try(parts)) => last(&parts.variables),
            (Rule::ExcTry, Expr::Try(parts)) => last(&parts.catch_variables),
            (Rule::PLetRec, Expr::LetRec { group, .. }) => {
                let closure = slots.last()?;
                let named = |id| {
                    let function = self.program.function(id);
                    let name = Name::Function(function.name()?, function.parameters.len());
                    Some((name, self.program.sibling(id, closure)))
                };
                group.clone().map(FunId).filter_map(named).collect()
            }
            (Rule::SCaseSuccess, _) => {
                let guard = self.made()?;
                matched(clause_of(self.program, guard)?.1, guard.held(self.program))
            }
            _ => match self.evaluation()? {
                Evaluation::Body(function) => last(&function.parameters),
                Evaluation::Values(_) | Evaluation::Raised(_) => return None,
            },
        })
    }
}

/// The first clause of a case frame, and its number in the source, from 1.
pub fn clause_of<'p>(program: &'p Program, frame: FrameRef<'_>) -> Option<(usize, &'p Clause)> {
    let (Shape::Case { clause } | Shape::Guard { clause }) = frame.frame.shape else {
        return None;
    };
    let clauses = program.expr(frame.frame.node).clauses();
    Some((clause as usize + 1, clauses.get(clause as usize)?))
}

/// How many expressions a parameter list has handed out, and how many it has in all.
pub fn progress(program: &Program, frame: FrameRef<'_>) -> Option<(usize, usize)> {
    let Shape::Params { taken } = frame.frame.shape else {
        return None;
    };
    let all = program.expr(frame.frame.node).parameters().len();
    Some((taken as usize, all))
}

/// What a parameter list holds: the values that are part of its `id`, and then its parameters.
pub fn held_apart<'m>(program: &Program, frame: FrameRef<'m>) -> (&'m [Value], &'m [Value]) {
    let in_id = match program.expr(frame.frame.node) {
        Expr::Call(_) => 2,
        Expr::Apply { .. } => 1,
        _ => 0,
    };
    frame.held(program).split_at(in_id)
}

fn paired<'a>(
    variables: impl IntoIterator<Item = &'a Atom>,
    values: impl IntoIterator<Item = &'a Value>,
) -> Substitution {
    (variables.into_iter().zip(values))
        .filter(|(variable, _)| variable.text() != "_")
        .map(|(&variable, value)| (Name::Variable(variable), value.clone()))
        .collect()
}

/// What a clause has bound, given what its guard frame holds.
fn matched(clause: &Clause, held: &[Value]) -> Substitution {
    let (values, mut bound) = held.split_at(clause.patterns.len());
    let mut substitution = Substitution::new();
    for (pattern, value) in clause.patterns.iter().zip(values) {
        substitution.extend(match pattern {
            Pattern::Whole(variable) => paired([variable], [value]),
            _ => {
                let variables = variables_of(pattern);
                let own;
                (own, bound) = bound.split_at(variables.len());
                paired(&variables, own)
            }
        });
    }
    substitution
}

/// From left to right.
fn variables_of(pattern: &Pattern) -> Vec<Atom> {
    let (mut variables, mut unvisited) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = unvisited.pop() {
        match pattern {
            Pattern::Literal(_) => {}
            Pattern::Variable(variable) | Pattern::Whole(variable) => variables.push(*variable),
            Pattern::Alias(variable, inner) => {
                variables.push(*variable);
                unvisited.push(inner);
            }
            Pattern::Tuple(elements) => unvisited.extend(elements.iter().rev()),
            Pattern::List(heads, tail) => unvisited.extend(heads.iter().chain([&**tail]).rev()),
            Pattern::Map(pairs) => unvisited.extend(pairs.iter().rev().map(|(_, it)| it)),
            Pattern::Record(_, fields) => unvisited.extend(fields.iter().rev().map(|(_, it)| it)),
            Pattern::Binary(segments) => {
                unvisited.extend(segments.iter().rev().map(|it| &it.value))
            }
        }
    }
    variables
}

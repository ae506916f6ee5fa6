//! What the programs' own text suggests trying.

use rustc_hash::FxHashSet;

use crate::equiv::pair::is_stand_in;
use crate::equiv::term::Term;
use crate::machine::code::{Expr, Pattern};
use crate::machine::{ExprId, Name, Program};
use crate::term::Value;
use crate::term::segment::Format;

/// The largest constant that is kept.
const ROOM: usize = 1_000;
/// The most terms that are learnt from runs.
const MAX_LEARNT: usize = 500;

#[derive(Default)]
pub struct Vocabulary {
    pub constants: Vec<Term>,
    /// What the programs were seen to look for while they ran.
    pub learnt: Vec<Term>,
    /// How many arguments funs that come from outside may be applied to.
    pub arities: Vec<usize>,
    /// The segments of binary patterns, with their sizes.
    pub segments: Vec<(Format, Value)>,
    known: FxHashSet<u64>,
}

impl Vocabulary {
    /// Each expression comes before those inside it.
    pub fn read(&mut self, program: &Program, expressions: &[ExprId]) {
        let mut callees = FxHashSet::default();
        let is_named = |function: ExprId| match program.expr(function) {
            Expr::Name(Name::Variable(name), _) => is_stand_in(*name),
            other => matches!(other, Expr::Name(..)),
        };
        for &e in expressions {
            match program.expr(e) {
                Expr::Literal(value) if !callees.contains(&e) => self.add(value),
                Expr::Call(call) if call.known.is_some() => {
                    callees.extend([call.module, call.function]);
                }
                Expr::Apply {
                    function,
                    arguments,
                } if !is_named(*function) => {
                    self.arities.push(arguments.len());
                }
                expr => {
                    let clauses = expr.clauses().iter();
                    self.read_patterns(program, clauses.flat_map(|it| &it.patterns).collect());
                }
            }
        }
    }

    fn read_patterns(&mut self, program: &Program, mut pending: Vec<&Pattern>) {
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Literal(value) => self.add(value),
                Pattern::Variable(_) | Pattern::Whole(_) => {}
                Pattern::Alias(_, inner) => pending.push(inner),
                Pattern::Tuple(items) => pending.extend(items),
                Pattern::List(heads, tail) => pending.extend(heads.iter().chain([&**tail])),
                Pattern::Map(pairs) => {
                    for (key, value) in pairs {
                        if let Expr::Literal(key) = program.expr(*key) {
                            self.add(key);
                        }
                        pending.push(value);
                    }
                }
                Pattern::Record(_, fields) => pending.extend(fields.iter().map(|(_, it)| it)),
                Pattern::Binary(segments) => {
                    for segment in segments {
                        if let Expr::Literal(size) = program.expr(segment.size)
                            && !self.segments.contains(&(segment.format, size.clone()))
                        {
                            self.segments.push((segment.format, size.clone()));
                        }
                        pending.push(&segment.value);
                    }
                }
            }
        }
    }

    fn add(&mut self, value: &Value) {
        let new = Term::of(value, ROOM).filter(|it| self.known.insert(it.fingerprint()));
        self.constants.extend(new);
    }

    pub fn learn(&mut self, term: &Term) {
        if self.learnt.len() < MAX_LEARNT && self.known.insert(term.fingerprint()) {
            self.learnt.push(term.clone());
        }
    }
}

//! Which of the user's code a subject may come to, and which clauses no trial did.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Pair;
use crate::machine::code::{Clause, Expr, Reference};
use crate::machine::{ExprId, Program};
use crate::notation::Line;
use crate::syntax::Text;
use crate::term::{Fun, FunId, Mfa, Value};

/// How much of a clause is quoted, in columns.
const EXCERPT: usize = 60;

/// A clause whose body no trial came to.
pub struct Unreached {
    pub side: usize,
    pub line: u32,
    pub excerpt: String,
}

/// The expressions of a function and of all that it names in its own module.
pub fn reachable(program: &Program, root: FunId) -> Vec<ExprId> {
    let module = program.module_of(program.function(root));
    let own = |mfa: Mfa| {
        module
            .filter(|it| it.info.name == mfa.module)?
            .function(mfa.function, mfa.arity)
    };
    let mut entered = FxHashSet::from_iter([root]);
    let mut found = vec![program.function(root).body];
    let mut next = 0;
    while let Some(&e) = found.get(next) {
        let functions: Vec<_> = match program.expr(e) {
            &Expr::Fun(id) | &Expr::Name(_, Reference::ModuleFunction(id)) => vec![id],
            Expr::LetRec { group, .. } => group.clone().map(FunId).collect(),
            _ => remote_name(program, e).and_then(own).into_iter().collect(),
        };
        let new = functions.into_iter().filter(|id| entered.insert(*id));
        found.extend(
            program
                .expr(e)
                .children()
                .chain(new.map(|id| program.function(id).body)),
        );
        next += 1;
    }
    found
}

/// The function that an expression calls by its module's name, or makes an external fun of.
pub fn remote_name(program: &Program, e: ExprId) -> Option<Mfa> {
    let literal = |e: &ExprId| match program.expr(*e) {
        Expr::Literal(value) => Some(value),
        _ => None,
    };
    match program.expr(e) {
        Expr::Literal(Value::Fun(fun)) if let Fun::External(mfa) = **fun => Some(mfa),
        Expr::Call(call) => match (call.known?, &*call.arguments) {
            (callee, [module, function, arity]) if is_erlang(callee, &["make_fun"]) => {
                Some(Mfa::new(
                    literal(module)?.as_atom()?,
                    literal(function)?.as_atom()?,
                    literal(arity)?.as_usize()?,
                ))
            }
            (callee, _) => Some(callee),
        },
        _ => None,
    }
}

fn is_erlang(callee: Mfa, names: &[&str]) -> bool {
    callee.module.text() == "erlang" && names.contains(&callee.function.text())
}

pub fn uses_dictionary(program: &Program, expressions: &[ExprId]) -> bool {
    let mut callees = expressions.iter().filter_map(|&e| remote_name(program, e));
    callees.any(|it| is_erlang(it, &["get", "put", "erase", "get_keys"]))
}

impl Pair {
    /// In the subjects whose indices are `wanted`, in the order of the texts.
    pub(in crate::equiv) fn unreached(&self, wanted: impl Fn(usize) -> bool) -> Vec<Unreached> {
        let mut found = BTreeSet::new();
        for (_, subject) in self.subjects.iter().enumerate().filter(|it| wanted(it.0)) {
            for (index, (side, code)) in self.sides.iter().zip(&subject.code).enumerate() {
                let program = side.program();
                for &e in &code.reachable {
                    let text = program.text_at(e);
                    let clauses = program.expr(e).clauses().iter();
                    let missed =
                        clauses.filter(|it| !side.has_reached(it.body) && !is_generated(it, text));
                    found.extend(missed.map(|clause| (index, place(program, text, clause))));
                }
            }
        }
        let unreached = |(side, (line, _, excerpt))| Unreached {
            side,
            line,
            excerpt,
        };
        found.into_iter().map(unreached).collect()
    }
}

/// The compiler adds a clause for when no other matches, and says so in an annotation.
fn is_generated(clause: &Clause, text: &Text) -> bool {
    let after = text.core.text[clause.span.end as usize..].trim_start();
    let annotation = after.strip_prefix("-|").and_then(|it| it.split(')').next());
    annotation.is_some_and(|it| it.contains("'compiler_generated'"))
}

/// The clause's line, where it starts within a line of Core Erlang, and its first words.
fn place(program: &Program, text: &Text, clause: &Clause) -> (u32, u32, String) {
    let (line, start, quoted) = match &text.erlang {
        Some(erlang) => {
            let line = program.node(clause.guard).line;
            (line, 0, erlang.line(line).unwrap_or_default())
        }
        None => {
            let start = clause.span.start;
            (
                text.core.line_of(start),
                start,
                &text.core.text[clause.span.range()],
            )
        }
    };
    let words: Vec<_> = quoted.split_whitespace().take(EXCERPT).collect();
    let excerpt = Line::from(words.join(" ")).truncated(EXCERPT, true);
    (line, start, excerpt.to_string())
}

//! Match specifications, compiled to flat programs so that nothing recurses on their depth.

mod expression;
mod functions;
mod keys;
mod pattern;

use expression::Expression;
pub(super) use keys::{KeyBound, keeps_key};
use pattern::Pattern;

use crate::builtins::Fault;
use crate::term::{Atom, Value};
use crate::{interrupt, memory};

#[derive(Default)]
pub(super) struct MatchSpec {
    clauses: Vec<Clause>,
    bindings: Vec<Value>,
    stack: Vec<Value>,
}

struct Clause {
    head: Value,
    pattern: Pattern,
    guards: Vec<Expression>,
    body: Expression,
}

/// What is wrong with a specification, in the BEAM's words.
type Complaints = Vec<String>;

impl MatchSpec {
    pub fn compile(source: &Value) -> Result<Self, Fault> {
        Self::compile_explaining(source)?.or(Err(Fault::BADARG))
    }

    /// A search, unlike all else, takes a specification without clauses.
    pub fn for_table(source: &Value) -> Result<Self, Fault> {
        match source {
            Value::Nil => Ok(Self::default()),
            _ => Self::compile(source),
        }
    }

    pub fn compile_explaining(source: &Value) -> Result<Result<Self, Complaints>, Fault> {
        let refuse = |complaint: &str| Ok(Err(vec![complaint.to_owned()]));
        if !matches!(source, Value::Cons(_)) {
            return refuse("Match programs are not in a list.");
        }
        if source.length().is_none() {
            return refuse("Match programs are not in a proper list.");
        }
        let (mut spec, mut complaints) = (Self::default(), Complaints::new());
        for clause in source.iter() {
            let Some([head, guards, body]) = clause.as_tuple() else {
                return refuse("Match program part is not a tuple of arity 3.");
            };
            let pattern = Pattern::compile(head, &mut complaints)?;
            let mut compile = |terms: &Value, part: &str| {
                let compile = |term| Expression::compile(term, &pattern, &mut complaints);
                let compiled: Result<Vec<_>, _> = terms.iter().map(compile).collect();
                match terms {
                    _ if terms.length().is_some() => {}
                    Value::Cons(_) => {
                        complaints.push(format!("{part} expression is not a proper list."));
                    }
                    _ => complaints.push(format!("{part} expression is not a list.")),
                }
                compiled
            };
            let guards = compile(guards, "Guard")?;
            // In a table the earlier expressions of a body can do nothing.
            match compile(body, "Body")?.pop() {
                Some(body) => spec.clauses.push(Clause {
                    head: head.clone(),
                    pattern,
                    guards,
                    body,
                }),
                None if *body == Value::Nil => {
                    complaints.push("Body clause does not return anything.".to_owned());
                }
                None => {}
            }
        }
        Ok(if complaints.is_empty() {
            Ok(spec)
        } else {
            Err(complaints)
        })
    }

    /// What the first clause that accepts the object gives.
    pub fn run(&mut self, object: &Value, pid: u64) -> Result<Option<Value>, Fault> {
        memory::reserve(0)?;
        interrupt::poll();
        'clauses: for clause in &self.clauses {
            if !clause.pattern.matches(object, &mut self.bindings) {
                continue;
            }
            let mut context = expression::Context {
                object,
                pid,
                bindings: &self.bindings,
                stack: &mut self.stack,
            };
            for guard in &clause.guards {
                if context.guard(guard)? != Some(Value::TRUE) {
                    continue 'clauses;
                }
            }
            return context.body(&clause.body);
        }
        Ok(None)
    }
}

/// The number of `'$0'`, `'$1'` and so on.
fn variable(atom: Atom) -> Option<u32> {
    let digits = atom.text().strip_prefix('$')?;
    let plain = digits == "0" || digits.starts_with(|first| matches!(first, '1'..='9'));
    digits.parse().ok().filter(|_| plain)
}

fn is_wildcard(atom: Atom) -> bool {
    atom.text() == "_"
}

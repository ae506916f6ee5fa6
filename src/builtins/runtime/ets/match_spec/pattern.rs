//! The head of a clause.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use super::{Complaints, is_wildcard, variable};
use crate::builtins::Fault;
use crate::memory;
use crate::term::Value;

pub(super) struct Pattern {
    /// One for each subterm, from the outside in and from left to right.
    tests: Vec<Test>,
    /// Each variable's place among the bindings.
    pub slots: BTreeMap<u32, usize>,
}

enum Test {
    Any,
    Bind,
    Same(usize),
    Literal(Value),
    Cons,
    Tuple(usize),
    Map(Vec<Value>),
}

impl Pattern {
    pub fn compile(head: &Value, complaints: &mut Complaints) -> Result<Self, Fault> {
        let (mut tests, mut slots) = (Vec::new(), BTreeMap::new());
        let mut pending = vec![head];
        while let Some(term) = pending.pop() {
            memory::reserve(size_of_val(&tests[..]))?;
            tests.push(match term {
                Value::Atom(atom) if is_wildcard(*atom) => Test::Any,
                Value::Atom(atom) if let Some(number) = variable(*atom) => {
                    let fresh = slots.len();
                    match *slots.entry(number).or_insert(fresh) {
                        slot if slot == fresh => Test::Bind,
                        slot => Test::Same(slot),
                    }
                }
                Value::Cons(cell) => {
                    pending.extend([&cell.tail, &cell.head]);
                    Test::Cons
                }
                Value::Tuple(tuple) => {
                    pending.extend(tuple.iter().rev());
                    Test::Tuple(tuple.len())
                }
                Value::Map(map) => {
                    for key in map.iter().filter_map(|pair| pair.0.as_atom()) {
                        if variable(key).is_some() {
                            complaints.push("Variable found in map key.".to_owned());
                        } else if is_wildcard(key) {
                            complaints.push("Underscore found in map key.".to_owned());
                        }
                    }
                    pending.extend(map.iter().rev().map(|pair| pair.1));
                    Test::Map(map.iter().rev().map(|pair| pair.0.clone()).collect())
                }
                literal => Test::Literal(literal.clone()),
            });
        }
        Ok(Self { tests, slots })
    }

    pub fn matches(&self, object: &Value, bindings: &mut Vec<Value>) -> bool {
        bindings.clear();
        let mut pending: SmallVec<[&Value; 16]> = smallvec![object];
        self.tests.iter().all(|test| {
            let term = pending.pop().expect("each test has its subterm");
            match (test, term) {
                (Test::Any, _) => {}
                (Test::Bind, _) => bindings.push(term.clone()),
                (Test::Same(slot), _) => return bindings[*slot] == *term,
                (Test::Literal(literal), _) => return literal == term,
                (Test::Cons, Value::Cons(cell)) => pending.extend([&cell.tail, &cell.head]),
                (Test::Tuple(size), Value::Tuple(tuple)) if tuple.len() == *size => {
                    pending.extend(tuple.iter().rev());
                }
                (Test::Map(keys), Value::Map(map)) => {
                    let wanted = pending.len() + keys.len();
                    pending.extend(keys.iter().map_while(|key| map.get(key)));
                    return pending.len() == wanted;
                }
                _ => return false,
            }
            true
        })
    }
}

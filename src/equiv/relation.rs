//! Comparing two values as the logical relation does: data by structure. Funs are only paired up,
//! for they are compared by applying them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Fun, RecordShape, Value, weigh};

/// The most pairs of funs that are taken from the start of a value, and from its end.
const FUNS_AT_EACH_END: usize = 12;

/// One step into a value.
#[derive(Clone)]
pub enum Turn {
    Item {
        index: usize,
        of: usize,
    },
    Head,
    Tail,
    Key(Value),
    /// The field of a record with this index.
    Field(Rc<RecordShape>, usize),
}

/// What two values hold in the same place.
#[derive(Clone)]
pub struct Counterparts {
    pub path: Vec<Turn>,
    pub values: [Value; 2],
}

pub struct Related {
    /// The funs in both, or else the first place where they differ.
    pub funs: Result<Vec<Counterparts>, Counterparts>,
    pub work: u64,
}

/// The stack trace of every exception while traces are hidden. It is related to any list.
pub fn hidden_trace() -> Value {
    let name = Value::atom(HIDDEN);
    Value::list([Value::tuple([
        name.clone(),
        name,
        Value::Int(0),
        Value::Nil,
    ])])
}

const HIDDEN: &str = "a stack trace";

fn is_hidden_trace(value: &Value) -> bool {
    let entry = value.iter().next().and_then(Value::as_tuple);
    matches!(entry, Some([Value::Atom(name), ..]) if name.text() == HIDDEN)
}

pub fn relate(left: &Value, right: &Value) -> Related {
    let mut walk = Walk::default();
    let mut funs = Vec::new();
    walk.pending.push((None, left, right));
    while let Some(place @ (from, left, right)) = walk.pending.pop() {
        if !walk.enter(from, left, right) {
            return Related {
                funs: Err(walk.counterparts(place)),
                work: walk.work(),
            };
        }
        if let (Value::Fun(left), Value::Fun(right)) = (left, right)
            && !matches!((&**left, &**right), (Fun::External(a), Fun::External(b)) if a == b)
        {
            funs.push(place);
        }
    }
    if funs.len() > 2 * FUNS_AT_EACH_END {
        funs.drain(FUNS_AT_EACH_END..funs.len() - FUNS_AT_EACH_END);
    }
    Related {
        funs: Ok(funs.into_iter().map(|it| walk.counterparts(it)).collect()),
        work: walk.work(),
    }
}

/// The last turn on the way to two values, as an index into the turns taken, and those values.
type Place<'v> = (Option<usize>, &'v Value, &'v Value);

#[derive(Default)]
struct Walk<'v> {
    pending: Vec<Place<'v>>,
    /// Each with the one before it.
    turns: Vec<(Option<usize>, Turn)>,
    entered: FxHashSet<(usize, usize)>,
    /// References may be numbered differently, so long as they correspond one to one.
    references: [FxHashMap<u64, u64>; 2],
}

impl<'v> Walk<'v> {
    /// Whether two values look alike from outside. What is inside them becomes pending.
    fn enter(&mut self, from: Option<usize>, left: &'v Value, right: &'v Value) -> bool {
        if let Some(addresses) = left.shared_address().zip(right.shared_address())
            && !self.entered.insert(addresses)
        {
            return true;
        }
        let mut turn = |turn, left, right| {
            self.pending.push((Some(self.turns.len()), left, right));
            self.turns.push((from, turn));
        };
        match (left, right) {
            (Value::Nil | Value::Cons(_), Value::Nil | Value::Cons(_))
                if is_hidden_trace(left) || is_hidden_trace(right) => {}
            (Value::Cons(left), Value::Cons(right)) => {
                turn(Turn::Tail, &left.tail, &right.tail);
                turn(Turn::Head, &left.head, &right.head);
            }
            (Value::Tuple(left), Value::Tuple(right)) if left.len() == right.len() => {
                let of = left.len();
                for index in (0..of).rev() {
                    turn(Turn::Item { index, of }, &left[index], &right[index]);
                }
            }
            (Value::Map(left), Value::Map(right)) if left.len() == right.len() => {
                if right
                    .iter()
                    .any(|it| is_plain(it.0) && left.get(it.0).is_none())
                {
                    return false;
                }
                for (key, value) in left.iter().rev().filter(|it| is_plain(it.0)) {
                    let Some(other) = right.get(key) else {
                        return false;
                    };
                    turn(Turn::Key(key.clone()), value, other);
                }
            }
            (Value::Record(left), Value::Record(right)) if left.shape == right.shape => {
                for index in (0..left.values.len()).rev() {
                    let field = Turn::Field(left.shape.clone(), index);
                    turn(field, &left.values[index], &right.values[index]);
                }
            }
            (Value::Fun(_), Value::Fun(_)) => {}
            (&Value::Ref(left), &Value::Ref(right)) => {
                return *self.references[0].entry(left).or_insert(right) == right
                    && *self.references[1].entry(right).or_insert(left) == left;
            }
            _ => return left == right,
        }
        true
    }

    fn counterparts(&self, (last, left, right): Place<'_>) -> Counterparts {
        let indices = std::iter::successors(last, |&index| self.turns[index].0);
        let mut path: Vec<_> = indices.map(|index| self.turns[index].1.clone()).collect();
        path.reverse();
        Counterparts {
            path,
            values: [left.clone(), right.clone()],
        }
    }

    fn work(&self) -> u64 {
        2 * self.turns.len() as u64
    }
}

/// Whether a key can be looked up on the other side: that of a fun or a reference is an identity.
pub fn is_plain(key: &Value) -> bool {
    let plain = |part: &Value| match part {
        Value::Fun(fun) if matches!(**fun, Fun::Closure(_)) => Err(()),
        Value::Ref(_) => Err(()),
        _ => Ok(0),
    };
    weigh(key, plain).is_ok()
}

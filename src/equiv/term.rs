//! What the search makes up: values, and the small programs that are the bodies of its funs.
//!
//! One kind of tree serves for both, so that changing and shrinking need not know which they have.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;

use crate::builtins::Class;
use crate::term::{Fun, Value};

/// The most nodes in a trial. It bounds every recursion on a term.
pub const MAX_SIZE: usize = 5_000;
/// The most bytes in a constant.
pub const MAX_BYTES: usize = 4_096;

#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    form: Form,
    parts: Box<[Term]>,
    size: usize,
    fingerprint: u64,
    is_value: bool,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    /// A value with no other inside it.
    Constant(Value),
    Tuple,
    Cons,
    /// Keys and values, in turn.
    Map,
    /// A fun of this arity, and its body. It uses no parameter of a fun around it.
    Fun(usize),

    // The rest occur only in the body of a fun.
    Parameter(usize),
    Raise(Class),
    /// Prints the first part, and goes on with the second.
    Print,
    Loop,
    /// Applies the first part to the others.
    Apply,
    /// A function of the module `erlang`.
    Call(&'static str),
    /// The third part if the first two are exactly equal, else the fourth.
    IfEqual,
}

impl Term {
    pub fn new(form: Form, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Box<[Self]> = parts.into_iter().collect();
        if form == Form::Map {
            parts = in_one_order(&parts);
        }
        let is_value = match form {
            Form::Constant(_) | Form::Fun(_) => true,
            Form::Tuple | Form::Cons | Form::Map => parts.iter().all(Self::is_value),
            _ => false,
        };
        Self(Rc::new(Node {
            size: 1 + parts.iter().map(Self::size).sum::<usize>(),
            fingerprint: fingerprint(&form, &parts),
            form,
            parts,
            is_value,
        }))
    }

    pub fn constant(value: impl Into<Value>) -> Self {
        Self::new(Form::Constant(value.into()), [])
    }

    pub fn int(number: i64) -> Self {
        Self::constant(number)
    }

    pub fn atom(text: &str) -> Self {
        Self::constant(Value::atom(text))
    }

    pub fn nil() -> Self {
        Self::constant(Value::Nil)
    }

    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Form::Tuple, items)
    }

    pub fn cons(head: Self, tail: Self) -> Self {
        Self::new(Form::Cons, [head, tail])
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        (items.into_iter()).rfold(Self::nil(), |tail, head| Self::cons(head, tail))
    }

    pub fn fun(arity: usize, body: Self) -> Self {
        Self::new(Form::Fun(arity), [body])
    }

    pub fn parameter(index: usize) -> Self {
        Self::new(Form::Parameter(index), [])
    }

    /// `None` for a value that holds a closure, or has more than `room` nodes.
    pub fn of(value: &Value, mut room: usize) -> Option<Self> {
        Self::within(value, &mut room)
    }

    fn within(value: &Value, room: &mut usize) -> Option<Self> {
        *room = room.checked_sub(1)?;
        let mut compound = |form, parts: &mut dyn Iterator<Item = &Value>| {
            let parts: Option<Vec<_>> = parts.map(|part| Self::within(part, room)).collect();
            Some(Self::new(form, parts?))
        };
        match value {
            Value::Cons(cell) => compound(Form::Cons, &mut [&cell.head, &cell.tail].into_iter()),
            Value::Tuple(items) => compound(Form::Tuple, &mut items.iter()),
            Value::Map(map) => compound(Form::Map, &mut map.iter().flat_map(<[_; 2]>::from)),
            Value::Record(record) => {
                compound(Form::Tuple, &mut record.values.iter())?;
                Some(Self::constant(value.clone()))
            }
            Value::Fun(fun) if matches!(**fun, Fun::Closure(_)) => None,
            _ => (value.payload_bytes() <= MAX_BYTES as u64).then(|| Self::constant(value.clone())),
        }
    }

    /// Its value, given that of each fun in it. `None` if it is no value, or `fun` gives none.
    pub fn value(&self, fun: &mut impl FnMut(&Self) -> Option<Value>) -> Option<Value> {
        let mut parts =
            || -> Option<Vec<_>> { self.parts().iter().map(|it| it.value(fun)).collect() };
        Some(match self.form() {
            Form::Constant(value) => value.clone(),
            Form::Tuple => Value::tuple(parts()?),
            Form::Cons => Value::cons(self.parts()[0].value(fun)?, self.parts()[1].value(fun)?),
            Form::Map => {
                let pair = |pair: &[Value]| (pair[0].clone(), pair[1].clone());
                Value::Map(Rc::new(parts()?.chunks(2).map(pair).collect()))
            }
            Form::Fun(_) => fun(self)?,
            _ => return None,
        })
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn parts(&self) -> &[Self] {
        &self.0.parts
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    /// Whether it is closed, and evaluating it does nothing.
    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    pub fn as_constant(&self) -> Option<&Value> {
        match self.form() {
            Form::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<&Value> {
        self.as_constant().filter(|value| value.is_number())
    }

    /// The heads along the conses that start here, and what ends them.
    pub fn unroll(&self) -> (Vec<Self>, &Self) {
        let (mut heads, mut rest) = (Vec::new(), self);
        while let (Form::Cons, [head, tail]) = (rest.form(), rest.parts()) {
            heads.push(head.clone());
            rest = tail;
        }
        (heads, rest)
    }

    /// Itself and all that is inside it, each before its parts. Their positions count from 0.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().iter().rev());
            Some(next)
        })
    }

    /// The subterm at a position, and the arity of the innermost fun around it.
    pub fn at(&self, mut position: usize) -> (&Self, Option<usize>) {
        let (mut term, mut arity) = (self, None);
        while position > 0 {
            if let Form::Fun(own) = term.form() {
                arity = Some(*own);
            }
            let index;
            (index, position) = term.locate(position);
            term = &term.parts()[index];
        }
        (term, arity)
    }

    /// Which part holds a position, and where it is within that part.
    fn locate(&self, position: usize) -> (usize, usize) {
        let (mut index, mut within) = (0, position - 1);
        while within >= self.parts()[index].size() {
            within -= self.parts()[index].size();
            index += 1;
        }
        (index, within)
    }

    pub fn with(&self, position: usize, new: Self) -> Self {
        if position == 0 {
            return new;
        }
        let (index, within) = self.locate(position);
        let mut parts = self.parts().to_vec();
        parts[index] = parts[index].with(within, new);
        self.with_parts(parts)
    }

    pub fn with_parts(&self, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::new(self.form().clone(), parts)
    }

    /// With `new` for each subterm that equals `old`.
    pub fn with_every(&self, old: &Self, new: &Self) -> Self {
        if self == old {
            return new.clone();
        }
        if self.size() <= old.size() {
            return self.clone();
        }
        self.with_parts(self.parts().iter().map(|part| part.with_every(old, new)))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
    }
}

/// Equal maps are to be equal terms. Of equal keys the last wins.
fn in_one_order(parts: &[Term]) -> Box<[Term]> {
    let mut pairs: Vec<_> = parts.chunks_exact(2).rev().collect();
    pairs.sort_by_key(|pair| pair[0].fingerprint());
    pairs.dedup_by_key(|pair| pair[0].fingerprint());
    pairs.concat().into()
}

/// It is the same in every process, as no address goes into it.
fn fingerprint(form: &Form, parts: &[Term]) -> u64 {
    let mut hasher = DefaultHasher::new();
    discriminant(form).hash(&mut hasher);
    match form {
        Form::Constant(Value::Nil) => {}
        Form::Constant(Value::Int(number)) => number.hash(&mut hasher),
        Form::Constant(Value::Atom(atom)) => ('\'', atom.text()).hash(&mut hasher),
        Form::Constant(other) => other.to_string().hash(&mut hasher),
        Form::Fun(number) | Form::Parameter(number) => number.hash(&mut hasher),
        Form::Raise(class) => class.atom().text().hash(&mut hasher),
        Form::Call(function) => function.hash(&mut hasher),
        _ => {}
    }
    for part in parts {
        part.fingerprint().hash(&mut hasher);
    }
    hasher.finish()
}

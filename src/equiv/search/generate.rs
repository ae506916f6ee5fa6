//! Seeded random values.

use fastrand::Rng;
use num_bigint::BigInt;

use super::number::{float, neighbours};
use super::small;
use super::vocabulary::Vocabulary;
use crate::equiv::term::{Form, Term};
use crate::equiv::trial::Unknown;
use crate::term::{Bits, Value};

/// How deeply a random value nests.
const DEPTH: u32 = 3;

const ATOMS: &str = "a b c ok error true false undefined EXIT badarg badarith throw exit ";
/// Where rounding, or the range of floats, begins to show.
const FLOATS: [f64; 10] = [0.1, 0.2, 0.3, 0.5, 1.5, 2.5, 1e-7, 1e16, 1e308, 5e-324];
/// Where a representation ends: a byte, a word, the integers that floats hold, floats themselves.
const POWERS_OF_TWO: [u32; 12] = [7, 8, 10, 15, 16, 31, 32, 53, 59, 63, 64, 1024];
const CHARACTERS: &str = "aabcezAZ019 \n\t,.-_/\"éß€😀";

pub struct Generator {
    pub rng: Rng,
    pub vocabulary: Vocabulary,
    small: Vec<Term>,
    atoms: Vec<Term>,
    characters: Vec<Term>,
}

impl Generator {
    pub fn new(seed: u64, vocabulary: Vocabulary) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            vocabulary,
            small: small::values(),
            atoms: ATOMS.split(' ').map(Term::atom).collect(),
            characters: CHARACTERS.chars().map(Term::constant).collect(),
        }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.rng.choice(items).cloned()
    }

    pub fn one_of<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.rng.usize(..N)]
    }

    pub fn unknown(&mut self, unknown: &Unknown) -> Term {
        match (unknown, unknown.arity()) {
            (_, Some(arity)) => Term::fun(arity, self.body(arity, DEPTH)),
            (Unknown::Dictionary, _) => self.map(DEPTH),
            _ if !self.vocabulary.arities.is_empty() && self.one_in(4) => self.fun(DEPTH),
            _ => self.value(DEPTH),
        }
    }

    pub fn value(&mut self, depth: u32) -> Term {
        let inner = depth.saturating_sub(1);
        match self.rng.u32(..if depth == 0 { 12 } else { 24 }) {
            0..=3 => self.integer(),
            4 => self.float(),
            5 => self.atom(),
            6..=9 => self.constant(),
            10 | 11 => self.small[self.rng.usize(..self.small.len())].clone(),
            12..=16 => self.list(inner),
            17 | 18 => Term::tuple(self.several(4, |it| it.value(inner))),
            19 => self.map(inner),
            20 => self.string(),
            21 => self.binary(),
            22 => self.fun(inner),
            _ => Term::cons(self.value(inner), self.value(inner)),
        }
    }

    /// A value of the same type, or for a number often a near one.
    pub fn like(&mut self, term: &Term) -> Term {
        match term.form() {
            Form::Constant(number) if number.is_number() && self.one_in(3) => self.near(term),
            Form::Constant(Value::Int(_) | Value::Big(_)) => self.integer(),
            Form::Constant(Value::Float(_)) => self.float(),
            Form::Constant(Value::Atom(_)) => self.atom(),
            Form::Constant(Value::Bits(_)) => self.binary(),
            Form::Constant(Value::Nil) => self.list(1),
            Form::Cons => Term::list(self.several(6, |it| it.varied(&term.parts()[0]))),
            Form::Tuple | Form::Map => {
                term.with_parts(term.parts().iter().map(|it| self.varied(it)))
            }
            Form::Fun(arity) => Term::fun(*arity, self.body(*arity, 2)),
            Form::Raise(_) => self.raising(term.parts()[0].clone()),
            _ => self.value(1),
        }
    }

    /// The term itself, or one like it.
    fn varied(&mut self, term: &Term) -> Term {
        match term.size() > 40 || self.one_in(3) {
            true => term.clone(),
            false => self.like(term),
        }
    }

    /// A neighbour of a number; of a text, another spelling of it.
    pub fn near(&mut self, term: &Term) -> Term {
        let near = match term.as_number() {
            Some(number) => self.pick(&neighbours(number)),
            None => {
                let kind = self.pick(&[Value::Nil, Value::binary([]), Value::TRUE]);
                (kind.zip(term.elements()))
                    .and_then(|(kind, all)| Term::constant(kind).with_elements(all))
            }
        };
        near.unwrap_or_else(|| term.clone())
    }

    fn several(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> Term) -> Vec<Term> {
        (0..self.rng.usize(..=most)).map(|_| make(self)).collect()
    }

    pub fn constant(&mut self) -> Term {
        let source = match self.rng.u32(..3) {
            0 => &self.vocabulary.learnt,
            _ => &self.vocabulary.constants,
        };
        match self.rng.choice(source).cloned() {
            Some(constant) if self.one_in(3) => self.near(&constant),
            Some(constant) => constant,
            None => Term::int(self.rng.i64(-2..=5)),
        }
    }

    /// One of the programs' constants that passes a test, if one is soon found.
    fn constant_that(&mut self, passes: impl Fn(&Value) -> bool) -> Option<Term> {
        (0..4)
            .find_map(|_| Some(self.constant()).filter(|it| it.as_constant().is_some_and(&passes)))
    }

    pub fn integer(&mut self) -> Term {
        let own = |it: &mut Self| it.constant_that(|value| value.as_big().is_some());
        let small = |it: &mut Self| own(it)?.as_constant()?.as_int().map(i128::from);
        match self.rng.u32(..16) {
            0..=3 if let Some(constant) = own(self) => constant,
            4 if let Some((a, b)) = small(self).zip(small(self)) => {
                Term::constant(self.one_of([a + b, a - b, a * b, -a]))
            }
            5 | 6 => Term::int(self.rng.i64(-20..=130)),
            7 => Term::int(self.rng.i64(-300..=3_000)),
            8 if self.one_in(3) => {
                let power = BigInt::from(1) << self.one_of(POWERS_OF_TWO);
                Term::constant(power * self.one_of([1, 1, -1]) + self.rng.i64(-1..=1))
            }
            8 => Term::int(self.rng.i64(..) >> self.rng.u32(24..60)),
            _ => Term::int(self.rng.i64(-3..=10)),
        }
    }

    fn float(&mut self) -> Term {
        let number = match self.rng.u32(..4) {
            0 => self.one_of(FLOATS) * self.one_of([1.0, 1.0, -1.0]),
            1 => f64::from(self.rng.i32(-500..=1_000)) / 100.0,
            _ => (self.integer().as_constant().and_then(Value::to_float)).unwrap_or(1.0),
        };
        float(number).unwrap_or_else(|| Term::int(0))
    }

    fn atom(&mut self) -> Term {
        let own = (self.rng.bool()).then(|| self.constant_that(|it| it.as_atom().is_some()));
        (own.flatten()).unwrap_or_else(|| self.atoms[self.rng.usize(..self.atoms.len())].clone())
    }

    /// Most programs want a list's elements to be of one kind.
    fn list(&mut self, depth: u32) -> Term {
        let most = if self.one_in(12) { 40 } else { 5 };
        Term::list(match self.rng.u32(..5) {
            0 => self.several(4, |it| it.value(depth)),
            1 => self.several(most, Self::integer),
            2 => self.several(most, |it| Term::int(it.rng.i64(0..=4))),
            _ => {
                let model = self.value(depth);
                self.several(if model.size() > 4 { 4 } else { most }, |it| {
                    it.varied(&model)
                })
            }
        })
    }

    fn map(&mut self, depth: u32) -> Term {
        let count = self.rng.usize(..=3);
        let pairs = (0..count).flat_map(|_| [self.value(0), self.value(depth.min(1))]);
        Term::new(Form::Map, pairs)
    }

    /// Characters, and pieces of the programs' own texts.
    fn string(&mut self) -> Term {
        let is_character = |it: &Term| it.as_constant().and_then(Value::as_char).is_some();
        let mut characters = Vec::new();
        for _ in 0..self.rng.usize(..=6) {
            match self.rng.bool().then(|| self.constant()) {
                Some(own) if is_character(&own) => characters.push(own),
                Some(own) if own.is_collection() => {
                    characters.extend(own.elements().into_iter().flatten().filter(is_character));
                }
                _ => characters.extend(self.rng.choice(&self.characters).cloned()),
            }
        }
        Term::list(characters)
    }

    fn binary(&mut self) -> Term {
        let bits = Bits::from_bytes(match self.rng.bool() {
            true => (0..self.rng.usize(..=9)).map(|_| self.rng.u8(..)).collect(),
            false => {
                let characters = self.string().unroll().0;
                let text = characters
                    .iter()
                    .filter_map(|it| it.as_constant()?.as_char());
                text.collect::<String>().into()
            }
        });
        let spare = if self.one_in(8) {
            self.rng.usize(..8)
        } else {
            0
        };
        Term::constant(bits.slice(0..bits.len().saturating_sub(spare)))
    }
}

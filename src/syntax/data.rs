//! A large constant, held in twenty bytes for each expression that it is written with.

use std::iter::Rev;
use std::vec::Drain;

use rustc_hash::FxHashMap;

use super::Span;
use super::literal::{Dialect, Literal, string_value};
use crate::memory;
use crate::term::segment::{self, Format};
use crate::term::{Map, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A number, character, atom or string.
    Token,
    Nil,
    /// Its parts are the head and the tail.
    Cons,
    Tuple,
    /// Its parts are keys and values, in turn.
    Map,
    /// Its parts are values and sizes, in turn.
    Binary,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub form: Form,
    pub span: Span,
    /// How many pieces it is made of, itself included.
    pub size: u32,
    /// How many values of the constant wait in frames when its turn comes.
    pub held: u32,
}

#[derive(Debug, Default)]
pub struct Data {
    /// Each comes right before its parts.
    pub pieces: Vec<Piece>,
    /// By the index of their bit string.
    pub(super) formats: FxHashMap<usize, Box<[Format]>>,
    /// What the first piece spans.
    pub(super) text: Box<str>,
    pub value: Value,
}

impl Data {
    pub fn span(&self) -> Span {
        self.pieces[0].span
    }

    /// The indices of a piece's parts.
    pub fn parts(&self, index: usize) -> impl Iterator<Item = usize> {
        let after = |index: usize| index + self.pieces[index].size as usize;
        let inside = move |next: usize| (next < after(index)).then_some(next);
        std::iter::successors(inside(index + 1), move |&part| inside(after(part)))
    }

    pub fn formats(&self, index: usize) -> &[Format] {
        self.formats.get(&index).map_or(&[], |formats| formats)
    }

    /// What `combine` makes of the whole, given each index and what it made of that piece's parts.
    pub fn reduce<T>(
        &self,
        mut combine: impl FnMut(usize, Rev<Drain<'_, T>>) -> Option<T>,
    ) -> Option<T> {
        let mut made = Vec::new();
        for index in (0..self.pieces.len()).rev() {
            let first = made.len() - self.parts(index).count();
            let whole = combine(index, made.drain(first..).rev())?;
            made.push(whole);
        }
        made.pop()
    }

    /// The value of a piece that has no parts.
    pub fn token(&self, index: usize) -> Option<Value> {
        let Piece { form, span, .. } = self.pieces[index];
        if form == Form::Nil {
            return Some(Value::Nil);
        }
        let offset = self.span().start as usize;
        let literal = Literal {
            text: &self.text[span.start as usize - offset..span.end as usize - offset],
            span,
            dialect: Dialect::Core,
        };
        match literal.text.as_bytes()[0] {
            b'\'' => literal.atom().map(Value::Atom).ok(),
            b'"' => literal.string().map(string_value).ok(),
            b'$' => literal.character().ok(),
            _ => literal.number().ok(),
        }
    }

    /// `None` if a part of it is faulty, or memory runs out.
    pub(super) fn evaluate(&self) -> Option<Value> {
        self.reduce(|index, mut parts| {
            memory::reserve(0).ok()?;
            Some(match self.pieces[index].form {
                Form::Token | Form::Nil => self.token(index)?,
                Form::Cons => Value::cons(parts.next()?, parts.next()?),
                Form::Tuple => Value::tuple(parts),
                Form::Map => std::iter::from_fn(|| parts.next().zip(parts.next()))
                    .collect::<Map>()
                    .into(),
                Form::Binary => {
                    let parts = Vec::from_iter(parts);
                    segment::build(self.formats(index), &parts).ok()?.into()
                }
            })
        })
    }
}

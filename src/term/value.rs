//! The values of the language.

use std::borrow::Cow;
use std::fmt;
use std::mem::take;
use std::ops::Deref;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use smallvec::SmallVec;

use super::dispose::dispose;
use super::{Atom, Bits, Fun, Map, Record, atom};
use crate::interrupt;

/// An Erlang term in two words. `==` is Erlang's `=:=`, and `Display` is its `~tw`.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Nil,
    Int(i64),
    Atom(Atom),
    Float(Float),
    Pid(u64),
    Ref(u64),
    /// Only for integers that do not fit `Int`: build it with `Value::from`.
    Big(Rc<BigInt>),
    Cons(Rc<Cons>),
    Tuple(Rc<Tuple>),
    Map(Rc<Map>),
    Bits(Rc<Bits>),
    Fun(Rc<Fun>),
    Record(Rc<Record>),
}

impl Value {
    pub const TRUE: Self = Self::Atom(atom::TRUE);
    pub const FALSE: Self = Self::Atom(atom::FALSE);

    pub fn atom(text: &str) -> Self {
        Self::Atom(Atom::new(text))
    }

    /// `None` for an infinity or a NaN, which Erlang does not have.
    pub fn float(number: f64) -> Option<Self> {
        number
            .is_finite()
            .then(|| Self::Float(Float(number.to_bits())))
    }

    #[inline]
    pub fn cons(head: Self, tail: Self) -> Self {
        Self::Cons(Rc::new(Cons { head, tail }))
    }

    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        let items = items.into_iter();
        // Collecting would round the capacity up to a power of two.
        let mut elements = SmallVec::with_capacity(items.size_hint().0);
        elements.extend(items);
        Self::Tuple(Rc::new(Tuple(elements)))
    }

    /// A tuple that takes over the vector's memory.
    pub fn tuple_from_vec(items: Vec<Self>) -> Self {
        Self::Tuple(Rc::new(Tuple(items.into())))
    }

    pub fn list(items: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        Self::list_with_tail(items, Self::Nil)
    }

    pub fn list_with_tail(
        items: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
        tail: Self,
    ) -> Self {
        items.into_iter().rfold(tail, |tail, head| {
            interrupt::poll();
            Self::cons(head, tail)
        })
    }

    /// Like `list_with_tail`, for items that can only be had from the first to the last.
    pub fn list_forwards(items: impl IntoIterator<Item = Self>, tail: Self) -> Self {
        let mut list = Self::Nil;
        let mut end = &mut list;
        for head in items {
            interrupt::poll();
            *end = Self::cons(head, Self::Nil);
            end = match end {
                Self::Cons(cell) => &mut Rc::get_mut(cell).expect("the cell is new").tail,
                _ => unreachable!("a cons was just stored"),
            };
        }
        *end = tail;
        list
    }

    /// A list of code points.
    pub fn string(text: &str) -> Self {
        Self::list(text.chars().map(Self::from))
    }

    pub fn binary(bytes: impl Into<Vec<u8>>) -> Self {
        Bits::from_bytes(bytes.into()).into()
    }

    pub fn as_atom(&self) -> Option<Atom> {
        match self {
            Self::Atom(atom) => Some(*atom),
            _ => None,
        }
    }

    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self.as_atom()? {
            atom if atom == atom::TRUE => Some(true),
            atom if atom == atom::FALSE => Some(false),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        match self {
            Self::Int(number) => Some(*number),
            _ => None,
        }
    }

    /// An integer that is not negative.
    pub fn as_usize(&self) -> Option<usize> {
        self.as_int()?.try_into().ok()
    }

    /// A Unicode scalar value.
    pub fn as_char(&self) -> Option<char> {
        char::from_u32(self.as_int()?.try_into().ok()?)
    }

    /// An integer of any size.
    pub fn as_big(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Self::Int(small) => Some(Cow::Owned((*small).into())),
            Self::Big(large) => Some(Cow::Borrowed(large)),
            _ => None,
        }
    }

    /// A number as a float; `None` also for an integer beyond every float.
    pub fn to_float(&self) -> Option<f64> {
        match self {
            Self::Int(small) => Some(*small as f64),
            Self::Big(large) => {
                // The BEAM rounds once for each word.
                let word = |float: f64, digit: u64| float * 2_f64.powi(64) + digit as f64;
                let magnitude = large.iter_u64_digits().rev().fold(0.0, word);
                let sign = if large.is_negative() { -1.0 } else { 1.0 };
                magnitude.is_finite().then_some(sign * magnitude)
            }
            Self::Float(float) => Some(float.get()),
            _ => None,
        }
    }

    pub fn as_bits(&self) -> Option<&Bits> {
        match self {
            Self::Bits(bits) => Some(bits),
            _ => None,
        }
    }

    /// A bit string of whole bytes.
    pub fn as_binary(&self) -> Option<&Bits> {
        self.as_bits().filter(|bits| bits.is_binary())
    }

    pub fn as_map(&self) -> Option<&Map> {
        match self {
            Self::Map(map) => Some(map),
            _ => None,
        }
    }

    pub fn as_record(&self) -> Option<&Record> {
        match self {
            Self::Record(record) => Some(record),
            _ => None,
        }
    }

    pub fn as_tuple(&self) -> Option<&[Self]> {
        match self {
            Self::Tuple(tuple) => Some(tuple),
            _ => None,
        }
    }

    /// The heads along the chain of conses that starts here.
    pub fn iter(&self) -> ListIter<'_> {
        ListIter(self)
    }

    /// The elements of a proper list.
    pub fn to_vec(&self) -> Option<Vec<Self>> {
        let mut heads = self.iter();
        let items = heads.by_ref().cloned().collect();
        matches!(heads.rest(), Self::Nil).then_some(items)
    }

    /// The length of a proper list.
    pub fn length(&self) -> Option<usize> {
        let mut heads = self.iter();
        let length = heads.by_ref().count();
        matches!(heads.rest(), Self::Nil).then_some(length)
    }

    /// The bytes that a bit string's or a large integer's contents fill; 0 for other terms.
    pub fn payload_bytes(&self) -> u64 {
        match self {
            Self::Bits(bits) => bits.len() as u64 / 8,
            Self::Big(large) => large.bits() / 8,
            _ => 0,
        }
    }

    /// Where a compound term is stored, if other terms may hold it too.
    pub fn shared_address(&self) -> Option<usize> {
        fn of<T>(term: &Rc<T>) -> Option<usize> {
            (Rc::strong_count(term) > 1).then(|| Rc::as_ptr(term).addr())
        }
        match self {
            Self::Cons(cell) => of(cell),
            Self::Tuple(tuple) => of(tuple),
            Self::Map(map) => of(map),
            Self::Fun(fun) => of(fun),
            Self::Record(record) => of(record),
            _ => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Big(_) | Self::Float(_))
    }

    /// Whether other terms can be inside this one.
    #[inline]
    pub fn is_compound(&self) -> bool {
        matches!(
            self,
            Self::Cons(_) | Self::Tuple(_) | Self::Map(_) | Self::Fun(_) | Self::Record(_)
        )
    }
}

/// A finite float, held as its bits so that a `Value` travels in two integer registers.
#[derive(Clone, Copy)]
pub struct Float(u64);

impl Float {
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

pub struct Cons {
    pub head: Value,
    pub tail: Value,
}

impl Drop for Cons {
    fn drop(&mut self) {
        if self.head.is_compound() {
            dispose(take(&mut self.head));
        }
        while self.tail.is_compound() {
            match take(&mut self.tail) {
                Value::Cons(next) => match Rc::into_inner(next) {
                    Some(mut next) => self.tail = take(&mut next.tail),
                    None => return,
                },
                other => return dispose(other),
            }
        }
    }
}

pub struct Tuple(SmallVec<[Value; 3]>);

impl Deref for Tuple {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl Drop for Tuple {
    fn drop(&mut self) {
        if self.iter().any(Value::is_compound) {
            dispose(take(&mut self.0));
        }
    }
}

#[derive(Clone)]
pub struct ListIter<'v>(&'v Value);

impl<'v> ListIter<'v> {
    /// What has not been visited. At the end it is `[]` exactly if the list was proper.
    pub fn rest(&self) -> &'v Value {
        self.0
    }
}

impl<'v> Iterator for ListIter<'v> {
    type Item = &'v Value;

    #[inline]
    fn next(&mut self) -> Option<&'v Value> {
        let Value::Cons(cell) = self.0 else {
            return None;
        };
        self.0 = &cell.tail;
        interrupt::poll();
        Some(&cell.head)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Atom(if truth { atom::TRUE } else { atom::FALSE })
    }
}

impl From<Atom> for Value {
    fn from(atom: Atom) -> Self {
        Self::Atom(atom)
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Self::Int)
    }
}

impl From<u8> for Value {
    fn from(byte: u8) -> Self {
        Self::Int(byte.into())
    }
}

impl From<i128> for Value {
    fn from(number: i128) -> Self {
        i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Self::Int)
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self::Int(u32::from(character).into())
    }
}

impl From<BigInt> for Value {
    fn from(number: BigInt) -> Self {
        number
            .to_i64()
            .map_or_else(|| Self::Big(Rc::new(number)), Self::Int)
    }
}

impl From<Map> for Value {
    fn from(map: Map) -> Self {
        Self::Map(Rc::new(map))
    }
}

impl From<Bits> for Value {
    fn from(bits: Bits) -> Self {
        Self::Bits(Rc::new(bits))
    }
}

impl From<Fun> for Value {
    fn from(fun: Fun) -> Self {
        Self::Fun(Rc::new(fun))
    }
}

impl From<Record> for Value {
    fn from(record: Record) -> Self {
        Self::Record(Rc::new(record))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

//! Reading a control sequence, `~F.P.PadModC`, from a format.

use std::iter::Peekable;
use std::slice::Iter;

use super::one_line::KeyOrder;
use super::printable::Encoding;
use crate::release::Change;
use crate::term::Value;

/// What is left of a format and of its arguments. Every `None` from here is a `badarg`.
pub struct Input<'v> {
    pub format: Peekable<Iter<'v, Value>>,
    pub arguments: Iter<'v, Value>,
}

#[derive(Clone, Copy)]
pub struct Directive {
    pub control: char,
    pub width: Option<usize>,
    pub left_adjusted: bool,
    /// Only `*` can make it negative, and only a few controls allow that.
    pub precision: Option<i64>,
    pub pad: char,
    pub encoding: Encoding,
    /// `false` with the `l` modifier.
    pub strings: bool,
    pub order: Order,
}

/// How the keys of maps are ordered, which the modifiers `k` and `K` choose.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Fixed(KeyOrder),
    ByFun,
    /// It is an error only once a map is printed.
    Invalid,
}

impl Order {
    const USUAL: Self = Self::Fixed(KeyOrder::Rising);

    fn of(argument: &Value) -> Self {
        match argument {
            Value::Atom(name) if matches!(name.text(), "ordered" | "undefined") => Self::USUAL,
            Value::Atom(name) if name.text() == "reversed" => Self::Fixed(KeyOrder::Falling),
            Value::Fun(fun) if fun.arity() == 2 => Self::ByFun,
            _ => Self::Invalid,
        }
    }
}

impl Input<'_> {
    /// Reads a character that stands for itself.
    pub fn literal(&mut self) -> Option<char> {
        let literal = self.format.peek()?.as_char().filter(|&next| next != '~')?;
        self.format.next();
        Some(literal)
    }

    /// Reads what follows a `~`.
    pub fn directive(&mut self) -> Option<Directive> {
        let width = if self.eat('-') {
            Some(self.number()??.saturating_neg())
        } else {
            self.number()?
        };
        let precision = if self.eat('.') { self.number()? } else { None };
        let pad = match self.eat('.') {
            false => ' ',
            true if self.eat('*') => self.arguments.next()?.as_char()?,
            true => self.format.next()?.as_char()?,
        };
        let (mut encoding, mut strings) = (Encoding::Latin1, true);
        let (mut order, has_orders) = (Order::USUAL, Change::OrderedIterators.applies());
        let control = loop {
            match self.format.next()?.as_char()? {
                't' => encoding = Encoding::Unicode,
                'l' => strings = false,
                'k' if has_orders => order = Order::USUAL,
                'K' if has_orders => order = Order::of(self.arguments.next()?),
                control => break control,
            }
        };
        Some(Directive {
            control,
            width: width.map(|width| usize::try_from(width.unsigned_abs()).unwrap_or(usize::MAX)),
            left_adjusted: width.is_some_and(i64::is_negative),
            precision,
            pad,
            encoding,
            strings,
            order,
        })
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.format
            .next_if(|next| next.as_char() == Some(wanted))
            .is_some()
    }

    fn digit(&mut self) -> Option<i64> {
        let digit = self.format.peek()?.as_char()?.to_digit(10)?;
        self.format.next();
        Some(digit.into())
    }

    /// Digits, or a `*` that takes an argument, or nothing.
    fn number(&mut self) -> Option<Option<i64>> {
        if self.eat('*') {
            return clamped(self.arguments.next()?).map(Some);
        }
        let digits = std::iter::from_fn(|| self.digit());
        Some(digits.reduce(|number, digit| number.saturating_mul(10).saturating_add(digit)))
    }
}

/// An integer, or the nearest that fits.
pub fn clamped(integer: &Value) -> Option<i64> {
    match integer {
        Value::Big(big) if num_traits::Signed::is_negative(&**big) => Some(i64::MIN),
        Value::Big(_) => Some(i64::MAX),
        _ => integer.as_int(),
    }
}

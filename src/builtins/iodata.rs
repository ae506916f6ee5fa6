//! Deep lists: iodata, lists of bit strings, and the walk that chardata shares with them.

use rustc_hash::FxHashSet;

use super::{Fault, argument};
use crate::interrupt;
use crate::term::{BitBuffer, Bits, Value, weigh};

/// What a deep list holds, other than lists.
#[derive(Clone, Copy)]
pub(super) enum Leaf<'v> {
    Element(&'v Value),
    /// The end of an improper list, or the whole value if it is no list.
    Tail(&'v Value),
}

impl<'v> Leaf<'v> {
    pub(super) fn value(self) -> &'v Value {
        let (Self::Element(value) | Self::Tail(value)) = self;
        value
    }
}

/// The leaves of a deep list, from left to right. Empty binaries are left out.
pub(super) struct Leaves<'v> {
    rest: &'v Value,
    enclosing: Vec<Enclosing<'v>>,
    yielded: usize,
    /// Shared lists without leaves, of which there can be exponentially many occurrences.
    barren: FxHashSet<usize>,
}

struct Enclosing<'v> {
    rest: &'v Value,
    inner_address: Option<usize>,
    yielded_before: usize,
}

impl<'v> Leaves<'v> {
    pub(super) fn new(list: &'v Value) -> Self {
        Self {
            rest: list,
            enclosing: Vec::new(),
            yielded: 0,
            barren: FxHashSet::default(),
        }
    }

    /// What remains of each list that has been entered, from the innermost outwards.
    pub(super) fn rests(&self) -> impl Iterator<Item = &'v Value> {
        let outer = self.enclosing.iter().rev().map(|list| list.rest);
        std::iter::once(self.rest).chain(outer)
    }

    fn enter(&mut self, inner: &'v Value) {
        let inner_address = inner.shared_address();
        if !inner_address.is_some_and(|address| self.barren.contains(&address)) {
            self.enclosing.push(Enclosing {
                rest: std::mem::replace(&mut self.rest, inner),
                inner_address,
                yielded_before: self.yielded,
            });
        }
    }

    fn leave(&mut self) -> Option<()> {
        let outer = self.enclosing.pop()?;
        if outer.yielded_before == self.yielded {
            self.barren.extend(outer.inner_address);
        }
        self.rest = outer.rest;
        Some(())
    }
}

impl<'v> Iterator for Leaves<'v> {
    type Item = Leaf<'v>;

    fn next(&mut self) -> Option<Leaf<'v>> {
        loop {
            interrupt::poll();
            let leaf = match std::mem::replace(&mut self.rest, &Value::Nil) {
                Value::Nil => {
                    self.leave()?;
                    continue;
                }
                Value::Cons(cell) => {
                    self.rest = &cell.tail;
                    Leaf::Element(&cell.head)
                }
                tail => Leaf::Tail(tail),
            };
            match leaf.value() {
                Value::Nil => {}
                Value::Bits(bits) if bits.len() == 0 => {}
                inner @ Value::Cons(_) => self.enter(inner),
                _ => {
                    self.yielded += 1;
                    return Some(leaf);
                }
            }
        }
    }
}

/// The length in bits of a deep list of bytes and of bit strings that divide into `unit`s.
pub(super) fn bit_size(list: &Value, unit: usize) -> Result<u64, Fault> {
    argument::require(!matches!(list, Value::Int(_)))?;
    let size = weigh(list, |part| match part {
        Value::Nil => Ok(0),
        Value::Cons(cell) if !matches!(cell.tail, Value::Int(_)) => Ok(0),
        Value::Int(0..=255) => Ok(8),
        Value::Bits(bits) if bits.len().is_multiple_of(unit) => Ok(bits.len() as u64),
        _ => Err(Fault::BADARG),
    })?;
    match size {
        u64::MAX => Err(Fault::system_limit()),
        size => Ok(size),
    }
}

/// Joins a deep list of bytes and of bit strings that divide into `unit`s.
pub(super) fn flatten(list: &Value, unit: usize) -> Result<Bits, Fault> {
    let size = bit_size(list, unit)?;
    if let Value::Bits(bits) = list {
        return Ok((**bits).clone());
    }
    let mut out = BitBuffer::default();
    out.reserve(size.try_into().unwrap_or(usize::MAX))?;
    for leaf in Leaves::new(list) {
        match leaf.value() {
            Value::Bits(bits) => bits.write_to(&mut out),
            byte => out.push(argument::fitting(byte)?, 8),
        }
    }
    Ok(out.into())
}

/// The binary that iodata stands for.
pub(super) fn to_binary(iodata: &Value) -> Result<Bits, Fault> {
    flatten(iodata, 8)
}

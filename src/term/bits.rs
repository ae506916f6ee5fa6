//! Bit strings.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// A view of `len` bits, most significant first, from `offset` in a shared buffer.
#[derive(Clone, Default)]
pub struct Bits {
    buffer: Rc<RefCell<Vec<u8>>>,
    offset: usize,
    len: usize,
}

impl Bits {
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        let len = bytes.len() * 8;
        Self {
            buffer: Rc::new(RefCell::new(bytes)),
            offset: 0,
            len,
        }
    }

    /// The length in bits.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The groups of eight bits, each with its width: only the last can be narrower.
    pub fn chunks(&self) -> impl Iterator<Item = (u8, usize)> + '_ {
        (0..self.len).step_by(8).map(|start| {
            let width = (self.len - start).min(8);
            let buffer = self.buffer.borrow();
            let at = self.offset + start;
            let next = buffer.get(at / 8 + 1).copied().unwrap_or(0);
            let window = u16::from_be_bytes([buffer[at / 8], next]) << (at % 8);
            ((window >> (16 - width)) as u8, width)
        })
    }
}

impl Ord for Bits {
    fn cmp(&self, other: &Self) -> Ordering {
        let aligned = |(bits, width): (u8, usize)| (bits << (8 - width), width);
        self.chunks().map(aligned).cmp(other.chunks().map(aligned))
    }
}

impl PartialOrd for Bits {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.cmp(other).is_eq()
    }
}

impl Eq for Bits {}

//! The storage behind bit strings.

use std::cmp::Ordering;

use super::limit::{self, TooLarge};
use crate::interrupt;
use crate::memory;

/// A growing sequence of bits. The unused end of the last byte is zero.
#[derive(Default)]
pub struct BitBuffer {
    bytes: Vec<u8>,
    len: usize,
}

impl BitBuffer {
    /// The length in bits.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Makes room for `more` bits, if the limits allow them.
    pub fn reserve(&mut self, more: usize) -> Result<(), TooLarge> {
        let needed = (self.len + limit::bit_length(Some(more))?).div_ceil(8);
        let capacity = self.bytes.capacity();
        if needed > capacity {
            let wanted = needed.max(capacity + capacity / 2).max(16);
            memory::reserve(wanted - capacity)?;
            self.bytes.reserve_exact(wanted - self.bytes.len());
        }
        Ok(())
    }

    /// Appends the lowest `width` bits of a number. At most 64.
    pub fn push(&mut self, number: u64, mut width: usize) {
        while width > 0 {
            let used = self.len % 8;
            let taken = width.min(8 - used);
            width -= taken;
            let piece = ((number >> width) as u8) << (8 - taken) >> used;
            match self.bytes.last_mut() {
                Some(last) if used > 0 => *last |= piece,
                _ => self.bytes.push(piece),
            }
            self.len += taken;
        }
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) {
        // A buffer that an interruption leaves half extended still shows each view the same bits.
        for bytes in bytes.chunks(1 << 20) {
            interrupt::poll_after(bytes.len());
            if self.len.is_multiple_of(8) {
                self.bytes.extend_from_slice(bytes);
                self.len += bytes.len() * 8;
            } else {
                bytes.iter().for_each(|&byte| self.push(byte.into(), 8));
            }
        }
    }

    /// Appends `count` bytes that are all the same.
    pub fn push_repeated(&mut self, byte: u8, count: usize) {
        const BLOCK: usize = 256;
        for done in (0..count).step_by(BLOCK) {
            self.push_bytes(&[byte; BLOCK][..BLOCK.min(count - done)]);
        }
    }

    pub fn push_all(&mut self, other: &Self) {
        let odd = other.len % 8;
        self.push_bytes(&other.bytes[..other.len / 8]);
        self.push(other.read(other.len - odd, odd), odd);
    }

    /// The number that `width` bits spell, from bit `start`. At most 64.
    #[inline]
    pub fn read(&self, start: usize, width: usize) -> u64 {
        if width == 8 && start.is_multiple_of(8) {
            return self.bytes[start / 8].into();
        }
        let end = start + width;
        let window = self.bytes[start / 8..end.div_ceil(8)]
            .iter()
            .fold(0, |window, &byte| window << 8 | u128::from(byte));
        (window >> (end.next_multiple_of(8) - end) & ((1 << width) - 1)) as u64
    }

    /// Compares `len` bits from `start` with as many of `other`'s from `other_start`.
    pub fn compare(&self, start: usize, other: &Self, other_start: usize, len: usize) -> Ordering {
        let aligned = start.is_multiple_of(8) && other_start.is_multiple_of(8);
        let whole = if aligned { len / 8 } else { 0 };
        let word = |at: usize| {
            interrupt::poll();
            let width = (len - at).min(64);
            let left = self.read(start + at, width);
            left.cmp(&other.read(other_start + at, width))
        };
        self.bytes[start / 8..][..whole]
            .cmp(&other.bytes[other_start / 8..][..whole])
            .then_with(|| {
                let mut words = (whole * 8..len).step_by(64).map(word);
                words.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
            })
    }
}

impl From<Vec<u8>> for BitBuffer {
    fn from(bytes: Vec<u8>) -> Self {
        let len = bytes.len() * 8;
        Self { bytes, len }
    }
}

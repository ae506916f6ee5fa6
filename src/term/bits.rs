//! Bit strings.

use std::cell::{Ref, RefCell};
use std::cmp::Ordering;
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::bit_buffer::BitBuffer;
use super::limit::{self, TooLarge};
use crate::interrupt;

/// A view of `len` bits, most significant first, from `offset` in a shared buffer.
///
/// A buffer only ever grows, so what a view shows never changes.
#[derive(Clone, Default)]
pub struct Bits {
    shared: Rc<Shared>,
    offset: usize,
    len: usize,
}

#[derive(Default)]
struct Shared {
    buffer: RefCell<BitBuffer>,
    /// Only the results of appending grow in place, so a literal never keeps a large buffer alive.
    growable: bool,
}

impl Bits {
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        BitBuffer::from(bytes).into()
    }

    fn new(buffer: BitBuffer, growable: bool) -> Self {
        Self {
            offset: 0,
            len: buffer.len(),
            shared: Rc::new(Shared {
                buffer: RefCell::new(buffer),
                growable,
            }),
        }
    }

    /// The length in bits.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_binary(&self) -> bool {
        self.len.is_multiple_of(8)
    }

    /// The size of what it keeps alive on the BEAM, which copies a part of up to 64 bytes.
    pub fn referenced_bytes(&self) -> usize {
        match self.len.div_ceil(8) {
            own @ ..=64 => own,
            _ => self.shared.buffer.borrow().len().div_ceil(8),
        }
    }

    /// The bits in `range`, in O(1).
    pub fn slice(&self, range: Range<usize>) -> Self {
        debug_assert!(range.start <= range.end && range.end <= self.len);
        Self {
            shared: Rc::clone(&self.shared),
            offset: self.offset + range.start,
            len: range.len(),
        }
    }

    /// The bytes in `range`, in O(1).
    pub fn slice_bytes(&self, range: Range<usize>) -> Self {
        self.slice(range.start * 8..range.end * 8)
    }

    /// The bytes of a binary; `None` if the length is not a whole number of them.
    pub fn bytes(&self) -> Option<Bytes<'_>> {
        self.is_binary().then(|| self.whole_bytes())
    }

    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        self.bytes().map(|bytes| bytes.to_vec())
    }

    /// All but the bits past the last whole byte. They are copied only if they are not aligned.
    pub fn whole_bytes(&self) -> Bytes<'_> {
        let (buffer, count) = (self.shared.buffer.borrow(), self.len / 8);
        if self.offset.is_multiple_of(8) {
            let bytes = Ref::map(buffer, |all| &all.bytes()[self.offset / 8..][..count]);
            return Bytes::Shared(bytes);
        }
        let byte = |index| buffer.read(self.offset + index * 8, 8) as u8;
        Bytes::Copied(
            (0..count)
                .inspect(|_| interrupt::poll())
                .map(byte)
                .collect(),
        )
    }

    /// The bits past the last whole byte, and how many they are.
    pub fn odd_bits(&self) -> (u8, usize) {
        let width = self.len % 8;
        (self.read(self.len - width, width) as u8, width)
    }

    /// The number that `width` bits spell, from bit `start`. At most 64.
    #[inline]
    pub fn read(&self, start: usize, width: usize) -> u64 {
        debug_assert!(start + width <= self.len);
        self.shared.buffer.borrow().read(self.offset + start, width)
    }

    /// The groups of eight bits, each with its width: only the last can be narrower.
    pub fn chunks(&self) -> impl Iterator<Item = (u8, usize)> + '_ {
        (0..self.len).step_by(8).map(|start| {
            interrupt::poll();
            let width = (self.len - start).min(8);
            (self.read(start, width) as u8, width)
        })
    }

    pub fn write_to(&self, out: &mut BitBuffer) {
        out.push_bytes(&self.whole_bytes());
        let (bits, width) = self.odd_bits();
        out.push(bits.into(), width);
    }

    /// These bits and then `more`, in amortised time proportional to `more`.
    pub fn append(&self, more: &BitBuffer) -> Result<Self, TooLarge> {
        let len = limit::bit_length(self.len.checked_add(more.len()))?;
        if self.shared.growable && self.continue_with(more)? {
            return Ok(Self {
                len,
                ..self.clone()
            });
        }
        let mut buffer = BitBuffer::default();
        buffer.reserve(len)?;
        self.write_to(&mut buffer);
        buffer.push_all(more);
        Ok(Self::new(buffer, true))
    }

    /// Tries to have `more` follow this view in its buffer.
    fn continue_with(&self, more: &BitBuffer) -> Result<bool, TooLarge> {
        let Ok(mut buffer) = self.shared.buffer.try_borrow_mut() else {
            return Ok(false);
        };
        let end = self.offset + self.len;
        if end < buffer.len() {
            // A step that is replayed finds its bits there already.
            let fits = end + more.len() <= buffer.len();
            return Ok(fits && buffer.compare(end, more, 0, more.len()).is_eq());
        }
        // A buffer that is consumed from the front as it grows is left behind in time.
        if self.offset > self.len {
            return Ok(false);
        }
        buffer.reserve(more.len())?;
        buffer.push_all(more);
        Ok(true)
    }
}

impl From<BitBuffer> for Bits {
    fn from(buffer: BitBuffer) -> Self {
        Self::new(buffer, false)
    }
}

/// The bytes of a bit string.
pub enum Bytes<'b> {
    Shared(Ref<'b, [u8]>),
    Copied(Vec<u8>),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Shared(bytes) => bytes,
            Self::Copied(bytes) => bytes,
        }
    }
}

impl Ord for Bits {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_length = self.len.cmp(&other.len);
        if Rc::ptr_eq(&self.shared, &other.shared) && self.offset == other.offset {
            return by_length;
        }
        let (left, right) = (self.shared.buffer.borrow(), other.shared.buffer.borrow());
        left.compare(self.offset, &right, other.offset, self.len.min(other.len))
            .then(by_length)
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

#[cfg(test)]
mod tests {
    use super::*;

    fn append(bits: &Bits, bytes: &[u8]) -> Bits {
        bits.append(&bytes.to_vec().into()).unwrap()
    }

    #[test]
    fn appending_shares_a_buffer_and_leaves_earlier_views_as_they_were() {
        let literal = Bits::from_bytes(vec![1]);
        let short = append(&literal, &[2]);
        let long = append(&short, &[3]);
        let replayed = append(&short, &[3]);
        let forked = append(&short, &[4]);
        let shares = |bits: &Bits| Rc::ptr_eq(&bits.shared, &short.shared);
        assert_eq!(
            [&literal, &long, &replayed, &forked].map(shares),
            [false, true, true, false]
        );
        assert_eq!(short.to_bytes().unwrap(), [1, 2]);
        assert_eq!(long.to_bytes().unwrap(), [1, 2, 3]);
        assert_eq!(forked.to_bytes().unwrap(), [1, 2, 4]);
    }

    #[test]
    fn a_queue_of_bytes_keeps_a_small_buffer() {
        let rotate = |queue: Bits, _| append(&queue.slice_bytes(1..4), &[7]);
        let queue = (0..1000).fold(Bits::from_bytes(vec![0; 4]), rotate);
        assert!(queue.shared.buffer.borrow().len() <= 8 * 8);
    }

    #[test]
    fn views_behave_as_their_bits_at_every_alignment() {
        let mut random = fastrand::Rng::with_seed(1);
        let all = Bits::from_bytes((0..40).map(|_| random.u8(..) & random.u8(..)).collect());
        let spelled = |bits: &Bits| Vec::from_iter((0..bits.len()).map(|at| bits.read(at, 1)));
        let mut view = || {
            let start = random.usize(..24);
            all.slice(start..start + random.usize(..200))
        };
        for _ in 0..500 {
            let (left, right) = (view(), view());
            assert_eq!(left.cmp(&right), spelled(&left).cmp(&spelled(&right)));
            let mut more = BitBuffer::default();
            right.write_to(&mut more);
            let joined = left.append(&more).unwrap();
            assert_eq!(spelled(&joined), [spelled(&left), spelled(&right)].concat());
            assert!(joined.slice(left.len()..joined.len()) == right);
        }
    }
}

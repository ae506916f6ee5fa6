//! How large one term may be.

use crate::memory::OutOfMemory;
use crate::release::Change;

/// The BEAM's limit on the magnitude of an integer.
pub fn integer_bits() -> u64 {
    let words = if Change::SmallerIntegers.applies() {
        1 << 16
    } else {
        1 << 19
    };
    (words - 1) * 64
}

/// The BEAM's limit on the size of a tuple.
pub const TUPLE_ELEMENTS: usize = (1 << 24) - 1;
/// One gibibyte. The BEAM has no such limit, and ends when its memory does.
pub const BIT_STRING_BITS: u64 = 1 << 33;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    SystemLimit,
    OutOfMemory,
}

impl From<OutOfMemory> for TooLarge {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// Checks the length of a bit string, which is `None` if computing it overflowed.
pub fn bit_length(bits: Option<usize>) -> Result<usize, TooLarge> {
    bits.filter(|&bits| bits as u64 <= BIT_STRING_BITS)
        .ok_or(TooLarge::SystemLimit)
}

//! The bit syntax: building bit strings from segments, and taking segments off them.

mod half;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::read;
pub use write::build;

use super::Value;
use super::limit::TooLarge;

/// The part of a segment that is fixed in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub kind: Kind,
    /// Bits for each unit of size; 0 for the UTF kinds, which have no size.
    pub unit: u16,
    pub signed: bool,
    pub little_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Float,
    Binary,
    Utf8,
    Utf16,
    Utf32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildError {
    Badarg,
    SystemLimit,
    OutOfMemory,
}

impl From<TooLarge> for BuildError {
    fn from(error: TooLarge) -> Self {
        match error {
            TooLarge::SystemLimit => Self::SystemLimit,
            TooLarge::OutOfMemory => Self::OutOfMemory,
        }
    }
}

impl Format {
    /// Whether the segment is a binary of size `'all'`.
    fn takes_all(self, size: &Value) -> bool {
        self.kind == Kind::Binary && size.as_atom() == Some(super::atom::ALL)
    }

    fn unit_divides(self, bits: usize) -> bool {
        bits.is_multiple_of(self.unit.max(1).into())
    }
}

//! The bit syntax: building bit strings from segments, and taking segments off them.

use super::{Bits, Value};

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

/// Builds a bit string. `parts` holds a value and then a size for each format.
pub fn build(_formats: &[Format], _parts: &[Value]) -> Result<Bits, BuildError> {
    todo!()
}

/// Reads one segment at bit `position`, and moves that past it. `None` if it does not match.
pub fn read(_bits: &Bits, _position: &mut usize, _format: Format, _size: &Value) -> Option<Value> {
    todo!()
}

//! Building results within the limits on one term and on a run's memory.

use num_bigint::BigInt;

use super::{Answer, Fault};
use crate::memory;
use crate::term::{Cons, Value, limit};

/// A cons with its two reference counts.
const CONS_BYTES: usize = size_of::<Cons>() + 2 * size_of::<usize>();

pub(super) fn reserve_conses(count: usize) -> Result<(), Fault> {
    Ok(memory::reserve(count.saturating_mul(CONS_BYTES))?)
}

/// Checks that a binary of this size may be made. `None` is a size that overflowed.
pub(super) fn reserve_binary(bytes: Option<usize>) -> Result<usize, Fault> {
    let bytes = limit::bit_length(bytes.and_then(|bytes| bytes.checked_mul(8)))? / 8;
    memory::reserve(bytes)?;
    Ok(bytes)
}

/// Checks that an integer of this many bits may be made.
pub(super) fn reserve_integer(bits: u64) -> Result<(), Fault> {
    if bits > limit::integer_bits() {
        return Err(Fault::system_limit());
    }
    Ok(())
}

pub(super) fn integer(number: BigInt) -> Answer {
    reserve_integer(number.bits())?;
    Ok(number.into())
}

/// A float that arithmetic gave.
pub(super) fn float(number: f64) -> Answer {
    Value::float(number).ok_or(Fault::BADARITH)
}

pub(super) fn byte_list(bytes: &[u8], tail: Value) -> Answer {
    reserve_conses(bytes.len())?;
    let heads = bytes.iter().map(|&byte| byte.into());
    Ok(Value::list_with_tail(heads, tail))
}

/// A pair such as `{ok, Value}`.
pub(super) fn tagged(tag: &str, value: impl Into<Value>) -> Value {
    Value::tuple([Value::atom(tag), value.into()])
}

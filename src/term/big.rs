//! Work on integers that takes more than linear time, done so that it can be interrupted.

use num_bigint::BigInt;

use crate::interrupt;

/// On fewer bits than this, any of it is over before a key could be missed.
pub const LONG_BITS: u64 = 1 << 19;

/// A multiplication or a division.
pub fn operate(left: &BigInt, right: &BigInt, work: fn(&BigInt, &BigInt) -> BigInt) -> BigInt {
    if left.bits().saturating_mul(right.bits()) < LONG_BITS * LONG_BITS {
        return work(left, right);
    }
    let operands = (left.clone(), right.clone(), work);
    interrupt::apart(operands, |(left, right, work)| work(left, right))
}

pub fn digits(number: &BigInt, base: u32) -> String {
    if number.bits() < LONG_BITS {
        return number.to_str_radix(base);
    }
    interrupt::apart((number.clone(), base), |(number, base)| {
        number.to_str_radix(*base)
    })
}

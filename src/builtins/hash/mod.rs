//! The BEAM's portable hashes, bit for bit: `dict` and `sets` order their elements by them.

mod phash;
mod phash2;

use super::{Builtin, Fault, argument, pure};
use crate::term::{Atom, Value, weigh};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "phash", 2, |args| {
        let range = range(&args[1])?;
        Ok(Value::Int(
            1 + i64::from(phash::hash(hashable(&args[0])?)) % range,
        ))
    }),
    pure("erlang", "phash2", 1, |args| phash2(&args[0], 1 << 27)),
    pure("erlang", "phash2", 2, |args| {
        phash2(&args[0], range(&args[1])?)
    }),
];

/// Every occurrence of a shared subterm is hashed anew, which for more than this takes too long.
const MOST_WORDS: u64 = 1 << 29;

fn phash2(term: &Value, range: i64) -> super::Answer {
    Ok(Value::Int(i64::from(phash2::hash(hashable(term)?)) % range))
}

fn range(value: &Value) -> Result<i64, Fault> {
    let range = argument::integer(value)?;
    argument::require((1..=1 << 32).contains(&range)).map(|()| range)
}

fn hashable(term: &Value) -> Result<&Value, Fault> {
    match weigh(term, |part| Ok::<_, Fault>(1 + part.payload_bytes() / 8))? {
        ..=MOST_WORDS => Ok(term),
        _ => Err(Fault::system_limit()),
    }
}

/// Weinberger's hash of an atom's text, in which a Latin-1 character is one byte.
fn atom_hash(atom: Atom) -> u32 {
    let step = |hash: u32, byte: &u8| {
        let hash = (hash << 4).wrapping_add((*byte).into());
        let top = hash & 0xf000_0000;
        hash ^ top >> 24 ^ top
    };
    atom.text()
        .chars()
        .fold(0, |hash, character| match u8::try_from(character) {
            Ok(byte) => step(hash, &byte),
            Err(_) => character
                .encode_utf8(&mut [0; 4])
                .as_bytes()
                .iter()
                .fold(hash, step),
        })
}

/// The high and the low half of a float, with both zeros alike.
fn halves(float: f64) -> (u32, u32) {
    let bits = (float + 0.0).to_bits();
    ((bits >> 32) as u32, bits as u32)
}

//! The arguments on which the runtime's libraries are compared with the BEAM.

use fastrand::Rng;

use crate::builtins::Builtin;
use crate::builtins::tests::call;
use crate::builtins::tests::random::*;
use crate::builtins::tests::signatures::{Compared, LeftOut, options};
use crate::term::Value;

#[rustfmt::skip]
pub(in crate::builtins) const COMPARED: &[Compared] = &[
    ("erlang", "md5 crc32/1 adler32/1", &[iodata]),
    ("erlang", "crc32 adler32", &[|random| Value::Int(random.i64(0..65_521) * 65_537), iodata]),
    ("erlang", "term_to_binary external_size", &[term, external_options]),
    ("erlang", "binary_to_term", &[external, |random| list_of(random, |_| Value::atom("used"))]),
];

#[rustfmt::skip]
pub(in crate::builtins) const LEFT_OUT: &[LeftOut] = &[
    ("the division into binaries is free", "erlang", "term_to_iovec"),
];

/// Calls that would take gigabytes, or on which framestep differs on purpose.
pub(in crate::builtins) fn is_exempt(_builtin: &Builtin, _args: &[Value]) -> bool {
    false
}

fn external_options(random: &mut Rng) -> Value {
    options(
        random,
        &[
            |_| Value::atom("deterministic"),
            |_| setting("compressed", Value::Int(0)),
            |random| setting("minor_version", small(random)),
        ],
    )
}

/// A term in the external format, now and then cut short or with a byte too many.
fn external(random: &mut Rng) -> Value {
    let options = Value::list([setting("minor_version", Value::Int(random.i64(0..3)))]);
    let encoded = call("erlang:term_to_binary", &[term(random), options]).unwrap();
    let mut bytes = encoded.as_bits().unwrap().to_bytes().unwrap();
    match random.u8(..8) {
        0 => bytes.truncate(random.usize(..bytes.len())),
        1 => bytes.push(0),
        _ => {}
    }
    Value::binary(bytes)
}

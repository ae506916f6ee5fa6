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

const IN_SEQUENCES: &str = "compared in sequences of calls, by tests/runtime/";

#[rustfmt::skip]
pub(in crate::builtins) const LEFT_OUT: &[LeftOut] = &[
    ("the division into binaries is free", "erlang", "term_to_iovec"),
    (IN_SEQUENCES, "ets", "new delete rename setopts whereis all info insert insert_new lookup member lookup_element \
        take delete_object internal_delete_all match match_object select select_reverse select_count \
        internal_select_delete select_replace match_spec_compile is_compiled_ms match_spec_run_r first next last prev \
        first_lookup next_lookup last_lookup prev_lookup slot safe_fixtable update_counter update_element"),
    (IN_SEQUENCES, "erlang", "match_spec_test"),
    (IN_SEQUENCES, "atomics", "get put add add_get exchange compare_exchange info"),
    (IN_SEQUENCES, "erts_internal", "atomics_new counters_new counters_get counters_put counters_add counters_info"),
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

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
    ("erlang", "crc32 adler32", &[checksum, iodata]),
    ("erlang", "crc32_combine adler32_combine", &[checksum, checksum, |random| Value::Int(random.i64(-1..200_000))]),
    ("erlang", "term_to_binary external_size", &[repetitive, external_options]),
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
    (IN_SEQUENCES, "erlang", "match_spec_test decode_packet md5_init md5_update md5_final"),
    (IN_SEQUENCES, "re", "compile import run inspect"),
    ("it names framestep's library", "re", "version"),
    (IN_SEQUENCES, "crypto", "hash_nif hash_init_nif hash_update_nif hash_final_nif hash_final_xof_nif hash_info_nif \
        hash_equals_nif do_exor info_fips hash_algorithms mac_nif mac_init_nif mac_update_nif mac_final_nif \
        pbkdf2_hmac_nif strong_rand_bytes_nif strong_rand_range_nif rand_uniform_nif rand_seed_nif"),
    ("they list what framestep has", "crypto", "mac_algorithms cipher_algorithms curve_algorithms kem_algorithms_nif \
        pubkey_algorithms rsa_opts_algorithms"),
    (IN_SEQUENCES, "zlib", "open_nif close_nif set_controller_nif deflateInit_nif inflateInit_nif enqueue_nif \
        deflate_nif inflate_nif deflateEnd_nif inflateEnd_nif deflateReset_nif inflateReset_nif deflateParams_nif \
        deflateSetDictionary_nif inflateSetDictionary_nif inflateGetDictionary_nif crc32_nif getBufSize_nif \
        setBufSize_nif getStash_nif setStash_nif clearStash_nif"),
    (IN_SEQUENCES, "atomics", "get put add add_get exchange compare_exchange info"),
    (IN_SEQUENCES, "erts_internal", "atomics_new counters_new counters_get counters_put counters_add counters_info"),
];

/// Calls that would take gigabytes, or on which framestep differs on purpose.
pub(in crate::builtins) fn is_exempt(builtin: &Builtin, args: &[Value]) -> bool {
    // No empty data has these checksums, and the answer depends on the version of zlib.
    builtin.function == "crc32_combine" && args[2] == Value::Int(0)
}

fn checksum(random: &mut Rng) -> Value {
    Value::Int(random.i64(0..65_521) << 16 | random.i64(0..65_521))
}

/// Now and then worth compressing.
fn repetitive(random: &mut Rng) -> Value {
    match random.usize(..12) {
        count @ ..6 => Value::tuple(vec![term(random); count]),
        _ => term(random),
    }
}

fn external_options(random: &mut Rng) -> Value {
    options(
        random,
        &[
            |_| Value::atom("deterministic"),
            |_| Value::atom("compressed"),
            |random| setting("compressed", small(random)),
            |random| setting("minor_version", small(random)),
        ],
    )
}

/// A term in the external format, now and then cut short or with a byte too many.
fn external(random: &mut Rng) -> Value {
    let options =
        ["minor_version", "compressed"].map(|name| setting(name, Value::Int(random.i64(0..3))));
    let encoded = call(
        "erlang:term_to_binary",
        &[repetitive(random), Value::list(options)],
    )
    .unwrap();
    let mut bytes = encoded.as_bits().unwrap().to_bytes().unwrap();
    match random.u8(..8) {
        0 => bytes.truncate(random.usize(..bytes.len())),
        1 => bytes.push(0),
        _ => {}
    }
    Value::binary(bytes)
}

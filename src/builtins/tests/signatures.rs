//! For every native function, the arguments that it is meant for, or why it cannot be compared.

use fastrand::Rng;

use super::random::*;
use crate::builtins::Builtin;
use crate::builtins::outside::signatures as outside;
use crate::builtins::runtime::signatures as runtime;
use crate::term::{Map, Value};

/// A module, functions as `name` or `name/arity`, and arguments: a lower arity takes the first ones.
pub(in crate::builtins) type Compared = (&'static str, &'static str, &'static [Generator]);
/// A reason, a module and functions. The tests that run whole programs cover what they can of these.
pub(in crate::builtins) type LeftOut = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
const COMPARED: &[Compared] = &[
    ("erlang", "+ - * / abs float ceil floor round trunc", &[number, number]),
    ("erlang", "div rem band bor bxor bnot", &[integer, integer]),
    ("erlang", "bsl bsr", &[integer, |random| Value::Int(random.i64(-140..140))]),
    ("erlang", "=:= =/= == /= < =< > >= max min", &[comparable, comparable]),
    ("erts_internal", "cmp_term", &[comparable, comparable]),
    ("erlang", "not and or xor", &[boolean, boolean]),
    ("erlang", "is_atom is_binary is_bitstring is_boolean is_float is_function/1 is_integer/1", &[term]),
    ("erlang", "is_list is_map is_number is_pid is_port is_reference is_tuple size", &[term]),
    ("erlang", "is_function/2", &[fun, small]),
    ("erlang", "is_integer/3", &[number, integer, integer]),
    ("erlang", "is_record", &[|random| one_of(random, &[tuple, record]), field, |random| one_of(random, &[small, field])]),
    ("records", "get_module get_name get_field_names is_exported", &[record]),
    ("records", "get", &[field, record]),
    ("records", "create", &[field, field, |random| list_of(random, |random| Value::tuple([field(random), key(random)])), record_options]),
    ("records", "update", &[record, field, field, |random| one_of(random, &[map, |random| Map::from_iter([(field(random), key(random))]).into()])]),
    ("erlang", "error exit throw nif_error", &[term, keys, keys]),
    ("erlang", "raise", &[|random| word(random, "error exit throw other"), term, trace]),
    ("erlang", "hd tl length ++ -- append subtract list_to_tuple", &[keys, keys]),
    ("lists", "reverse", &[keys, keys]),
    ("lists", "member", &[key, keys]),
    ("lists", "keyfind keymember keysearch", &[key, small, pairs]),
    ("erlang", "tuple_size tuple_to_list append_element", &[tuple, term]),
    ("erlang", "element setelement delete_element insert_element", &[small, tuple, term]),
    ("erlang", "make_tuple", &[small, term, pairs]),
    ("erlang", "map_size", &[map]),
    ("erlang", "map_get is_map_key", &[key, map]),
    ("maps", "get is_key find remove take", &[key, map]),
    ("maps", "put update", &[key, term, map]),
    ("maps", "merge keys values", &[map, map]),
    ("maps", "from_list from_keys", &[pairs, term]),
    ("erts_internal", "map_next", &[|_| Value::Int(0), map, |random| one_of(random, &[keys, |_| Value::atom("iterator")])]),
    ("erlang", "put get get_keys erase", &[key, key]),
    ("persistent_term", "put put_new get/1 get/2 erase", &[key, key]),
    ("erlang", "bit_size byte_size bitstring_to_list", &[bits]),
    ("erlang", "binary_part/2", &[binary, part]),
    ("binary", "part/2 bin_to_list/2", &[binary, part]),
    ("erlang", "binary_part/3 split_binary binary_to_list", &[binary, small, small]),
    ("binary", "part bin_to_list at first last copy encode_hex", &[binary, small, small]),
    ("binary", "decode_hex", &[numeral_binary]),
    ("erlang", "iolist_size iolist_to_binary list_to_binary list_to_bitstring", &[iodata]),
    ("binary", "list_to_bin", &[iodata]),
    ("binary", "decode_unsigned", &[binary, endianness]),
    ("binary", "encode_unsigned", &[integer, endianness]),
    ("binary", "longest_common_prefix longest_common_suffix", &[|random| list_of(random, subject)]),
    ("binary", "match matches split", &[subject, pattern, search_options]),
    ("binary", "replace", &[subject, pattern, subject, search_options]),
    ("erlang", "atom_to_list atom_to_binary", &[atom, encoding]),
    ("erlang", "list_to_atom", &[string]),
    ("erlang", "binary_to_atom", &[utf8, encoding]),
    ("erlang", "list_to_integer list_to_float", &[numeral_string, base]),
    ("string", "list_to_integer list_to_float", &[numeral_string]),
    ("erlang", "binary_to_integer binary_to_float", &[numeral_binary, base]),
    ("erlang", "integer_to_list integer_to_binary", &[integer, base]),
    ("erlang", "float_to_list float_to_binary", &[float, float_options]),
    ("math", "acos acosh asin asinh atan atan2 atanh ceil cos cosh erf erfc exp floor", &[number, number]),
    ("math", "fmod log log10 log2 pi pow sin sinh sqrt tan tanh tau", &[number, number]),
    ("unicode", "characters_to_list characters_to_binary bin_is_7bit", &[chardata, encoding, encoding]),
    ("erlang", "phash phash2", &[term, |random| one_of(random, &[integer, |_| Value::Int(1 << 32)])]),
    ("erlang", "make_fun", &[atom, atom, small]),
    ("erlang", "fun_info fun_info_mfa fun_to_list", &[fun, |random| word(random, "pid module index uniq name arity env type size")]),
    ("erlang", "nodes", &[|random| word(random, "this known visible hidden connected"), map]),
    ("erlang", "node is_alive pid_to_list ref_to_list port_to_list yield garbage_collect/0", &[identifier]),
    ("erlang", "list_to_pid list_to_ref", &[|random| Value::string(&identifier(random).to_string())]),
    ("erlang", "convert_time_unit", &[integer, time_unit, time_unit]),
    ("erlang", "posixtime_to_universaltime", &[|random| Value::Int(random.i64(-1 << 35..1 << 35))]),
    ("erlang", "universaltime_to_posixtime universaltime_to_localtime localtime_to_universaltime", &[date_time, atom]),
    ("erts_internal", "time_unit perf_counter_unit", &[]),
    ("epp", "default_encoding", &[]),
    ("erlang", "is_builtin", &[|random| word(random, "erlang lists maps a"), |random| word(random, "abs max member get keys is_record is_integer list_to_integer"), small]),
    ("os", "type", &[]),
    ("erl_features", "keywords configurable enabled", &[|random| word(random, "maybe_expr compr_assign")]),
];

#[rustfmt::skip]
const LEFT_OUT: &[LeftOut] = &[
    ("the machine runs it", "erlang", "apply"),
    ("it would end the BEAM", "erlang", "halt"),
    ("it needs loaded modules", "erlang", "get_module_info function_exported module_loaded module_info pre_loaded"),
    ("it needs loaded modules", "records", "get_definition"),
    ("it needs loaded modules", "code", "ensure_loaded ensure_modules_loaded"),
    ("it reads a clock", "erlang", "monotonic_time system_time time_offset timestamp now universaltime localtime date time statistics"),
    ("it reads a clock", "os", "perf_counter system_time timestamp"),
    ("it never repeats itself", "erlang", "make_ref unique_integer"),
    ("the BEAM has other processes", "erlang", "self group_leader is_process_alive process_info garbage_collect/1"),
    ("the BEAM has other processes", "erts_internal", "processes_next"),
    ("the BEAM has other processes", "net_kernel", "dflag_unicode_io"),
    ("the BEAM has other atoms", "erlang", "list_to_existing_atom binary_to_existing_atom"),
    ("the BEAM has terms of its own", "persistent_term", "get/0"),
    ("it depends on the installation", "erlang", "system_info"),
    ("it depends on the installation", "file", "native_name_encoding"),
    ("the result is opaque", "binary", "compile_pattern referenced_byte_size"),
    ("the division into binaries is free", "erlang", "iolist_to_iovec"),
    ("the result is opaque", "erts_internal", "mc_iterator mc_refill"),
];

pub(super) fn is_among(builtin: &Builtin, module: &str, functions: &str) -> bool {
    let with_arity = format!("{}/{}", builtin.function, builtin.arity);
    builtin.module == module
        && functions
            .split(' ')
            .any(|name| name == builtin.function || name == with_arity)
}

pub(super) fn generators(builtin: &Builtin) -> Option<&'static [Generator]> {
    let entry = COMPARED
        .iter()
        .chain(runtime::COMPARED)
        .chain(outside::COMPARED)
        .find(|(module, names, _)| is_among(builtin, module, names));
    entry.map(|(_, _, generators)| &generators[..builtin.arity])
}

#[test]
fn every_native_is_compared_with_the_beam_or_left_out_for_a_reason() {
    // Output and formatting have a comparison of their own.
    let io = |builtin| {
        crate::builtins::io::BUILTINS
            .iter()
            .any(|other| is_among(builtin, other.module, other.function))
    };
    for builtin in crate::builtins::of_any_release().filter(|builtin| !io(builtin)) {
        let left_out = LEFT_OUT
            .iter()
            .chain(runtime::LEFT_OUT)
            .chain(outside::LEFT_OUT)
            .any(|(_, module, names)| is_among(builtin, module, names));
        let name = (builtin.module, builtin.function, builtin.arity);
        assert_ne!(generators(builtin).is_some(), left_out, "{name:?}");
    }
}

fn comparable(random: &mut Rng) -> Value {
    one_of(random, &[term, key, number, bits, keys, map, tuple, fun])
}

fn boolean(random: &mut Rng) -> Value {
    random.bool().into()
}

fn trace(random: &mut Rng) -> Value {
    list_of(random, |random| {
        let entry = [atom(random), atom(random), small(random), keys(random)];
        Value::tuple(entry.into_iter().take(random.usize(3..5)))
    })
}

fn part(random: &mut Rng) -> Value {
    Value::tuple([small(random), Value::Int(random.i64(-3..5))])
}

fn endianness(random: &mut Rng) -> Value {
    word(random, "big little")
}

fn subject(random: &mut Rng) -> Value {
    letters(random, 0..12)
}

fn pattern(random: &mut Rng) -> Value {
    let needle = |random: &mut Rng| letters(random, 1..4);
    if random.bool() {
        needle(random)
    } else {
        list_of(random, needle)
    }
}

pub(in crate::builtins) fn options(random: &mut Rng, generators: &[Generator]) -> Value {
    Value::list((0..random.usize(..3)).map(|_| one_of(random, generators)))
}

fn search_options(random: &mut Rng) -> Value {
    options(
        random,
        &[
            |random| word(random, "global global trim trim_all"),
            |_| Value::atom("global"),
            |random| setting("scope", part(random)),
            |random| {
                setting(
                    "insert_replaced",
                    one_of(random, &[small, |random| list_of(random, small)]),
                )
            },
        ],
    )
}

fn record_options(random: &mut Rng) -> Value {
    let option = |random: &mut Rng| {
        (
            word(random, "is_exported is_exported is_exported a"),
            one_of(random, &[boolean, boolean, key]),
        )
    };
    Map::from_iter((0..random.usize(1..3)).map(|_| option(random))).into()
}

fn base(random: &mut Rng) -> Value {
    Value::Int(random.i64(1..38))
}

fn float_options(random: &mut Rng) -> Value {
    fn digits(random: &mut Rng) -> Value {
        Value::Int(if random.u8(..9) == 0 {
            random.i64(240..258)
        } else {
            random.i64(-1..24)
        })
    }
    options(
        random,
        &[
            |random| word(random, "compact compact short"),
            |random| setting("decimals", digits(random)),
            |random| setting("scientific", digits(random)),
        ],
    )
}

fn time_unit(random: &mut Rng) -> Value {
    let named = |random: &mut Rng| {
        word(
            random,
            "second millisecond microsecond nanosecond native perf_counter seconds micro_seconds",
        )
    };
    one_of(random, &[named, named, integer])
}

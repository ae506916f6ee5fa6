//! Terms that are very deep, very large or shared exponentially.

use super::call;
use crate::builtins::Fault;
use crate::memory;
use crate::term::{Map, Value, limit};

fn doubled(leaf: Value, times: usize) -> Value {
    (0..times).fold(leaf, |half, _| Value::list([half.clone(), half]))
}

#[test]
fn deep_terms_need_no_native_stack() {
    let depth = 100_000;
    let list = (0..depth).fold(Value::string("a"), |inner, _| Value::list([inner]));
    for name in ["erlang:iolist_to_binary", "unicode:characters_to_binary"] {
        assert_eq!(
            call(name, std::slice::from_ref(&list)),
            Ok(Value::binary("a"))
        );
    }
    let term = (0..depth).fold(Value::Nil, |inner, level| match level % 3 {
        0 => Map::from_iter([(Value::Nil, inner)]).into(),
        1 => Value::list([inner]),
        _ => Value::tuple([inner]),
    });
    let range = Value::Int(1 << 32);
    assert_eq!(
        call("erlang:phash", &[list, range.clone()]),
        Ok(Value::Int(1_950_344_349))
    );
    assert_eq!(
        call("erlang:phash2", &[term.clone(), range]),
        Ok(Value::Int(53_870_363))
    );
    let encoded = call("erlang:term_to_binary", std::slice::from_ref(&term)).unwrap();
    assert!(call("erlang:binary_to_term", &[encoded]).unwrap() == term);
}

#[test]
fn exponentially_shared_lists_are_measured_or_refused() {
    let huge = [doubled(Value::binary("a"), 50)];
    assert_eq!(call("erlang:iolist_size", &huge), Ok(Value::Int(1 << 50)));
    let refusing = "erlang:iolist_to_binary erlang:md5 erlang:phash2 erlang:term_to_binary unicode:characters_to_list";
    for name in refusing.split(' ') {
        assert_eq!(call(name, &huge), Err(Fault::system_limit()), "{name}");
    }
    let empty = [doubled(Value::binary(""), 200)];
    assert_eq!(
        call("erlang:iolist_to_binary", &empty),
        Ok(Value::binary(""))
    );
    assert_eq!(call("unicode:characters_to_list", &empty), Ok(Value::Nil));
}

#[test]
fn too_large_a_term_is_a_system_limit() {
    let power = |bits: u64| {
        call(
            "erlang:bsl",
            &[Value::Int(1), Value::Int(bits.cast_signed())],
        )
    };
    let largest = power(limit::integer_bits() - 1).unwrap();
    let too_large = [
        power(limit::integer_bits()),
        call("erlang:+", &[largest.clone(), largest.clone()]),
        call("erlang:*", &[largest.clone(), largest]),
        call("binary:copy", &[Value::binary("ab"), Value::Int(i64::MAX)]),
        call("erlang:list_to_atom", &[Value::string(&"a".repeat(256))]),
    ];
    for (index, answer) in too_large.into_iter().enumerate() {
        assert_eq!(answer.err(), Some(Fault::system_limit()), "case {index}");
    }
}

#[test]
fn large_results_are_refused_before_they_pass_the_memory_budget() {
    let (list, bytes) = (
        Value::string(&"a".repeat(50_000)),
        Value::binary(vec![0; 50_000]),
    );
    let calls: [(&str, &[Value]); 7] = [
        ("erlang:++", &[list.clone(), list]),
        ("erlang:binary_to_list", std::slice::from_ref(&bytes)),
        ("erlang:make_tuple", &[Value::Int(1 << 20), Value::Nil]),
        ("erlang:iolist_to_binary", &[doubled(bytes.clone(), 10)]),
        ("erlang:term_to_binary", &[doubled(bytes.clone(), 10)]),
        ("binary:copy", &[bytes.clone(), Value::Int(1000)]),
        ("binary:matches", &[bytes.clone(), Value::binary([0])]),
    ];
    for (name, args) in calls {
        let answer = memory::with_budget(memory::in_use() + (1 << 20), || call(name, args));
        assert_eq!(answer.err(), Some(Fault::OutOfMemory), "{name}");
    }
}

#[test]
fn long_numerals_are_read_in_parts() {
    let digits = Value::binary(format!("-{}", "1234567".repeat(4000)));
    let number = call("erlang:binary_to_integer", std::slice::from_ref(&digits)).unwrap();
    assert!(call("erlang:integer_to_binary", &[number]) == Ok(digits));
}

#[test]
fn a_large_map_is_iterated_in_key_order() {
    let map = Map::from_iter((0..100).rev().map(|key| (Value::Int(key), Value::Nil)));
    let mut next = call("erts_internal:mc_iterator", &[map.into()]).unwrap();
    let mut keys = Vec::new();
    while next != Value::atom("none") {
        next = match next.as_tuple() {
            Some([key, _, rest]) => {
                keys.push(key.as_int().unwrap());
                rest.clone()
            }
            _ => call("erts_internal:mc_refill", &[next]).unwrap(),
        };
    }
    assert_eq!(keys, Vec::from_iter(0..100));
    assert_eq!(
        call("erts_internal:mc_iterator", &[Value::Int(1)]),
        Ok(Value::Nil)
    );
}

//! What `crypto`'s Erlang stands on, for hashes, HMAC and random bytes.

pub(super) mod hashes;
pub(super) mod mac;
pub(super) mod random;

use hashes::Hash;

use crate::builtins::{Answer, Builtin, Fault, argument, iodata, pure};
use crate::release::Change;
use crate::term::{Map, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("crypto", "hash_nif", 2, |args| {
        hash(&args[0])?.digest(&args[1], None)
    }),
    pure("crypto", "hash_init_nif", 1, |args| {
        Ok(Value::tuple([
            args[0].clone(),
            hash(&args[0])?.initial_state(),
        ]))
    }),
    pure("crypto", "hash_update_nif", 2, |args| {
        let (hash, state) = state(&args[0])?;
        Ok(Value::tuple([
            Value::atom(hash.name),
            hash.updated(state, &args[1])?,
        ]))
    }),
    pure("crypto", "hash_final_nif", 1, |args| {
        state(&args[0]).and_then(|(hash, state)| hash.finished(state, None))
    }),
    pure("crypto", "hash_final_xof_nif", 2, |args| {
        let (hash, state) = state(&args[0])?;
        let bits: u32 = argument::fitting(&args[1]).map_err(|_| bad_argument(1, "Bad len"))?;
        match hash.size {
            0 => hash.finished(state, Some(bits as usize / 8)),
            _ => Err(failure(
                "error",
                -1,
                "Low-level call EVP_DigestFinalXOF failed",
            )),
        }
    })
    .since(Change::Shake),
    pure("crypto", "hash_info_nif", 1, |args| {
        let hash = hashes::named(&args[0]).ok_or(Fault::BADARG)?;
        Ok(map([
            ("type", hash.id.into()),
            ("size", hash.size.into()),
            ("block_size", hash.block_size.into()),
        ]))
    }),
    pure("crypto", "hash_equals_nif", 2, |args| {
        let (left, right) = (argument::binary(&args[0])?, argument::binary(&args[1])?);
        argument::require(left.len() == right.len())?;
        Ok((args[0] == args[1]).into())
    }),
    pure("crypto", "do_exor", 2, exor),
    pure("crypto", "info_fips", 0, |_| {
        Ok(Value::atom("not_supported"))
    }),
    // `crypto:supports` lists what framestep has.
    pure("crypto", "hash_algorithms", 0, |_| {
        Ok(Value::list(
            hashes::all().map(|hash| Value::atom(hash.name)),
        ))
    }),
    pure("crypto", "mac_algorithms", 0, |_| {
        Ok(Value::list([Value::atom("hmac")]))
    }),
    pure("crypto", "cipher_algorithms", 0, |_| Ok(Value::Nil)),
    pure("crypto", "curve_algorithms", 0, |_| Ok(Value::Nil)),
    pure("crypto", "kem_algorithms_nif", 0, |_| Ok(Value::Nil)),
    pure("crypto", "pubkey_algorithms", 0, |_| Ok(Value::Nil)),
    pure("crypto", "rsa_opts_algorithms", 0, |_| Ok(Value::Nil)),
];

fn map<const N: usize>(pairs: [(&str, Value); N]) -> Value {
    Map::from_iter(pairs.map(|(key, value)| (Value::atom(key), value))).into()
}

/// An error as `crypto`'s Erlang expects it from C. `argument` counts from 0.
fn failure(tag: &str, argument: i64, text: &str) -> Fault {
    let place = map([
        ("c_file_name", Value::string("framestep")),
        ("c_file_line_num", Value::Int(0)),
        ("c_function_arg_num", argument.into()),
    ]);
    Fault::Error(Value::tuple([Value::atom(tag), place, Value::string(text)]))
}

fn bad_argument(argument: i64, text: &str) -> Fault {
    failure("badarg", argument, text)
}

fn hash(name: &Value) -> Result<&'static Hash, Fault> {
    hashes::named(name).ok_or_else(|| bad_argument(0, "Bad digest type"))
}

fn state(term: &Value) -> Result<(&'static Hash, &Value), Fault> {
    match term.as_tuple() {
        Some([name, state]) if let Some(hash) = hashes::named(name) => Ok((hash, state)),
        _ => Err(bad_argument(0, "Bad state")),
    }
}

fn exor(args: &[Value]) -> Answer {
    let (left, right) = (iodata::to_binary(&args[0])?, iodata::to_binary(&args[1])?);
    argument::require(left.len() == right.len())?;
    let (left, right) = (left.whole_bytes(), right.whole_bytes());
    let bytes = left
        .iter()
        .zip(right.iter())
        .map(|(left, right)| left ^ right);
    Ok(Value::binary(Vec::from_iter(bytes)))
}

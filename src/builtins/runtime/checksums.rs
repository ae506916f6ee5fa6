//! CRC-32, Adler-32 and MD5 of iodata.

use super::crypto::hashes::MD5;
use super::in_chunks;
use crate::builtins::{Answer, Builtin, argument, iodata, pure};
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "crc32", 1, |args| sum(crc32, 0, &args[0])),
    pure("erlang", "crc32", 2, |args| {
        sum(crc32, argument::fitting(&args[0])?, &args[1])
    }),
    pure("erlang", "crc32_combine", 3, |args| {
        combined(crc32_combine, args)
    }),
    pure("erlang", "adler32", 1, |args| sum(adler32, 1, &args[0])),
    pure("erlang", "adler32", 2, |args| {
        sum(adler32, argument::fitting(&args[0])?, &args[1])
    }),
    pure("erlang", "adler32_combine", 3, |args| {
        combined(adler32_combine, args)
    }),
    pure("erlang", "md5", 1, |args| MD5.digest(&args[0], None)),
    pure("erlang", "md5_init", 0, |_| Ok(MD5.initial_state())),
    pure("erlang", "md5_update", 2, |args| {
        MD5.updated(&args[0], &args[1])
    }),
    pure("erlang", "md5_final", 1, |args| {
        MD5.finished(&args[0], None)
    }),
];

fn sum(update: fn(u32, &[u8]) -> u32, start: u32, data: &Value) -> Answer {
    let binary = iodata::to_binary(data)?;
    let sum = in_chunks(&binary.whole_bytes()).fold(start, update);
    Ok(Value::Int(sum.into()))
}

fn combined(combine: fn(u32, u32, u32) -> u32, args: &[Value]) -> Answer {
    let [first, second, length] = [0, 1, 2].map(|at| argument::fitting(&args[at]));
    Ok(Value::Int(combine(first?, second?, length?).into()))
}

pub(super) fn crc32(start: u32, bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(start);
    hasher.update(bytes);
    hasher.finalize()
}

fn crc32_combine(first: u32, second: u32, second_length: u32) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(first);
    hasher.combine(&crc32fast::Hasher::new_with_initial_len(
        second,
        second_length.into(),
    ));
    hasher.finalize()
}

fn adler32(start: u32, bytes: &[u8]) -> u32 {
    let mut hasher = adler2::Adler32::from_checksum(start);
    hasher.write_slice(bytes);
    hasher.checksum()
}

fn adler32_combine(first: u32, second: u32, second_length: u32) -> u32 {
    match second_length {
        0 => first,
        _ => super::zlib::engine::adler32_combine(first, second, second_length),
    }
}

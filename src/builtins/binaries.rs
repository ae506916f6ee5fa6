//! Binaries: the functions of `erlang`, and those of `binary` that do not search.

use std::ops::Range;

use num_bigint::{BigInt, Sign};

use super::{Answer, Builtin, Fault, argument, iodata, pure, result};
use crate::interrupt;
use crate::term::{Bits, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "bit_size", 1, |args| {
        Ok(argument::bits(&args[0])?.len().into())
    }),
    pure("erlang", "byte_size", 1, |args| {
        Ok(argument::bits(&args[0])?.len().div_ceil(8).into())
    }),
    pure("erlang", "binary_part", 2, part),
    pure("erlang", "binary_part", 3, part),
    pure("erlang", "split_binary", 2, |args| {
        let (bits, bytes): (_, usize) = (argument::bits(&args[0])?, argument::fitting(&args[1])?);
        argument::require(bytes <= bits.len() / 8)?;
        let halves = [0..bytes * 8, bytes * 8..bits.len()].map(|half| bits.slice(half).into());
        Ok(Value::tuple(halves))
    }),
    pure("erlang", "binary_to_list", 1, |args| {
        result::byte_list(&argument::bytes(&args[0])?, Value::Nil)
    }),
    pure("erlang", "binary_to_list", 3, |args| {
        let (binary, size) = sized(&args[0])?;
        let last = argument::position(&args[2], size)?;
        let first = argument::position(&args[1], last + 1)?;
        let part = binary.slice_bytes(first..last + 1);
        result::byte_list(&part.whole_bytes(), Value::Nil)
    }),
    pure("erlang", "bitstring_to_list", 1, |args| {
        let bits = argument::bits(&args[0])?;
        let odd = (!bits.is_binary()).then(|| bits.slice(bits.len() / 8 * 8..bits.len()).into());
        result::byte_list(&bits.whole_bytes(), Value::list(odd))
    }),
    pure("erlang", "iolist_size", 1, |args| {
        Ok(i128::from(iodata::bit_size(&args[0], 8)? / 8).into())
    }),
    pure("erlang", "iolist_to_binary", 1, |args| {
        Ok(iodata::to_binary(&args[0])?.into())
    }),
    pure("erlang", "iolist_to_iovec", 1, |args| {
        let binary = Some(iodata::to_binary(&args[0])?).filter(|binary| binary.len() > 0);
        Ok(Value::list(binary.map(Value::from)))
    }),
    pure("erlang", "list_to_binary", 1, |args| from_list(&args[0], 8)),
    pure("erlang", "list_to_bitstring", 1, |args| {
        from_list(&args[0], 1)
    }),
    pure("binary", "list_to_bin", 1, |args| from_list(&args[0], 8)),
    pure("binary", "part", 2, part),
    pure("binary", "part", 3, part),
    pure("binary", "bin_to_list", 1, |args| {
        result::byte_list(&argument::bytes(&args[0])?, Value::Nil)
    }),
    pure("binary", "bin_to_list", 2, part_to_list),
    pure("binary", "bin_to_list", 3, part_to_list),
    pure("binary", "at", 2, |args| {
        byte_at(&args[0], argument::fitting(&args[1])?)
    }),
    pure("binary", "first", 1, |args| byte_at(&args[0], 0)),
    pure("binary", "last", 1, |args| {
        byte_at(&args[0], sized(&args[0])?.1.saturating_sub(1))
    }),
    pure("binary", "copy", 1, |args| copy(&args[0], 1)),
    pure("binary", "copy", 2, |args| {
        copy(&args[0], argument::fitting(&args[1])?)
    }),
    pure("binary", "referenced_byte_size", 1, |args| {
        sized(&args[0])?;
        Ok(args[0]
            .as_bits()
            .map_or(0, |it| it.referenced_bytes())
            .into())
    }),
    pure("binary", "decode_unsigned", 1, decode_unsigned),
    pure("binary", "decode_unsigned", 2, decode_unsigned),
    pure("binary", "encode_unsigned", 1, encode_unsigned),
    pure("binary", "encode_unsigned", 2, encode_unsigned),
    pure("binary", "encode_hex", 1, |args| {
        let bytes = argument::bytes(&args[0])?;
        result::reserve_binary(bytes.len().checked_mul(2))?;
        let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        let digits = nibbles.map(|nibble| b"0123456789ABCDEF"[usize::from(nibble)]);
        Ok(Value::binary(Vec::from_iter(digits)))
    }),
    pure("binary", "decode_hex", 1, |args| {
        let digit = |digit: &u8| char::from(*digit).to_digit(16);
        let byte = |pair: &[u8]| Some((digit(&pair[0])? << 4 | digit(pair.get(1)?)?) as u8);
        let bytes: Option<Vec<u8>> = argument::bytes(&args[0])?.chunks(2).map(byte).collect();
        bytes.map(Value::binary).ok_or(Fault::BADARG)
    }),
    pure("binary", "longest_common_prefix", 1, |args| {
        longest_common(&args[0], |_, index| index)
    }),
    pure("binary", "longest_common_suffix", 1, |args| {
        longest_common(&args[0], |size, index| size - 1 - index)
    }),
];

/// A binary and its size in bytes.
pub(super) fn sized(value: &Value) -> Result<(&Bits, usize), Fault> {
    argument::binary(value).map(|binary| (binary, binary.len() / 8))
}

/// The bytes that a start and a length, which may be negative, pick from `size` of them.
pub(super) fn range([start, length]: &[Value; 2], size: usize) -> Result<Range<usize>, Fault> {
    let start: usize = argument::fitting(start)?;
    let end = start.checked_add_signed(argument::fitting(length)?);
    let end = end.ok_or(Fault::BADARG)?;
    argument::require(start.max(end) <= size)?;
    Ok(start.min(end)..start.max(end))
}

fn part(args: &[Value]) -> Answer {
    let bits = argument::bits(&args[0])?;
    let bounds = args[1..].try_into();
    let bounds = bounds.or_else(|_| argument::tuple_of(&args[1]))?;
    Ok(bits.slice_bytes(range(bounds, bits.len() / 8)?).into())
}

fn part_to_list(args: &[Value]) -> Answer {
    argument::binary(&args[0])?;
    result::byte_list(&argument::bytes(&part(args)?)?, Value::Nil)
}

fn from_list(list: &Value, unit: usize) -> Answer {
    argument::require(list.as_bits().is_none())?;
    Ok(iodata::flatten(list, unit)?.into())
}

fn byte_at(binary: &Value, index: usize) -> Answer {
    let (binary, size) = sized(binary)?;
    argument::require(index < size)?;
    Ok((binary.read(index * 8, 8) as u8).into())
}

fn copy(binary: &Value, times: usize) -> Answer {
    let bytes = argument::bytes(binary)?;
    result::reserve_binary(bytes.len().checked_mul(times))?;
    Ok(Value::binary(bytes.repeat(times)))
}

fn is_little_endian(args: &[Value]) -> Result<bool, Fault> {
    match args.get(1).map_or(Ok("big"), argument::name)? {
        "big" => Ok(false),
        "little" => Ok(true),
        _ => Err(Fault::BADARG),
    }
}

fn decode_unsigned(args: &[Value]) -> Answer {
    let bytes = argument::bytes(&args[0])?;
    result::integer(match is_little_endian(args)? {
        true => BigInt::from_bytes_le(Sign::Plus, &bytes),
        false => BigInt::from_bytes_be(Sign::Plus, &bytes),
    })
}

fn encode_unsigned(args: &[Value]) -> Answer {
    let number = args[0].as_big().ok_or(Fault::BADARG)?;
    let (sign, bytes) = match is_little_endian(args)? {
        true => number.to_bytes_le(),
        false => number.to_bytes_be(),
    };
    argument::require(sign != Sign::Minus)?;
    Ok(Value::binary(bytes))
}

/// How many bytes agree in all binaries, where `place` finds the nth byte in one of a given size.
fn longest_common(list: &Value, place: fn(usize, usize) -> usize) -> Answer {
    let binaries: Vec<_> = argument::list(list)?.map(sized).collect::<Result<_, _>>()?;
    let shortest = binaries.iter().map(|&(_, size)| size).min();
    let agree = |&index: &usize| {
        interrupt::poll();
        let byte = |(binary, size): (&Bits, usize)| binary.read(place(size, index) * 8, 8);
        binaries.windows(2).all(|two| byte(two[0]) == byte(two[1]))
    };
    let common = (0..shortest.ok_or(Fault::BADARG)?).take_while(agree);
    Ok(common.count().into())
}

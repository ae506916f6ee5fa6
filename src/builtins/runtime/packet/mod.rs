//! `erlang:decode_packet/3`.

mod http;

use std::ops::Range;

use crate::builtins::{Answer, Builtin, Fault, argument, pure, result};
use crate::term::{Bits, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[pure("erlang", "decode_packet", 3, decode)];

/// 0 is no limit.
struct Limits {
    packet: usize,
    line: usize,
    delimiter: u8,
}

const NO_LIMITS: Limits = Limits {
    packet: 0,
    line: 0,
    delimiter: b'\n',
};

enum Extent {
    /// The lengths of the header that is left out, and of the whole.
    Known(usize, usize),
    Unknown,
    Invalid,
}

fn decode(args: &[Value]) -> Answer {
    let kind = match &args[0] {
        Value::Int(0) => "raw",
        Value::Int(1) => "1",
        Value::Int(2) => "2",
        Value::Int(4) => "4",
        Value::Atom(name) if name.text().starts_with(char::is_alphabetic) => name.text(),
        _ => "",
    };
    // A bad type is reported before any other fault.
    extent(kind, &[], &NO_LIMITS)?;
    let (binary, limits) = (argument::binary(&args[1])?, limits(&args[2], kind)?);
    let bytes = binary.whole_bytes();
    let extent = extent(kind, &bytes, &limits)?;
    let (header, total) = match extent {
        Extent::Known(header, total)
            if total <= i32::MAX as usize
                && (limits.packet == 0 || total - header <= limits.packet) =>
        {
            (header, total)
        }
        Extent::Unknown => return Ok(result::tagged("more", atom::UNDEFINED)),
        _ => return Ok(result::tagged("error", Value::atom("invalid"))),
    };
    if total > bytes.len() {
        return Ok(result::tagged("more", total));
    }
    let part = |range: Range<usize>| Value::from(binary.slice_bytes(range));
    let packet = match kind {
        "1" | "2" | "4" => part(header..total),
        "fcgi" => part(0..total - usize::from(bytes[6])),
        "ssl_tls" => tls_record(binary, &bytes[..total]),
        "http" | "http_bin" => http::start_line(&bytes[..total], kind == "http_bin")?,
        "httph" | "httph_bin" => http::header(&bytes[..total], kind == "httph_bin")?,
        _ => part(0..total),
    };
    Ok(Value::tuple([
        atom::OK.into(),
        packet,
        part(total..bytes.len()),
    ]))
}

fn limits(options: &Value, kind: &str) -> Result<Limits, Fault> {
    let mut limits = NO_LIMITS;
    for option in argument::list(options)? {
        let [name, value] = argument::tuple_of(option)?;
        let number = argument::fitting::<u32>(value)? as usize;
        match argument::name(name)? {
            "packet_size" => limits.packet = number,
            "line_length" => limits.line = number,
            "line_delimiter" if kind == "line" => limits.delimiter = argument::fitting(value)?,
            _ => return Err(Fault::BADARG),
        }
    }
    Ok(limits)
}

fn big_endian(bytes: &[u8]) -> usize {
    let add = |number: usize, &byte: &u8| number.saturating_mul(256).saturating_add(byte.into());
    bytes.iter().fold(0, add)
}

fn extent(kind: &str, bytes: &[u8], limits: &Limits) -> Result<Extent, Fault> {
    let with_header =
        |size: usize, length: fn(&[u8]) -> Option<usize>| match bytes.get(..size).map(length) {
            None => Extent::Unknown,
            Some(None) => Extent::Invalid,
            Some(Some(length)) => Extent::Known(size, size.saturating_add(length)),
        };
    let counted = |header: &[u8]| Some(big_endian(header));
    Ok(match kind {
        "raw" if bytes.is_empty() => Extent::Unknown,
        "raw" => Extent::Known(bytes.len(), bytes.len()),
        "1" => with_header(1, counted),
        "2" => with_header(2, counted),
        "4" => with_header(4, counted),
        "sunrm" => with_header(4, |header| Some(big_endian(header) & 0x7fff_ffff)),
        "cdr" => with_header(12, |header| {
            let mut length = header.strip_prefix(b"GIOP")?[4..].to_vec();
            if header[6] & 1 == 1 {
                length.reverse();
            }
            Some(big_endian(&length))
        }),
        "fcgi" => with_header(8, |header| {
            (header[0] == 1).then(|| big_endian(&header[4..6]) + usize::from(header[6]))
        }),
        "tpkt" => with_header(4, |header| {
            big_endian(&header[2..])
                .checked_sub(4)
                .filter(|_| header[0] == 3)
        }),
        "ssl_tls" => with_header(5, |header| match is_ssl2_hello(header) {
            true => (big_endian(&header[..2]) & 0x7fff).checked_sub(3),
            false => Some(big_endian(&header[3..])),
        }),
        "asn1" => asn1(bytes).unwrap_or(Extent::Unknown),
        "line" => line(memchr::memchr(limits.delimiter, bytes), bytes, limits),
        "http" | "http_bin" => whole_line(memchr::memchr(b'\n', bytes), bytes, limits),
        "httph" | "httph_bin" => whole_line(http::end_of_header(bytes), bytes, limits),
        _ => return Err(Fault::because("badopt")),
    })
}

/// A line whose last byte is at `end`.
fn line(end: Option<usize>, bytes: &[u8], limits: &Limits) -> Extent {
    let beyond = |limit: usize, length: usize| limit != 0 && length > limit;
    match end.map(|end| end + 1) {
        Some(length) if beyond(limits.packet, length) => Extent::Invalid,
        Some(length) if beyond(limits.line, length) => Extent::Known(0, limits.line),
        Some(length) => Extent::Known(0, length),
        None if beyond(limits.packet, bytes.len()) => Extent::Invalid,
        None if beyond(limits.line, bytes.len() + 1) => Extent::Known(0, limits.line),
        None => Extent::Unknown,
    }
}

/// A line that is no use if it is cut short.
fn whole_line(end: Option<usize>, bytes: &[u8], limits: &Limits) -> Extent {
    let line_limit = if limits.packet == 0 { limits.line } else { 0 };
    match line(
        end,
        bytes,
        &Limits {
            line: line_limit,
            ..*limits
        },
    ) {
        Extent::Known(_, length) if end.is_none_or(|end| end >= length) => Extent::Invalid,
        extent => extent,
    }
}

fn asn1(bytes: &[u8]) -> Option<Extent> {
    let (first, rest) = bytes.split_first()?;
    let tag_bytes = match first & 0x1f {
        0x1f => 2 + rest.iter().position(|byte| byte & 0x80 == 0)?,
        _ => 1,
    };
    let (&form, rest) = bytes.get(tag_bytes..)?.split_first()?;
    let (more, length) = match usize::from(form & 0x7f) {
        short if form < 0x80 => (0, short),
        count @ ..=4 => (count, big_endian(rest.get(..count)?)),
        count => return rest.get(..count).map(|_| Extent::Invalid),
    };
    let header = tag_bytes + 1 + more;
    Some(Extent::Known(header, header + length))
}

fn is_ssl2_hello(header: &[u8]) -> bool {
    header[0] & 0x80 != 0 && header[2] == 1
}

fn tls_record(binary: &Bits, record: &[u8]) -> Value {
    let (content, version, body) = if is_ssl2_hello(record) {
        let length = (record.len() as u32 - 3).to_be_bytes();
        (
            22,
            &record[3..5],
            Value::binary([&[1], &length[1..], &record[3..]].concat()),
        )
    } else {
        (
            record[0],
            &record[1..3],
            binary.slice_bytes(5..record.len()).into(),
        )
    };
    let version = Value::tuple(version.iter().map(|&part| part.into()));
    Value::tuple([
        Value::atom("ssl_tls"),
        Value::Nil,
        content.into(),
        version,
        body,
    ])
}

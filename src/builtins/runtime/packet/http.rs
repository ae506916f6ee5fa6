//! The lines of HTTP/1, as `erlang:decode_packet/3` reads them.

use crate::builtins::{Answer, result};
use crate::release::Change;
use crate::term::{Value, atom};

const METHODS: [&str; 7] = ["OPTIONS", "GET", "HEAD", "POST", "PUT", "DELETE", "TRACE"];

/// The fields that become atoms, in the order that numbers them from 1.
const FIELDS: &str = "Cache-Control Connection Date Pragma Transfer-Encoding Upgrade Via Accept \
    Accept-Charset Accept-Encoding Accept-Language Authorization From Host If-Modified-Since \
    If-Match If-None-Match If-Range If-Unmodified-Since Max-Forwards Proxy-Authorization Range \
    Referer User-Agent Age Location Proxy-Authenticate Public Retry-After Server Vary Warning \
    Www-Authenticate Allow Content-Base Content-Encoding Content-Language Content-Length \
    Content-Location Content-Md5 Content-Range Content-Type Etag Expires Last-Modified \
    Accept-Ranges Set-Cookie Set-Cookie2 X-Forwarded-For Cookie Keep-Alive Proxy-Connection";

/// A longer name keeps its spelling.
const MAX_CAPITALISED: usize = 50;

/// Where a header's last newline is. Only the next byte shows that it is not continued.
pub fn end_of_header(bytes: &[u8]) -> Option<usize> {
    let ends = |&at: &usize| at <= 1 || bytes.get(at + 1).is_some_and(|next| !is_blank(next));
    memchr::memchr_iter(b'\n', bytes).find(ends)
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

fn is_token(byte: &u8) -> bool {
    (b' '..0x80).contains(byte) && !b"()<>@,;:\\\"/[]?={} ".contains(byte)
}

fn take<'b>(bytes: &mut &'b [u8], test: impl Fn(&u8) -> bool) -> &'b [u8] {
    let length = bytes.iter().take_while(|byte| test(byte)).count();
    bytes.split_off(..length).unwrap_or_default()
}

/// It overflows as the BEAM's does.
fn number(digits: &[u8]) -> i32 {
    let add = |number: i32, digit: &u8| number.wrapping_mul(10).wrapping_add((digit - b'0').into());
    digits.iter().fold(0, add)
}

/// Makes a packet of a line, or else `{http_error, Line}`.
fn parsed(line: &[u8], binary: bool, parse: fn(&[u8], Text) -> Option<Value>) -> Answer {
    let text: Text = match binary {
        true => |bytes| Value::binary(bytes),
        false => |bytes| Value::list(bytes.iter().map(|&byte| byte.into())),
    };
    result::reserve_conses(if binary { 0 } else { line.len() })?;
    let content = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
    let packet = parse(content.unwrap_or(line), text);
    Ok(packet.unwrap_or_else(|| result::tagged("http_error", text(line))))
}

type Text = fn(&[u8]) -> Value;

pub fn start_line(line: &[u8], binary: bool) -> Answer {
    parsed(line, binary, |line, text| {
        match line.starts_with(b"HTTP/") {
            true => response(line, text),
            false => request(line, text),
        }
    })
}

fn version(rest: &mut &[u8]) -> Option<Value> {
    let mut part = |before: &[u8]| {
        *rest = rest.strip_prefix(before)?;
        let digits = take(rest, u8::is_ascii_digit);
        (!digits.is_empty()).then(|| Value::Int(number(digits).into()))
    };
    Some(Value::tuple([part(b"HTTP/")?, part(b".")?]))
}

fn response(mut rest: &[u8], text: Text) -> Option<Value> {
    let version = version(&mut rest)?;
    take(&mut rest, is_blank).first()?;
    let status = Value::Int(number(take(&mut rest, u8::is_ascii_digit)).into());
    if take(&mut rest, is_blank).is_empty() && !rest.is_empty() {
        return None;
    }
    Some(Value::tuple([
        Value::atom("http_response"),
        version,
        status,
        text(rest),
    ]))
}

fn request(mut rest: &[u8], text: Text) -> Option<Value> {
    let method = take(&mut rest, is_token);
    method.first().and(take(&mut rest, is_blank).first())?;
    let target = take(&mut rest, |byte| !is_blank(byte));
    target.first()?;
    take(&mut rest, is_blank);
    let version = match rest {
        [] => Value::tuple([Value::Int(0), Value::Int(9)]),
        _ => version(&mut rest)?,
    };
    let known = METHODS.into_iter().find(|known| known.as_bytes() == method);
    let method = known.map_or_else(|| text(method), Value::atom);
    Some(Value::tuple([
        Value::atom("http_request"),
        method,
        uri(target, text),
        version,
    ]))
}

fn uri(target: &[u8], text: Text) -> Value {
    for scheme in ["http", "https"] {
        if let Some((start, rest)) = target.split_at_checked(scheme.len())
            && start.eq_ignore_ascii_case(scheme.as_bytes())
            && let Some(mut rest) = rest.strip_prefix(b"://")
        {
            let (host, port) = host_and_port(take(&mut rest, |&byte| byte != b'/'));
            let path = text(if rest.is_empty() { b"/" } else { rest });
            return Value::tuple([
                Value::atom("absoluteURI"),
                Value::atom(scheme),
                text(host),
                port,
                path,
            ]);
        }
    }
    match (target, memchr::memchr(b':', target)) {
        (b"*", _) => Value::atom("*"),
        ([b'/', ..], _) => result::tagged("abs_path", text(target)),
        (_, Some(at)) => Value::tuple([
            Value::atom("scheme"),
            text(&target[..at]),
            text(&target[at + 1..]),
        ]),
        _ => text(target),
    }
}

fn host_and_port(authority: &[u8]) -> (&[u8], Value) {
    let bracketed = memchr::memchr(b']', authority).filter(|_| authority.starts_with(b"["));
    let start = bracketed
        .filter(|_| Change::BracketedHosts.applies())
        .unwrap_or(0);
    let Some(colon) = memchr::memchr(b':', &authority[start..]).map(|at| start + at) else {
        return (authority, atom::UNDEFINED.into());
    };
    let digits = &authority[colon + 1..];
    let port = digits
        .iter()
        .all(u8::is_ascii_digit)
        .then(|| number(digits));
    let port = port.filter(|&port| port != 0);
    (
        &authority[..colon],
        port.map_or(atom::UNDEFINED.into(), |it| Value::Int(it.into())),
    )
}

pub fn header(line: &[u8], binary: bool) -> Answer {
    parsed(line, binary, |mut rest, text| {
        if rest.is_empty() {
            return Some(Value::atom("http_eoh"));
        }
        let given = take(&mut rest, is_token);
        rest = rest.strip_prefix(b":")?;
        take(&mut rest, is_blank);
        let name = capitalised(given);
        let known = (1_usize..)
            .zip(FIELDS.split(' '))
            .find(|field| field.1.as_bytes() == name);
        let (number, name) = known.map_or_else(|| (0, text(&name)), |it| (it.0, Value::atom(it.1)));
        Some(Value::tuple([
            Value::atom("http_header"),
            number.into(),
            name,
            text(given),
            text(rest),
        ]))
    })
}

fn capitalised(name: &[u8]) -> Vec<u8> {
    if name.len() > MAX_CAPITALISED {
        return name.to_vec();
    }
    let mut first = true;
    let spell = |byte: &u8| {
        let spelled = if first {
            byte.to_ascii_uppercase()
        } else {
            byte.to_ascii_lowercase()
        };
        first = !first && *byte == b'-';
        spelled
    };
    name.iter().map(spell).collect()
}

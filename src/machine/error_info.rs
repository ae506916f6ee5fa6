//! The `error_info` in a stack trace's first entry, from which `erl_error` and Elixir explain it.

use super::code::Expr;
use super::{ExprId, Program};
use crate::release::Change;
use crate::term::segment::{Format, Kind};
use crate::term::{Atom, Map, Mfa, Value};

const ERTS: &str = "erl_erts_errors";
const STDLIB: &str = "erl_stdlib_errors";
const KERNEL: &str = "erl_kernel_errors";

/// For a built-in that has failed on a list of arguments.
pub(super) fn of_builtin(mfa: Mfa, arguments: &Value, cause: Option<Atom>) -> Option<Value> {
    let cause = cause.map(Value::Atom);
    let (explainer, cause) = match mfa.module.text() {
        "atomics" | "counters" | "erlang" | "erts_internal" | "persistent_term" => (ERTS, cause),
        "binary" | "ets" | "lists" | "maps" | "math" | "re" | "unicode" => (STDLIB, cause),
        "os" => (KERNEL, cause),
        "io" => (STDLIB, Some(io_cause(mfa, &arguments.to_vec()?)?)),
        _ => return None,
    };
    Some(error_info(explainer, cause.map(|cause| ("cause", cause))))
}

/// Whether the device is not there, or else which request it turned down.
fn io_cause(mfa: Mfa, arguments: &[Value]) -> Option<Value> {
    let pair = |first, second| Value::tuple([Value::atom(first), second]);
    let put_chars = Value::atom("put_chars");
    let (arity_with_device, request) = match (mfa.function.text(), arguments.last()?) {
        ("format" | "fwrite", _) => (3, Value::atom("format")),
        ("put_chars", text) => {
            let request = [put_chars.clone(), Value::atom("unicode"), text.clone()];
            (2, Value::tuple(request))
        }
        ("write", _) => (2, put_chars.clone()),
        ("nl", _) => (1, put_chars.clone()),
        _ => return None,
    };
    let device = arguments[0].as_atom().map(Atom::text);
    let is_unknown = |name| !["standard_io", "standard_error", "user"].contains(&name);
    Some(match Change::IoCauses.applies() {
        _ if mfa.arity == arity_with_device && device.is_some_and(is_unknown) => {
            pair("io", Value::atom("arguments"))
        }
        true => pair("device", request),
        false => pair("device", put_chars),
    })
}

/// For a bit string that cannot be built of these values and sizes: which segment is at fault.
pub(super) fn of_segment(program: &Program, site: ExprId, parts: &[Value]) -> Option<Value> {
    let Expr::Binary { formats, .. } = program.expr(site) else {
        return None;
    };
    let segments = || formats.iter().zip(parts.as_chunks().0).enumerate();
    let first = |check: Check| {
        segments().find_map(|(index, (&format, [value, size]))| {
            Some((index, check(format, value, size)?))
        })
    };
    let widest = || {
        let (index, (_, [_, size])) = segments().max_by_key(|(_, (_, [_, it]))| it.as_usize())?;
        Some((index, ("size", size.clone())))
    };
    // The BEAM adds up the sizes before it writes any value.
    let (index, (fault, culprit)) =
        (first(measuring).or_else(|| first(writing))).or_else(widest)?;
    let numbers = program.segment_numbers.get(&site);
    let cause = Value::tuple([
        numbers.map_or(index + 1, |it| it[index] as usize).into(),
        Value::atom(name_of(formats[index].kind)),
        Value::atom(fault),
        culprit,
    ]);
    let function = Value::atom("format_bs_fail");
    Some(error_info(ERTS, [("cause", cause), ("function", function)]))
}

/// What is wrong with a segment's value or size, and the term to blame.
type Check = fn(Format, &Value, &Value) -> Option<(&'static str, Value)>;

fn measuring(format: Format, value: &Value, size: &Value) -> Option<(&'static str, Value)> {
    match format.kind {
        Kind::Utf8 if Change::EarlyUtf8Check.applies() => writing(format, value, size),
        Kind::Utf8 | Kind::Utf16 | Kind::Utf32 => None,
        Kind::Binary if *size == Value::atom("all") => match value.as_bits() {
            Some(bits) if bits.len().is_multiple_of(format.unit.max(1).into()) => None,
            Some(_) => Some(("unit", value.clone())),
            None => Some(("type", value.clone())),
        },
        _ => size.as_usize().is_none().then(|| ("size", size.clone())),
    }
}

fn writing(format: Format, value: &Value, size: &Value) -> Option<(&'static str, Value)> {
    let width = (size.as_usize().unwrap_or(0)).saturating_mul(format.unit.into());
    let fault = match (format.kind, value) {
        (Kind::Integer, Value::Int(_) | Value::Big(_)) => return None,
        (Kind::Float, _) if ![16, 32, 64].contains(&width) => {
            return Some(("invalid", width.into()));
        }
        (Kind::Float, _) if value.to_float().is_some() => return None,
        (Kind::Float, Value::Big(_)) => "no_float",
        (Kind::Binary, Value::Bits(bits)) if bits.len() >= width => return None,
        (Kind::Binary, Value::Bits(_)) => "short",
        (Kind::Utf8 | Kind::Utf16 | Kind::Utf32, _) if value.as_char().is_some() => return None,
        _ => "type",
    };
    Some((fault, value.clone()))
}

fn name_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "integer",
        Kind::Float => "float",
        Kind::Binary => "binary",
        Kind::Utf8 => "utf8",
        Kind::Utf16 => "utf16",
        Kind::Utf32 => "utf32",
    }
}

fn error_info(explainer: &str, more: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let pairs = more.into_iter().chain([("module", Value::atom(explainer))]);
    let info: Map = pairs.map(|(key, it)| (Value::atom(key), it)).collect();
    Value::tuple([Value::atom("error_info"), info.into()])
}

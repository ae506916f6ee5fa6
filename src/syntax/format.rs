//! The words that describe a segment of a binary, in Core Erlang and in Erlang.

use crate::term::Value;
use crate::term::segment::{Format, Kind};

pub const UNITS: &str = "a segment's unit is an integer from 1 to 256";

/// Unsigned and big-endian.
pub fn plain(kind: Kind, unit: u16) -> Format {
    Format {
        kind,
        unit,
        signed: false,
        little_endian: false,
    }
}

pub fn kind(name: &str) -> Option<Kind> {
    Some(match name {
        "integer" => Kind::Integer,
        "float" => Kind::Float,
        "binary" => Kind::Binary,
        "utf8" => Kind::Utf8,
        "utf16" => Kind::Utf16,
        "utf32" => Kind::Utf32,
        _ => return None,
    })
}

pub fn is_utf(kind: Kind) -> bool {
    matches!(kind, Kind::Utf8 | Kind::Utf16 | Kind::Utf32)
}

pub fn unit(bits: &Value) -> Option<u16> {
    u16::try_from(bits.as_int()?)
        .ok()
        .filter(|bits| (1..=256).contains(bits))
}

pub fn with_flag(mut format: Format, flag: &str) -> Option<Format> {
    match flag {
        "signed" | "unsigned" => format.signed = flag == "signed",
        "little" | "big" => format.little_endian = flag == "little",
        "native" => format.little_endian = cfg!(target_endian = "little"),
        _ => return None,
    }
    Some(format)
}

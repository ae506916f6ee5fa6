//! The segments of binaries: `#<Value>(Size, Unit, Type, Flags)`.

use super::{Builder, Built, Children, Node, inside, unwrap};
use crate::syntax::ast::{Expr, Segment};
use crate::syntax::{Diagnostic, constant};
use crate::term::Value;
use crate::term::segment::{Format, Kind};

impl Builder<'_> {
    pub(super) fn segments<T>(
        &mut self,
        binary: Node,
        value: impl Fn(&mut Self, &mut Children) -> Built<T>,
    ) -> Built<Vec<Segment<T>>> {
        binary.children().read_all(|segments| {
            let mut parts = unwrap(segments).children();
            let value = value(self, &mut parts)?;
            let arguments = parts.expect();
            let Ok([size, unit, kind, flags]) =
                <[Expr; 4]>::try_from(self.expressions(inside(arguments))?)
            else {
                return Err(Diagnostic::new(
                    arguments.span(),
                    "a segment takes a size, a unit, a type and flags",
                )
                .with_hint("a byte is `#<X>(8, 1, 'integer', ['unsigned', 'big'])`"));
            };
            Ok(Segment {
                value,
                size,
                format: format(&unit, &kind, &flags)?,
            })
        })
    }
}

fn format(unit: &Expr, kind: &Expr, flags: &Expr) -> Built<Format> {
    let types = "a segment's type is 'integer', 'float', 'binary', 'utf8', 'utf16' or 'utf32'";
    let kind = read(kind, types, |kind| match kind.as_atom()?.text() {
        "integer" => Some(Kind::Integer),
        "float" => Some(Kind::Float),
        "binary" => Some(Kind::Binary),
        "utf8" => Some(Kind::Utf8),
        "utf16" => Some(Kind::Utf16),
        "utf32" => Some(Kind::Utf32),
        _ => None,
    })?;
    let unit = match kind {
        Kind::Utf8 | Kind::Utf16 | Kind::Utf32 => {
            read(unit, "the unit of a UTF segment is 'undefined'", |unit| {
                (unit.as_atom()?.text() == "undefined").then_some(0)
            })
        }
        _ => read(
            unit,
            "a segment's unit is an integer from 1 to 256",
            |unit| {
                u16::try_from(unit.as_int()?)
                    .ok()
                    .filter(|unit| (1..=256).contains(unit))
            },
        ),
    }?;
    let known = "a segment's flags are a list of 'signed', 'unsigned', 'big', 'little' or 'native'";
    read(flags, known, |flags| {
        let mut format = Format {
            kind,
            unit,
            signed: false,
            little_endian: false,
        };
        for flag in flags.to_vec()? {
            match flag.as_atom()?.text() {
                "signed" => format.signed = true,
                "unsigned" => format.signed = false,
                "big" => format.little_endian = false,
                "little" => format.little_endian = true,
                "native" => format.little_endian = cfg!(target_endian = "little"),
                _ => return None,
            }
        }
        Some(format)
    })
}

/// Reads a constant with `understand`, or else fails with `message`.
fn read<T>(expr: &Expr, message: &str, understand: impl FnOnce(Value) -> Option<T>) -> Built<T> {
    let value = constant::value_of(expr, |part| {
        Diagnostic::new(
            part.place.span,
            "a segment's unit, type and flags must be constants",
        )
    })?;
    understand(value).ok_or_else(|| Diagnostic::new(expr.place.span, message))
}

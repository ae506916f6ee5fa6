//! The segments of binaries: `#<Value>(Size, Unit, Type, Flags)`.

use super::{Builder, Built, Children, Node, Rule, inside};
use crate::syntax::ast::{Expr, Segment};
use crate::syntax::{Diagnostic, constant, format};
use crate::term::segment::Format;
use crate::term::{Value, atom};

impl Builder<'_> {
    pub(super) fn segments<T>(
        &mut self,
        binary: Node,
        value: impl Fn(&mut Self, &mut Children) -> Built<T>,
    ) -> Built<Vec<Segment<T>>> {
        binary.children().read_all(|segments| {
            let is_annotated = segments.accept(Rule::paren).is_some();
            let mut parts = segments.expect().children();
            let annotation = is_annotated.then(|| segments.expect());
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
                number: annotation.and_then(|it| self.annotated_number(it, "'segment'")),
            })
        })
    }
}

pub(super) fn format(unit: &Expr, kind: &Expr, flags: &Expr) -> Built<Format> {
    let types = "a segment's type is 'integer', 'float', 'binary', 'utf8', 'utf16' or 'utf32'";
    let kind = read(kind, types, |kind| format::kind(kind.as_atom()?.text()))?;
    let unit = if format::is_utf(kind) {
        read(unit, "the unit of a UTF segment is 'undefined'", |unit| {
            (unit.as_atom()? == atom::UNDEFINED).then_some(0)
        })?
    } else {
        read(unit, format::UNITS, |unit| format::unit(&unit))?
    };
    let known = "a segment's flags are a list of 'signed', 'unsigned', 'big', 'little' or 'native'";
    read(flags, known, |flags| {
        let add = |format, flag: &Value| format::with_flag(format, flag.as_atom()?.text());
        flags
            .to_vec()?
            .iter()
            .try_fold(format::plain(kind, unit), add)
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

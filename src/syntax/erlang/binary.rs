//! The bit syntax: `Value:Size/Specifiers`, with Erlang's defaults.

use super::desugar::literal;
use super::{Builder, Built, Children, Node, Rule};
use crate::syntax::ast::{ExprKind, Segment};
use crate::syntax::{Diagnostic, Span, format};
use crate::term::segment::{Format, Kind};
use crate::term::{Value, atom};

impl Builder<'_> {
    /// A string gives a segment for each character, made by `character`.
    pub(super) fn segments<T>(
        &mut self,
        binary: Node,
        element: impl Fn(&mut Self, Node) -> Built<T>,
        character: impl Fn(Span, char) -> T,
    ) -> Built<Vec<Segment<T>>> {
        let mut segments = Vec::new();
        for segment in binary.children() {
            let span = segment.span();
            let mut parts = segment.children();
            let value = parts.expect();
            let size = parts.accept(Rule::size);
            let format = self.format(parts, size.is_some(), span)?;
            let size = match (size, format.kind) {
                (Some(size), _) => self.inner_primary(size.children().expect())?,
                (None, Kind::Integer) => literal(span, 8_i64),
                (None, Kind::Float) => literal(span, 64_i64),
                (None, Kind::Binary) => literal(span, Value::atom("all")),
                (None, _) => literal(span, atom::UNDEFINED),
            };
            let Some(strings) = value.children().accept(Rule::strings) else {
                segments.push(Segment {
                    value: element(self, value)?,
                    size,
                    format,
                    number: None,
                });
                continue;
            };
            // It is copied for each character.
            if !matches!(size.kind, ExprKind::Literal(_) | ExprKind::Variable(_)) {
                return Err(Diagnostic::new(
                    size.place.span,
                    "the size of a string's characters is a number or a variable",
                ));
            }
            segments.extend(self.characters(strings)?.into_iter().map(|code| Segment {
                value: character(strings.span(), code),
                size: size.clone(),
                format,
                number: None,
            }));
        }
        Ok(segments)
    }

    fn format(&self, specifiers: Children, sized: bool, segment: Span) -> Built<Format> {
        let mut format = format::plain(Kind::Integer, 1);
        let mut unit = None;
        for specifier in specifiers {
            let mut parts = specifier.children();
            let name = self.literal(parts.expect()).atom()?.text();
            let error = |message| Diagnostic::new(specifier.span(), message);
            match (name, parts.next(), format::kind(name)) {
                ("unit", Some(number), _) => {
                    let bits = format::unit(&self.literal(number).number()?);
                    unit = Some(bits.ok_or_else(|| error(format::UNITS))?);
                }
                ("binary" | "bytes", None, _) => (format.kind, format.unit) = (Kind::Binary, 8),
                ("bitstring" | "bits", None, _) => (format.kind, format.unit) = (Kind::Binary, 1),
                (_, None, Some(kind)) => (format.kind, format.unit) = (kind, 1),
                (flag, number, _) => {
                    let flagged = format::with_flag(format, flag).filter(|_| number.is_none());
                    format = flagged.ok_or_else(|| {
                        error("this is no segment specifier")
                            .with_hint("some are integer, float, binary, bits, utf8, signed, little and unit:8")
                    })?;
                }
            }
        }
        format.unit = match (format::is_utf(format.kind), unit) {
            (true, None) if !sized => 0,
            (true, _) => {
                return Err(Diagnostic::new(
                    segment,
                    "a UTF segment has no size and no unit",
                ));
            }
            (false, Some(_)) if !sized && format.kind != Kind::Binary => {
                return Err(Diagnostic::new(
                    segment,
                    "a number with a unit needs a size too",
                ));
            }
            (false, unit) => unit.unwrap_or(format.unit),
        };
        Ok(format)
    }
}

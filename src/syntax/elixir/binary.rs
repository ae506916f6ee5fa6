//! The segments of `<<…>>`: `value::modifiers`, with Elixir's defaults.

use super::expression::Lowering;
use super::{Built, Form, Term};
use crate::syntax::ast::{Expr, Segment};
use crate::syntax::erlang::desugar::literal;
use crate::syntax::{Diagnostic, Span, format};
use crate::term::segment::{Format, Kind};
use crate::term::{Value, atom};

/// `value::binary`
pub fn whole_binary<T>(span: Span, value: T) -> Segment<T> {
    segment(span, value, None, format::plain(Kind::Binary, 8))
}

fn segment<T>(span: Span, value: T, size: Option<Expr>, mut format: Format) -> Segment<T> {
    let usual = match format.kind {
        Kind::Integer => Value::Int(8),
        Kind::Float => Value::Int(64),
        Kind::Binary => atom::ALL.into(),
        _ => {
            format.unit = 0;
            atom::UNDEFINED.into()
        }
    };
    let size = size.unwrap_or_else(|| literal(span, usual));
    Segment {
        value,
        size,
        format,
        number: None,
    }
}

impl Lowering {
    pub(super) fn segments<T>(
        &mut self,
        items: &[Term],
        element: impl Fn(&mut Self, &Term) -> Built<T>,
    ) -> Built<Vec<Segment<T>>> {
        let mut segments = Vec::new();
        for item in items {
            let (span, mut size, mut format) = (item.span, None, format::plain(Kind::Integer, 1));
            match &item.form {
                Form::Literal(Value::Bits(text)) => {
                    for (byte, _) in text.chunks() {
                        let byte = element(self, &Term::literal(span, i64::from(byte)))?;
                        segments.push(segment(span, byte, None, format));
                    }
                }
                Form::Infix("::", value, modifiers) => {
                    self.modify(modifiers, &mut size, &mut format)?;
                    if size.is_some() && format::is_utf(format.kind) {
                        return Err(Diagnostic::new(span, "a UTF segment has no size"));
                    }
                    segments.push(segment(span, element(self, value)?, size, format));
                }
                _ => segments.push(segment(span, element(self, item)?, size, format)),
            }
        }
        Ok(segments)
    }

    fn modify(
        &mut self,
        modifier: &Term,
        size: &mut Option<Expr>,
        format: &mut Format,
    ) -> Built<()> {
        match &modifier.form {
            Form::Infix("-", first, second) => {
                self.modify(first, size, format)?;
                self.modify(second, size, format)?;
            }
            Form::Literal(Value::Int(_)) => *size = Some(self.expression(modifier)?),
            Form::Call(None, name, given) if name.text() == "size" && given.len() == 1 => {
                *size = Some(self.expression(&given[0])?);
            }
            Form::Variable("binary" | "bytes") => (format.kind, format.unit) = (Kind::Binary, 8),
            Form::Variable("bitstring" | "bits") => (format.kind, format.unit) = (Kind::Binary, 1),
            Form::Variable(name) if let Some(kind) = format::kind(name) => format.kind = kind,
            Form::Variable(flag) if let Some(flagged) = format::with_flag(*format, flag) => {
                *format = flagged
            }
            _ => {
                return Err(
                    Diagnostic::new(modifier.span, "this modifier cannot be used here").with_hint(
                        "some that can are size(4), binary, bits, float, utf8, signed and little",
                    ),
                );
            }
        }
        Ok(())
    }
}

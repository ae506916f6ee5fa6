//! Strings and sigils.

use std::ops::Range;

use super::{Parser, whole};
use crate::syntax::elixir::tokens::{self, Piece};
use crate::syntax::elixir::{Built, Form, Term};
use crate::syntax::literal::string_value;
use crate::syntax::{Diagnostic, Span};
use crate::term::Value;

impl<'s> Parser<'s> {
    pub(super) fn string(&self, span: Span, pieces: Vec<Piece>) -> Built<Term<'s>> {
        let part = |piece| match piece {
            Piece::Bytes(bytes) => Ok(Term::literal(span, Value::binary(bytes))),
            Piece::Code(range) => whole(self.text, range, self.depth),
        };
        let mut parts = pieces.into_iter().map(part).collect::<Built<Vec<_>>>()?;
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => Term::new(span, Form::Interpolation(parts)),
        })
    }

    pub(super) fn sigil(
        &self,
        span: Span,
        letter: char,
        inside: Range<usize>,
        flags: &str,
    ) -> Built<Form<'s>> {
        let binary = |text: &str| Term::literal(span, Value::binary(text));
        let raw = &self.text[inside.clone()];
        let text = match letter {
            's' | 'c' | 'w' => self.string(span, tokens::pieces(self.text, inside)?)?,
            _ => binary(raw),
        };
        let plain = match &text.form {
            Form::Literal(Value::Bits(bits)) => bits.to_bytes(),
            _ => None,
        };
        let plain = plain.and_then(|it| String::from_utf8(it).ok());
        let call =
            |module, function, arguments| Term::remote(span, module, function, arguments).form;
        let chars = |text: &str| string_value(text.chars().collect());
        Ok(match (letter, plain) {
            ('s' | 'S', _) => text.form,
            ('c' | 'C', Some(plain)) => Form::Literal(chars(&plain)),
            ('w' | 'W', Some(plain)) => Form::Literal(Value::list(plain.split_whitespace().map(
                |word| match flags {
                    "a" => Value::atom(word),
                    "c" => chars(word),
                    _ => Value::binary(word),
                },
            ))),
            ('r' | 'R', _) if letter == 'R' || !raw.contains("#{") => {
                call("Elixir.Regex", "compile!", vec![text, binary(flags)])
            }
            ('D', _) => call("Elixir.Date", "from_iso8601!", vec![text]),
            ('T', _) => call("Elixir.Time", "from_iso8601!", vec![text]),
            ('N', _) => call("Elixir.NaiveDateTime", "from_iso8601!", vec![text]),
            ('U', _) if raw.ends_with('Z') => {
                let naive = Term::remote(span, "Elixir.NaiveDateTime", "from_iso8601!", vec![text]);
                call(
                    "Elixir.DateTime",
                    "from_naive!",
                    vec![naive, binary("Etc/UTC")],
                )
            }
            _ => {
                return Err(Diagnostic::new(span, "this sigil cannot be used here")
                    .with_hint("~s, ~c, ~w, ~r, ~D, ~T, ~N and ~U can, and only ~s with `#{…}`"));
            }
        })
    }
}

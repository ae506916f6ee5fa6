//! Patterns. Only their keys and sizes have free names.

use super::scope::Scope;
use super::spelling::Excerpt;
use super::writer::{Delay, NESTED, NEXT, Writer};
use crate::machine::Name;
use crate::machine::code::Pattern;
use crate::term::Value;

impl<'p> Writer<'p> {
    /// `<p1, p2>`
    pub fn patterns(&mut self, patterns: &'p [Pattern], scope: &Scope<'p>) {
        self.brackets(["<", ">"], |out| match patterns {
            [only] => out.pattern(only, scope),
            _ => out.pattern_row(patterns, scope.clone()),
        });
    }

    fn pattern_row(&mut self, patterns: &'p [Pattern], scope: Scope<'p>) {
        self.commas(patterns.iter(), move |out, it| out.pattern(it, &scope));
    }

    pub fn pattern(&mut self, pattern: &'p Pattern, scope: &Scope<'p>) {
        let scope = scope.clone();
        self.small(move |out| out.open_pattern(pattern, scope));
    }

    fn open_pattern(&mut self, pattern: &'p Pattern, scope: Scope<'p>) {
        match pattern {
            Pattern::Literal(value) => self.literal(value),
            Pattern::Variable(name) | Pattern::Whole(name) => self.name(Name::Variable(*name)),
            Pattern::Alias(name, inner) => {
                self.name(Name::Variable(*name));
                self.punctuation(" = ");
                self.defer(NEXT, move |out| out.pattern(inner, &scope));
            }
            Pattern::Tuple(items) => self.brackets(["{", "}"], |out| out.pattern_row(items, scope)),
            Pattern::List(heads, tail) => match self.pattern_as_string(heads, tail) {
                Some(excerpt) => self.string(&excerpt),
                None => self.brackets(["[", "]"], |out| out.heads(NESTED, heads, tail, scope)),
            },
            Pattern::Map(pairs) => self.brackets(self.map_brackets(), |out| {
                out.commas(pairs.iter(), move |out, (key, value)| {
                    let key = |out: &mut Self| out.expr(*key, &scope);
                    out.pair(" :=", key, |out| out.pattern(value, &scope));
                });
            }),
            Pattern::Record(of, fields) => {
                self.record_sign();
                self.record_name(of.name);
                self.brackets(["{", "}"], |out| {
                    out.commas(fields.iter(), move |out, (name, value)| {
                        out.field(*name, |out| out.pattern(value, &scope));
                    });
                });
            }
            Pattern::Binary(segments) => self.brackets(self.bits_brackets(), |out| {
                out.commas(segments.iter(), move |out, it| {
                    let value = |out: &mut Self| out.pattern(&it.value, &scope);
                    out.segment(it.format, value, |out| out.expr(it.size, &scope));
                });
            }),
        }
    }

    fn pattern_as_string(&self, heads: &[Pattern], tail: &Pattern) -> Option<Excerpt> {
        if !self.notation.strings || !matches!(tail, Pattern::Literal(Value::Nil)) {
            return None;
        }
        self.as_string(heads.iter().map(|head| match head {
            Pattern::Literal(code) => code.as_char(),
            _ => None,
        }))
    }

    fn heads(&mut self, delay: Delay, heads: &'p [Pattern], tail: &'p Pattern, scope: Scope<'p>) {
        let Some((first, rest)) = heads.split_first() else {
            return;
        };
        self.defer(delay, move |out| {
            out.pattern(first, &scope);
            if !rest.is_empty() {
                out.comma();
                out.heads(NEXT, rest, tail, scope);
            } else if !matches!(tail, Pattern::Literal(Value::Nil)) {
                out.bar();
                out.pattern(tail, &scope);
            }
        });
    }
}

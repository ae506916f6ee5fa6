//! Values, value sequences and exceptions.

use super::doc::Break;
use super::spelling::{Excerpt, codes};
use super::writer::{Delay, NESTED, NEXT, Writer};
use super::{Dialect, Style};
use crate::machine::Exception;
use crate::syntax::ast::RecordName;
use crate::term::{Cons, Fun, Value};

impl<'p> Writer<'p> {
    pub fn value(&mut self, value: &'p Value) {
        self.small(move |out| out.open_value(value, out.notation.strings));
    }

    /// A constant in code, where a list is a string literal.
    pub fn literal(&mut self, value: &'p Value) {
        self.small(move |out| out.open_value(value, true));
    }

    fn open_value(&mut self, value: &'p Value, as_string: bool) {
        if self.is_elixir() && self.elixir_value(value, as_string) {
            return;
        }
        match value {
            Value::Nil => self.punctuation("[]"),
            Value::Int(_) | Value::Float(_) => self.text(Style::Number, value.to_string()),
            Value::Big(number) => self.big_integer(number),
            Value::Atom(atom) => self.atom(Style::Atom, *atom),
            Value::Pid(_) | Value::Ref(_) => self.identifier(value),
            Value::Bits(bits) => self.bits(bits),
            Value::Fun(fun) => match &**fun {
                Fun::Closure(closure) => self.closure(closure.info.id, &closure.captured),
                Fun::External(mfa) => self.external_fun(*mfa),
            },
            Value::Cons(cell) => match as_string.then(|| self.as_string(codes(value))).flatten() {
                Some(excerpt) => self.string(&excerpt),
                None => self.brackets(["[", "]"], |out| out.cells(NESTED, cell)),
            },
            Value::Tuple(tuple) => {
                self.brackets(["{", "}"], |out| out.commas(tuple.iter(), Self::value));
            }
            Value::Map(map) => self.brackets(self.map_brackets(), |out| {
                out.commas(map.iter(), |out, (key, value)| {
                    out.pair(" =>", |out| out.value(key), |out| out.value(value));
                });
            }),
            Value::Record(record) => {
                self.record_sign();
                self.record_name(RecordName::External(record.shape.module, record.shape.name));
                self.brackets(["{", "}"], |out| {
                    let fields = record.shape.fields.iter().zip(&record.values);
                    out.commas(fields, |out, (&name, it)| {
                        out.field(name, |out| out.value(it))
                    });
                });
            }
        }
    }

    pub fn as_string(&self, codes: impl Iterator<Item = Option<char>>) -> Option<Excerpt> {
        // Core Erlang would misread the `\x{E9}` that ASCII makes of `é`.
        let is_misread = self.is_source() && self.notation.ascii;
        Excerpt::printable(codes, self.room).filter(|it| !is_misread || it.text.is_ascii())
    }

    fn cells(&mut self, delay: Delay, cell: &'p Cons) {
        self.defer(delay, move |out| {
            out.value(&cell.head);
            match &cell.tail {
                Value::Nil => {}
                Value::Cons(next) => {
                    out.comma();
                    out.cells(NEXT, next);
                }
                improper => {
                    out.bar();
                    out.value(improper);
                }
            }
        });
    }

    pub fn bar(&mut self) {
        self.punctuation("|");
        self.gap(Break::FILL.tight());
    }

    pub fn map_brackets(&self) -> [&'static str; 2] {
        if self.is_elixir() {
            ["%{", "}"]
        } else if self.is_erlang() {
            ["#{", "}"]
        } else {
            ["~{", "}~"]
        }
    }

    /// Two phrases with a sign between them, after which the line may break.
    pub fn pair(
        &mut self,
        sign: &'static str,
        left: impl FnOnce(&mut Self),
        right: impl FnOnce(&mut Self),
    ) {
        self.group(0, |out| {
            left(out);
            out.punctuation(sign);
            out.gap(Break::FILL.indented());
            right(out);
        });
    }

    /// No expression gives a particular pid or reference, so source gets a primop that says so.
    fn identifier(&mut self, value: &Value) {
        if !self.is_source() {
            return self.text(Style::Number, value.to_string());
        }
        self.keyword("primop ");
        self.text(Style::Atom, "'no_literal'");
        self.brackets(["(", ")"], |out| {
            out.text(Style::Atom, format!("'{value}'"))
        });
    }

    /// Only the paper tells a sequence of one value from that value.
    pub fn value_sequence(&mut self, values: &'p [Value]) {
        match values {
            [only] if self.notation.dialect == Dialect::Source => self.value(only),
            _ => self.brackets(["<", ">"], |out| out.commas(values.iter(), Self::value)),
        }
    }

    pub fn exception(&mut self, exception: &'p Exception) {
        match self.notation.dialect {
            Dialect::Paper => {
                self.text(Style::Exception, "{");
                self.group(0, |out| out.exception_parts(exception));
                self.text(Style::Exception, "}ˣ");
            }
            Dialect::Source => self.group(0, |out| {
                out.keyword("primop ");
                out.text(Style::Atom, "'raw_raise'");
                out.arguments(|out| out.exception_parts(exception));
            }),
            Dialect::Erlang => self.raised(exception.class, &exception.reason),
        }
    }

    fn exception_parts(&mut self, exception: &'p Exception) {
        self.atom(Style::Exception, exception.class.atom());
        self.comma();
        self.value(&exception.reason);
        self.comma();
        let is_empty = exception.details.as_tuple().is_some_and(<[_]>::is_empty);
        if is_empty || self.notation.details || self.is_source() {
            self.defer(2 * NESTED, |out| out.value(&exception.details));
        } else {
            self.brackets(["{", "}"], |out| out.text(Style::Elision, "…"));
        }
    }
}

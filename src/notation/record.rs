//! Native records, in Core Erlang's `~#'m':'name'{'field' = v}` and Erlang's `#m:name{field = v}`.

use super::Style;
use super::operands::Operands;
use super::writer::Writer;
use crate::machine::code::RecordExpr;
use crate::syntax::ast::RecordName;
use crate::term::Atom;

impl<'p> Writer<'p> {
    /// The record that it updates is written first, and evaluated last.
    pub fn record(&mut self, record: &'p RecordExpr, operands: &Operands<'p>) {
        let count = record.fields.len();
        self.record_sign();
        if record.is_update() {
            self.operand(operands, count);
        }
        self.record_name(record.of.name);
        self.brackets(["{", "}"], |out| {
            out.row(operands, 0..count, 1, |out, operands, index| {
                out.field(record.fields[index], |out| out.operand(operands, index));
            });
        });
    }

    pub fn record_sign(&mut self) {
        if !self.is_erlang() {
            self.punctuation("~");
        }
    }

    pub fn record_name(&mut self, name: RecordName) {
        self.punctuation("#");
        match name {
            RecordName::Local(name) => self.atom(Style::Atom, name),
            RecordName::External(module, name) => {
                self.atom(Style::Atom, module);
                self.punctuation(":");
                self.atom(Style::Atom, name);
            }
            RecordName::Any => self.punctuation(if self.is_erlang() { "_" } else { "/" }),
        }
    }

    pub fn field(&mut self, name: Atom, value: impl FnOnce(&mut Self)) {
        self.pair(" =", |out| out.atom(Style::Atom, name), value);
    }
}

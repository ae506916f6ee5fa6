//! Native records: `#m:name{field = Value}`, `Record#_{field = Value}` and `Record#name.field`.

use super::desugar::literal;
use super::{Builder, Built, Children, Node, Rule};
use crate::release::Change;
use crate::syntax::ast::{Expr, ExprKind, PatternKind, Record, RecordName};
use crate::syntax::{Diagnostic, Span};
use crate::term::{Atom, Value};

pub fn no_records(Span { start, .. }: Span) -> Diagnostic {
    let end = start + 1;
    Diagnostic::new(Span { start, end }, "a record cannot be used here")
        .with_hint("write its tuple: `{name, Field1, Field2}`")
}

impl Builder<'_> {
    pub(super) fn record(&mut self, node: Node, base: Option<Expr>) -> Built<ExprKind> {
        let (name, mut parts) = self.record_name(node)?;
        let span = node.span();
        match (parts.accept(Rule::atom), base) {
            (Some(field), Some(base)) => {
                let name = match name {
                    RecordName::Local(name) => name.into(),
                    RecordName::External(module, name) => {
                        Value::tuple([module.into(), name.into()])
                    }
                    RecordName::Any => Value::Nil,
                };
                let field = literal(span, self.literal(field).atom()?);
                let arguments = vec![base, literal(span, name), field];
                Ok(ExprKind::PrimOp(Atom::new("record_field"), arguments))
            }
            (Some(_), None) => Err(no_index(span)),
            (None, None) if name == RecordName::Any => {
                Err(Diagnostic::new(span, "a new record needs a name"))
            }
            (None, base) => {
                let fields = self.fields(parts, Self::expression)?;
                Ok(ExprKind::Record(Box::new(Record { name, fields, base })))
            }
        }
    }

    pub(super) fn record_pattern(&mut self, node: Node) -> Built<PatternKind> {
        let (name, parts) = self.record_name(node)?;
        if parts.at(Rule::atom) {
            return Err(no_index(node.span()));
        }
        Ok(PatternKind::Record(
            name,
            self.fields(parts, Self::pattern)?,
        ))
    }

    /// With what follows it.
    fn record_name<'t>(&self, record: Node<'t>) -> Built<(RecordName, Children<'t>)> {
        if !Change::NativeRecords.applies() {
            return Err(no_records(record.span()));
        }
        let mut parts = record.children();
        let mut atoms = parts.expect().children();
        if atoms.is_empty() {
            return Ok((RecordName::Any, parts));
        }
        let name = match self.function(&mut atoms)? {
            (Some(module), name) => RecordName::External(module, name),
            (None, name) => RecordName::Local(name),
        };
        Ok((name, parts))
    }

    fn fields<T>(
        &mut self,
        fields: Children,
        value: impl Fn(&mut Self, Node) -> Built<T>,
    ) -> Built<Vec<(Atom, T)>> {
        fields.read_all(|fields| {
            let mut parts = fields.expect().children();
            let name = self.literal(parts.expect()).atom()?;
            Ok((name, value(self, parts.expect())?))
        })
    }
}

fn no_index(span: Span) -> Diagnostic {
    Diagnostic::new(span, "a native record's field has no index")
        .with_hint("read it from a record: `Record#name.field`")
}

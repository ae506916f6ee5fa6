//! Native records.

use super::{Builder, Built, Children, Node, Rule};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{ExprKind, PatternKind, Record, RecordName};
use crate::term::Atom;

impl Builder<'_> {
    pub(super) fn record(&mut self, node: Node) -> Built<ExprKind> {
        let mut parts = node.children();
        let base = match parts.at(Rule::record_name) {
            true => None,
            false => Some(self.expression(parts.expect())?),
        };
        let name = self.record_name(parts.expect())?;
        if name == RecordName::Any && base.is_none() {
            return Err(Diagnostic::new(node.span(), "a new record needs a name"));
        }
        let fields = self.fields(parts, |this, value| this.expression(value.expect()))?;
        Ok(ExprKind::Record(Box::new(Record { name, fields, base })))
    }

    pub(super) fn record_pattern(&mut self, node: Node) -> Built<PatternKind> {
        let mut parts = node.children();
        let name = self.record_name(parts.expect())?;
        Ok(PatternKind::Record(
            name,
            self.fields(parts, Self::pattern)?,
        ))
    }

    fn record_name(&self, node: Node) -> Built<RecordName> {
        let atoms = node.children().filter(|part| part.rule() == Rule::atom);
        let atoms = atoms.map(|atom| self.literal(atom).atom());
        Ok(match atoms.collect::<Built<Vec<_>>>()?[..] {
            [name] => RecordName::Local(name),
            [module, name] => RecordName::External(module, name),
            _ => RecordName::Any,
        })
    }

    fn fields<T>(
        &mut self,
        fields: Children,
        value: impl Fn(&mut Self, &mut Children) -> Built<T>,
    ) -> Built<Vec<(Atom, T)>> {
        fields.read_all(|fields| {
            let mut parts = fields.expect().children();
            while parts.accept(Rule::paren).is_some() {}
            let name = self.literal(parts.expect()).atom()?;
            while parts.accept(Rule::annotation).is_some() {}
            Ok((name, value(self, &mut parts)?))
        })
    }
}

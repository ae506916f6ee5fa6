//! Native records: which ones a name stands for, who may look inside, and making and updating them.

use super::eval::Evaluated;
use super::exception::{Raising, Stacktrace};
use super::{ExprId, Halt, Program};
use crate::builtins::{Class, RecordDefinition};
use crate::syntax::ast::RecordName;
use crate::term::{Atom, Record, RecordShape, Value};

/// A record's name in a module's code. Outside modules, as in `print`, nothing is private, and a
/// name without a module is that of any module's record.
#[derive(Clone, Copy)]
pub struct RecordUse {
    pub name: RecordName,
    pub(super) host: Option<Atom>,
}

impl RecordUse {
    pub fn names(self, shape: &RecordShape) -> bool {
        match self.name {
            RecordName::Local(name) => {
                shape.name == name && self.host.is_none_or(|host| host == shape.module)
            }
            RecordName::External(module, name) => (shape.module, shape.name) == (module, name),
            RecordName::Any => true,
        }
    }

    /// A name with a module is held to what is exported even in that module.
    pub fn may_open(self, shape: &RecordShape) -> bool {
        let is_external = matches!(self.name, RecordName::External(..));
        shape.exported || (self.host).is_none_or(|host| host == shape.module && !is_external)
    }

    /// The primop `record_field`.
    pub(super) fn field(self, value: &Value, field: &Value) -> Result<Value, Value> {
        // On the BEAM, `#_.field` reads private records too.
        let is_open = |it: &RecordShape| self.name == RecordName::Any || self.may_open(it);
        let record = value.as_record();
        let record = record.filter(|it| self.names(&it.shape) && is_open(&it.shape));
        let record = record.ok_or_else(|| bad_record(value.clone()))?;
        let found = field.as_atom().and_then(|field| record.get(field));
        (found.cloned()).ok_or_else(|| about_field("badfield", &record.shape, field.clone()))
    }

    fn definition(self, program: &Program) -> Result<Option<&RecordDefinition>, Halt> {
        let module = match (self.name, self.host) {
            (RecordName::External(module, _), _) | (_, Some(module)) => module,
            (_, None) => {
                let mut all = program.modules.iter().flat_map(|it| &it.info.records);
                return Ok(all.find(|it| self.names(&it.shape)));
            }
        };
        let mut own = (program.module_named(module)?.into_iter())
            .flat_map(|it| &program.modules[it].info.records);
        Ok(own.find(|it| self.names(&it.shape) && self.may_open(&it.shape)))
    }

    /// What an error calls a record that cannot be made.
    fn culprit(self) -> Value {
        match (self.name, self.host) {
            (RecordName::External(module, name), _) | (RecordName::Local(name), Some(module)) => {
                Value::tuple([module.into(), name.into()])
            }
            (RecordName::Local(name), None) => name.into(),
            (RecordName::Any, _) => Value::Nil,
        }
    }
}

pub struct RecordExpr {
    pub of: RecordUse,
    pub fields: Box<[Atom]>,
    /// The value of each field and then, for an update, the record.
    pub parts: Box<[ExprId]>,
}

impl RecordExpr {
    pub fn is_update(&self) -> bool {
        self.parts.len() > self.fields.len()
    }

    pub(super) fn eval(&self, program: &Program, values: &[Value]) -> Result<Evaluated, Halt> {
        Ok(concluded(match values.get(self.fields.len()) {
            Some(base) => self.update(base, values),
            None => match self.of.definition(program)? {
                Some(definition) => self.create(definition, values),
                None => Err(bad_record(self.of.culprit())),
            },
        }))
    }

    fn create(&self, definition: &RecordDefinition, given: &[Value]) -> Result<Value, Value> {
        let (shape, mut values) = (definition.shape.clone(), definition.defaults.clone());
        for (&field, value) in self.fields.iter().zip(given) {
            values[position(&shape, field)?] = Some(value.clone());
        }
        let values = values
            .into_iter()
            .zip(&shape.fields)
            .map(|(value, &field)| {
                value.ok_or_else(|| about_field("novalue", &shape, field.into()))
            });
        let values = values.collect::<Result<_, _>>()?;
        Ok(Record { shape, values }.into())
    }

    fn update(&self, base: &Value, given: &[Value]) -> Result<Value, Value> {
        let record = base.as_record().filter(|it| self.of.names(&it.shape));
        let mut record = record.ok_or_else(|| bad_record(base.clone()))?.clone();
        for (&field, value) in self.fields.iter().zip(given) {
            record.values[position(&record.shape, field)?] = value.clone();
        }
        Ok(record.into())
    }
}

/// A value, or else the reason of an error.
pub(super) fn concluded(result: Result<Value, Value>) -> Evaluated {
    let raise = |reason| {
        Evaluated::Raise(Raising {
            class: Class::Error,
            reason,
            trace: Stacktrace::HERE,
        })
    };
    result.map_or_else(raise, Evaluated::Value)
}

fn position(shape: &RecordShape, field: Atom) -> Result<usize, Value> {
    (shape.position(field)).ok_or_else(|| about_field("badfield", shape, field.into()))
}

fn bad_record(culprit: Value) -> Value {
    Value::tuple([Value::atom("badrecord"), culprit])
}

fn about_field(tag: &str, shape: &RecordShape, field: Value) -> Value {
    let record = Value::tuple([shape.module.into(), shape.name.into()]);
    Value::tuple([Value::atom(tag), Value::tuple([record, field])])
}

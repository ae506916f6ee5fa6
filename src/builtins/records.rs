//! The module `records`, which takes native records apart.

use std::rc::Rc;

use super::{Answer, Builtin, Fault, ModuleInfo, Native, argument, builtin, pure};
use crate::release::Change::NativeRecords;
use crate::term::{Atom, Map, Record, RecordShape, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("records", "create", 4, create).since(NativeRecords),
    pure("records", "update", 4, update).since(NativeRecords),
    builtin("records", "get_definition", 2, Native::Reflect(definition)).since(NativeRecords),
    pure("records", "get", 2, |args| {
        let record = args[1].as_record().ok_or(Fault::BADARG)?;
        record
            .get(argument::atom(&args[0])?)
            .cloned()
            .ok_or(Fault::BADARG)
    })
    .since(NativeRecords),
    pure("records", "get_module", 1, |args| {
        Ok(args[0]
            .as_record()
            .ok_or(Fault::BADARG)?
            .shape
            .module
            .into())
    })
    .since(NativeRecords),
    pure("records", "get_name", 1, |args| {
        Ok(args[0].as_record().ok_or(Fault::BADARG)?.shape.name.into())
    })
    .since(NativeRecords),
    pure("records", "is_exported", 1, |args| {
        Ok(record(&args[0])?.shape.exported.into())
    })
    .since(NativeRecords),
    pure("records", "get_field_names", 1, |args| {
        Ok(Value::list(
            record(&args[0])?.iter().map(|(field, _)| field.into()),
        ))
    })
    .since(NativeRecords),
];

fn record(value: &Value) -> Result<&Record, Fault> {
    value
        .as_record()
        .ok_or_else(|| Fault::tagged("badrecord", value))
}

fn bad_field(module: Atom, name: Atom, field: &Value) -> Fault {
    let record = Value::tuple([module.into(), name.into()]);
    Fault::tagged("badfield", &Value::tuple([record, field.clone()]))
}

fn definition(args: &[Value], module: Option<&ModuleInfo>) -> Answer {
    let name = argument::atom(&args[1])?;
    let mut definitions = module.iter().flat_map(|module| &module.records);
    let found = definitions
        .find(|it| it.shape.name == name)
        .ok_or(Fault::BADARG)?;
    let options = Map::from_iter([(Value::atom("is_exported"), found.shape.exported.into())]);
    let field = |(&name, default): (&Atom, &Option<Value>)| match default {
        Some(default) => Value::tuple([name.into(), default.clone()]),
        None => name.into(),
    };
    let fields = found.shape.fields.iter().zip(&found.defaults).map(field);
    Ok(Value::tuple([options.into(), Value::list(fields)]))
}

fn create(args: &[Value]) -> Answer {
    let (Some(module), Some(name)) = (args[0].as_atom(), args[1].as_atom()) else {
        return Err(Fault::tagged("badrecord", &args[1]));
    };
    let options = args[3]
        .as_map()
        .ok_or_else(|| Fault::tagged("badmap", &args[3]))?;
    let exported = options
        .get(&Value::atom("is_exported"))
        .and_then(Value::as_bool);
    let exported = (exported.filter(|_| options.len() == 1)).ok_or(Fault::BADARG)?;
    let (mut fields, mut values) = (Vec::new(), Vec::new());
    for pair in argument::list(&args[2])? {
        let Some([field, value]) = pair.as_tuple() else {
            return Err(Fault::BADARG);
        };
        fields.push(
            field
                .as_atom()
                .ok_or_else(|| bad_field(module, name, field))?,
        );
        values.push(value.clone());
    }
    argument::require(rustc_hash::FxHashSet::from_iter(&fields).len() == fields.len())?;
    let shape = Rc::new(RecordShape {
        module,
        name,
        exported,
        fields: fields.into(),
    });
    Ok(Record {
        shape,
        values: values.into(),
    }
    .into())
}

fn update(args: &[Value]) -> Answer {
    let mut record = record(&args[0])?.clone();
    let (module, name) = (record.shape.module, record.shape.name);
    if args[1..3] != [module.into(), name.into()] {
        return Err(Fault::tagged("badrecord", &args[2]));
    }
    let changes = args[3]
        .as_map()
        .ok_or_else(|| Fault::tagged("badmap", &args[3]))?;
    for (field, value) in changes.iter() {
        let slot = field.as_atom().and_then(|field| record.get_mut(field));
        *slot.ok_or_else(|| bad_field(module, name, field))? = value.clone();
    }
    Ok(record.into())
}

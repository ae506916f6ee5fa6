//! Changing elements of an object in a set.

use super::tables::Table;
use super::{because, writable};
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, result};
use crate::release::Change;
use crate::term::{Value, compare};

pub const BUILTINS: &[Builtin] = &[
    effect("ets", "update_counter", 3, update_counter),
    effect("ets", "update_counter", 4, update_counter),
    effect("ets", "update_element", 3, update_element),
    effect("ets", "update_element", 4, update_element).since(Change::UpdateDefault),
];

fn update_counter(args: &[Value], world: &mut World) -> Answer {
    let table = writable(&args[0], world)?;
    let mut elements = elements(table, args)?.ok_or_else(|| because("badkey"))?;
    let mut count = |operation: &Value| {
        let (index, increment, limit) = match operation.as_tuple() {
            None => (table.key_index + 1, integer(operation)?, None),
            Some([at, increment]) => (index(table, at)?, increment, None),
            Some([at, increment, threshold, reset]) => {
                let limit = (integer(threshold)?, integer(reset)?);
                (index(table, at)?, increment, Some(limit))
            }
            _ => return Err(Fault::BADARG),
        };
        integer(increment)?;
        let counter = elements.get_mut(index).ok_or_else(|| because("position"))?;
        *counter = sum(counter, increment)?;
        if let Some((threshold, reset)) = limit {
            let order = compare(counter, threshold);
            let falling = compare(increment, &Value::Int(0)).is_lt();
            if if falling {
                order.is_lt()
            } else {
                order.is_gt()
            } {
                *counter = reset.clone();
            }
        }
        Ok(counter.clone())
    };
    let answer = match &args[2] {
        Value::Nil | Value::Cons(_) => {
            let mut operations = args[2].iter();
            let counted = |operation| argument::tuple(operation).and_then(|_| count(operation));
            let values: Result<Vec<_>, _> = operations.by_ref().map(counted).collect();
            let values = values?;
            argument::require(*operations.rest() == Value::Nil)?;
            Value::list(values)
        }
        operation => count(operation)?,
    };
    store(table.id, table.key_index, elements, world);
    Ok(answer)
}

fn update_element(args: &[Value], world: &mut World) -> Answer {
    let table = writable(&args[0], world)?;
    let Some(mut elements) = elements(table, args)? else {
        return Ok(Value::FALSE);
    };
    let single = matches!(args[2], Value::Tuple(_)).then_some(&args[2]);
    let mut listed = args[2].iter();
    for change in single.into_iter().chain(listed.by_ref()) {
        let [at, value] = argument::tuple_of(change)?;
        let element = elements.get_mut(index(table, at)?);
        *element.ok_or_else(|| because("position"))? = value.clone();
    }
    argument::require(single.is_some() || *listed.rest() == Value::Nil)?;
    store(table.id, table.key_index, elements, world);
    Ok(Value::TRUE)
}

/// The elements of the key's object, or else of the default with that key.
fn elements(table: &Table, args: &[Value]) -> Result<Option<Vec<Value>>, Fault> {
    if let Some(default) = args.get(3) {
        table.key_of(default)?;
    }
    if table.kind().is_bag() {
        return Err(because("table_type"));
    }
    if let Some((_, object)) = table.rows.of_key(&args[1]).next() {
        return Ok(object.as_tuple().map(<[_]>::to_vec));
    }
    Ok(args.get(3).and_then(Value::as_tuple).map(|default| {
        let mut elements = default.to_vec();
        elements[table.key_index] = args[1].clone();
        elements
    }))
}

fn index(table: &Table, position: &Value) -> Result<usize, Fault> {
    match usize::try_from(argument::small(position)? - 1) {
        Ok(index) if index == table.key_index => Err(because("keypos")),
        index => index.map_err(|_| because("position")),
    }
}

fn integer(value: &Value) -> Result<&Value, Fault> {
    argument::require(matches!(value, Value::Int(_) | Value::Big(_))).map(|()| value)
}

fn sum(left: &Value, right: &Value) -> Answer {
    if let (Value::Int(left), Value::Int(right)) = (left, right) {
        return Ok((i128::from(*left) + i128::from(*right)).into());
    }
    let (left, right) = left.as_big().zip(right.as_big()).ok_or(Fault::BADARG)?;
    result::integer(&*left + &*right)
}

fn store(id: u64, key_index: usize, elements: Vec<Value>, world: &mut World) {
    let key = elements[key_index].clone();
    (world.tables.write(id)).insert(&key, &Value::tuple(elements), false);
}

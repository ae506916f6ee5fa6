//! Changing elements of an object in a set.

use super::tables::Table;
use super::writable;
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
    let mut elements = elements(table, args, || Fault::because("table_type"))?
        .ok_or_else(|| Fault::because("badkey"))?;
    let out_of_range = || Fault::because("position");
    let mut count = |operation: &Value| {
        let (index, increment, limit) = match operation.as_tuple() {
            None => (table.key_index + 1, integer(operation)?, None),
            Some([at, increment]) => (index(table, at, out_of_range)?, increment, None),
            Some([at, increment, threshold, reset]) => {
                let limit = (integer(threshold)?, integer(reset)?);
                (index(table, at, out_of_range)?, increment, Some(limit))
            }
            _ => return Err(Fault::BADARG),
        };
        integer(increment)?;
        let counter = elements.get_mut(index).ok_or_else(out_of_range)?;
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
    let Some(mut elements) = elements(table, args, || Fault::BADARG)? else {
        return Ok(Value::FALSE);
    };
    let out_of_range = || match Change::UpdateDefault.applies() {
        true => Fault::because("position"),
        false => Fault::BADARG,
    };
    let single = matches!(args[2], Value::Tuple(_)).then_some(&args[2]);
    let mut listed = args[2].iter();
    for change in single.into_iter().chain(listed.by_ref()) {
        let [at, value] = argument::tuple_of(change)?;
        let index = index(table, at, out_of_range)?;
        *elements.get_mut(index).ok_or_else(out_of_range)? = value.clone();
    }
    argument::require(single.is_some() || *listed.rest() == Value::Nil)?;
    store(table.id, table.key_index, elements, world);
    Ok(Value::TRUE)
}

/// The elements of the key's object, or else of the default with that key.
fn elements(
    table: &Table,
    args: &[Value],
    on_bag: fn() -> Fault,
) -> Result<Option<Vec<Value>>, Fault> {
    let default = args.get(3);
    if Change::DefaultsChecked.applies() && default.is_some_and(|it| table.key_of(it).is_err()) {
        return Err(Fault::because("default"));
    }
    if table.kind().is_bag() {
        return Err(on_bag());
    }
    default.map(argument::tuple).transpose()?;
    if let Some((_, object)) = table.rows.of_key(&args[1]).next() {
        return Ok(object.as_tuple().map(<[_]>::to_vec));
    }
    let Some(default) = default else {
        return Ok(None);
    };
    let mut elements = argument::tuple(default)?.to_vec();
    *elements.get_mut(table.key_index).ok_or(Fault::BADARG)? = args[1].clone();
    Ok(Some(elements))
}

fn index(table: &Table, position: &Value, out_of_range: fn() -> Fault) -> Result<usize, Fault> {
    match usize::try_from(argument::small(position)? - 1) {
        Ok(index) if index == table.key_index => Err(Fault::because("keypos")),
        index => index.map_err(|_| out_of_range()),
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
    (world.tables.write(id)).insert(&key, &Value::tuple(elements));
}

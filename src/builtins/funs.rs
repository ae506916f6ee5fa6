//! Applying, making and inspecting funs.

use super::{Builtin, Fault, Native, argument, builtin, process, pure, result};
use crate::release::Change;
use crate::term::{Fun, Mfa, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    builtin("erlang", "apply", 2, Native::Apply),
    builtin("erlang", "apply", 3, Native::Apply),
    pure("erlang", "make_fun", 3, |args| {
        let arity: u8 = argument::fitting(&args[2])?;
        let (module, function) = (argument::atom(&args[0])?, argument::atom(&args[1])?);
        Ok(Fun::External(Mfa::new(module, function, arity.into())).into())
    }),
    pure("erlang", "fun_info", 1, |args| {
        let fun = fun(&args[0])?;
        let items = ITEMS
            .iter()
            .filter_map(|item| Some(result::tagged(item, info(fun, item)?)));
        Ok(Value::list(items))
    }),
    pure("erlang", "fun_info", 2, |args| {
        let (fun, item) = (fun(&args[0])?, argument::name(&args[1])?);
        argument::require(ITEMS.contains(&item))?;
        Ok(result::tagged(
            item,
            info(fun, item).unwrap_or(atom::UNDEFINED.into()),
        ))
    }),
    pure("erlang", "fun_info_mfa", 1, |args| {
        let name = fun(&args[0])?.name();
        Ok(Value::tuple([
            name.module.into(),
            name.function.into(),
            name.arity.into(),
        ]))
    }),
    pure("erlang", "fun_to_list", 1, |args| {
        fun(&args[0]).map(|_| Value::string(&args[0].to_string()))
    }),
];

const ITEMS: [&str; 10] = [
    "pid",
    "module",
    "new_index",
    "new_uniq",
    "index",
    "uniq",
    "name",
    "arity",
    "env",
    "type",
];

fn fun(value: &Value) -> Result<&Fun, Fault> {
    match value {
        Value::Fun(fun) => Ok(fun),
        _ => Err(Fault::BADARG),
    }
}

/// `None` for an item that only closures have.
fn info(fun: &Fun, item: &str) -> Option<Value> {
    Some(match (item, fun) {
        ("module", _) => fun.name().module.into(),
        ("name", _) => fun.name().function.into(),
        ("arity", _) => fun.arity().into(),
        ("env", Fun::External(_)) => Value::Nil,
        ("type", Fun::External(_)) => Value::atom("external"),
        ("env", Fun::Closure(closure)) => Value::list(closure.captured.iter().cloned()),
        ("type", Fun::Closure(_)) => Value::atom("local"),
        ("pid", Fun::Closure(_)) if Change::FunsWithoutCreator.applies() => Value::Pid(0),
        ("pid", Fun::Closure(_)) => process::SELF,
        ("index" | "new_index", Fun::Closure(closure)) => Value::Int(closure.info.index.into()),
        ("uniq", Fun::Closure(_)) => Value::Int(0),
        ("new_uniq", Fun::Closure(_)) => Value::binary([0; 16]),
        _ => return None,
    })
}

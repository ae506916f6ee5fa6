//! What a program can learn about modules. Every module that can be found counts as loaded.

use super::otp::{self, Table};
use super::{Answer, Builtin, Fault, ModuleInfo, Native, argument, builtin, pure, result};
use crate::term::{Atom, Mfa, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    builtin(
        "erlang",
        "get_module_info",
        1,
        Native::Reflect(|args, module| all_info(&args[0], module)),
    ),
    builtin(
        "erlang",
        "get_module_info",
        2,
        Native::Reflect(|args, module| info(&args[0], module, argument::name(&args[1])?)),
    ),
    pure("erlang", "module_info", 0, |_| {
        all_info(&atom::ERLANG.into(), None)
    }),
    pure("erlang", "module_info", 1, |args| {
        info(&atom::ERLANG.into(), None, argument::name(&args[0])?)
    }),
    pure("erlang", "is_builtin", 3, |args| {
        let export = Table::current().export(named_function(args)?);
        Ok(export.is_some_and(|export| export.is_native).into())
    }),
    pure("erlang", "pre_loaded", 0, |_| {
        Ok(Value::list(
            Table::current().preloaded().into_iter().map(Value::atom),
        ))
    }),
    builtin(
        "erlang",
        "function_exported",
        3,
        Native::Reflect(function_exported),
    ),
    builtin(
        "erlang",
        "module_loaded",
        1,
        Native::Reflect(|args, module| Ok(exists(argument::atom(&args[0])?, module).into())),
    ),
    builtin(
        "code",
        "ensure_loaded",
        1,
        Native::Reflect(|args, module| {
            let name = args[0].as_atom().ok_or_else(function_clause)?;
            Ok(match exists(name, module) {
                true => result::tagged("module", name),
                false => result::tagged("error", Value::atom("nofile")),
            })
        }),
    ),
    // Modules are loaded when they are called.
    pure("code", "ensure_modules_loaded", 1, |args| {
        let names =
            argument::list(&args[0]).map(|mut names| names.all(|name| name.as_atom().is_some()));
        (names == Ok(true))
            .then_some(atom::OK.into())
            .ok_or_else(function_clause)
    }),
];

fn function_clause() -> Fault {
    Fault::Error(Value::atom("function_clause"))
}

/// Whether the release's table answers for a module. It knows the native functions, which the
/// module's code may lack, and those that the prelude leaves to OTP.
pub fn is_described(module: Atom) -> bool {
    Table::current().exports_of(module).is_some()
}

fn exists(name: Atom, module: Option<&ModuleInfo>) -> bool {
    module.is_some()
        || is_described(name)
        || super::all().any(|builtin| builtin.module == name.text())
}

fn named_function(args: &[Value]) -> Result<Mfa, Fault> {
    let arity = argument::small(&args[2])?.try_into().unwrap_or(usize::MAX);
    Ok(Mfa::new(
        argument::atom(&args[0])?,
        argument::atom(&args[1])?,
        arity,
    ))
}

fn function_exported(args: &[Value], module: Option<&ModuleInfo>) -> Answer {
    let wanted = named_function(args)?;
    let is_exported = match module {
        None if is_described(wanted.module) => Table::current().export(wanted).is_some(),
        Some(module) if module.exports.contains(&(wanted.function, wanted.arity)) => true,
        _ => super::find(wanted).is_some(),
    };
    Ok(is_exported.into())
}

fn all_info(name: &Value, module: Option<&ModuleInfo>) -> Answer {
    let items = ["module", "exports", "attributes", "compile", "md5"]
        .map(|item| Ok(result::tagged(item, info(name, module, item)?)));
    items
        .into_iter()
        .collect::<Result<Vec<_>, _>>()
        .map(Value::list)
}

fn info(name: &Value, module: Option<&ModuleInfo>, item: &str) -> Answer {
    let name = argument::atom(name)?;
    let (exports, attributes) = match module {
        Some(module) => (module.exports.clone(), &module.attributes[..]),
        None => {
            let exports = Table::current().exports_of(name).ok_or(Fault::BADARG)?;
            let named = |export: &otp::Export| (Atom::new(export.function), export.arity);
            (exports.iter().map(named).collect(), &[][..])
        }
    };
    let export = |&(name, arity): &(Atom, usize)| Value::tuple([name.into(), arity.into()]);
    let attribute = |(key, value): &(Atom, Value)| Value::tuple([(*key).into(), value.clone()]);
    Ok(match item {
        "module" => name.into(),
        "exports" => Value::list(exports.iter().map(export)),
        "attributes" => Value::list(
            attributes
                .iter()
                .filter(|pair| is_kept(pair.0))
                .map(attribute),
        ),
        "compile" | "nifs" | "native_addresses" => Value::Nil,
        "md5" => Value::binary([0; 16]),
        "native" => Value::FALSE,
        "functions" => return Err(Fault::unsupported_item(&Value::atom(item))),
        _ => return Err(Fault::BADARG),
    })
}

/// Whether the compiler passes an attribute on from Core Erlang to the loaded module.
fn is_kept(attribute: Atom) -> bool {
    const DROPPED: [&str; 10] = [
        "callback",
        "compile",
        "export_type",
        "file",
        "opaque",
        "optional_callbacks",
        "record",
        "spec",
        "type",
        "import",
    ];
    !DROPPED.contains(&attribute.text())
}

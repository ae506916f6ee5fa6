//! What a program can learn about modules. Every module that can be found counts as loaded.

use super::{Answer, Builtin, Fault, ModuleInfo, Native, argument, builtin, pure, result};
use crate::term::{Atom, Mfa, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    builtin(
        "erlang",
        "get_module_info",
        1,
        Native::Reflect(|_, module| {
            let items = ["module", "exports", "attributes", "compile", "md5"]
                .map(|item| Ok(result::tagged(item, info(module, item)?)));
            items
                .into_iter()
                .collect::<Result<Vec<_>, _>>()
                .map(Value::list)
        }),
    ),
    builtin(
        "erlang",
        "get_module_info",
        2,
        Native::Reflect(|args, module| info(module, argument::name(&args[1])?)),
    ),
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

fn exists(name: Atom, module: Option<&ModuleInfo>) -> bool {
    module.is_some() || super::all().any(|builtin| builtin.module == name.text())
}

fn function_exported(args: &[Value], module: Option<&ModuleInfo>) -> Answer {
    let (name, function) = (argument::atom(&args[0])?, argument::atom(&args[1])?);
    let arity = argument::integer(&args[2])?
        .try_into()
        .unwrap_or(usize::MAX);
    let defined = module.is_some_and(|module| module.exports.contains(&(function, arity)));
    Ok((defined || super::find(Mfa::new(name, function, arity)).is_some()).into())
}

fn info(module: Option<&ModuleInfo>, item: &str) -> Answer {
    let module = module.ok_or(Fault::BADARG)?;
    let export = |&(name, arity): &(Atom, usize)| Value::tuple([name.into(), arity.into()]);
    let attribute = |(key, value): &(Atom, Value)| Value::tuple([(*key).into(), value.clone()]);
    Ok(match item {
        "module" => module.name.into(),
        "exports" => Value::list(module.exports.iter().map(export)),
        "attributes" => Value::list(
            module
                .attributes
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

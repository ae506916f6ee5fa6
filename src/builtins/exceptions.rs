//! Raising exceptions.

use super::{Answer, Builtin, Class, Fault, pure};
use crate::term::{Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "error", 1, |args| raise(Class::Error, args)),
    pure("erlang", "error", 2, |args| raise(Class::Error, args)),
    pure("erlang", "error", 3, |args| raise(Class::Error, args)),
    pure("erlang", "exit", 1, |args| raise(Class::Exit, args)),
    pure("erlang", "throw", 1, |args| raise(Class::Throw, args)),
    pure("erlang", "nif_error", 1, |args| raise(Class::Error, args)),
    pure("erlang", "nif_error", 2, |args| raise(Class::Error, args)),
    pure("erlang", "raise", 3, reraise),
];

/// How many entries of a supplied stack trace the BEAM keeps.
const TRACE_DEPTH: usize = 8;

fn raise(class: Class, args: &[Value]) -> Answer {
    let arguments = args.get(1).filter(|list| list.length().is_some()).cloned();
    Err(Fault::Raise {
        class,
        reason: args[0].clone(),
        arguments,
        error_info: args
            .get(2)
            .and_then(|options| options.iter().find(is_error_info))
            .cloned(),
    })
}

fn is_error_info(option: &&Value) -> bool {
    matches!(option.as_tuple(), Some([Value::Atom(key), Value::Map(_)]) if key.text() == "error_info")
}

/// For a bad class or trace, `badarg` is returned and not raised.
fn reraise(args: &[Value]) -> Answer {
    let entries = args[2].length().map(|_| args[2].iter().map(trace_entry));
    let entries: Option<Vec<Value>> = entries.and_then(Iterator::collect);
    match Class::from_value(&args[0]).zip(entries) {
        None => Ok(atom::BADARG.into()),
        Some((class, entries)) => {
            let tidied = Value::list(entries.into_iter().take(TRACE_DEPTH));
            Err(Fault::Reraise {
                class,
                reason: args[1].clone(),
                // The very term, where it will do: its address links the two exceptions.
                trace: if tidied == args[2] {
                    args[2].clone()
                } else {
                    tidied
                },
            })
        }
    }
}

/// A valid entry, with an empty location if it had none.
fn trace_entry(entry: &Value) -> Option<Value> {
    let fields = entry.as_tuple()?;
    match fields {
        [Value::Fun(_), _, location @ ..] | [Value::Atom(_), Value::Atom(_), _, location @ ..] => {
            match location {
                [] => Some(Value::tuple(fields.iter().cloned().chain([Value::Nil]))),
                [Value::Nil | Value::Cons(_)] => Some(entry.clone()),
                _ => None,
            }
        }
        _ => None,
    }
}

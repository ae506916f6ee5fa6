//! Raising exceptions.

use super::{Answer, Builtin, Class, Fault, pure};
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "error", 1, |args| raise(Class::Error, args)),
    pure("erlang", "error", 2, |args| raise(Class::Error, args)),
    pure("erlang", "error", 3, |args| raise(Class::Error, args)),
    pure("erlang", "exit", 1, |args| raise(Class::Exit, args)),
    pure("erlang", "throw", 1, |args| raise(Class::Throw, args)),
];

fn raise(class: Class, args: &[Value]) -> Answer {
    let arguments = args.get(1).filter(|list| list.to_vec().is_some()).cloned();
    Err(Fault::Raise {
        class,
        reason: args[0].clone(),
        arguments,
    })
}

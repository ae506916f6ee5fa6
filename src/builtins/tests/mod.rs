//! Tests that call the table of built-ins directly.

pub(super) mod against_beam;
mod extremes;
mod known_answers;
pub(super) mod random;
mod releases;
pub(super) mod signatures;

use super::{Answer, Builtin, Class, Fault, Native, World};
use crate::term::{Atom, Mfa, Value};

fn run(builtin: &Builtin, args: &[Value], world: &mut World) -> Answer {
    match builtin.native {
        Native::Pure(run) => run(args),
        Native::Effect(run) => run(args, world),
        Native::Reflect(run) => run(args, None),
        Native::Apply => panic!("only the machine can apply"),
    }
}

/// Calls `module:function`.
pub(super) fn call_in(world: &mut World, name: &str, args: &[Value]) -> Answer {
    let (module, function) = name.split_once(':').unwrap();
    let mfa = Mfa::new(Atom::new(module), Atom::new(function), args.len());
    run(super::find(mfa).expect(name), args, world)
}

pub(super) fn call(name: &str, args: &[Value]) -> Answer {
    call_in(&mut World::default(), name, args)
}

fn outcome(answer: Answer) -> Value {
    let (tag, value) = match answer {
        Ok(value) => ("value", value),
        Err(Fault::Error(reason)) => (Class::Error.atom().text(), reason),
        Err(Fault::Raise { class, reason, .. } | Fault::Reraise { class, reason, .. }) => {
            (class.atom().text(), reason)
        }
        Err(other) => ("refused", Value::string(&format!("{other:?}"))),
    };
    random::setting(tag, value)
}

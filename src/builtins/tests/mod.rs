//! Tests that call the table of built-ins directly.

mod against_beam;
mod random;
mod signatures;

use super::{Answer, Builtin, Native, World};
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
fn call_in(world: &mut World, name: &str, args: &[Value]) -> Answer {
    let (module, function) = name.split_once(':').unwrap();
    let mfa = Mfa::new(Atom::new(module), Atom::new(function), args.len());
    run(super::find(mfa).expect(name), args, world)
}

fn call(name: &str, args: &[Value]) -> Answer {
    call_in(&mut World::default(), name, args)
}

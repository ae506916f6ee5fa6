//! `erlang:halt`, which ends the run and leaves framestep running.

use num_traits::Signed;

use super::fault::Status;
use super::{Answer, Builtin, Fault, argument, effect};
use crate::release::Change;
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "halt", 0, |_, _| halt(&[Value::Int(0)])),
    effect("erlang", "halt", 1, |args, _| halt(args)),
    effect("erlang", "halt", 2, |args, _| halt(args)),
];

/// The BEAM keeps this many characters of a slogan.
const MAX_SLOGAN: usize = 1023;

fn halt(args: &[Value]) -> Answer {
    for option in argument::list(args.get(1).unwrap_or(&Value::Nil))? {
        argument::require(match argument::option(option)? {
            ("flush", Some(flag)) => [Value::TRUE, Value::FALSE].contains(flag),
            ("flush_timeout", Some(time)) if Change::FlushTimeout.applies() => {
                matches!(time, Value::Int(0..=0x7fff_ffff)) || *time == Value::atom("infinity")
            }
            _ => false,
        })?;
    }
    Err(Fault::Halt(match &args[0] {
        Value::Atom(name) if name.text() == "abort" => Status::Abort,
        code if code.as_big().is_some_and(|it| !it.is_negative()) => Status::Code(code.clone()),
        slogan => {
            let text: Option<String> = argument::list(slogan)?.map(Value::as_char).collect();
            Status::Slogan(
                text.ok_or(Fault::BADARG)?
                    .chars()
                    .take(MAX_SLOGAN)
                    .collect(),
            )
        }
    }))
}

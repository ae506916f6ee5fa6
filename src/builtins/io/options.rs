//! The options of the standard devices. They concern input alone, since output is always UTF-8.

use super::device::on_device;
use super::not_available;
use crate::builtins::{Answer, Stream, World};
use crate::release::Change;
use crate::term::{Value, atom};

/// `io:setopts/1,2`.
pub(super) fn set(args: &[Value], world: &mut World) -> Answer {
    let is_named = args.len() == 2;
    match is_named && world.stream_of(&args[0]) == Some(Stream::Error) {
        true => apply(&args[1], false, world),
        false => on_device("setopts", is_named, args, world, |args, world| {
            apply(&args[0], true, world)
        }),
    }
}

pub(super) fn apply(options: &Value, is_for_input: bool, world: &mut World) -> Answer {
    let mut devices = world.devices;
    let Some(options) = options.to_vec() else {
        return not_available();
    };
    // The first of a kind wins.
    for option in options.iter().rev() {
        let setting = match (option.as_atom().map(|it| it.text()), option.as_tuple()) {
            (Some("binary"), _) => ("binary", "true"),
            (Some("list"), _) => ("binary", "false"),
            (Some(encoding @ ("latin1" | "unicode")), _) => ("encoding", encoding),
            (_, Some([Value::Atom(name), Value::Atom(setting)])) => (name.text(), setting.text()),
            _ => return not_available(),
        };
        match setting {
            ("binary", it @ ("true" | "false")) => devices.is_binary = it == "true",
            ("encoding", it @ ("latin1" | "unicode" | "utf8")) => {
                devices.is_unicode = Some(it != "latin1")
            }
            ("echo", "true" | "false") if Change::EchoOption.applies() => {}
            ("log", "none" | "output" | "input" | "all") if Change::LogOption.applies() => {}
            _ => return not_available(),
        }
    }
    if is_for_input {
        world.devices = devices;
    }
    Ok(atom::OK.into())
}

/// `{IsBinary, Encoding}`.
pub(super) fn of_input(_: &[Value], world: &mut World) -> Answer {
    let is_unicode = (world.devices.is_unicode).unwrap_or(Change::UnicodeInput.applies());
    let encoding = Value::atom(if is_unicode { "unicode" } else { "latin1" });
    Ok(Value::tuple([world.devices.is_binary.into(), encoding]))
}

//! Output and formatting. The devices are standard output and error, which take Unicode.

mod characters;
mod directive;
mod emulator;
mod field;
mod float;
mod format;
mod one_line;
mod outline;
mod printable;
#[cfg(test)]
mod tests;
mod text;
mod wrap;

use self::characters::{Reading, text_of};
use self::format::Formatted;
use self::one_line::{Depth, KeyOrder, Style};
use self::printable::Encoding;
use super::process::SELF;
use super::{Answer, Builtin, Fault, World, effect, pure};
use crate::memory;
use crate::release::Change;
use crate::term::{Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("io", "format", 1, format),
    effect("io", "format", 2, format),
    effect("io", "format", 3, |args, world| {
        on_device(args, world, format)
    }),
    effect("io", "fwrite", 1, format),
    effect("io", "fwrite", 2, format),
    effect("io", "fwrite", 3, |args, world| {
        on_device(args, world, format)
    }),
    effect("io", "put_chars", 1, put_chars),
    effect("io", "put_chars", 2, |args, world| {
        on_device(args, world, put_chars)
    }),
    effect("io", "nl", 0, nl),
    effect("io", "nl", 1, |args, world| on_device(args, world, nl)),
    effect("io", "write", 1, write),
    effect("io", "write", 2, |args, world| {
        on_device(args, world, write)
    }),
    pure("io", "setopts", 1, setopts),
    pure("io", "setopts", 2, |args| setopts(after_device(args)?)),
    pure("io", "printable_range", 0, |_| Ok(Value::atom("latin1"))),
    pure("io", "columns", 0, not_available),
    pure("io", "rows", 0, not_available),
    pure("io", "fread", 2, read),
    pure("io", "fread", 3, read),
    pure("io", "get_chars", 2, read),
    pure("io", "get_chars", 3, read),
    pure("io", "get_line", 1, read),
    pure("io", "get_line", 2, read),
    pure("io", "read", 1, read),
    pure("io", "read", 2, read),
    pure("io_lib", "format", 2, format_to_list),
    pure("io_lib", "fwrite", 2, format_to_list),
    effect("erlang", "display", 1, display),
];

/// The arguments that follow a device, if it is one of the names of standard output or error.
fn after_device(args: &[Value]) -> Result<&[Value], Fault> {
    match &args[0] {
        Value::Atom(name) if matches!(name.text(), "standard_io" | "user" | "standard_error") => {
            Ok(&args[1..])
        }
        device if *device == SELF => Err(Fault::Error(Value::atom("calling_self"))),
        Value::Pid(_) => Ok(&args[1..]),
        Value::Atom(name) => Err(Fault::Unsupported(format!("writing to the device {name}"))),
        _ => Err(Fault::Error(Value::atom("function_clause"))),
    }
}

/// Prints on the device that the first argument names.
fn on_device(
    args: &[Value],
    world: &mut World,
    print: fn(&[Value], &mut World) -> Answer,
) -> Answer {
    let start = world.output.text().len();
    let mut done = print(after_device(args)?, world);
    if let Err(Fault::Delegate(_, given)) = &mut done {
        given[0] = args[0].clone();
    }
    let done = done?;
    if args[0] == Value::atom("standard_error") {
        world.output.mark_as_error(start);
    }
    Ok(done)
}

fn print(text: &str, world: &mut World) -> Answer {
    memory::reserve(text.len())?;
    world.output.write(text);
    Ok(atom::OK.into())
}

fn format(args: &[Value], world: &mut World) -> Answer {
    match Formatted::new(&args[0], args.get(1).unwrap_or(&Value::Nil)) {
        Err(Fault::Delegate(..)) => {
            let given = [&[Value::atom("standard_io")], args].concat();
            Err(Fault::in_prelude("format", given))
        }
        formatted => print(&formatted?.to_text()?, world),
    }
}

fn format_to_list(args: &[Value]) -> Answer {
    Formatted::new(&args[0], &args[1])?.into_list()
}

fn put_chars(args: &[Value], world: &mut World) -> Answer {
    // The BEAM passes a lone binary on unchecked.
    let reading = if matches!(args[0], Value::Bits(_)) {
        Reading::Lenient
    } else {
        Reading::Utf8
    };
    print(&text_of(&args[0], reading)?, world)
}

fn nl(_: &[Value], world: &mut World) -> Answer {
    print("\n", world)
}

fn write(args: &[Value], world: &mut World) -> Answer {
    let outline = one_line::outline(
        &args[0],
        Depth::Unlimited,
        Style::Plain,
        Encoding::Latin1,
        KeyOrder::Rising,
    )?;
    print(&outline.text, world)
}

fn display(args: &[Value], world: &mut World) -> Answer {
    let outline = one_line::outline(
        &args[0],
        Depth::Unlimited,
        Style::Emulator,
        Encoding::Unicode,
        KeyOrder::Rising,
    )?;
    print(&(outline.text + "\r\n"), world)?;
    Ok(Value::TRUE)
}

/// The options choose an encoding, or concern input, so none changes anything here.
fn setopts(args: &[Value]) -> Answer {
    let is_known = |option: &Value| match (option.as_atom(), option.as_tuple()) {
        (Some(flag), _) => matches!(flag.text(), "binary" | "list" | "latin1" | "unicode"),
        (_, Some([Value::Atom(name), Value::Atom(setting)])) => match (name.text(), setting.text())
        {
            ("binary", "true" | "false") | ("encoding", "latin1" | "unicode" | "utf8") => true,
            ("echo", "true" | "false") => Change::EchoOption.applies(),
            ("log", "none" | "output" | "input" | "all") => Change::LogOption.applies(),
            _ => false,
        },
        _ => false,
    };
    match args[0].to_vec() {
        Some(options) if options.iter().all(is_known) => Ok(atom::OK.into()),
        _ => not_available(args),
    }
}

fn not_available(_: &[Value]) -> Answer {
    Ok(Value::tuple([atom::ERROR.into(), Value::atom("enotsup")]))
}

fn read(_: &[Value]) -> Answer {
    Err(Fault::Unsupported("reading input".to_owned()))
}

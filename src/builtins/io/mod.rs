//! Output and formatting. The devices are standard output and error, which take Unicode.

mod characters;
mod device;
mod directive;
mod emulator;
mod field;
mod float;
mod format;
mod one_line;
mod options;
mod outline;
mod printable;
#[cfg(test)]
mod tests;
mod text;
mod wrap;

use self::characters::{Reading, text_of};
pub use self::device::print_report;
use self::device::{on_device, on_stream};
use self::format::Formatted;
use self::one_line::{Depth, KeyOrder, Style};
use self::printable::Encoding;
use super::{Answer, Builtin, Fault, Stream, World, effect, pure};
use crate::memory;
use crate::term::{Value, atom};

/// The row of a function of `io` that uses standard I/O, or else the device that it is given first.
macro_rules! device {
    ($name:literal, $arity:literal, named $print:expr) => {
        effect("io", $name, $arity, |args, world| {
            on_device($name, true, args, world, $print)
        })
    };
    ($name:literal, $arity:literal, $print:expr) => {
        effect("io", $name, $arity, |args, world| {
            on_device($name, false, args, world, $print)
        })
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    device!("format", 1, format),
    device!("format", 2, format),
    device!("format", 3, named format),
    device!("fwrite", 1, format),
    device!("fwrite", 2, format),
    device!("fwrite", 3, named format),
    device!("put_chars", 1, put_chars),
    device!("put_chars", 2, named put_chars),
    device!("nl", 0, nl),
    device!("nl", 1, named nl),
    device!("write", 1, write),
    device!("write", 2, named write),
    effect("io", "setopts", 1, options::set),
    effect("io", "setopts", 2, options::set),
    effect("framestep_device", "setopts", 2, |args, world| {
        options::apply(&args[1], args[0] == Value::atom("standard_io"), world)
    }),
    effect("framestep_device", "options", 0, options::of_input),
    effect("framestep_device", "write", 2, |args, world| {
        let is_error = args[0] == Value::atom("standard_error");
        let stream = if is_error {
            Stream::Error
        } else {
            Stream::Output
        };
        on_stream(stream, &args[1..], world, put_chars)
    }),
    pure("io", "printable_range", 0, |_| Ok(Value::atom("latin1"))),
    device!("columns", 0, |_, _| not_available()),
    device!("rows", 0, |_, _| not_available()),
    pure("io_lib", "format", 2, format_to_list),
    pure("io_lib", "fwrite", 2, format_to_list),
    effect("erlang", "display", 1, display),
];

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

fn not_available() -> Answer {
    Ok(Value::tuple([atom::ERROR.into(), Value::atom("enotsup")]))
}

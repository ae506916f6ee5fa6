//! Where output goes. The standard devices take it in one step; any other has a server, with which
//! OTP's own `io` speaks.

use super::{format::Formatted, print};
use crate::builtins::{Answer, Fault, Stream, World, time};
use crate::term::Value;

pub(super) type Print = fn(&[Value], &mut World) -> Answer;

/// Calls `io:function`, whose first argument is a device if `is_named`.
pub(super) fn on_device(
    function: &str,
    is_named: bool,
    args: &[Value],
    world: &mut World,
    print: Print,
) -> Answer {
    let (named, rest) = args.split_at(usize::from(is_named));
    let device = (named.first().cloned()).unwrap_or_else(|| Value::atom("standard_io"));
    let stream = match (world.stream_of(&device), &device) {
        (_, Value::Pid(pid)) if *pid == world.process.pid => {
            return Err(Fault::Error(Value::atom("calling_self")));
        }
        (Some(stream), _) => stream,
        (None, Value::Pid(_) | Value::Atom(_)) => return Err(Fault::in_otp("io", function, args)),
        (None, _) => return Err(Fault::Error(Value::atom("function_clause"))),
    };
    let mut done = on_stream(stream, rest, world, print);
    if let Err(Fault::Delegate(_, given)) = &mut done {
        given[0] = device;
    }
    done
}

pub(super) fn on_stream(stream: Stream, args: &[Value], world: &mut World, print: Print) -> Answer {
    let start = world.output.text().len();
    let done = print(args, world)?;
    if stream == Stream::Error && world.output.text().len() > start {
        world.output.mark_as_error(start);
    }
    Ok(done)
}

/// Prints as the logger's default handler does. A report that does not fit in memory is left out.
pub fn print_report(world: &mut World, level: &str, time: i64, format: &str, args: &Value) {
    let text = Formatted::new(&Value::string(format), args).and_then(|it| it.to_text());
    let (level, time) = (level.to_uppercase(), time::report_time(time));
    let _ =
        text.and_then(|text| print(&format!("={level} REPORT==== {time} ===\n{text}\n"), world));
}

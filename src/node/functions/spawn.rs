//! The many forms of `spawn`.

use super::options::{self, monitor_options, priority, setting};
use super::{Read, call, this_node};
use crate::builtins::{Fault, argument};
use crate::node::action::{Action, MonitorOptions, Spawn, Start};
use crate::term::{Map, Value};

/// `[Node,] Fun` or `[Node,] M, F, Args`, with the options that the function's name implies.
pub fn read(args: &[Value], implied: &[&str]) -> Read {
    let options = Value::list(implied.iter().map(|it| Value::atom(it)));
    spawn(args, &options, false)
}

pub fn with_options(args: &[Value]) -> Read {
    let (options, args) = args.split_last().ok_or(Fault::BADARG)?;
    spawn(args, options, false)
}

/// Its options are optional, so only the kinds of the arguments tell the forms apart.
pub fn request(args: &[Value]) -> Read {
    match args {
        [Value::Fun(_), options]
        | [_, Value::Fun(_), options]
        | [_, _, Value::Nil | Value::Cons(_), options]
        | [_, _, _, _, options] => spawn(&args[..args.len() - 1], options, true),
        _ => spawn(args, &Value::Nil, true),
    }
}

fn spawn(args: &[Value], options: &Value, is_request: bool) -> Read {
    let (node, args) = args.split_at(1 - args.len() % 2);
    let start = match args {
        [fun @ Value::Fun(_)] => Start::Fun(fun.clone()),
        [_] => return Err(Fault::BADARG),
        _ => call(args)?,
    };
    node.iter().try_for_each(this_node)?;
    let mut spawn = Spawn {
        start,
        links: false,
        is_priority_link: false,
        monitor: None,
        settings: Map::default(),
        request: None,
    };
    let (mut reply_tag, mut replies) = (Value::atom("spawn_reply"), true);
    for option in argument::list(options)? {
        match argument::option(option)? {
            ("link", None) => spawn.links = true,
            ("link", list) if options::has_priorities() => {
                (spawn.links, spawn.is_priority_link) = (true, priority(list, &[])?);
            }
            ("monitor", None) => spawn.monitor = Some(MonitorOptions::default()),
            ("monitor", Some(list)) => spawn.monitor = Some(monitor_options(list)?),
            ("reply_tag", Some(tag)) if is_request => reply_tag = tag.clone(),
            ("reply", Some(when)) if is_request => {
                replies = match argument::name(when)? {
                    "yes" | "success_only" => true,
                    "no" | "error_only" => false,
                    _ => return Err(Fault::BADARG),
                }
            }
            (flag, Some(value))
                if !["sensitive", "save_calls", "error_handler"].contains(&flag) =>
            {
                let (flag, value) = setting(&Value::atom(flag), value)?;
                spawn.settings.insert(flag.into(), value);
            }
            _ => return Err(Fault::BADARG),
        }
    }
    spawn.request = is_request.then(|| replies.then_some(reply_tag));
    Ok(Action::Spawn(Box::new(spawn)))
}

//! The functions that are actions: each reads its arguments, or refuses them as the BEAM does.

mod options;
mod spawn;

pub(super) use self::options::default_setting;
use self::options::{flags, monitor_options, priority, setting};
use super::action::{Action, Destination, MonitorOptions, Start};
use super::process::{Alias, Reference};
use super::{Pid, STARTER};
use crate::builtins::otp::Table;
use crate::builtins::{Fault, NODE, argument};
use crate::term::{Atom, Mfa, Value, atom};

type Read = Result<Action, Fault>;

pub(super) struct Function {
    module: &'static str,
    name: &'static str,
    arities: &'static [usize],
    pub(super) read: fn(&[Value]) -> Read,
    /// Whether it is a plain built-in in a run that has neither a second process nor a signal.
    pub(super) is_plain_when_alone: bool,
}

const fn erlang(
    name: &'static str,
    arities: &'static [usize],
    read: fn(&[Value]) -> Read,
) -> Function {
    Function {
        module: "erlang",
        name,
        arities,
        read,
        is_plain_when_alone: false,
    }
}

impl Function {
    const fn plain_when_alone(self) -> Self {
        Self {
            is_plain_when_alone: true,
            ..self
        }
    }

    const fn of(self, module: &'static str) -> Self {
        Self { module, ..self }
    }
}

/// Those that the current release has, each with its number.
pub fn functions() -> impl Iterator<Item = (Mfa, usize)> {
    let named = FUNCTIONS.iter().enumerate().flat_map(|(number, it)| {
        let (module, name) = (Atom::new(it.module), Atom::new(it.name));
        (it.arities.iter()).map(move |&arity| (Mfa::new(module, name, arity), number))
    });
    named.filter(|(mfa, _)| mfa.module != atom::ERLANG || Table::current().export(*mfa).is_some())
}

#[rustfmt::skip]
pub(super) const FUNCTIONS: &[Function] = &[
    erlang("!", &[2], |args| send(args, args[1].clone())),
    erlang("send", &[2], |args| send(args, args[1].clone())),
    erlang("send", &[3], |args| send(args, atom::OK.into())),
    erlang("send_nosuspend", &[2, 3], |args| send(args, Value::TRUE)),
    erlang("exit", &[2, 3], exit),
    erlang("exit_signal", &[2, 3], exit),
    erlang("link", &[1, 2], |args| {
        Ok(Action::Link { pid: pid(&args[0])?, is_priority: priority(args.get(1), &[])? })
    }),
    erlang("unlink", &[1], |args| pid(&args[0]).map(Action::Unlink)),
    erlang("spawn", &[1, 2, 3, 4], |args| spawn::read(args, &[])),
    erlang("spawn_link", &[1, 2, 3, 4], |args| spawn::read(args, &["link"])),
    erlang("spawn_monitor", &[1, 2, 3, 4], |args| spawn::read(args, &["monitor"])),
    erlang("spawn_opt", &[2, 3, 4, 5], spawn::with_options),
    erlang("spawn_request", &[1, 2, 3, 4, 5], spawn::request),
    erlang("process_flag", &[2], process_flag),
    erlang("process_flag", &[3], |args| {
        argument::require(argument::name(&args[1])? == "save_calls")?;
        let (flag, value) = setting(&args[1], &args[2])?;
        Ok(Action::Set(Some(pid(&args[0])?), flag, value))
    }),
    erlang("monitor", &[2, 3], monitor),
    erlang("demonitor", &[1, 2], |args| {
        let [flushes, informs] = flags(args.get(1), ["flush", "info"])?;
        Ok(Action::Demonitor { reference: reference(&args[0])?, flushes, informs })
    }),
    erlang("alias", &[0, 1], alias),
    erlang("unalias", &[1], |args| reference(&args[0]).map(Action::Unalias)),
    erlang("register", &[2], |args| Ok(Action::Register(argument::atom(&args[0])?, pid(&args[1])?))),
    erlang("unregister", &[1], |args| argument::atom(&args[0]).map(Action::Unregister)),
    erlang("whereis", &[1], |args| argument::atom(&args[0]).map(Action::Whereis)),
    erlang("registered", &[0], |_| Ok(Action::Registered)),
    erlang("send_after", &[3, 4], |args| start_timer(args, false)),
    erlang("start_timer", &[3, 4], |args| start_timer(args, true)),
    erlang("cancel_timer", &[1, 2], |args| read_timer(args, true)),
    erlang("read_timer", &[1, 2], |args| read_timer(args, false)),
    erlang("process_info", &[1, 2], |args| Ok(Action::Info(pid(&args[0])?, args.get(1).cloned())))
        .plain_when_alone(),
    erlang("is_process_alive", &[1], |args| pid(&args[0]).map(Action::IsAlive)).plain_when_alone(),
    // There is nothing to collect, so all that is left is the answer.
    erlang("garbage_collect", &[1], |args| pid(&args[0]).map(Action::IsAlive)).plain_when_alone(),
    erlang("processes", &[0], |_| Ok(Action::Processes)),
    erlang("system_flag", &[2], |args| match (argument::name(&args[0])?, &args[1]) {
        ("system_logger", Value::Pid(_) | Value::Atom(_)) => Ok(Action::SetSystemLogger(args[1].clone())),
        ("backtrace_depth", depth) => argument::fitting(depth).map(Action::SetBacktraceDepth),
        _ => Err(Fault::unsupported_item(&args[0])),
    }),
    erlang("group_leader", &[2], |args| {
        Ok(Action::SetGroupLeader { leader: pid(&args[0])?, pid: pid(&args[1])? })
    }),
    erlang("hibernate", &[0], |_| Ok(Action::Hibernate(None))),
    erlang("hibernate", &[3], |args| Ok(Action::Hibernate(Some(call(args)?)))),
    erlang("yield", &[0], |_| Ok(Action::Yield)).plain_when_alone(),
    erlang("give_away", &[3], |args| Ok(Action::GiveAway(args.to_vec()))).of("ets"),
    erlang("ready", &[1], |args| {
        Ok(Action::Ready((args[0] != atom::OK.into()).then(|| args[0].clone())))
    })
    .of(STARTER),
];

fn pid(value: &Value) -> Result<Pid, Fault> {
    Pid::of(value).ok_or(Fault::BADARG)
}

fn reference(value: &Value) -> Result<Reference, Fault> {
    match *value {
        Value::Ref(number) => Ok(Reference(number)),
        _ => Err(Fault::BADARG),
    }
}

fn this_node(value: &Value) -> Result<(), Fault> {
    match argument::atom(value)? {
        node if node.text() == NODE => Ok(()),
        other => Err(Fault::Unsupported(format!("reaching the node {other}"))),
    }
}

/// `M, F, Args`
fn call(args: &[Value]) -> Result<Start, Fault> {
    let (module, function) = (argument::atom(&args[0])?, argument::atom(&args[1])?);
    let mfa = Mfa::new(module, function, argument::length(&args[2])?);
    Ok(Start::Call(mfa, args[2].clone()))
}

fn destination(value: &Value) -> Result<Destination, Fault> {
    Ok(match *value {
        Value::Pid(number) => Destination::Pid(Pid(number)),
        Value::Ref(number) => Destination::Alias(Reference(number)),
        Value::Atom(name) => Destination::Name(name),
        _ => {
            let [name, node] = argument::tuple_of(value)?;
            let name = argument::atom(name)?;
            this_node(node).map(|()| Destination::NameOnNode(name))?
        }
    })
}

fn send(args: &[Value], gives: Value) -> Read {
    Ok(Action::Send {
        is_priority: priority(args.get(2), &["noconnect", "nosuspend"])?,
        to: destination(&args[0])?,
        message: args[1].clone(),
        gives,
    })
}

fn exit(args: &[Value]) -> Read {
    let to = match reference(&args[0]) {
        Ok(alias) if options::has_priorities() => Destination::Alias(alias),
        _ => Destination::Pid(pid(&args[0])?),
    };
    Ok(Action::Exit {
        to,
        reason: args[1].clone(),
        is_priority: priority(args.get(2), &[])?,
    })
}

fn process_flag(args: &[Value]) -> Read {
    if args[0] == Value::atom("trap_exit") {
        return Ok(Action::TrapExits(args[1].clone()));
    }
    // No other node ever comes, so all that remains of watching for one is the count.
    let name = args[0]
        .as_tuple()
        .and_then(<[_]>::first)
        .unwrap_or(&args[0]);
    if let Value::Atom(flag) = *name
        && flag.text() == "monitor_nodes"
    {
        return Ok(Action::Set(
            None,
            flag,
            Value::Int(argument::boolean(&args[1])?.into()),
        ));
    }
    let (flag, value) = setting(&args[0], &args[1])?;
    Ok(Action::Set(None, flag, value))
}

fn monitor(args: &[Value]) -> Read {
    let options = args
        .get(2)
        .map_or(Ok(MonitorOptions::default()), monitor_options)?;
    let on_node = |name: Atom| Value::tuple([name.into(), Value::atom(NODE)]);
    let kind = argument::atom(&args[0])?;
    let (target, item) = match (kind.text(), destination(&args[1])?) {
        ("time_offset", Destination::Name(name)) if name.text() == "clock_service" => {
            (None, name.into())
        }
        ("process", pid @ Destination::Pid(_)) => (Some(pid), args[1].clone()),
        ("process", Destination::Name(name) | Destination::NameOnNode(name)) => {
            (Some(Destination::NameOnNode(name)), on_node(name))
        }
        ("port", Destination::Name(_) | Destination::NameOnNode(_)) => {
            return Err(Fault::Unsupported("monitoring a port".to_owned()));
        }
        _ => return Err(Fault::BADARG),
    };
    Ok(Action::Monitor {
        kind,
        target,
        item,
        options,
    })
}

fn alias(args: &[Value]) -> Read {
    let mut alias = Alias {
        is_priority: priority(args.first(), &["explicit_unalias", "reply"])?,
        ..Alias::default()
    };
    for option in args.iter().flat_map(Value::iter) {
        match argument::name(option)? {
            "priority" => {}
            mode => alias.ends_with_reply = mode == "reply",
        }
    }
    Ok(Action::Alias(alias))
}

fn start_timer(args: &[Value], is_wrapped: bool) -> Read {
    let [is_absolute] = options::switches(args.get(3), [("abs", false)])?;
    let milliseconds = argument::integer(&args[0])?;
    // The BEAM's clock ends after 292 years, as one in nanoseconds must.
    let limit = i64::MAX / 1_000_000 - 1;
    argument::require((if is_absolute { -limit } else { 0 }..limit).contains(&milliseconds))?;
    let to = match args[1] {
        Value::Atom(name) => Destination::NameOnNode(name),
        _ => Destination::Pid(pid(&args[1])?),
    };
    Ok(Action::StartTimer {
        milliseconds,
        is_absolute,
        to,
        message: args[2].clone(),
        is_wrapped,
    })
}

fn read_timer(args: &[Value], cancels: bool) -> Read {
    let [is_async, informs] = match cancels {
        true => options::switches(args.get(1), [("async", false), ("info", true)])?,
        false => [options::switches(args.get(1), [("async", false)])?[0], true],
    };
    Ok(Action::ReadTimer {
        reference: reference(&args[0])?,
        cancels,
        is_async,
        informs,
    })
}

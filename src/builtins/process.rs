//! What a process knows without asking its node: its pid, the node's name, and references.

use super::{Answer, Builtin, Fault, World, argument, effect, pure};
use crate::release::Change;
use crate::term::{Map, Value};

pub(super) const SELF: Value = Value::Pid(80);
/// How many may be alive at once.
pub const MAX_PROCESSES: usize = 262_144;
pub const NODE: &str = "nonode@nohost";

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "self", 0, |_, world| {
        Ok(Value::Pid(world.process.pid))
    }),
    effect("erlang", "group_leader", 0, |_, world| {
        Ok(Value::Pid(world.process.group_leader))
    }),
    pure("erlang", "garbage_collect", 0, |_| Ok(Value::TRUE)),
    pure("erlang", "node", 0, |_| Ok(Value::atom(NODE))),
    pure("erlang", "node", 1, |args| {
        pid(&args[0]).or(reference(&args[0]))?;
        Ok(Value::atom(NODE))
    }),
    pure("erlang", "nodes", 0, |_| Ok(Value::Nil)),
    pure("erlang", "nodes", 1, nodes),
    pure("erlang", "nodes", 2, nodes),
    pure("net_kernel", "dflag_unicode_io", 1, |args| {
        pid(&args[0]).map(|_| Value::TRUE)
    }),
    // One batch holds them all.
    effect("erts_internal", "processes_next", 1, |args, world| {
        let pids = Value::list(world.living.iter().map(|&pid| Value::Pid(pid)));
        Ok(match argument::fitting::<u8>(&args[0])? {
            0 => Value::tuple([Value::Int(1), pids]),
            _ => Value::atom("none"),
        })
    })
    .since(Change::ProcessIterators),
    pure("erlang", "is_alive", 0, |_| Ok(Value::FALSE)),
    effect("erlang", "make_ref", 0, |_, world| {
        Ok(Value::Ref(world.next_unique()))
    }),
    effect("erlang", "unique_integer", 0, unique_integer),
    effect("erlang", "unique_integer", 1, unique_integer),
    pure("erlang", "pid_to_list", 1, |args| {
        pid(&args[0]).map(spelling)
    }),
    pure("erlang", "ref_to_list", 1, |args| {
        reference(&args[0]).map(spelling)
    }),
    // Nothing can open a port.
    pure("erlang", "port_to_list", 1, |_| Err(Fault::BADARG)),
    pure("erlang", "list_to_pid", 1, |args| {
        match numbers(&args[0], "<")?[..] {
            [0, number @ ..0x8000, serial @ ..0x2000] => Ok(Value::Pid(serial << 15 | number)),
            [_, ..0x8000, ..0x2000] => Err(foreign("pid")),
            _ => Err(Fault::BADARG),
        }
    }),
    pure("erlang", "list_to_ref", 1, |args| {
        match numbers(&args[0], "#Ref<")?[..] {
            [0, 0, 0, number] => Ok(Value::Ref(number)),
            [_, _, _, _, ..] => Err(foreign("reference")),
            _ => Err(Fault::BADARG),
        }
    }),
];

pub(super) fn foreign(what: &str) -> Fault {
    Fault::Unsupported(format!("a {what} from another Erlang system"))
}

/// There is only this one.
fn nodes(args: &[Value]) -> Answer {
    let mut has_this = false;
    for kind in args[0].to_vec().unwrap_or_else(|| args[..1].to_vec()) {
        match argument::name(&kind)? {
            "this" | "known" => has_this = true,
            other => argument::require(["visible", "hidden", "connected"].contains(&other))?,
        }
    }
    let mut this = Value::atom(NODE);
    if let Some(asked) = args.get(1) {
        let mut facts = Map::default();
        for (fact, is_asked) in asked.as_map().ok_or(Fault::BADARG)?.iter() {
            let answer = match argument::name(fact)? {
                "node_type" => "this",
                "connection_id" => "undefined",
                _ => return Err(Fault::BADARG),
            };
            if argument::boolean(is_asked)? {
                facts.insert(fact.clone(), Value::atom(answer));
            }
        }
        this = Value::tuple([this, facts.into()]);
    }
    Ok(Value::list(has_this.then_some(this)))
}

fn pid(value: &Value) -> Result<&Value, Fault> {
    argument::require(matches!(value, Value::Pid(_))).map(|()| value)
}

fn reference(value: &Value) -> Result<&Value, Fault> {
    argument::require(matches!(value, Value::Ref(_))).map(|()| value)
}

fn spelling(value: &Value) -> Value {
    Value::string(&value.to_string())
}

/// The numbers in a text such as `<0.80.0>`.
fn numbers(text: &Value, opening: &str) -> Result<Vec<u64>, Fault> {
    let text = argument::string(text)?;
    let inside = text
        .strip_prefix(opening)
        .and_then(|rest| rest.strip_suffix('>'));
    let numbers = inside.ok_or(Fault::BADARG)?.split('.').map(str::parse);
    numbers.collect::<Result<_, _>>().or(Err(Fault::BADARG))
}

fn unique_integer(args: &[Value], world: &mut World) -> Answer {
    for option in argument::list(args.first().unwrap_or(&Value::Nil))? {
        argument::require(matches!(argument::name(option)?, "positive" | "monotonic"))?;
    }
    Ok(i128::from(world.next_unique()).into())
}

//! The one process there is, its node, and pids and references.

use super::{Answer, Builtin, Fault, World, argument, dictionary, effect, pure, result};
use crate::term::Value;

pub(super) const SELF: Value = Value::Pid(80);
const GROUP_LEADER: Value = Value::Pid(64);
pub(super) const NODE: &str = "nonode@nohost";

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "self", 0, |_, world| {
        Ok(Value::Pid(world.process.pid))
    }),
    effect("erlang", "group_leader", 0, |_, world| {
        Ok(Value::Pid(world.process.group_leader))
    }),
    pure("erlang", "is_process_alive", 1, |args| {
        Ok([SELF, GROUP_LEADER].contains(pid(&args[0])?).into())
    }),
    effect("erlang", "process_info", 2, process_info),
    pure("erlang", "garbage_collect", 0, |_| Ok(Value::TRUE)),
    pure("erlang", "garbage_collect", 1, |args| {
        Ok((*pid(&args[0])? == SELF).into())
    }),
    pure("erlang", "yield", 0, |_| Ok(Value::TRUE)),
    pure("erlang", "node", 0, |_| Ok(Value::atom(NODE))),
    pure("erlang", "node", 1, |args| {
        pid(&args[0]).or(reference(&args[0]))?;
        Ok(Value::atom(NODE))
    }),
    pure("erlang", "nodes", 0, |_| Ok(Value::Nil)),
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
            [0, number @ ..0x8000, 0] => Ok(Value::Pid(number)),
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

fn process_info(args: &[Value], world: &mut World) -> Answer {
    if *pid(&args[0])? != SELF {
        return Err(Fault::Unsupported(
            "asking about another process".to_owned(),
        ));
    }
    let tagged = |item| {
        let name = argument::name(item)?;
        Ok(result::tagged(name, process_item(name, world)?))
    };
    match &args[1] {
        Value::Atom(item) if item.text() == "registered_name" => Ok(Value::Nil),
        item @ Value::Atom(_) => tagged(item),
        items => {
            let items: Result<Vec<_>, _> = argument::list(items)?.map(tagged).collect();
            items.map(Value::list)
        }
    }
}

fn process_item(item: &str, world: &World) -> Answer {
    Ok(match item {
        "dictionary" => dictionary::pairs(&world.dictionary)?,
        "current_stacktrace" | "links" | "messages" | "monitors" | "registered_name" => Value::Nil,
        "error_handler" => Value::atom("error_handler"),
        "group_leader" => GROUP_LEADER,
        "message_queue_len" => Value::Int(0),
        "priority" => Value::atom("normal"),
        "status" => Value::atom("running"),
        "trap_exit" => Value::FALSE,
        _ => return Err(Fault::unsupported_item(&Value::atom(item))),
    })
}

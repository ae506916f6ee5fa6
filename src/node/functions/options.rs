//! Lists of options, and the flags of a process.

use crate::builtins::{Fault, argument};
use crate::node::action::MonitorOptions;
use crate::node::process::Alias;
use crate::release::Change;
use crate::term::{Atom, Map, Value};

pub fn has_priorities() -> bool {
    Change::PriorityMessages.applies()
}

/// Which of these atoms a list holds. It may hold nothing else.
pub fn flags<const N: usize>(list: Option<&Value>, names: [&str; N]) -> Result<[bool; N], Fault> {
    let mut found = [false; N];
    for option in argument::list(list.unwrap_or(&Value::Nil))? {
        let name = argument::name(option)?;
        let index = names.iter().position(|&it| it == name);
        found[index.ok_or(Fault::BADARG)?] = true;
    }
    Ok(found)
}

/// Whether a list holds `priority`. It may hold the `others` too.
pub fn priority(list: Option<&Value>, others: &[&str]) -> Result<bool, Fault> {
    let mut is_priority = false;
    for option in argument::list(list.unwrap_or(&Value::Nil))? {
        match argument::name(option)? {
            "priority" if has_priorities() => is_priority = true,
            other => argument::require(others.contains(&other))?,
        }
    }
    Ok(is_priority)
}

/// Options of the form `{Name, Boolean}`, each with its default.
pub fn switches<const N: usize>(
    list: Option<&Value>,
    known: [(&str, bool); N],
) -> Result<[bool; N], Fault> {
    let mut found = known.map(|(_, default)| default);
    for option in argument::list(list.unwrap_or(&Value::Nil))? {
        let [name, value] = argument::tuple_of(option)?;
        let name = argument::name(name)?;
        let index = known.iter().position(|&(it, _)| it == name);
        found[index.ok_or(Fault::BADARG)?] = argument::boolean(value)?;
    }
    Ok(found)
}

pub fn monitor_options(list: &Value) -> Result<MonitorOptions, Fault> {
    let mut options = MonitorOptions::default();
    for option in argument::list(list)? {
        match argument::option(option)? {
            ("tag", Some(tag)) => options.tag = Some(tag.clone()),
            ("priority", None) if has_priorities() => options.is_priority = true,
            ("alias", Some(mode)) => {
                let (ends_with_monitor, ends_with_reply) = match argument::name(mode)? {
                    "explicit_unalias" => (false, false),
                    "demonitor" => (true, false),
                    "reply_demonitor" => (true, true),
                    _ => return Err(Fault::BADARG),
                };
                options.alias = Some(Alias {
                    ends_with_monitor,
                    ends_with_reply,
                    is_priority: false,
                });
            }
            _ => return Err(Fault::BADARG),
        }
    }
    Ok(options)
}

/// A flag other than `trap_exit`, with its value as it reads back.
pub fn setting(flag: &Value, value: &Value) -> Result<(Atom, Value), Fault> {
    let flag = argument::atom(flag)?;
    let is_among = |names: &[&str]| argument::name(value).is_ok_and(|it| names.contains(&it));
    argument::require(match flag.text() {
        "priority" => is_among(&["low", "normal", "high", "max"]),
        "message_queue_data" => is_among(&["on_heap", "off_heap"]),
        "sensitive" | "async_dist" => value.as_bool().is_some(),
        "min_heap_size" | "min_bin_vheap_size" | "fullsweep_after" => value.as_usize().is_some(),
        "save_calls" => value.as_usize().is_some_and(|it| it <= 10_000),
        "max_heap_size" => return Ok((flag, heap_limit(value)?)),
        "error_handler" if argument::atom(value)? == flag => true,
        "error_handler" => return Err(Fault::Unsupported("another error handler".to_owned())),
        _ => false,
    })?;
    Ok((flag, value.clone()))
}

/// What a flag is until it is set.
pub fn default_setting(flag: &str) -> Option<Value> {
    Some(match flag {
        "priority" => Value::atom("normal"),
        "message_queue_data" => Value::atom("on_heap"),
        "error_handler" => Value::atom(flag),
        "sensitive" | "async_dist" => Value::FALSE,
        "min_heap_size" => Value::Int(233),
        "min_bin_vheap_size" => Value::Int(46_422),
        "fullsweep_after" => Value::Int(65_535),
        "save_calls" | "monitor_nodes" => Value::Int(0),
        "max_heap_size" => heap_limit(&Value::Int(0)).ok()?,
        _ => return None,
    })
}

/// Processes have no heaps of their own here, so only a limit that kills no one can be kept.
fn heap_limit(value: &Value) -> Result<Value, Fault> {
    let [size, kill, log] = ["size", "kill", "error_logger"].map(Value::atom);
    let mut limit = Map::from_iter([(kill.clone(), Value::TRUE), (log, Value::TRUE)]);
    if Change::SharedBinariesInHeapLimit.applies() {
        limit.insert(Value::atom("include_shared_binaries"), Value::FALSE);
    }
    let given = value.as_map().cloned();
    let given = given.unwrap_or_else(|| Map::from_iter([(size.clone(), value.clone())]));
    for (key, value) in given.iter().filter(|(key, _)| **key != size) {
        if limit.get(key).is_some() {
            limit.insert(key.clone(), argument::boolean(value)?.into());
        }
    }
    let words = given.get(&size).and_then(Value::as_usize);
    let words = words.ok_or(Fault::BADARG)?;
    if words > 0 && limit.get(&kill) == Some(&Value::TRUE) {
        return Err(Fault::Unsupported("a limit on a process's heap".to_owned()));
    }
    limit.insert(size, words.into());
    Ok(limit.into())
}

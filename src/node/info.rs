//! What one process can learn about another, and set in it.

use std::borrow::Cow;

use super::functions::default_setting;
use super::request::Refusal;
use super::{Activity, Node, Pid, Process, Status};
use crate::builtins::{Answer, Fault, argument};
use crate::machine::Program;
use crate::release::Change;
use crate::term::{Atom, Mfa, Value, atom, weigh};

/// What `process_info/1` gives, after the name if there is one.
const USUAL_ITEMS: [&str; 15] = [
    "current_function",
    "initial_call",
    "status",
    "message_queue_len",
    "links",
    "dictionary",
    "trap_exit",
    "error_handler",
    "priority",
    "group_leader",
    "total_heap_size",
    "heap_size",
    "stack_size",
    "reductions",
    "garbage_collection",
];

/// The heap that a process of the BEAM starts with, in words.
const MIN_HEAP: usize = 233;
const MAX_HEAP: u64 = 1 << 30;

impl Node {
    /// Whether a process is alive to answer a request, which comes after the asker's earlier signals.
    pub(super) fn answers(&self, pid: Pid) -> Result<bool, Refusal> {
        match self.last_in_flight_to(pid) {
            Some(ticket) => Err(Refusal::After(ticket)),
            None => Ok(self.is_alive(pid) || self.is_dormant_pid(pid)),
        }
    }

    pub(super) fn living(&self) -> Value {
        let living = self.processes().filter(|(_, process)| process.is_alive());
        Value::list_forwards(living.map(|(pid, _)| pid.into()), Value::Nil)
    }

    /// Gives the value that the flag had.
    pub(super) fn set(&mut self, pid: Pid, flag: Atom, value: Value) -> Result<Value, Refusal> {
        argument::require(self.exists(pid)? && self.answers(pid)?)?;
        let old = (self.process_mut(pid)).and_then(|it| it.settings.insert(flag.into(), value));
        Ok(old
            .or_else(|| default_setting(flag.text()))
            .ok_or(Fault::BADARG)?)
    }

    pub(super) fn set_group_leader(&mut self, pid: Pid, leader: Pid) -> Result<bool, Refusal> {
        argument::require(self.exists(pid)? && self.answers(pid)?)?;
        match self.process_mut(pid).and_then(|it| it.context.as_mut()) {
            Some(context) => context.identity.group_leader = leader.0,
            None => self.machine.world_mut().process.group_leader = leader.0,
        }
        Ok(true)
    }

    /// `process_info`
    pub(super) fn info(
        &self,
        program: &Program,
        pid: Pid,
        items: Option<Value>,
    ) -> Result<Value, Refusal> {
        let is_alive = self.exists(pid)? && self.answers(pid)?;
        // The items are checked even if there is no one to ask.
        let asked = Asked {
            node: self,
            program,
            pid: if is_alive { pid } else { self.pid() },
        };
        let name = Value::atom("registered_name");
        let is_named = asked.process().name.is_some();
        let tagged = |item: &Value| Ok(Value::tuple([item.clone(), asked.item(item)?]));
        let all = |items: Vec<Value>| -> Answer {
            let pairs: Result<Vec<_>, _> = items.iter().map(tagged).collect();
            pairs.map(Value::list)
        };
        let answer = match items {
            None => {
                let usual = USUAL_ITEMS
                    .into_iter()
                    .chain(["suspending"])
                    .map(Value::atom);
                all(is_named.then_some(name).into_iter().chain(usual).collect())?
            }
            Some(item) if item == name && !is_named => Value::Nil,
            Some(item @ (Value::Atom(_) | Value::Tuple(_))) => tagged(&item)?,
            Some(items) => all(items.to_vec().ok_or(Fault::BADARG)?)?,
        };
        Ok(if is_alive {
            answer
        } else {
            atom::UNDEFINED.into()
        })
    }
}

struct Asked<'a> {
    node: &'a Node,
    program: &'a Program,
    pid: Pid,
}

impl Asked<'_> {
    fn process(&self) -> &Process {
        &self.node.pool[&self.pid]
    }

    /// The node, with the machine at this process.
    fn view(&self) -> Cow<'_, Node> {
        let other = (self.pid != self.node.pid()).then(|| self.node.seen_from(self.pid));
        other.flatten().map_or(Cow::Borrowed(self.node), Cow::Owned)
    }

    fn item(&self, item: &Value) -> Answer {
        let process = self.process();
        let looked_up = |key: &Value| {
            let found = self.view().world().dictionary.get(key).cloned();
            found.unwrap_or(atom::UNDEFINED.into())
        };
        let name = match argument::option(item)? {
            ("dictionary", Some(key)) if Change::DictionaryItem.applies() => {
                return Ok(looked_up(key));
            }
            (name, None) => name,
            _ => return Err(Fault::BADARG),
        };
        let pair = |first: &Value, second: &Value| Value::tuple([first.clone(), second.clone()]);
        Ok(match name {
            "registered_name" => process.name.map_or(Value::Nil, Value::from),
            "initial_call" => triple(process.birth.initial_call),
            "parent" => (process.birth.parent).map_or(atom::UNDEFINED.into(), Value::from),
            "label" if Change::LabelItem.applies() => looked_up(&Value::atom("$process_label")),
            "status" => Value::atom(match process.status {
                _ if self.pid == self.node.pid() => "running",
                Status::Waiting | Status::Held => "waiting",
                Status::Runnable | Status::Dead(..) => "runnable",
            }),
            "trap_exit" => process.traps_exits.into(),
            "group_leader" => Value::Pid(self.view().world().process.group_leader),
            "dictionary" => list(
                self.view()
                    .world()
                    .dictionary
                    .iter()
                    .map(|(k, v)| pair(k, v)),
            ),
            "message_queue_len" => process.mailbox.len().into(),
            "messages" => list(process.mailbox.iter().map(|it| it.value.clone())),
            "priority_messages" if Change::PriorityMessages.applies() => {
                let by_alias = process.aliases.values().map(|it| it.is_priority);
                let by_monitor = process.monitors.values().map(|it| it.is_priority);
                let mut ways = by_alias
                    .chain(by_monitor)
                    .chain(process.links.values().copied());
                ways.any(|it| it).into()
            }
            "links" => list(process.links.keys().map(|&pid| pid.into())),
            "monitors" => list(
                process
                    .monitors
                    .values()
                    .map(|it| pair(&it.kind.into(), &it.item)),
            ),
            "monitored_by" => {
                let living = (process.watchers.values()).filter(|&&pid| self.node.is_alive(pid));
                list(living.map(|&pid| pid.into()))
            }
            "current_stacktrace" => self.trace(),
            "current_function" | "current_location" => self.location(name == "current_location"),
            "reductions" => {
                let view = self.view();
                i128::from(view.running().steps + (view.steps() - view.turned_at)).into()
            }
            "catchlevel" => {
                let view = self.view();
                let handlers = view.stack().frames().filter(|it| it.frame.is_handler());
                handlers.count().into()
            }
            "stack_size" => self.view().stack().depth().into(),
            "heap_size" | "total_heap_size" => self.heap_words().into(),
            "memory" => (self.heap_words() * 8 + size_of::<Process>()).into(),
            "garbage_collection" => {
                let flags = "max_heap_size min_bin_vheap_size min_heap_size fullsweep_after";
                let flags = (flags.split(' ').map(Value::atom))
                    .map(|flag| Ok(pair(&flag, &self.item(&flag)?)))
                    .chain([Ok(pair(&Value::atom("minor_gcs"), &Value::Int(0)))]);
                Value::list(flags.collect::<Result<Vec<_>, Fault>>()?)
            }
            "suspending" | "sequential_trace_token" => Value::Nil,
            "trace" => Value::Int(0),
            "last_calls" if process.settings.get(&Value::atom("save_calls")).is_none() => {
                Value::FALSE
            }
            "last_calls" | "backtrace" | "binary" | "garbage_collection_info" => {
                return Err(Fault::unsupported_item(item));
            }
            "sensitive" | "save_calls" | "monitor_nodes" => return Err(Fault::BADARG),
            _ => (process.settings.get(item).cloned())
                .or_else(|| default_setting(name))
                .ok_or(Fault::BADARG)?,
        })
    }

    fn trace(&self) -> Value {
        match self.view().activity(self.program) {
            Activity::Hibernating if self.pid != self.node.pid() => Value::Nil,
            _ => self.view().current_trace(self.program),
        }
    }

    fn location(&self, has_line: bool) -> Value {
        let trace = self.trace();
        let entry = match trace.iter().next().and_then(Value::as_tuple) {
            Some(entry) => entry.to_vec(),
            None if self.view().activity(self.program) == Activity::Hibernating => {
                vec![
                    atom::ERLANG.into(),
                    Value::atom("hibernate"),
                    3_i64.into(),
                    Value::Nil,
                ]
            }
            None => {
                let call = triple(self.process().birth.initial_call);
                [call.as_tuple().unwrap_or_default(), &[Value::Nil]].concat()
            }
        };
        Value::tuple(entry.into_iter().take(3 + usize::from(has_line)))
    }

    /// An estimate from the terms on its stack and in its mailbox, each counted as if it shared
    /// nothing: how snapshots share them must not show.
    fn heap_words(&self) -> usize {
        let view = self.view();
        let mut frames = Vec::from_iter(view.stack().frames());
        frames.dedup_by_key(|frame| frame.call);
        let held = frames.iter().flat_map(|it| it.activation.slots());
        let terms = held.chain(self.process().mailbox.iter().map(|it| &it.value));
        let words = terms.filter_map(|term| weigh(term, |_| Ok::<_, ()>(1)).ok());
        (words.fold(0, u64::saturating_add).min(MAX_HEAP) as usize).max(MIN_HEAP)
    }
}

fn list(items: impl Iterator<Item = Value>) -> Value {
    Value::list_forwards(items, Value::Nil)
}

fn triple(mfa: Mfa) -> Value {
    Value::tuple([mfa.module.into(), mfa.function.into(), mfa.arity.into()])
}

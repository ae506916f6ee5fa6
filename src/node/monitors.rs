//! Monitors and aliases, on the side of the process that made them.

use super::action::{Destination, MonitorOptions};
use super::process::{Alias, Monitor, Reference};
use super::request::Refusal;
use super::signal::Via;
use super::{Node, Pid, Signal};
use crate::term::{Atom, Value};

/// Stands for the holder of a free name. No process has this pid.
const NOBODY: Pid = Pid(1);

impl Node {
    pub(super) fn monitor(
        &mut self,
        kind: Atom,
        target: Option<Destination>,
        item: Value,
        options: MonitorOptions,
    ) -> Result<Reference, Refusal> {
        let target = match target {
            Some(Destination::Pid(pid)) => self.exists(pid).map(|_| Some(pid))?,
            Some(Destination::Name(name) | Destination::NameOnNode(name)) => {
                Some(self.whereis(name)?.unwrap_or(NOBODY))
            }
            Some(Destination::Alias(_)) | None => None,
        };
        let (me, reference) = (self.pid(), self.new_reference());
        if target == Some(me) {
            // A process cannot outlive itself, so the BEAM sets no monitor.
            return Ok(reference);
        }
        self.add_monitor(reference, kind, target, item, options);
        if let Some(target) = target {
            self.emit(me, target, Signal::Monitor(reference));
        }
        Ok(reference)
    }

    pub(super) fn add_monitor(
        &mut self,
        reference: Reference,
        kind: Atom,
        target: Option<Pid>,
        item: Value,
        options: MonitorOptions,
    ) {
        let monitor = Monitor {
            target,
            item,
            kind,
            tag: options.tag.unwrap_or_else(|| Value::atom("DOWN")),
            is_priority: options.is_priority,
        };
        self.running_mut().monitors.insert(reference, monitor);
        if let Some(alias) = options.alias {
            self.open_alias(reference, alias);
        }
    }

    /// Says whether the monitor was active.
    pub(super) fn demonitor(&mut self, reference: Reference, flushes: bool) -> bool {
        let Some(monitor) = self.end_monitor(reference) else {
            let is_its = |message: &Value| matches!(message.as_tuple(), Some([_, it, _, _, _]) if *it == reference.into());
            if flushes {
                self.running_mut().mailbox.flush(is_its);
            }
            return false;
        };
        if let Some(target) = monitor.target {
            self.emit(self.pid(), target, Signal::Demonitor(reference));
        }
        true
    }

    pub(super) fn end_monitor(&mut self, reference: Reference) -> Option<Monitor> {
        let process = self.running_mut();
        let monitor = process.monitors.remove(&reference)?;
        if (process.aliases.get(&reference)).is_some_and(|alias| alias.ends_with_monitor) {
            self.close_alias(reference);
        }
        Some(monitor)
    }

    pub(super) fn open_alias(&mut self, reference: Reference, alias: Alias) {
        self.running_mut().aliases.insert(reference, alias);
        self.alias_owners.insert(reference, self.pid());
    }

    /// Says whether it was an open alias of the running process.
    pub(super) fn close_alias(&mut self, reference: Reference) -> bool {
        let was_open = self.running_mut().aliases.remove(&reference).is_some();
        was_open && self.alias_owners.remove(&reference).is_some()
    }

    /// Whether a signal gets in and, if so, whether it has priority. That is decided on arrival.
    pub(super) fn admit(&mut self, via: Option<Via>) -> Option<bool> {
        let Some(via) = via else {
            return Some(false);
        };
        let alias = *self.running().aliases.get(&via.alias)?;
        if alias.ends_with_reply {
            self.close_alias(via.alias);
            self.demonitor(via.alias, false);
        }
        Some(alias.is_priority && via.asks_priority)
    }
}

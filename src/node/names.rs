//! Registered names.

use super::request::Refusal;
use super::services::{SERVICES, Service, Subject};
use super::{Node, Pid};
use crate::builtins::{Fault, argument};
use crate::term::{Atom, Value, atom};

impl Node {
    /// Asking for a service by its name starts it.
    pub(super) fn whereis(&self, name: Atom) -> Result<Option<Pid>, Refusal> {
        if let Some(service) = Service::of_name(name) {
            self.require(Subject::of(service))?;
        }
        Ok(self.named(name))
    }

    pub(super) fn register(&mut self, name: Atom, pid: Pid) -> Result<bool, Refusal> {
        argument::require(name != atom::UNDEFINED)?;
        if !self.exists(pid)? {
            return Err(Fault::because("notalive").into());
        }
        if self.pool[&pid].name.is_some() {
            return Err(Fault::because("registered_name").into());
        }
        if self.whereis(name)?.is_some() {
            return Err(Fault::because("none").into());
        }
        self.rename(pid, name, true);
        Ok(true)
    }

    pub(super) fn unregister(&mut self, name: Atom) -> Result<bool, Refusal> {
        let pid = self.whereis(name)?.ok_or(Fault::BADARG)?;
        self.rename(pid, name, false);
        Ok(true)
    }

    pub(super) fn rename(&mut self, pid: Pid, name: Atom, is_taken: bool) {
        match is_taken {
            true => self.names.insert(name, pid),
            false => self.names.remove(&name),
        };
        if let Some(process) = self.process_mut(pid) {
            process.name = is_taken.then_some(name);
        }
        if let Some(usual) = Service::of_name(name).and_then(|service| service.pid) {
            let devices = &mut self.machine.world_mut().devices;
            devices.rename(usual.0, is_taken && pid == usual);
        }
    }

    /// With those of the services that have not been needed yet.
    pub(super) fn registered(&self) -> Value {
        let dormant = SERVICES.iter().filter(|it| self.is_dormant(it));
        let dormant = dormant.flat_map(|it| it.names).map(|it| Value::atom(it));
        let names = self.names.keys().map(|&name| name.into());
        Value::list_forwards(names.chain(dormant), Value::Nil)
    }
}

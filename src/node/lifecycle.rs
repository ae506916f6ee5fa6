//! What it takes to add a process to the pool, and to wind one up.

use std::rc::Rc;

use super::action::{Spawn, Start};
use super::list::Queue;
use super::process::Birth;
use super::request::Refusal;
use super::schedule::Task;
use super::services::Service;
use super::{Death, Happening, Node, Pid, Process, STARTER, Signal, Status};
use crate::builtins::{Fault, MAX_PROCESSES, Running};
use crate::machine::{Context, Halt, Program, Target};
use crate::term::{Atom, Mfa, Value, atom};

impl Node {
    /// NSpawn. Gives what the call gives.
    pub(super) fn spawn(&mut self, program: &Program, spawn: Spawn) -> Result<Value, Refusal> {
        if self.population() >= MAX_PROCESSES {
            return Err(Fault::system_limit().into());
        }
        let (me, birth) = (self.pid(), self.running().birth.clone());
        let starter = birth.starter.filter(|_| self.is_starting());
        let service = (birth.service).filter(|it| it.is_hereditary || starter.is_some());
        let child = self.add_process(program, &spawn.start, None, service, starter)?;
        let is_told = spawn.monitor.is_some() || spawn.request.is_some();
        let reference = is_told.then(|| self.new_reference());
        let monitor = reference.zip(spawn.monitor);
        if let Some(process) = self.process_mut(child) {
            process.settings = spawn.settings;
            process.links.extend(spawn.links.then_some((me, false)));
            (process.watchers).extend(monitor.iter().map(|(reference, _)| (*reference, me)));
        }
        if spawn.links {
            self.running_mut()
                .links
                .insert(child, spawn.is_priority_link);
        }
        if let Some((reference, options)) = monitor {
            let kind = Atom::new("process");
            self.add_monitor(reference, kind, Some(child), child.into(), options);
        }
        Ok(match (reference, spawn.request) {
            (None, _) => child.into(),
            (Some(reference), None) => Value::tuple([child.into(), reference.into()]),
            (Some(reference), Some(tag)) => {
                if let Some(tag) = tag {
                    let reply = [tag, reference.into(), atom::OK.into(), child.into()];
                    self.emit(me, me, Signal::message(Value::tuple(reply)));
                }
                reference.into()
            }
        })
    }

    /// A runnable child of the running process, with a fresh pid unless one is given.
    pub(super) fn add_process(
        &mut self,
        program: &Program,
        start: &Start,
        pid: Option<Pid>,
        service: Option<&'static Service>,
        starter: Option<Pid>,
    ) -> Result<Pid, Halt> {
        let child = pid.unwrap_or(self.next_pid());
        let mut identity = self.world().process;
        identity.pid = child.0;
        if service.is_some() && starter == Some(child) {
            identity.group_leader = Running::default().group_leader;
        }
        let context = self.context_for(program, start, identity)?;
        let (initial_call, function) = match start {
            Start::Call(mfa, _) => (*mfa, Some(*mfa)),
            Start::Fun(fun) => (
                Mfa::new(atom::ERLANG, Atom::new("apply"), 2),
                match fun {
                    Value::Fun(fun) => Some(*fun.name()),
                    _ => None,
                },
            ),
        };
        let birth = Birth {
            parent: Some(self.pid()),
            step: self.steps() + 1,
            initial_call,
            function,
            service,
            starter,
        };
        self.pool
            .insert(child, Rc::new(Process::new(Some(context), birth)));
        self.last_pid = self.last_pid.max(child);
        self.machine.world_mut().living.insert(child.0);
        self.become_concurrent();
        self.make_runnable(child);
        self.note(self.pid(), Happening::Spawned { child, function });
        Ok(child)
    }

    pub(super) fn next_pid(&self) -> Pid {
        Pid(self.last_pid.0 + 1)
    }

    /// A stack and a redex whose next step makes the call, so that a breakpoint on it holds.
    pub(super) fn context_for(
        &self,
        program: &Program,
        start: &Start,
        identity: Running,
    ) -> Result<Context, Halt> {
        let args = match start {
            Start::Fun(fun) => vec![fun.clone(), Value::Nil],
            Start::Call(mfa, args) => vec![mfa.module.into(), mfa.function.into(), args.clone()],
        };
        let begin = Mfa::new(Atom::new(STARTER), Atom::new("begin"), args.len());
        match program.target(begin)? {
            Target::Function(begin) => Ok(self.about_to_call(program, begin, args, identity)),
            _ => Err(Halt::Unsupported(format!("{begin} cannot be loaded"))),
        }
    }

    /// The running process dies. What it held is released before anyone is told.
    pub(super) fn die(&mut self, death: Rc<Death>) {
        let me = self.pid();
        self.note(me, Happening::Died(death.clone()));
        self.end_receive();
        self.finish_start(me, Some(death.reason.clone()));
        let process = self.running_mut();
        let name = process.name;
        let links = std::mem::take(&mut process.links);
        let watchers = std::mem::take(&mut process.watchers);
        let monitors = std::mem::take(&mut process.monitors);
        let aliases = std::mem::take(&mut process.aliases);
        if let Some(name) = name {
            self.names.remove(&name);
        }
        for (reference, _) in aliases {
            self.alias_owners.remove(&reference);
        }
        for (reference, monitor) in monitors {
            if let Some(target) = monitor.target.and_then(|pid| self.process_mut(pid)) {
                target.watchers.remove(&reference);
            }
        }
        let mut to_tell = Queue::default();
        let world = self.machine.world_mut();
        world.living.remove(&me.0);
        world.outside.process_ended(me.0);
        for transfer in (world.tables).process_ended(me.0, |pid| world.living.contains(&pid)) {
            to_tell.push_back((Pid(transfer.to), Signal::message(transfer.message)));
        }
        for (linked, _) in links {
            to_tell.push_back((linked, Signal::link_exit(death.clone())));
        }
        for (reference, watcher) in watchers {
            to_tell.push_back((watcher, Signal::Down(reference, death.clone())));
        }
        self.stop_running(Status::Dead(death, to_tell));
        self.go_on_telling();
    }

    pub(super) fn go_on_telling(&mut self) {
        if matches!(&self.running().status, Status::Dead(_, to_tell) if to_tell.first().is_some()) {
            self.agenda.add_soon(Task::Tell(self.pid()));
        }
    }
}

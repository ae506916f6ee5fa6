//! The node: processes and signals, as a layer above the sequential machine.
//!
//! It follows Bereczky, Horpácsi and Thompson, *A Formalisation of Core Erlang, a Concurrent Actor
//! Language*. `step.rs` is the definition. Where the BEAM differs, the BEAM fixes the result.

mod action;
mod blame;
mod elixir;
mod event;
mod functions;
mod info;
mod lifecycle;
mod list;
mod mailbox;
mod monitors;
mod names;
mod process;
mod reports;
mod request;
mod schedule;
mod services;
mod signal;
mod step;
#[cfg(test)]
mod tests;
mod timers;
mod turns;
mod waiting;

use std::ops::Deref;
use std::rc::Rc;

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

pub use blame::Effect;
pub use event::{Event, Happening};
pub use functions::functions;
pub use mailbox::{Mailbox, Message};
pub use process::{Death, Pid, Process, Status};
pub use signal::{InFlight, Signal};
pub use waiting::Activity;

use self::event::Log;
use self::process::{Birth, Reference};
use self::schedule::Agenda;
use self::services::{Progress, Subject};
use self::timers::Timers;
use self::turns::Turn;
use crate::machine::{Machine, OpenExpression, Program};
use crate::term::{Atom, Footprint, Mfa, Value, atom};

/// The built-in module whose functions processes begin in.
pub const STARTER: &str = "framestep_process";

/// Its clones share all that they have not changed.
type SharedMap<K, V> = GenericOrdMap<K, V, RcK>;

/// The whole configuration: the pool, the ether, and what they share.
///
/// It reads as the machine of the process that the latest step was about. A clone is a snapshot,
/// whose cost does not grow with the number of processes or messages.
#[derive(Clone)]
pub struct Node {
    machine: Machine,
    /// A dead process stays until it has told all whom it must.
    pool: SharedMap<Pid, Rc<Process>>,
    /// The run ends with this process.
    main: Pid,
    last_pid: Pid,
    names: SharedMap<Atom, Pid>,
    alias_owners: SharedMap<Reference, Pid>,
    /// It holds the ether.
    agenda: Agenda,
    timers: Timers,
    turn: Option<Turn>,
    /// The turn that goes on once the services are idle.
    interrupted: Option<Turn>,
    /// The step count when the machine turned to its process.
    turned_at: u64,
    /// The latest step that changed neither the stack nor the redex of any process.
    passive_step: Option<u64>,
    starts: SharedMap<Subject, Progress>,
    /// The pid or the name that the runtime system's own reports go to.
    system_logger: Value,
    is_concurrent: bool,
    log: Log,
}

impl Node {
    /// A node whose one process is `machine`. A seed varies the schedule.
    pub fn new(mut machine: Machine, seed: Option<u64>) -> Self {
        let birth = Birth {
            parent: None,
            step: 0,
            initial_call: Mfa::new(atom::ERLANG, Atom::new("apply"), 2),
            function: None,
            service: None,
            starter: None,
        };
        machine.defer(request::when_alone);
        machine.world_mut().living.insert(Pid::MAIN.0);
        Self {
            machine,
            pool: SharedMap::unit(Pid::MAIN, Rc::new(Process::new(None, birth))),
            main: Pid::MAIN,
            last_pid: Pid::MAIN,
            names: SharedMap::new(),
            alias_owners: SharedMap::new(),
            agenda: Agenda::new(seed),
            timers: Timers::default(),
            turn: Some(Turn::of(Pid::MAIN, 0)),
            interrupted: None,
            turned_at: 0,
            passive_step: None,
            starts: SharedMap::new(),
            system_logger: Value::atom("logger"),
            is_concurrent: false,
            log: Log::default(),
        }
    }

    /// The same step 0, under another seed.
    pub fn rescheduled(&self, seed: u64) -> Self {
        let mut node = self.clone();
        node.agenda.reseed(seed);
        node
    }

    /// Makes step 0 of a run that has ended: its main process evaluates `e`, among all that it has started.
    pub fn begin_anew(&mut self, program: &Program, e: &OpenExpression, values: Vec<Value>) {
        self.machine.restart_at_zero(program, e, values);
        for pid in Vec::from_iter(self.pool.keys().copied()) {
            let process = self.process_mut(pid).expect("it is in the pool");
            process.birth = Rc::new(Birth {
                step: 0,
                ..*process.birth
            });
            (process.last_sent_at, process.last_news) = (None, None);
        }
        (self.turn, self.turned_at) = (Some(Turn::of(self.main, 0)), 0);
        (self.passive_step, self.log) = (None, Log::default());
    }

    /// A copy in which this process evaluates `e` instead, and which ends when it has. The run does
    /// not notice.
    pub fn aside_with(&self, program: &Program, e: &OpenExpression, values: Vec<Value>) -> Self {
        let mut node = self.clone();
        node.machine = self.machine.aside();
        node.machine.restart(program, e, values);
        node.main = self.pid();
        node.end_receive();
        node.running_mut().status = Status::Runnable;
        node.give_turn_at_once();
        node
    }

    /// The sequential machine, with the stack and the redex of the process [`Self::pid`].
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The process that the latest step was about: the one that took it, or that a signal reached.
    pub fn pid(&self) -> Pid {
        Pid(self.world().process.pid)
    }

    pub fn running(&self) -> &Process {
        &self.pool[&self.pid()]
    }

    pub fn process(&self, pid: Pid) -> Option<&Process> {
        self.pool.get(&pid).map(Rc::as_ref)
    }

    /// In the order of their pids, from `first` on.
    pub fn processes_from(&self, first: Pid) -> impl Iterator<Item = (Pid, &Process)> {
        (self.pool.range(first..)).map(|(&pid, process)| (pid, &**process))
    }

    pub fn processes(&self) -> impl Iterator<Item = (Pid, &Process)> {
        self.processes_from(Pid(0))
    }

    /// How many processes are alive.
    pub fn population(&self) -> usize {
        self.world().living.len()
    }

    pub fn is_alive(&self, pid: Pid) -> bool {
        self.process(pid).is_some_and(Process::is_alive)
    }

    /// Whether it has been spawned, and has died.
    pub fn has_ended(&self, pid: Pid) -> bool {
        (Pid::MAIN..=self.last_pid).contains(&pid) && !self.is_alive(pid)
    }

    /// The process that has this name now.
    pub fn named(&self, name: Atom) -> Option<Pid> {
        self.names.get(&name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = (Atom, Pid)> {
        self.names.iter().map(|(&name, &pid)| (name, pid))
    }

    /// Whether there has been a second process or a signal.
    pub fn is_concurrent(&self) -> bool {
        self.is_concurrent
    }

    /// Whether the latest step changed the stack or the redex, as an arrival does not.
    pub fn has_moved(&self) -> bool {
        self.passive_step != Some(self.steps())
    }

    /// The same step, seen from another process.
    pub fn seen_from(&self, pid: Pid) -> Option<Self> {
        self.process(pid)?;
        let mut node = self.clone();
        if pid != self.pid() {
            node.turn_to(pid);
            node.passive_step = Some(self.steps());
        }
        Some(node)
    }

    /// Writes into the dictionary of the process [`Self::pid`], as no step does. It makes another run.
    pub fn put(&mut self, key: Value, value: Value) {
        self.machine.world_mut().dictionary.insert(key, value);
    }

    /// Counts the memory that it keeps alive.
    pub fn add_to(&self, footprint: &mut Footprint) {
        self.machine.add_to(footprint);
        for process in self.pool.values() {
            // The pool's tree hides whether another snapshot shares it.
            if footprint.is_new(&process.clone()) {
                process.context.iter().for_each(|it| it.add_to(footprint));
                let cells = process.mailbox.len() * (size_of::<Message>() + 24);
                footprint.add_bytes(size_of::<Process>() + cells);
                footprint.add(process.mailbox.iter().map(|it| &it.value));
            }
        }
        footprint.add(self.ether().filter_map(|it| it.signal.payload()));
        footprint.add(self.timers.messages());
    }

    fn running_mut(&mut self) -> &mut Process {
        (self.process_mut(self.pid())).expect("the machine's process is in the pool")
    }

    fn process_mut(&mut self, pid: Pid) -> Option<&mut Process> {
        self.pool.get_mut(&pid).map(Rc::make_mut)
    }

    fn new_reference(&mut self) -> Reference {
        Reference(self.machine.world_mut().next_unique())
    }

    /// Gives the machine the stack and the redex of another process.
    fn turn_to(&mut self, pid: Pid) {
        let left = self.pid();
        if pid == left {
            return;
        }
        let Some(mut context) = self.process_mut(pid).and_then(|it| it.context.take()) else {
            return;
        };
        self.machine.swap(&mut context);
        let now = self.steps();
        let taken = now - std::mem::replace(&mut self.turned_at, now);
        let process = (self.process_mut(left)).expect("the machine's process is in the pool");
        if matches!(&process.status, Status::Dead(_, to_tell) if to_tell.first().is_none()) {
            self.pool.remove(&left);
        } else {
            process.context = Some(context);
            process.steps += taken;
        }
    }

    fn become_concurrent(&mut self) {
        if !std::mem::replace(&mut self.is_concurrent, true) {
            self.machine.defer(match self.agenda.is_seeded() {
                true => request::when_racing,
                false => request::when_concurrent,
            });
        }
    }
}

impl Deref for Node {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        &self.machine
    }
}

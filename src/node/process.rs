//! A process of the pool: the authors' `(K, r, q, L, t)`, and what the BEAM adds to it.

use std::fmt;
use std::rc::Rc;

use super::list::Queue;
use super::services::Service;
use super::signal::Signal;
use super::timers::Due;
use super::{Mailbox, SharedMap};
use crate::machine::Context;
use crate::term::{Atom, Map, Mfa, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pid(pub u64);

impl Pid {
    /// The process that step 0 is in. The run ends when it does.
    pub const MAIN: Self = Self(80);

    pub fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Pid(number) => Some(Self(number)),
            _ => None,
        }
    }
}

impl From<Pid> for Value {
    fn from(pid: Pid) -> Self {
        Self::Pid(pid.0)
    }
}

impl fmt::Display for Pid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::from(*self).fmt(f)
    }
}

/// The number of a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference(pub u64);

impl From<Reference> for Value {
    fn from(reference: Reference) -> Self {
        Self::Ref(reference.0)
    }
}

#[derive(Clone)]
pub struct Process {
    /// `K`, `r` and the dictionary. `None` while the machine holds them.
    pub(super) context: Option<Context>,
    pub mailbox: Mailbox,
    /// For each linked process, whether its exit comes as a priority message.
    pub links: SharedMap<Pid, bool>,
    pub traps_exits: bool,
    pub status: Status,
    pub name: Option<Atom>,
    pub birth: Rc<Birth>,
    /// The monitors that it has set.
    pub monitors: SharedMap<Reference, Monitor>,
    /// The monitors that others have set on it.
    pub watchers: SharedMap<Reference, Pid>,
    pub(super) aliases: SharedMap<Reference, Alias>,
    /// Flags such as `priority`, which it can set and read but which change nothing.
    pub(super) settings: Map,
    /// When the present `receive` times out.
    pub(super) deadline: Option<Due>,
    /// Whether the present `receive` looks at messages, as one with only `after` does not.
    pub(super) has_peeked: bool,
    /// The step that sent the message which it received last.
    pub last_sent_at: Option<u64>,
    /// The latest abnormal end of which it has received word, and the step that received it.
    pub(super) last_news: Option<(u64, Rc<Death>)>,
    /// The steps that it took before the machine last turned to it.
    pub(super) steps: u64,
}

/// How a process began.
pub struct Birth {
    pub parent: Option<Pid>,
    pub step: u64,
    pub initial_call: Mfa,
    /// What it was spawned to run: a fun's name, or `M:F/A`.
    pub function: Option<Mfa>,
    /// The part of a booted system that it belongs to, if it is none of the program's own.
    pub service: Option<&'static Service>,
    /// The process whose work of starting a service or a module it shares in.
    pub(super) starter: Option<Pid>,
}

#[derive(Clone)]
pub enum Status {
    Runnable,
    /// No rule applies until a message or its deadline comes.
    Waiting,
    /// It waits for a service or a module's `on_load` function to finish starting.
    Held,
    /// With the signals that it has yet to send.
    Dead(Rc<Death>, Queue<(Pid, Signal)>),
}

/// The end of a process, or an exit signal that claims one.
pub struct Death {
    pub reason: Value,
    /// The step that is to blame: the first raise of the fatal exception, or the call of `exit/2`.
    pub origin: u64,
    /// The process that took that step.
    pub culprit: Pid,
}

impl Death {
    pub fn is_normal(&self) -> bool {
        self.reason == Value::atom("normal")
    }
}

#[derive(Clone)]
pub struct Monitor {
    /// `None` for a monitor that nothing can trigger.
    pub target: Option<Pid>,
    /// What the message calls the target: its pid, or `{Name, Node}`.
    pub item: Value,
    pub(super) kind: Atom,
    pub(super) tag: Value,
    pub(super) is_priority: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Alias {
    pub ends_with_reply: bool,
    pub ends_with_monitor: bool,
    pub is_priority: bool,
}

impl Process {
    pub(super) fn new(context: Option<Context>, birth: Birth) -> Self {
        Self {
            context,
            mailbox: Mailbox::default(),
            links: SharedMap::new(),
            traps_exits: false,
            status: Status::Runnable,
            name: None,
            birth: Rc::new(birth),
            monitors: SharedMap::new(),
            watchers: SharedMap::new(),
            aliases: SharedMap::new(),
            settings: Map::default(),
            deadline: None,
            has_peeked: false,
            last_sent_at: None,
            last_news: None,
            steps: 0,
        }
    }

    pub fn death(&self) -> Option<&Rc<Death>> {
        match &self.status {
            Status::Dead(death, _) => Some(death),
            _ => None,
        }
    }

    pub fn is_alive(&self) -> bool {
        self.death().is_none()
    }

    pub fn is_service(&self) -> bool {
        self.birth.service.is_some()
    }
}

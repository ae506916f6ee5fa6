//! What a process asks of its node, with its operands read and checked.

use super::Pid;
use super::process::{Alias, Reference};
use crate::term::{Atom, Map, Mfa, Value};

pub enum Action {
    Send {
        to: Destination,
        message: Value,
        is_priority: bool,
        gives: Value,
    },
    Exit {
        to: Destination,
        reason: Value,
        is_priority: bool,
    },
    Link {
        pid: Pid,
        is_priority: bool,
    },
    Unlink(Pid),
    OwnPid,
    Spawn(Box<Spawn>),
    Peek,
    Next,
    Remove,
    Wait(Value),
    /// OTP 23's `primop 'timeout'()`.
    Rewind,
    TrapExits(Value),
    Monitor {
        kind: Atom,
        /// `None` for what can never go down.
        target: Option<Destination>,
        item: Value,
        options: MonitorOptions,
    },
    Demonitor {
        reference: Reference,
        flushes: bool,
        informs: bool,
    },
    Alias(Alias),
    Unalias(Reference),
    Register(Atom, Pid),
    Unregister(Atom),
    Whereis(Atom),
    Registered,
    StartTimer {
        milliseconds: i64,
        is_absolute: bool,
        to: Destination,
        message: Value,
        /// Whether the message is `{timeout, Reference, Message}`.
        is_wrapped: bool,
    },
    ReadTimer {
        reference: Reference,
        cancels: bool,
        is_async: bool,
        informs: bool,
    },
    /// `None` asks for the usual items.
    Info(Pid, Option<Value>),
    IsAlive(Pid),
    Processes,
    /// Gives the process that the runtime system's own reports went to.
    SetSystemLogger(Value),
    SetBacktraceDepth(usize),
    Set(Option<Pid>, Atom, Value),
    SetGroupLeader {
        leader: Pid,
        pid: Pid,
    },
    /// `ets:give_away/3`, with its arguments.
    GiveAway(Vec<Value>),
    /// With the call that replaces the stack, if any.
    Hibernate(Option<Start>),
    Yield,
    /// A service or a module has started, or has failed to with this result.
    Ready(Option<Value>),
}

#[derive(Clone, Copy)]
pub enum Destination {
    Pid(Pid),
    /// Sending to it fails if it is free.
    Name(Atom),
    /// `{Name, node()}`, or a timer's: if it is free, the signal is lost.
    NameOnNode(Atom),
    Alias(Reference),
}

/// The call that a process begins with.
#[derive(Clone)]
pub enum Start {
    Fun(Value),
    Call(Mfa, Value),
}

pub struct Spawn {
    pub start: Start,
    pub links: bool,
    pub is_priority_link: bool,
    pub monitor: Option<MonitorOptions>,
    pub settings: Map,
    /// For `spawn_request`, which gives a reference: the tag of the reply, if one is wanted.
    pub request: Option<Option<Value>>,
}

#[derive(Clone, Default)]
pub struct MonitorOptions {
    pub alias: Option<Alias>,
    pub tag: Option<Value>,
    pub is_priority: bool,
}

impl Action {
    /// Whether its order among the actions of other processes can matter.
    pub fn is_noticeable(&self) -> bool {
        !matches!(
            self,
            Self::OwnPid
                | Self::Next
                | Self::Remove
                | Self::Wait(_)
                | Self::Rewind
                | Self::Alias(_)
                | Self::Yield
                | Self::Ready(_)
        )
    }
}

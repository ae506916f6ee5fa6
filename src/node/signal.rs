//! Signals, and the ether that they cross.

use std::rc::Rc;

use super::process::Reference;
use super::schedule::{Task, Ticket};
use super::{Death, Happening, Node, Pid};
use crate::term::Value;

#[derive(Clone)]
pub enum Signal {
    Message {
        value: Value,
        via: Option<Via>,
    },
    Exit {
        death: Rc<Death>,
        /// The authors' flag: whether a link caused it.
        by_link: bool,
        via: Option<Via>,
    },
    Link,
    Unlink,
    Monitor(Reference),
    Demonitor(Reference),
    Down(Reference, Rc<Death>),
}

/// The alias that a signal was addressed to.
#[derive(Clone, Copy)]
pub struct Via {
    pub(super) alias: Reference,
    pub(super) asks_priority: bool,
}

impl Signal {
    pub(super) fn message(value: Value) -> Self {
        Self::Message { value, via: None }
    }

    pub(super) fn link_exit(death: Rc<Death>) -> Self {
        Self::Exit {
            death,
            by_link: true,
            via: None,
        }
    }

    /// The message or the reason that it carries.
    pub fn payload(&self) -> Option<&Value> {
        match self {
            Self::Message { value, .. } => Some(value),
            _ => self.death().map(|death| &death.reason),
        }
    }

    pub fn death(&self) -> Option<&Rc<Death>> {
        match self {
            Self::Exit { death, .. } | Self::Down(_, death) => Some(death),
            _ => None,
        }
    }
}

/// A signal that has been sent, and has not arrived.
#[derive(Clone)]
pub struct InFlight {
    pub from: Pid,
    pub to: Pid,
    pub signal: Signal,
    pub sent_at: u64,
}

impl Node {
    /// NSend: a signal of this very step joins the queue from `from` to `to`.
    pub(super) fn emit(&mut self, from: Pid, to: Pid, signal: Signal) {
        let sent_at = self.steps() + 1;
        self.launch(InFlight {
            from,
            to,
            signal,
            sent_at,
        });
    }

    pub(super) fn launch(&mut self, flight: InFlight) {
        self.become_concurrent();
        self.note(flight.from, Happening::Sent(flight.clone()));
        let is_service = |pid| self.process(pid).is_some_and(|it| it.is_service());
        let is_prompt =
            flight.from == flight.to || is_service(flight.from) || is_service(flight.to);
        self.agenda.add_signal(flight, is_prompt);
    }

    /// The signals in the ether, in the order in which they will arrive.
    pub fn ether(&self) -> impl Iterator<Item = &InFlight> {
        self.agenda.tasks().filter_map(|task| match task {
            Task::Arrive(flight) => Some(&**flight),
            _ => None,
        })
    }

    /// When the last signal that the running process has sent to `to` will arrive.
    pub(super) fn last_in_flight_to(&self, to: Pid) -> Option<Ticket> {
        self.agenda.last_in_flight(self.pid(), to)
    }
}

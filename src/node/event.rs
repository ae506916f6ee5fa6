//! What has lately happened between processes. No rule reads it: it is for those who watch.

use std::rc::Rc;

use super::list::List;
use super::signal::InFlight;
use super::{Death, Message, Node, Pid};
use crate::machine::Rule;
use crate::term::{Atom, Mfa};

/// At least this many events are remembered, and at most twice as many.
const KEPT: usize = 128;

#[derive(Clone)]
pub struct Event {
    pub step: u64,
    /// The process that it happened to.
    pub pid: Pid,
    /// Its registered name at the time.
    pub name: Option<Atom>,
    pub is_service: bool,
    pub what: Happening,
}

#[derive(Clone)]
pub enum Happening {
    Spawned { child: Pid, function: Option<Mfa> },
    Sent(InFlight),
    Arrived(InFlight),
    Received(Message),
    TimedOut,
    Died(Rc<Death>),
}

#[derive(Clone, Default)]
pub(super) struct Log {
    newer: List<Event>,
    newer_len: usize,
    older: List<Event>,
    /// Those of services, which are kept for their own step only: one report has hundreds.
    passing: List<Event>,
}

impl Node {
    /// The latest events of the program's own processes, from the last one back.
    pub fn recent_events(&self) -> impl Iterator<Item = &Event> {
        self.log.newer.iter().chain(self.log.older.iter())
    }

    /// The events of this very step, from the last one back.
    pub fn events(&self) -> impl Iterator<Item = &Event> {
        let is_now = |event: &&Event| event.step == self.steps();
        let of_services = self.log.passing.iter().take_while(is_now);
        of_services.chain(self.recent_events().take_while(is_now))
    }

    /// The rule of the node in the derivation of the latest step. A `link` that finds no process,
    /// or a send that is lost at once, emits nothing.
    pub fn carrier(&self) -> Option<Rule> {
        let has_sent = || (self.events()).any(|it| matches!(it.what, Happening::Sent(_)));
        Some(match self.rule()?.derivation().last()? {
            Rule::NArrive if self.rule() == Some(Rule::XNoProc) && self.has_moved() => Rule::NOther,
            Rule::NSend if !has_sent() => Rule::NOther,
            usual => usual,
        })
    }

    /// The rules of the latest step, from the one that names it to the node's.
    pub fn derivation(&self) -> impl Iterator<Item = Rule> {
        let premises = self.rule().into_iter().flat_map(Rule::derivation);
        premises
            .filter(|rule| rule.conclusion().is_some())
            .chain(self.carrier())
    }

    /// Adds an event to the step that is being taken.
    pub(super) fn note(&mut self, pid: Pid, what: Happening) {
        let process = self.process(pid);
        let event = Event {
            step: self.steps() + 1,
            pid,
            name: process.and_then(|it| it.name),
            is_service: process.is_some_and(|it| it.is_service()),
            what,
        };
        let log = &mut self.log;
        if event.is_service {
            if log.passing.first().is_some_and(|it| it.step != event.step) {
                log.passing = List::default();
            }
            return log.passing.push(event);
        }
        if log.newer_len == KEPT {
            (log.older, log.newer_len) = (std::mem::take(&mut log.newer), 0);
        }
        log.newer.push(event);
        log.newer_len += 1;
    }
}

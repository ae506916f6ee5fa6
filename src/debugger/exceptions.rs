//! The list of the run's exceptions so far.

use std::collections::VecDeque;

use crate::builtins::Class;
use crate::machine::{Exception, ExprId, Handler, Program, Rule};
use crate::node::{Node, Pid};
use crate::notation::Notation;
use crate::notation::grouped;
use crate::term::{Atom, Value, elixir, spell};

/// Of a longer list, the middle is forgotten.
const KEPT_FIRST: usize = 1_000;
const KEPT_LAST: usize = 50_000;
const REASON_BYTES: usize = 120;
/// Only a reason that is kept can be spelled as Elixir's.
const KEPT_BYTES: usize = 4000;

/// An exception, without the terms that it would keep alive.
pub struct Raised {
    /// 1 for the first.
    pub number: u64,
    pub step: u64,
    pub class: Class,
    reason: Reason,
    pub site: ExprId,
    handler: Option<Handler>,
    /// For a re-raise, the step that raised the exception that it passes on.
    cause: Option<u64>,
    pid: Pid,
    name: Option<Atom>,
    /// Whether it stands for an exit signal that killed the process.
    is_kill: bool,
}

enum Reason {
    /// Keeping it is cheaper than spelling it.
    Small(Value),
    Spelled(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Caught,
    /// It only made a guard fail.
    Swallowed,
    Uncaught,
    /// No code raised it: an exit signal ended the process.
    Killed,
}

impl Fate {
    pub fn words(self) -> &'static str {
        match self {
            Self::Caught => "caught",
            Self::Swallowed => "in a guard",
            Self::Uncaught => "uncaught",
            Self::Killed => "killed",
        }
    }
}

impl Raised {
    /// Its class and its reason, abridged.
    pub fn title(&self, program: &Program) -> String {
        let class = self.class.atom();
        match &self.reason {
            Reason::Small(value) if elixir::is_spoken() => {
                let notation = Notation::erlang(program).within(REASON_BYTES);
                notation.raised(self.class, value).flat().to_string()
            }
            Reason::Small(value) => format!("{class}:{}", spell::abridged(value, REASON_BYTES)),
            Reason::Spelled(text) => format!("{class}:{text}"),
        }
    }

    /// Its process, as that was called at the time.
    pub fn process(&self) -> String {
        match self.name {
            Some(name) => format!("{} ({name})", self.pid),
            None if self.pid == Pid::MAIN => format!("{} (main)", self.pid),
            None => self.pid.to_string(),
        }
    }

    /// The step that it goes back to, as the end of a sentence.
    pub fn link(&self) -> String {
        let verb = if self.is_kill {
            "because of"
        } else {
            "re-raises"
        };
        (self.cause).map_or_else(String::new, |step| {
            format!(", {verb} step {}", grouped(step))
        })
    }

    pub fn fate(&self, program: &Program) -> Fate {
        match self.handler {
            None if self.is_kill => Fate::Killed,
            None => Fate::Uncaught,
            Some(handler) if handler.is_in_guard(program) => Fate::Swallowed,
            Some(_) => Fate::Caught,
        }
    }
}

#[derive(Default)]
pub struct Exceptions {
    first: Vec<Raised>,
    last: VecDeque<Raised>,
}

impl Exceptions {
    pub(super) fn record(&mut self, node: &Node, exception: &Exception) {
        if exception.number <= self.total() {
            return;
        }
        let is_flat = |value: &Value| !value.is_compound() && value.payload_bytes() == 0;
        let reason = &exception.reason;
        let is_small = match reason.as_tuple() {
            _ if elixir::is_spoken() => spell::abridged(reason, KEPT_BYTES).len() < KEPT_BYTES,
            Some(parts) => parts.len() <= 3 && parts.iter().all(is_flat),
            None => is_flat(reason),
        };
        let raised = Raised {
            number: exception.number,
            step: exception.raised_at,
            class: exception.class,
            reason: match is_small {
                true => Reason::Small(reason.clone()),
                false => Reason::Spelled(spell::abridged(reason, REASON_BYTES)),
            },
            site: exception.site,
            handler: exception.handler,
            cause: exception.cause,
            pid: node.pid(),
            name: node.running().name,
            is_kill: node.rule() == Some(Rule::ExitTerm),
        };
        if self.first.len() < KEPT_FIRST {
            return self.first.push(raised);
        }
        if self.last.len() == KEPT_LAST {
            self.last.pop_front();
        }
        self.last.push_back(raised);
    }

    /// How many were raised, forgotten ones too.
    pub fn total(&self) -> u64 {
        let latest = self.last.back().or(self.first.last());
        latest.map_or(0, |it| it.number)
    }

    /// The first that is remembered from this step on.
    pub fn first_from(&self, step: u64) -> Option<&Raised> {
        let is_earlier = |it: &Raised| it.step < step;
        let among_first = self.first.get(self.first.partition_point(is_earlier));
        among_first.or_else(|| self.last.get(self.last.partition_point(is_earlier)))
    }

    /// The last that is remembered before this step.
    pub fn last_before(&self, step: u64) -> Option<&Raised> {
        self.iter().rfind(|it| it.step < step)
    }

    /// In order. The numbers show where some were forgotten.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Raised> + Clone {
        self.first.iter().chain(&self.last)
    }
}

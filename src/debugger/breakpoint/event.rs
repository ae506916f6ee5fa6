//! The things that happen between processes at which one can break.

use crate::machine::{Rule, RuleSet};
use crate::node::{Event, Happening, Node, Signal};
use crate::term::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Send,
    Receive,
    Spawn,
    Exit,
}

impl Occasion {
    pub const ALL: [Self; 4] = [Self::Send, Self::Receive, Self::Spawn, Self::Exit];

    pub fn word(self) -> &'static str {
        match self {
            Self::Send => "send",
            Self::Receive => "receive",
            Self::Spawn => "spawn",
            Self::Exit => "exit",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Send => "Any message is sent.",
            Self::Receive => "A receive takes any message.",
            Self::Spawn => "Any process is spawned.",
            Self::Exit => "Any process ends, for whatever reason.",
        }
    }

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.word() == word)
    }

    /// The rules that can bring it about.
    pub fn rules(self) -> RuleSet {
        use Rule::*;
        let rules: &[Rule] = match self {
            Self::Send => &[Send, XFire, XDown],
            Self::Receive => &[Remove],
            Self::Spawn => &[Spawn, SpawnLink, XSpawnMonitor],
            Self::Exit => &[Term, TermExc, ExitTerm],
        };
        rules.iter().copied().collect()
    }

    /// What this step is an occasion of, with what a pattern is matched against: the message, the
    /// exit reason, or `{M, F, Arity}`. What the system's services do among themselves is none.
    pub fn of(node: &Node) -> Option<(Self, Value)> {
        let occasion = |event: &Event| match &event.what {
            Happening::Sent(flight) if let Signal::Message { value, .. } = &flight.signal => {
                Some((Self::Send, value.clone()))
            }
            Happening::Received(message) => Some((Self::Receive, message.value.clone())),
            Happening::Spawned { function, .. } => {
                let parts =
                    function.map(|it| [it.module.into(), it.function.into(), it.arity.into()]);
                Some((Self::Spawn, Value::tuple(parts?)))
            }
            Happening::Died(death) => Some((Self::Exit, death.reason.clone())),
            _ => None,
        };
        let rule = node.rule()?;
        let mut occasions = node
            .events()
            .filter(|it| !it.is_service)
            .filter_map(occasion);
        occasions.find(|(it, _)| it.rules().contains(rule))
    }
}

//! What there is to say about the rules for processes.

mod chart;
mod fallout;
mod instance;
mod obstacle;
mod sentence;

use std::borrow::Cow;

pub use self::chart::{Mark, Stroke};
pub use self::fallout::Fallout;
pub use self::instance::{before_and_after, derivation, instance, parts};
pub use self::obstacle::{needs, situation};
pub use self::sentence::tell;
use super::step::held_apart;
use super::words::{Words, list, say};
use crate::machine::code::Expr;
use crate::machine::{Program, Redex, Rule};
use crate::node::{Happening, InFlight, Node, Pid, Signal};
use crate::notation::{Line, Style};
use crate::term::Value;

const TITLE_WIDTH: usize = 32;

pub const HOW_PROCESSES_WORK: &str = "A process (K, r, q, L, t) is a configuration with a mailbox, \
    its links, and whether it traps exits. A node is a pool of processes and an ether Δ, which \
    holds the signals that have been sent and have not arrived. In each step the schedule chooses \
    one process to move, or one signal to arrive. A step is named by its innermost rule, and a rule \
    of the node carries it. The schema of a rule shows only the parts that it reads or changes.";

/// The step before `after`, seen from the same process.
pub fn own_past<'n>(before: Option<&'n Node>, after: &Node) -> Option<Cow<'n, Node>> {
    let before = before.filter(|it| it.steps() + 1 == after.steps())?;
    match before.pid() == after.pid() {
        true => Some(Cow::Borrowed(before)),
        false => before.seen_from(after.pid()).map(Cow::Owned),
    }
}

pub fn who(node: &Node, pid: Pid) -> Line {
    Line::styled(Style::Strong, node.title_of(pid)).truncated(TITLE_WIDTH, false)
}

/// As the object of a sentence.
fn signal<'m>(words: Words<'m>, signal: &'m Signal) -> Line {
    match signal {
        Signal::Message { value, .. } => say!["the message ", words.value(value)],
        Signal::Exit { death, .. } => say!["the exit ", words.value(&death.reason)],
        Signal::Link => say!["a link"],
        Signal::Unlink => say!["an unlink"],
        Signal::Monitor(_) => say!["a monitor"],
        Signal::Demonitor(_) => say!["the end of a monitor"],
        Signal::Down(_, death) => say!["word of the end ", words.value(&death.reason)],
    }
}

/// A step by a rule for processes. Both of its ends are seen from the process that it was about.
#[derive(Clone, Copy)]
pub struct Act<'m> {
    pub program: &'m Program,
    pub words: Words<'m>,
    pub rule: Rule,
    pub before: &'m Node,
    pub after: &'m Node,
}

impl<'m> Act<'m> {
    /// `before` is the [`own_past`] of `after`.
    pub fn between(
        program: &'m Program,
        before: Option<&'m Node>,
        after: &'m Node,
    ) -> Option<Self> {
        Some(Self {
            program,
            words: Words::new(program),
            rule: after.rule().filter(|rule| !rule.is_sequential())?,
            before: before?,
            after,
        })
    }

    fn who(self, pid: Pid) -> Line {
        let knows = |node: &&Node| node.process(pid).is_some();
        who(Some(self.before).filter(knows).unwrap_or(self.after), pid)
    }

    pub fn me(self) -> Line {
        self.who(self.arrived().map_or(self.after.pid(), |it| it.to))
    }

    fn find<T>(self, pick: impl Fn(&'m Happening) -> Option<T>) -> Option<T> {
        self.after.events().find_map(|event| pick(&event.what))
    }

    fn sent(self) -> Option<&'m InFlight> {
        self.find(|what| match what {
            Happening::Sent(flight) => Some(flight),
            _ => None,
        })
    }

    pub fn arrived(self) -> Option<&'m InFlight> {
        self.find(|what| match what {
            Happening::Arrived(flight) => Some(flight),
            _ => None,
        })
    }

    fn child(self) -> Option<Pid> {
        self.find(|what| match what {
            Happening::Spawned { child, .. } => Some(*child),
            _ => None,
        })
    }

    /// Whether the rule is for a call or a primop whose operands are values.
    pub fn is_call(self) -> bool {
        self.rule == Rule::XStart || (self.after.has_moved() && self.rule != Rule::ExitTerm)
    }

    fn operands(self) -> impl Iterator<Item = &'m Value> {
        let top = (self.before.stack().frames().next()).filter(|_| self.is_call());
        let last = match self.before.redex() {
            Redex::Values(values) if self.is_call() => values,
            _ => &[],
        };
        (top.into_iter()
            .flat_map(move |it| held_apart(self.program, it).1))
        .chain(last)
    }

    fn operand(self, index: usize) -> Option<Line> {
        self.operands().nth(index).map(|it| self.words.value(it))
    }

    /// The call, with its operands.
    fn call(self) -> Option<Line> {
        let top = (self.before.stack().frames().next()).filter(|_| self.is_call())?;
        let name = match (
            self.program.expr(top.frame.node),
            held_apart(self.program, top).0,
        ) {
            (Expr::PrimOp { name, .. }, _) => self.words.value(&Value::Atom(*name)),
            (_, callee) => self.words.value(callee.last()?),
        };
        let operands = list(self.operands().map(|it| self.words.value(it)));
        Some(say![name, "(", operands, ")"])
    }

    fn results(self) -> &'m [Value] {
        match self.after.redex() {
            Redex::Values(values) if self.after.has_moved() => values,
            _ => &[],
        }
    }

    /// The message after the cursor, before the step.
    fn unseen(self) -> Option<&'m Value> {
        let mailbox = &self.before.running().mailbox;
        match self.rule {
            Rule::Peek => self.results().get(1),
            Rule::Remove => self.find(|what| match what {
                Happening::Received(message) => Some(&message.value),
                _ => None,
            }),
            _ => mailbox
                .iter_from(mailbox.cursor())
                .next()
                .map(|it| &it.value),
        }
    }

    fn exit_reason(self) -> Option<&'m Value> {
        self.after.running().death().map(|it| &it.reason)
    }
}

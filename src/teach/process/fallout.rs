//! Whom an exception will reach once it has left its stack.

use super::who;
use crate::builtins::Class;
use crate::machine::{Exception, Program, Redex, Shape};
use crate::node::{Effect, Node, Pid};
use crate::notation::{Line, Style};
use crate::teach::words::{list, say};

/// The modules whose handlers report an exception, and then end the process with it.
const PASSING_ON: [&str; 5] = [
    "gen",
    "gen_server",
    "gen_statem",
    "proc_lib",
    "supervisor_bridge",
];
const MAX_HANDLERS: usize = 16;
/// The nearest so many processes are worked out.
const MAX_REACHED: usize = 256;

pub struct Fallout {
    /// Whether OTP's own handlers lie on the way, which might yet do something else.
    pub is_conditional: bool,
    reached: Vec<(Pid, Effect)>,
}

impl Fallout {
    /// Of the exception that is the redex, if it is going to end a process other than the main one.
    pub fn of(program: &Program, node: &Node) -> Option<Self> {
        let Redex::Exception(exception) = node.redex() else {
            return None;
        };
        let is_fatal = node.pid() != Pid::MAIN
            && node.running().is_alive()
            && is_passed_on(program, node, exception);
        is_fatal.then(|| Self {
            is_conditional: exception.handler.is_some(),
            reached: (node.fallout(&exception.exit_reason()).take(MAX_REACHED))
                .map(|(pid, effect, _)| (pid, effect))
                .collect(),
        })
    }

    /// A death outweighs a message.
    pub fn effect_on(&self, pid: Pid) -> Option<Effect> {
        let effects = self.reached.iter().filter(|it| it.0 == pid).map(|it| it.1);
        effects.min_by_key(|&it| it != Effect::Kills)
    }

    /// Clauses that go on from "it": its own end, and then one for each effect.
    pub fn clauses(&self, node: &Node) -> Vec<Line> {
        let ends = if self.is_conditional {
            "if OTP passes it on, it ends "
        } else {
            "it ends "
        };
        let mut clauses = vec![say![Line::styled(Style::Bad, ends), who(node, node.pid())]];
        for (effect, style, verb) in [
            (Effect::Kills, Style::Bad, "kills "),
            (Effect::Trapped, Style::Good, "is trapped by "),
            (Effect::Monitored, Style::Good, "sends 'DOWN' to "),
        ] {
            let reached = self.reached.iter().filter(|it| it.1 == effect);
            let names = list(reached.map(|it| who(node, it.0)));
            clauses.extend((names.width() > 0).then(|| say![Line::styled(style, verb), names]));
        }
        match self.reached.len() {
            0 => clauses.push(say!["reaches no other process"]),
            MAX_REACHED => clauses.push(say!["may reach more"]),
            _ => {}
        }
        clauses
    }
}

/// Whether no handler is left but those that end the process.
fn is_passed_on(program: &Program, node: &Node, exception: &Exception) -> bool {
    let mut depth = exception.handler.map_or(0, |it| it.depth);
    if exception.handler.is_some_and(|it| it.is_in_guard(program)) {
        return false;
    }
    for _ in 0..MAX_HANDLERS {
        let Some(handler) = node.stack().frames_from(depth).next().filter(|_| depth > 0) else {
            return true;
        };
        let module = program
            .function_at(handler.frame.node)
            .info
            .name
            .module
            .text();
        // To a behaviour, what a callback throws is what it returns.
        let passes_on = match exception.class {
            Class::Throw => module == "proc_lib",
            Class::Error | Class::Exit => PASSING_ON.contains(&module),
        };
        match handler.frame.shape {
            Shape::Try { outer } | Shape::Catch { outer } if passes_on => depth = outer as usize,
            _ => return false,
        }
    }
    false
}

//! The debugger is held against positions that are worked out from full traces.

mod breakpoints;
mod commands;
mod history;
mod interruptions;
mod looking;
mod motions;
mod processes;

use std::ops::ControlFlow;

use super::history::Spacing;
use super::{Command, Debugger, Reply};
use crate::load::{Input, Request, samples};
use crate::node::Node;

/// So dense that short runs have many snapshots, and thin them.
const DENSE: Spacing = Spacing {
    parts: 2,
    min_steps: 3,
    bytes: usize::MAX / 4,
};

/// Re-raises through an `after`, a handler that does not match, and a fresh exception.
const RERAISES: &str = "
    do catch call 'erlang':'exit'('early')
    try
        try
            try call 'erlang':'throw'({'deep', 1}) of V -> V
            catch <C, R, D> -> do catch call 'erlang':'error'('in_cleanup') primop 'raise'(D, R)
        of V -> V
        catch <C, R, D> -> call 'erlang':'raise'(C, R, primop 'build_stacktrace'(D))
    of V -> V
    catch <C, R, D> -> call 'erlang':'error'({'fresh', R})";

const FIB: &str = "module 'fib' ['main'/0] attributes []
'main'/0 = fun () -> apply 'fib'/1(6)
'fib'/1 = fun (_0) ->
    case _0 of
        <N> when call 'erlang':'<'(N, 2) -> N

        <N> when 'true' ->
            let <A> = apply 'fib'/1(call 'erlang':'-'(N, 1)) in
            let <B> = apply 'fib'/1(call 'erlang':'-'(N, 2)) in
            call 'erlang':'+'(A, B)
    end
end";

/// Sequential programs that end, in every way.
fn programs() -> impl Iterator<Item = &'static str> {
    let ending = samples::ALL
        .iter()
        .filter(|it| it.name != "endless.core" && !it.text.contains("'spawn"));
    ending.map(|it| it.text).chain([RERAISES])
}

fn open(program: &str) -> Debugger {
    Debugger::spaced(Request::of(Input::expression(program)), DENSE).unwrap()
}

/// Every configuration, by single steps and with no history.
fn full_trace(program: &str) -> Vec<Node> {
    let mut loaded = Request::of(Input::expression(program)).load().unwrap();
    let mut trace = vec![loaded.start.clone()];
    while loaded.workspace.step(&mut loaded.start).is_ok() {
        trace.push(loaded.start.clone());
    }
    trace
}

fn steps_where(trace: &[Node], holds: impl Fn(&Node) -> bool) -> Vec<u64> {
    trace
        .iter()
        .filter(|it| holds(it))
        .map(|it| it.steps())
        .collect()
}

impl Debugger {
    /// What a command says, or its error.
    fn say(&mut self, line: &str) -> String {
        let reply = Command::parse(line)
            .and_then(|command| self.execute(command, &mut |_| ControlFlow::Continue(())));
        match reply {
            Ok(Reply::WantsInput) => "wants input".to_owned(),
            Ok(Reply::Done(text) | Reply::Idle(text)) => text,
            Ok(Reply::Shown(rows)) => {
                let rows = rows.iter().map(|row| row.flat().to_string());
                rows.collect::<Vec<_>>().join("\n")
            }
            Ok(Reply::Moved | Reply::Interrupted | Reply::Screen(_)) => String::new(),
            Err(error) => format!("error: {error:#}"),
        }
    }

    /// The step at which commands end. None of them may fail.
    fn after(&mut self, lines: &[&str]) -> u64 {
        for line in lines {
            let said = self.say(line);
            assert!(!said.starts_with("error: "), "{line}: {said}");
        }
        self.step()
    }

    fn from(&mut self, step: u64, line: &str) -> u64 {
        self.after(&[&format!("goto {step}"), line])
    }
}

//! Core Erlang that needs no OTP. `tests/processes.rs` holds the node against the BEAM.

mod ends;
mod properties;
mod random;

use std::sync::atomic::AtomicBool;

use super::Node;
use crate::load::{Input, Loaded, Request, Workspace};
use crate::machine::{Outcome, Rule, Watch};

const FOREVER: &str = "receive after 'infinity' -> 'never'";
const RECEIVE: &str = "receive <M> when 'true' -> M after 'infinity' -> 'never'";

/// `@f(…)` stands for `call 'erlang':'f'(…)`.
fn load(text: &str, schedule: Option<u64>) -> (Workspace, Node) {
    let mut parts = text.split('@');
    let mut whole = parts.next().unwrap().to_owned();
    whole.extend(parts.map(|it| format!("call 'erlang':'{}", it.replacen('(', "'(", 1))));
    let request = Request {
        schedule,
        ..Request::of(Input::expression(&whole))
    };
    let Loaded {
        workspace, start, ..
    } = (request.load()).unwrap_or_else(|error| panic!("{error:#}\n{whole}"));
    (workspace, start)
}

fn finish(workspace: &mut Workspace, node: &mut Node) -> Outcome {
    let ended = workspace.run(node, u64::MAX, &Watch::default(), &AtomicBool::new(false));
    ended.expect_err("only its end stops it")
}

fn summary(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Value(values) => values[0].to_string(),
        Outcome::Exception(it) => format!("{}:{}", it.class.atom(), it.reason),
        other => format!("{}: {}", other.name(), other.message().unwrap()),
    }
}

fn result(text: &str, schedule: Option<u64>) -> String {
    let (mut workspace, mut node) = load(text, schedule);
    summary(&finish(&mut workspace, &mut node))
}

/// Every configuration, by single steps.
fn trace(workspace: &mut Workspace, mut node: Node) -> Vec<Node> {
    let mut trace = vec![node.clone()];
    while workspace.step(&mut node).is_ok() {
        trace.push(node.clone());
    }
    trace
}

/// The rules of a run that are not the machine's.
fn rules(text: &str) -> String {
    let (mut workspace, node) = load(text, None);
    let rules = trace(&mut workspace, node)
        .into_iter()
        .filter_map(|it| it.rule());
    let names: Vec<_> = rules
        .filter(|it| !it.is_sequential())
        .map(Rule::name)
        .collect();
    names.join(" ")
}

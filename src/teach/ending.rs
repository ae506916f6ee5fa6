//! One short sentence about where a run or an exception ends.

use super::words::{Words, counted, message, say};
use crate::machine::{Exception, Machine, Outcome, Program, Rule, Stuck};
use crate::node::{Node, Pid};
use crate::notation::{Line, Notation};

/// Why the run ends at `machine`.
pub fn ending(notation: Notation<'_>, machine: &Machine, outcome: &Outcome) -> Line {
    let words = Words::like(notation);
    match outcome {
        Outcome::Value(values) => {
            let result = words.sequence(values);
            say!["The stack is empty, so the run ends with ", result, "."]
        }
        Outcome::Exception(exception) if machine.rule() == Some(Rule::ExitTerm) => {
            let exception = words.exception(exception);
            say![
                "An exit signal has killed the main process, so the run ends with ",
                exception,
                "."
            ]
        }
        Outcome::Exception(exception) => {
            let exception = words.exception(exception);
            say![
                "The stack is empty, so the run ends with ",
                exception,
                " uncaught."
            ]
        }
        Outcome::Stuck(Stuck::GuardNotBoolean(value)) => {
            let value = words.value(value);
            let rules = say!["neither ", Rule::PCaseTrue, " nor ", Rule::SCaseFalse];
            say![
                "Stuck: the guard gave ",
                value,
                ", which is no boolean, so ",
                rules,
                " applies."
            ]
        }
        Outcome::Stuck(stuck) => say!["Stuck: ", stuck.to_string(), "."],
        Outcome::Deadlock(waits) => say!["Deadlock: ", message(&on_one_line(waits)), "."],
        Outcome::Unsupported(lack) => say!["The run cannot go on, since ", message(lack), "."],
        other => {
            let (step, why) = (machine.steps(), other.message().unwrap_or_default());
            say!["Stopped at step ", step, ": ", why, "."]
        }
    }
}

/// A message whose further lines are the items of a list.
pub fn on_one_line(text: &str) -> String {
    text.replacen("\n  ", ": ", 1).replace("\n  ", "; ")
}

/// Where the exception that is the redex of `machine` will end. This does tell what is to come.
pub fn destination(program: &Program, exception: &Exception, machine: &Node) -> Line {
    let stack = machine.stack();
    let whole = if machine.pid() == Pid::MAIN {
        "the run ends"
    } else {
        "its stack is empty"
    };
    let discards = |frames| say![Rule::ExcProp, " discards ", counted(frames, "frame")];
    let end = exception.ends_at();
    match (stack.handler(), stack.depth()) {
        (None, 0) => say!["No frame is left to catch it."],
        (None, depth) => {
            say![
                "No frame is a handler: ",
                discards(depth),
                ", and ",
                whole,
                " at step ",
                end,
                "."
            ]
        }
        (Some(handler), depth) => {
            let noun = handler.frame.noun(program);
            let first =
                (depth > handler.depth).then(|| say![discards(depth - handler.depth), ", and "]);
            say![
                "The nearest handler is the ",
                noun,
                " in frame ",
                handler.depth,
                ": ",
                first,
                "the ",
                noun,
                " catches the exception at step ",
                end,
                "."
            ]
        }
    }
}

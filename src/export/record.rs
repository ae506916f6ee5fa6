//! The JSON records. Fields may be added, but never changed or taken away.

use std::io::{self, Write};

use serde::Serialize;

use super::Trace;
use super::walk::{Arrow, Entry, Writer};
use crate::machine::{Limit, Outcome, Program, Rule};
use crate::memory;
use crate::node::Node;
use crate::notation::Notation;
use crate::term::{Atom, Mfa, Value, spell};

/// In columns, for each of a step record's redex and top frame.
const BUDGET: usize = 4000;

#[derive(Serialize)]
pub struct StepRecord {
    step: u64,
    rule: Option<&'static str>,
    depth: usize,
    redex: String,
    top: Option<String>,
    pid: String,
    at: At,
}

/// The innermost place in the user's own code.
#[derive(Serialize)]
struct At {
    file: String,
    line: u32,
    /// Known for Core Erlang only.
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    function: Option<String>,
}

impl At {
    fn new(program: &Program, machine: &Node) -> Self {
        let e = machine.whereabouts(program);
        let (node, text) = (program.node(e), program.text_at(e));
        let line = text
            .core
            .line_span(node.line)
            .filter(|_| text.erlang.is_none());
        let before = line.and_then(|it| {
            text.core
                .text
                .get(it.start as usize..node.span.start as usize)
        });
        // A fun is part of the function that it is written in, and is named `-f/1-fun-0-` after it.
        let enclosing = program.function_at(e).traced_as.and_then(|it| {
            let (name, rest) = it.function.text().strip_prefix('-')?.split_once('/')?;
            let arity = rest.split('-').next()?.parse().ok()?;
            Some(Mfa::new(it.module, Atom::new(name), arity).to_string())
        });
        Self {
            file: text.shown().name.clone(),
            line: node.line,
            column: before
                .filter(|it| it.len() <= BUDGET)
                .map(|it| it.chars().count() + 1),
            function: enclosing.or_else(|| program.function_title(e)),
        }
    }
}

impl StepRecord {
    pub fn new(program: &Program, machine: &Node) -> Self {
        let notation = Notation::paper(program).within(BUDGET);
        let top = machine.stack().frames().next();
        Self {
            step: machine.steps(),
            rule: machine.rule().map(Rule::name),
            depth: machine.stack().depth(),
            redex: Self::redex(program, machine),
            top: top.map(|top| notation.frame(top).to_string()),
            pid: machine.pid().to_string(),
            at: At::new(program, machine),
        }
    }

    pub fn redex(program: &Program, machine: &Node) -> String {
        let notation = Notation::paper(program).within(BUDGET);
        notation.redex(machine.redex()).to_string()
    }
}

#[derive(Serialize)]
pub struct EndRecord {
    outcome: &'static str,
    steps: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<u8>,
    output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    schedule: Option<u64>,
}

impl EndRecord {
    pub fn new(machine: &Node, outcome: &Outcome) -> Self {
        let (values, exception) = match outcome {
            Outcome::Value(values) => (Some(values), None),
            Outcome::Exception(exception) => (None, Some(exception)),
            _ => (None, None),
        };
        Self {
            outcome: outcome.name(),
            steps: machine.steps(),
            values: values.map(|values| values.iter().map(spelled).collect()),
            class: exception.map(|it| it.class.atom().text()),
            reason: exception.map(|it| spelled(&it.reason)),
            message: outcome.message(),
            status: match outcome {
                Outcome::Halted(status) => Some(status.exit_code()),
                _ => None,
            },
            output: machine.world().output.standard_text(),
            schedule: None,
        }
    }

    pub fn under(self, schedule: Option<u64>) -> Self {
        Self { schedule, ..self }
    }
}

/// A term as `~tw` spells it. It is cut off only if sharing makes it far longer than its memory.
pub fn spelled(value: &Value) -> String {
    spell::abridged(value, (16 << 20) + 8 * memory::in_use())
}

/// A trace as JSON Lines. A hidden step leaves only a gap in the numbers.
pub struct Records<'a> {
    pub trace: &'a Trace<'a>,
    pub out: &'a mut dyn Write,
}

impl Writer for Records<'_> {
    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        let is_step_0 = entry.machine.steps() == 0 && self.trace.steps.contains(&0);
        if is_step_0 || matches!(entry.arrow, Arrow::Rule(_)) {
            write_record(self.out, &StepRecord::new(entry.program, entry.machine))?;
        }
        Ok(())
    }

    fn end(&mut self, _: &Program, machine: &Node, outcome: Option<&Outcome>) -> io::Result<()> {
        let record = match outcome {
            Some(outcome) => EndRecord::new(machine, outcome),
            None => EndRecord {
                message: Some("the trace ends at the step that --to names; the run goes on".into()),
                ..EndRecord::new(machine, &Outcome::Limit(Limit::Steps(machine.steps())))
            },
        };
        write_record(self.out, &record)
    }
}

/// One line. JSON lets the C1 controls stand, but a terminal would act on them.
pub fn write_record(out: &mut dyn Write, record: &impl Serialize) -> io::Result<()> {
    let json = serde_json::to_string(record)?;
    let mut written = 0;
    for (at, control) in json.char_indices().filter(|(_, it)| it.is_control()) {
        write!(out, "{}\\u{:04x}", &json[written..at], u32::from(control))?;
        written = at + control.len_utf8();
    }
    writeln!(out, "{}", &json[written..])
}

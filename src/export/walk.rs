//! A run as the entries of a trace: one for each shown step, and one for each row of hidden steps.

use std::io;
use std::sync::atomic::AtomicBool;

use super::Trace;
use crate::load::Workspace;
use crate::machine::{Limit, Outcome, Program, Redex, Rule, Watch};
use crate::node::{Event, Node, Pid};
use crate::notation::visible;

/// A configuration, and how the trace came to it.
pub struct Entry<'a> {
    pub program: &'a Program,
    pub machine: &'a Node,
    pub arrow: Arrow,
    /// The configuration that a rule was applied to, if the writer asked for that.
    pub before: Option<&'a Node>,
    /// How many frames, from the bottom, are as they were in the entry before.
    pub untouched: usize,
    /// Whether it is about another process than the entry before, or the first of a run with several.
    pub has_turned: bool,
    /// What happened between the program's own processes on the way, in order.
    pub events: &'a [Event],
    /// What the program printed on the way.
    output: &'a str,
}

impl Entry<'_> {
    /// The process, if it needs naming: this entry and those up to the next such one are about it.
    pub fn new_process(&self) -> Option<String> {
        let title = || visible(&self.machine.title_of(self.machine.pid())).into_owned();
        self.has_turned.then(title)
    }

    /// The output, with tabs as blanks and an escape for any other control character but a line's end.
    pub fn output_text(&self) -> String {
        let shown = |line| visible(&str::replace(line, '\t', "    ")).into_owned();
        let lines: Vec<_> = self.output.split('\n').map(shown).collect();
        lines.join("\n")
    }

    pub fn output_lines(&self) -> impl Iterator<Item = String> + use<> {
        let lines: Vec<_> = self.output_text().lines().map(str::to_owned).collect();
        lines.into_iter()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrow {
    /// The first entry, unless a shown rule produced it.
    Start,
    Rule(Rule),
    /// ⟶*, over this many steps.
    Hidden(u64),
}

/// One format.
pub trait Writer {
    /// Keeping the earlier configuration costs a snapshot for each step.
    fn needs_before(&self) -> bool {
        false
    }

    fn needs_events(&self) -> bool {
        false
    }

    fn entry(&mut self, entry: &Entry) -> io::Result<()>;

    /// With no outcome, the trace has reached its last step and the run would go on.
    fn end(
        &mut self,
        program: &Program,
        machine: &Node,
        outcome: Option<&Outcome>,
    ) -> io::Result<()>;
}

pub struct Walk<'a> {
    trace: &'a Trace<'a>,
    workspace: &'a mut Workspace,
    machine: Node,
    writer: &'a mut dyn Writer,
    before: Option<Node>,
    /// The step of the latest entry.
    written: Option<u64>,
    untouched: usize,
    /// The process of the latest entry, once there is more than one.
    named: Option<Pid>,
    events: Vec<Event>,
    /// How much of the program's output no later entry shows.
    printed: usize,
}

impl<'a> Walk<'a> {
    pub fn new(
        trace: &'a Trace,
        workspace: &'a mut Workspace,
        machine: Node,
        writer: &'a mut dyn Writer,
    ) -> Self {
        Self {
            trace,
            workspace,
            machine,
            writer,
            before: None,
            written: None,
            untouched: 0,
            named: None,
            events: Vec::new(),
            printed: 0,
        }
    }

    pub fn finish(mut self, goes_on: &mut dyn FnMut(u64) -> bool) -> io::Result<Option<Outcome>> {
        let outcome = match self.approach(goes_on) {
            Ok(()) => self.follow(goes_on)?,
            Err(outcome) => Some(outcome),
        };
        if self.written != Some(self.machine.steps()) {
            self.write_entry()?;
        }
        let program = self.workspace.program();
        self.writer.end(program, &self.machine, outcome.as_ref())?;
        Ok(outcome)
    }

    /// Goes to the first step. The step to it is taken singly, so that its entry is like any other.
    fn approach(&mut self, goes_on: &mut dyn FnMut(u64) -> bool) -> Result<(), Outcome> {
        let first = *self.trace.steps.start();
        let mut reached = Ok(());
        if self.machine.steps() + 1 < first {
            let (watch, never) = (Watch::default(), AtomicBool::new(false));
            let paused = (self.workspace).run(&mut self.machine, first - 1, &watch, &never);
            reached = paused.map(drop);
        }
        self.printed = self.machine.world().output.text().len();
        reached?;
        if self.machine.steps() < first {
            self.step(goes_on)?;
        }
        Ok(())
    }

    fn follow(&mut self, goes_on: &mut dyn FnMut(u64) -> bool) -> io::Result<Option<Outcome>> {
        self.write_entry()?;
        while self.machine.steps() < *self.trace.steps.end() {
            if !goes_on(self.machine.steps()) {
                return Ok(Some(Outcome::Limit(Limit::Interrupted)));
            }
            match self.step(goes_on) {
                Err(outcome) => return Ok(Some(outcome)),
                Ok(rule) if self.is_hidden(rule) && self.next_is_hidden() => {}
                Ok(_) => self.write_entry()?,
            }
        }
        // The last step asked for may be the run's last too.
        let beyond = attended_step(self.workspace, &mut self.machine.clone(), goes_on).err();
        Ok(beyond.filter(|it| !matches!(it, Outcome::Limit(Limit::Steps(_) | Limit::Memory(_)))))
    }

    fn step(&mut self, goes_on: &mut dyn FnMut(u64) -> bool) -> Result<Rule, Outcome> {
        let before = self.writer.needs_before().then(|| self.machine.clone());
        let (pid, depth) = (self.machine.pid(), self.machine.stack().depth());
        // With any other redex than an expression, a rule changes or pops the top frame.
        let touched = usize::from(!matches!(self.machine.redex(), Redex::Expr(..)));
        let rule = attended_step(self.workspace, &mut self.machine, goes_on)?;
        let kept = match rule {
            _ if pid != self.machine.pid() => 0,
            _ if !self.machine.has_moved() => depth,
            Rule::ExitTerm | Rule::XHibernate => 0,
            _ => depth - touched,
        };
        self.untouched = self.untouched.min(kept);
        if self.writer.needs_events() {
            let first = self.events.len();
            self.events
                .extend(self.machine.events().filter(|it| !it.is_service).cloned());
            self.events[first..].reverse();
        }
        self.before = before;
        Ok(rule)
    }

    fn is_hidden(&self, rule: Rule) -> bool {
        self.trace.hidden.contains(rule)
    }

    fn next_is_hidden(&self) -> bool {
        let next = self.machine.next_rule(self.workspace.program());
        next.is_ok_and(|rule| self.is_hidden(rule))
    }

    fn write_entry(&mut self) -> io::Result<()> {
        let step = self.machine.steps();
        let is_in_range = self.trace.steps.contains(&step);
        let arrow = match (self.machine.rule(), self.written) {
            (Some(rule), _) if is_in_range && !self.is_hidden(rule) => Arrow::Rule(rule),
            (_, Some(written)) => Arrow::Hidden(step - written),
            (_, None) => Arrow::Start,
        };
        let output = self.machine.world().output.text();
        let process = self.machine.is_concurrent().then(|| self.machine.pid());
        self.writer.entry(&Entry {
            has_turned: process != self.named,
            events: &self.events,
            program: self.workspace.program(),
            machine: &self.machine,
            arrow,
            before: self.before.as_ref(),
            untouched: self.untouched,
            output: &output[self.printed..],
        })?;
        self.named = process;
        self.events.clear();
        self.written = Some(step);
        self.untouched = self.machine.stack().depth();
        self.printed = output.len();
        Ok(())
    }
}

/// A single step changes the stack only once its long work is done, so it can still be shown.
fn attended_step(
    workspace: &mut Workspace,
    machine: &mut Node,
    goes_on: &mut dyn FnMut(u64) -> bool,
) -> Result<Rule, Outcome> {
    let step = machine.steps();
    let stepped = workspace.attended(&mut || goes_on(step), |it| it.step(machine));
    stepped.unwrap_or(Err(Outcome::Limit(Limit::Interrupted)))
}

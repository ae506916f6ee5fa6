//! Carrying out a command.

use anyhow::{Result, bail};

use super::query::{MAX_PRINT_STEPS, Query, Scope};
use super::recording::{Interrupted, Monitor};
use super::{Command, Debugger, Listing, Screen, Spec, Trigger, Which, script};
use crate::machine::{Limit, Outcome, RuleSet};
use crate::notation::{Doc, counted, grouped};

/// What a command has to say. Its text is the user's in part, and is not yet safe for a terminal.
pub enum Reply {
    /// The new configuration says it all.
    Moved,
    /// One line on what was done.
    Done(String),
    /// One line on why there was nothing to do.
    Idle(String),
    Interrupted,
    /// The motion has stopped, and goes on after `input` or `eof`.
    WantsInput,
    /// A value, or the rows of a list.
    Shown(Vec<Doc>),
    /// It is for the front end to carry out.
    Screen(Screen),
}

impl Reply {
    pub(super) fn done(text: &str) -> Self {
        Self::Done(text.to_owned())
    }

    pub(super) fn idle(text: &str) -> Self {
        Self::Idle(text.to_owned())
    }
}

impl Debugger {
    /// After an error nothing has changed. It may be [`WouldOverwrite`](super::WouldOverwrite).
    pub fn execute(&mut self, command: Command, monitor: &mut Monitor) -> Result<Reply> {
        self.recording.wants_input = false;
        let reply = match command {
            Command::Move(motion) => self.go_or_ask(motion, monitor),
            Command::Input(line) => self.supply(line, monitor),
            Command::Files(name) => self.files(name.as_deref()),
            Command::Break(spec) => self.set_breakpoint(spec),
            Command::Delete(which) => self.change_breakpoints(&which, None),
            Command::Enable(which) => self.change_breakpoints(&which, Some(true)),
            Command::Disable(which) => self.change_breakpoints(&which, Some(false)),
            Command::Hide(rules) => Ok(self.hide(self.hidden | rules.steps())),
            Command::Show(rules) => Ok(self.hide(self.hidden.without(rules.steps()))),
            Command::ToggleHidden if self.hidden.is_empty() => Ok(self.hide(RuleSet::routine())),
            Command::ToggleHidden => Ok(self.hide(RuleSet::NONE)),
            Command::Mark(name, step) => Ok(self.mark(name, step.unwrap_or(self.step()))),
            Command::Unmark(name) => self.unmark(&name),
            Command::Frame(depth) => self.select_frame(depth),
            Command::Follow(which) => self.follow(which.as_deref()),
            Command::Message(place) => self.select_message(place),
            Command::Print(expression) => self.print(&expression, monitor),
            Command::List(Listing::Tables) => {
                (self.recall(1, monitor).map_err(Into::into)).map(|()| self.list(Listing::Tables))
            }
            Command::List(listing) => Ok(self.list(listing)),
            Command::Save(destination) => self.save(destination),
            Command::Export(destination, steps) => self.export(destination, steps, monitor),
            Command::Reload => self.reload(),
            Command::Version(format) => script::check_format(format).map(|()| Reply::Moved),
            Command::Screen(screen) => Ok(Reply::Screen(screen)),
        };
        match reply {
            Err(error) if error.is::<Interrupted>() && self.recording.wants_input => {
                bail!(
                    "the program waits for input at step {}: `input TEXT` or `eof` gives it",
                    grouped(self.frontier())
                )
            }
            Err(error) if error.is::<Interrupted>() => Ok(Reply::Interrupted),
            reply => reply,
        }
    }

    fn set_breakpoint(&mut self, spec: Spec) -> Result<Reply> {
        let set = self.breakpoints.add(&mut self.recording.workspace, spec)?;
        let note = set.spec.trigger.other_reading().map(|other| match other {
            Trigger::Event { .. } => {
                format!(" (your function; `break {other} _` is for each {other})")
            }
            _ => format!(" (your function; `break {other}` is the rule)"),
        });
        Ok(Reply::Done(format!(
            "breakpoint {} is set: {}{}",
            set.number,
            set.spec,
            note.unwrap_or_default()
        )))
    }

    /// Switches them on or off, or deletes them.
    fn change_breakpoints(&mut self, which: &Which, is_enabled: Option<bool>) -> Result<Reply> {
        let numbers = self.breakpoints.select(which)?;
        match is_enabled {
            Some(is_enabled) => self.breakpoints.switch(&numbers, is_enabled),
            None => self.breakpoints.delete(&numbers),
        }
        let done = is_enabled.map_or("deleted", |on| if on { "enabled" } else { "disabled" });
        Ok(match numbers[..] {
            [] => Reply::idle("there is no breakpoint"),
            [only] => Reply::Done(format!("{done} breakpoint {only}")),
            _ => Reply::Done(format!("{done} {} breakpoints", numbers.len())),
        })
    }

    fn hide(&mut self, rules: RuleSet) -> Reply {
        self.hidden = rules;
        let known = self.known_rules();
        let worth_naming = if rules.meets(known) { known } else { rules };
        let names: Vec<_> = rules
            .iter()
            .filter(|&it| worth_naming.contains(it))
            .map(|rule| rule.name())
            .collect();
        Reply::Done(match names.len() {
            0 => "stepping stops at every rule".to_owned(),
            _ if rules == RuleSet::routine() => {
                "stepping stops only where something is computed or decided".to_owned()
            }
            1..=4 => format!("stepping passes over {}", names.join(", ")),
            count => format!("stepping passes over {count} rules"),
        })
    }

    fn mark(&mut self, name: String, step: u64) -> Reply {
        let reply = Reply::Done(format!("`goto {name}` goes to step {}", grouped(step)));
        self.marks.insert(name, step);
        reply
    }

    fn unmark(&mut self, name: &str) -> Result<Reply> {
        let step = grouped(self.marked(name)?);
        self.marks.remove(name);
        Ok(Reply::Done(format!(
            "forgot the mark `{name}` at step {step}"
        )))
    }

    fn select_frame(&mut self, depth: Option<usize>) -> Result<Reply> {
        let frames = self.machine().stack().depth();
        if let Some(depth) = depth.filter(|it| !(1..=frames).contains(it)) {
            bail!(
                "there is no frame {depth}: the stack has {}",
                counted(frames as u64, "frame")
            );
        }
        self.selected_frame = depth;
        Ok(Reply::Moved)
    }

    fn print(&mut self, expression: &str, monitor: &mut Monitor) -> Result<Reply> {
        let scope = Scope {
            machine: self.view.as_ref().unwrap_or(&self.machine),
            frame: self.selected_frame,
        };
        let workspace = &mut self.recording.workspace;
        let query = Query::expression(workspace, expression)?;
        let (outcome, output) = query.evaluate(workspace, scope, &self.recording.pulse, monitor)?;
        if let Outcome::Limit(Limit::Steps(_)) = outcome {
            bail!(
                "the expression has no result after {} steps",
                grouped(MAX_PRINT_STEPS)
            );
        }
        Ok(self.printed(&outcome, &output))
    }
}

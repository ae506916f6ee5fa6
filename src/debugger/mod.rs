//! The debugger without its screen: a cursor in a recorded run, and the commands that move it.

mod breakpoint;
mod command;
mod counts;
mod exceptions;
mod execute;
mod files;
mod history;
mod listing;
mod motion;
mod outside;
mod place;
mod processes;
mod pulse;
mod query;
mod recording;
mod script;
mod tables;
#[cfg(test)]
mod tests;
mod timeline;
mod words;

use std::collections::BTreeMap;

use anyhow::Result;

pub use crate::interrupt::Interrupted;
pub use breakpoint::{Breakpoint, Breakpoints, Occasion, Spec, Trigger, Which};
pub use command::parse_rules;
pub use command::{COMMANDS, Command, Destination, Entry, Key, Listing, Motion, Screen};
pub use command::{Focus, Pane, Scrolling, help_lines};
pub use counts::RuleCounts;
pub use exceptions::{Exceptions, Fate, Raised};
pub use execute::Reply;
pub use files::WouldOverwrite;
pub use place::Setting;
pub use processes::state_of;
pub use pulse::Pulse;
pub use recording::{Monitor, Progress};
pub use script::Script;
pub use tables::TableRow;
pub use timeline::Timeline;

use self::history::{Spacing, TRAIL};
use self::query::Scope;
use self::recording::Recording;
use crate::load::{Loaded, Request};
use crate::machine::{Activation, ExprId, Name, Outcome, Program, RuleSet};
use crate::node::{Node, Pid};
use crate::teach::Moment;
use crate::term::{FunId, Value};

/// How many frames and values the steps just before the cursor may copy between them.
const TRAIL_COST: usize = 1 << 20;

pub struct Debugger {
    request: Request,
    name: String,
    entry_function: Option<FunId>,
    recording: Recording,
    /// The cursor.
    machine: Node,
    followed: Option<Pid>,
    /// The cursor as seen from the followed process, if that did not take the step.
    view: Option<Node>,
    selected_frame: Option<usize>,
    /// Its place in the mailbox, from 1.
    selected_message: Option<usize>,
    breakpoints: Breakpoints,
    hidden: RuleSet,
    marks: BTreeMap<String, u64>,
    /// The text that was looked for last.
    sought: Option<String>,
    /// Where each of the latest run of `next`s started and ended.
    stepped_over: Vec<(u64, u64)>,
    counted: RuleCounts,
    input: outside::Input,
    /// What the user has still to be told about this run.
    warnings: Vec<String>,
}

impl Debugger {
    /// Loads a program, and stands at step 0.
    pub fn open(request: Request) -> Result<Self> {
        Self::spaced(request, Spacing::default())
    }

    fn spaced(request: Request, spacing: Spacing) -> Result<Self> {
        let Loaded {
            workspace,
            start,
            name,
            function,
        } = request.load()?;
        let mut debugger = Self {
            request,
            warnings: workspace.warnings(),
            name,
            entry_function: function,
            recording: Recording::new(workspace, start.clone(), spacing),
            machine: start,
            followed: None,
            view: None,
            selected_frame: None,
            selected_message: None,
            breakpoints: Breakpoints::default(),
            hidden: RuleSet::NONE,
            marks: BTreeMap::new(),
            sought: None,
            stepped_over: Vec::new(),
            counted: RuleCounts::AT_START,
            input: outside::Input::default(),
        };
        debugger.settle();
        Ok(debugger)
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// A short title for the program.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn program(&self) -> &Program {
        self.recording.workspace.program()
    }

    /// The function that step 0 calls, if the program is a module.
    pub fn entry_function(&self) -> Option<FunId> {
        self.entry_function
    }

    /// The configuration at the cursor, seen from the followed process if it is there.
    pub fn machine(&self) -> &Node {
        self.view.as_ref().unwrap_or(&self.machine)
    }

    /// The configuration at the cursor, seen from the process that its step was about.
    pub fn latest(&self) -> &Node {
        &self.machine
    }

    /// The step at the cursor, to be explained. The one before is there once it has been recalled.
    pub fn moment(&self) -> Moment<'_> {
        Moment {
            program: self.program(),
            before: self.previous(),
            after: &self.machine,
            outcome: self.outcome(),
        }
    }

    pub fn step(&self) -> u64 {
        self.machine.steps()
    }

    /// The furthest step reached so far.
    pub fn frontier(&self) -> u64 {
        self.recording.frontier()
    }

    /// How the run ends at the frontier, once that is known.
    pub fn end(&self) -> Option<&Outcome> {
        self.recording.end()
    }

    /// How the run ends, if the cursor is at its end.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.end().filter(|_| self.step() == self.frontier())
    }

    /// Makes up to `count` steps before the cursor ready for `earlier` and `previous`.
    pub fn recall(&mut self, count: u64, monitor: &mut Monitor) -> Result<(), Interrupted> {
        let mut scout = None;
        for step in self.step().saturating_sub(count.min(self.trail()))..self.step() {
            if self.recording.history.at(step).is_none() {
                let scout = scout.get_or_insert_with(|| self.machine.clone());
                self.recording.seek(scout, step, monitor)?;
                self.recording.history.remember(scout);
            }
        }
        Ok(())
    }

    /// The configurations before the cursor, latest first, as far as they have been recalled.
    pub fn earlier(&self) -> impl Iterator<Item = &Node> {
        (0..self.step())
            .rev()
            .map_while(|step| self.recording.history.at(step))
    }

    /// The configuration that the latest rule was applied to, once it has been recalled.
    pub fn previous(&self) -> Option<&Node> {
        self.earlier().next()
    }

    pub fn timeline(&self) -> &Timeline {
        &self.recording.timeline
    }

    /// Those up to the frontier.
    pub fn exceptions(&self) -> &Exceptions {
        &self.recording.exceptions
    }

    pub fn breakpoints(&self) -> &Breakpoints {
        &self.breakpoints
    }

    pub fn hidden(&self) -> RuleSet {
        self.hidden
    }

    /// Each mark's name and step.
    pub fn marks(&self) -> impl Iterator<Item = (&str, u64)> {
        self.marks.iter().map(|(name, &step)| (name.as_str(), step))
    }

    /// The depth of the selected frame. Moving the cursor clears it.
    pub fn selected_frame(&self) -> Option<usize> {
        self.selected_frame
    }

    /// The place whose variables are in scope: around the selected frame's hole, or the redex.
    pub fn place(&self) -> Option<(ExprId, Activation<'_>)> {
        self.scope().place(self.program())
    }

    /// The names in scope there, innermost first.
    pub fn bindings(&self) -> impl Iterator<Item = (Name, Value)> {
        let place = self.place().into_iter();
        place.flat_map(|(e, activation)| activation.bindings(self.program(), e))
    }

    fn scope(&self) -> Scope<'_> {
        Scope {
            machine: self.machine(),
            frame: self.selected_frame,
        }
    }

    fn trail(&self) -> u64 {
        ((TRAIL_COST / self.machine.clone_cost().max(1)) as u64).clamp(1, TRAIL)
    }

    /// Tidies up after the cursor has moved.
    fn settle(&mut self) {
        let trail = self.trail();
        self.recording
            .history
            .centre_on(self.machine.steps(), trail);
        self.recording.foresee_end(&self.machine);
        // A deadlock is the main process's, whichever took the last step.
        let is_deadlock = matches!(self.outcome(), Some(Outcome::Deadlock(_)));
        let shown = self.followed.or(is_deadlock.then_some(Pid::MAIN));
        let other = shown.filter(|&pid| pid != self.machine.pid());
        self.view = other.and_then(|pid| self.machine.seen_from(pid));
    }
}

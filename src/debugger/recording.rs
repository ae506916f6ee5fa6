//! A run, as far as it has been taken, and the ways to get from one of its steps to another.
//!
//! Nothing runs ahead: the frontier is the furthest step that the user has asked for.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use super::Pulse;
use super::exceptions::Exceptions;
use super::history::{History, Spacing};
use super::timeline::Timeline;
pub use crate::interrupt::Interrupted;
use crate::load::Workspace;
use crate::machine::{Limit, Limits, Outcome, Pause, Raises, Watch};
use crate::node::Node;

/// How a long motion is going.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The step that it has got to.
    pub step: u64,
    /// The step at which it will end at the latest, if that is known.
    pub towards: Option<u64>,
}

/// Called about a hundred times a second during a long motion, which it can break off.
pub type Monitor<'m> = dyn FnMut(Progress) -> ControlFlow<()> + 'm;

/// The steps that a search is for: those that are watched and then pass the test.
pub struct Goal<'g> {
    pub watch: &'g Watch,
    pub test: &'g mut dyn FnMut(&mut Workspace, &Node) -> bool,
}

pub struct Recording {
    pub workspace: Workspace,
    pub history: History,
    pub timeline: Timeline,
    pub exceptions: Exceptions,
    pub pulse: Pulse,
    /// Whether the run has had a second process or a signal, up to the frontier.
    pub is_concurrent: bool,
    /// Whether a search was broken off because the next step needs a line of input.
    pub wants_input: bool,
    frontier: u64,
    /// How the run ended, at the frontier.
    end: Option<Outcome>,
}

impl Recording {
    pub fn new(workspace: Workspace, start: Node, mut spacing: Spacing) -> Self {
        spacing.bytes = spacing.bytes.min(workspace.limits.memory.0 / 4);
        Self {
            workspace,
            history: History::new(start, spacing),
            timeline: Timeline::new(),
            exceptions: Exceptions::default(),
            pulse: Pulse::start(),
            is_concurrent: false,
            wants_input: false,
            frontier: 0,
            end: None,
        }
    }

    pub fn frontier(&self) -> u64 {
        self.frontier
    }

    pub fn end(&self) -> Option<&Outcome> {
        self.end.as_ref()
    }

    /// Finds out whether the run ends at the frontier, if that takes no function call.
    pub fn foresee_end(&mut self, machine: &Node) {
        if self.end.is_none() && machine.steps() == self.frontier {
            self.end = self.workspace.foreseen_end(machine);
        }
    }

    /// Puts `machine` at step `target`, or at the end of the run if that comes first.
    pub fn seek(
        &mut self,
        machine: &mut Node,
        target: u64,
        monitor: &mut Monitor,
    ) -> Result<(), Interrupted> {
        let monitor = &mut |progress| {
            let towards = Some(target).filter(|&it| it != u64::MAX);
            monitor(Progress {
                towards,
                ..progress
            })
        };
        let nearest = self.history.before(target);
        if !(nearest.steps()..=target).contains(&machine.steps()) {
            *machine = nearest.clone();
        }
        // Halfway points make the way back from here cheap, at every scale.
        while let distance @ 1.. = target.min(self.frontier) - machine.steps() {
            self.history.remember(machine);
            self.advance(machine, machine.steps() + distance.div_ceil(2), monitor)?;
        }
        if target - machine.steps() == 1 {
            self.history.remember(machine);
        }
        self.advance(machine, target, monitor)
    }

    fn advance(
        &mut self,
        machine: &mut Node,
        target: u64,
        monitor: &mut Monitor,
    ) -> Result<(), Interrupted> {
        let mut nothing = Goal {
            watch: &Watch::default(),
            test: &mut |_, _| false,
        };
        self.search(machine, target, &mut nothing, monitor)
            .map(drop)
    }

    /// Runs on to the next step that meets the goal, and says whether there was one before step
    /// `target` was passed or the run ended.
    pub fn search(
        &mut self,
        machine: &mut Node,
        target: u64,
        goal: &mut Goal,
        monitor: &mut Monitor,
    ) -> Result<bool, Interrupted> {
        let mut watch_and_log = goal.watch.clone();
        watch_and_log.raises = Raises::All;
        while machine.steps() < target {
            let is_new = machine.steps() == self.frontier;
            let (mut beats, mut is_stopped) = (0, false);
            let progress = self.progress(machine);
            let goes_on = &mut || {
                beats += 1;
                is_stopped = monitor(progress).is_break();
                !is_stopped
            };
            let pause = match (is_new, &self.end) {
                (true, Some(_)) => break,
                (true, None) => self.explore(machine, target, &watch_and_log, goes_on),
                (false, _) => self.replay(machine, target, goal.watch, goes_on),
            };
            let took_a_beat = self.pulse.take();
            if is_new {
                self.history.record(machine, beats.max(took_a_beat.into()));
            }
            if is_stopped || (is_new && self.wants_input) {
                return Err(Interrupted);
            }
            let progress = self.progress(machine);
            let goes_on = &mut || monitor(progress).is_continue();
            self.history.keep_within_budget(machine, &self.workspace);
            if pause == Pause::Watched
                && goal.watch.holds(machine)
                && self
                    .workspace
                    .attended(goes_on, |it| (goal.test)(it, machine))?
            {
                return Ok(true);
            }
            if took_a_beat && monitor(progress).is_break() {
                return Err(Interrupted);
            }
        }
        Ok(false)
    }

    fn progress(&self, machine: &Node) -> Progress {
        Progress {
            step: machine.steps(),
            towards: self.end.as_ref().map(|_| self.frontier),
        }
    }

    /// As [`Workspace::run`]. If a long step is interrupted, the run pauses before that step.
    fn run(
        &mut self,
        machine: &mut Node,
        (stop, watch): (u64, &Watch),
        limits: Limits,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Pause, Outcome> {
        let run = |it: &mut Workspace| it.run(machine, stop, watch, self.pulse.flag());
        let attempt = self
            .workspace
            .attended(goes_on, |it| it.within(limits, run));
        attempt.unwrap_or_else(|Interrupted| {
            // The machine is half changed, but a snapshot is never far in time.
            let (step, never) = (machine.steps(), AtomicBool::new(false));
            *machine = self.history.before(step).clone();
            let redo = |it: &mut Workspace| it.run(machine, step, &Watch::default(), &never);
            self.workspace.within(Limits::NONE, redo)
        })
    }

    /// Takes steps for the first time, as far as the next thing to note.
    fn explore(
        &mut self,
        machine: &mut Node,
        target: u64,
        watch: &Watch,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Pause {
        let due = self.history.next_due().max(machine.steps() + 1);
        let stop = target.min(due).min(self.timeline.next_due());
        let result = self.run(machine, (stop, watch), self.workspace.limits, goes_on);
        self.frontier = machine.steps();
        self.is_concurrent |= machine.is_concurrent();
        self.timeline.record(machine);
        if let Some(exception) = machine.just_raised() {
            self.exceptions.record(machine, exception);
        }
        result.unwrap_or_else(|outcome| {
            self.wants_input = matches!(outcome, Outcome::Limit(Limit::Input));
            let is_full = matches!(outcome, Outcome::Limit(Limit::Memory(_)));
            let has_room = is_full && self.history.give_way(machine, &self.workspace);
            if !self.wants_input && !has_room {
                self.end = Some(outcome);
            }
            Pause::Reached
        })
    }

    /// Takes steps again, as far as the next snapshot. They were within the limits the first time.
    fn replay(
        &mut self,
        machine: &mut Node,
        target: u64,
        watch: &Watch,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Pause {
        let snapshot = self.history.after(machine.steps());
        let stop = target.min(snapshot.map_or(self.frontier, |it| it.steps()));
        let start = machine.steps();
        let pause = self.run(machine, (stop, watch), Limits::NONE, goes_on);
        if let Some(snapshot) =
            (self.history.after(start)).filter(|it| it.steps() == machine.steps())
        {
            // The snapshot shares its terms with the later ones, and the replayed copies do not.
            *machine = snapshot.clone();
        }
        pause.unwrap_or_else(|_| unreachable!("a replay repeats steps that were taken"))
    }

    /// Goes back to the latest earlier step that meets the goal, or else to step 0, and says
    /// whether there was one.
    pub fn search_back(
        &mut self,
        machine: &mut Node,
        goal: &mut Goal,
        monitor: &mut Monitor,
    ) -> Result<bool, Interrupted> {
        // The cursor moves from snapshot to snapshot, so an interrupted search can be taken up again.
        while let Some(last) = machine.steps().checked_sub(1) {
            let snapshot = self.history.before(last).clone();
            let mut latest = None;
            let mut note = |workspace: &mut Workspace, machine: &Node| {
                if (goal.test)(workspace, machine) {
                    latest = Some(machine.steps());
                }
                false
            };
            if goal.watch.holds(&snapshot) {
                note(&mut self.workspace, &snapshot);
            }
            let mut noting = Goal {
                watch: goal.watch,
                test: &mut note,
            };
            let progress = Progress {
                step: machine.steps(),
                towards: Some(0),
            };
            self.search(&mut snapshot.clone(), last, &mut noting, &mut |_| {
                monitor(progress)
            })?;
            if let Some(step) = latest {
                return self.seek(machine, step, monitor).map(|()| true);
            }
            *machine = snapshot;
        }
        Ok(false)
    }
}

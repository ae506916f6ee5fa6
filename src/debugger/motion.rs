//! Moving the cursor.

mod exceptions;

use std::cmp::Ordering;

use anyhow::{Result, anyhow, bail};

use super::command::Motion;
use super::recording::{Goal, Interrupted, Monitor};
use super::{Debugger, Reply};
use crate::export::StepRecord;
use crate::load::Workspace;
use crate::machine::{Frame, Redex, RuleSet, Watch};
use crate::node::Node;
use crate::notation::{counted, grouped};
use crate::suggest::did_you_mean;
use crate::syntax;

/// The mark that each jump leaves behind.
pub const LAST: &str = "last";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forwards,
    Backwards,
}

use Direction::{Backwards, Forwards};

impl Debugger {
    pub(super) fn go(&mut self, motion: Motion, monitor: &mut Monitor) -> Result<Reply> {
        let from = self.step();
        let is_jump = !matches!(motion, Motion::Step(1) | Motion::Back(1));
        if !matches!(motion, Motion::Next | Motion::Prev) {
            self.stepped_over.clear();
        }
        let stays = matches!(
            motion,
            Motion::Step(_) | Motion::Back(_) | Motion::Goto(_) | Motion::GotoMark(_)
        );
        let reply = self.carry_out(motion, monitor);
        if self.step() != from {
            if !stays {
                self.followed = self.followed.and(Some(self.machine.pid()));
            }
            (self.selected_frame, self.selected_message) = (None, None);
            if is_jump {
                self.marks.insert(LAST.to_owned(), from);
            }
        }
        self.settle();
        reply
    }

    fn carry_out(&mut self, motion: Motion, monitor: &mut Monitor) -> Result<Reply> {
        use Motion::*;
        let is_at_end = self.outcome().is_some();
        match motion {
            Step(1..) | Continue | Next | NextLine | Finish | NextRaise if is_at_end => {
                Ok(Reply::idle("the run has ended"))
            }
            Back(1..) | Reverse | Prev | PrevLine | PrevRaise if self.step() == 0 => {
                Ok(Reply::idle("this is the start of the run"))
            }
            Step(1..) if self.has_followed_ended() => Ok(Reply::idle(
                "the followed process has ended: `process` follows all again",
            )),
            Next | Finish if !self.machine().running().is_alive() => {
                Ok(Reply::idle("this process has ended"))
            }
            Step(count) => self.step_visibly(Forwards, count, monitor),
            Back(count) => self.step_visibly(Backwards, count, monitor),
            Continue => self.run_to_breakpoint(Forwards, monitor),
            Reverse => self.run_to_breakpoint(Backwards, monitor),
            Goto(step) => self.goto(step, monitor),
            GotoMark(name) => self.goto(self.marked(&name)?, monitor),
            Next => self.next(monitor),
            Prev => self.prev(monitor),
            NextLine => self.line(Forwards, monitor),
            PrevLine => self.line(Backwards, monitor),
            Finish => self.finish(monitor),
            Pushed => match self.chosen_frame() {
                Some((_, frame)) => self.goto(frame.pushed_at, monitor),
                None => Ok(Reply::idle("the stack is empty")),
            },
            Origin => self.origin(monitor),
            Handler => self.handler(monitor),
            Sender(place) => match self.sending_step(place.or(self.selected_message))? {
                Some(step) => self.goto(step, monitor),
                None => Ok(Reply::idle("this process has received no message so far")),
            },
            Exception(number) => self.exception(number, monitor),
            NextRaise => self.raise(Forwards, monitor),
            PrevRaise => self.raise(Backwards, monitor),
            Find(text) => self.find(Forwards, text, monitor),
            FindBack(text) => self.find(Backwards, text, monitor),
        }
    }

    fn has_followed_ended(&self) -> bool {
        (self.followed).is_some_and(|pid| self.machine.has_ended(pid))
    }

    /// A watch for the steps of the process on screen.
    fn own_steps(&self) -> Watch {
        let mut watch = Watch::default();
        watch.process = Some(self.machine().pid().0);
        watch
    }

    /// A watch for the steps of the followed process, or of all.
    fn followed_steps(&self, mut watch: Watch) -> Watch {
        watch.process = self.followed.map(|pid| pid.0);
        watch
    }

    pub(super) fn marked(&self, name: &str) -> Result<u64> {
        self.marks.get(name).copied().ok_or_else(|| {
            let names = self
                .marks
                .keys()
                .map(String::as_str)
                .chain(["start", "end"]);
            anyhow!("there is no mark `{name}`{}", did_you_mean(name, names))
        })
    }

    fn seek(&mut self, step: u64, monitor: &mut Monitor) -> Result<(), Interrupted> {
        self.recording.seek(&mut self.machine, step, monitor)
    }

    /// Moves to the nearest step that is watched and passes the test, or else to that end of the run.
    fn search(
        &mut self,
        direction: Direction,
        watch: &Watch,
        mut test: impl FnMut(&mut Workspace, &Node) -> bool,
        monitor: &mut Monitor,
    ) -> Result<bool, Interrupted> {
        let goal = &mut Goal {
            watch,
            test: &mut test,
        };
        match direction {
            Forwards => self
                .recording
                .search(&mut self.machine, u64::MAX, goal, monitor),
            Backwards => self.recording.search_back(&mut self.machine, goal, monitor),
        }
    }

    /// As `search`, but the cursor stays where it is if there is no such step.
    fn look_for(
        &mut self,
        direction: Direction,
        watch: &Watch,
        test: impl FnMut(&mut Workspace, &Node) -> bool,
        monitor: &mut Monitor,
    ) -> Result<bool, Interrupted> {
        let home = self.machine.clone();
        let is_found = self.search(direction, watch, test, monitor)?;
        if !is_found {
            self.machine = home;
        }
        Ok(is_found)
    }

    fn goto(&mut self, step: u64, monitor: &mut Monitor) -> Result<Reply> {
        let from = self.step();
        self.seek(step, monitor)?;
        let here = grouped(self.step());
        Ok(match (self.step() == from, step.cmp(&self.step())) {
            (_, Ordering::Greater) if step != u64::MAX => {
                Reply::Done(format!("the run ends at step {here}"))
            }
            (true, _) => Reply::Idle(format!("already at step {here}")),
            (false, _) => Reply::Moved,
        })
    }

    fn step_visibly(
        &mut self,
        direction: Direction,
        count: u64,
        monitor: &mut Monitor,
    ) -> Result<Reply> {
        let from = self.step();
        if (self.hidden.is_empty() && self.followed.is_none()) || count == 0 {
            let target = match direction {
                Forwards => from.saturating_add(count),
                Backwards => from.saturating_sub(count),
            };
            self.seek(target, monitor)?;
            return Ok(Reply::Moved);
        }
        let visible = self.followed_steps(Watch::of_rules(RuleSet::ALL.without(self.hidden)));
        let mut taken = 0;
        if direction == Forwards {
            self.search(
                direction,
                &visible,
                |_, node| {
                    (
                        taken += 1,
                        taken == count || (visible.process.is_some() && !node.running().is_alive()),
                    )
                        .1
                },
                monitor,
            )?;
        } else {
            while taken < count && self.search(direction, &visible, |_, _| true, monitor)? {
                self.settle();
                taken += 1;
            }
        }
        // The step at which a motion is cut short is shown, hidden or not.
        let is_cut_short = !visible.holds(&self.machine);
        let passed = from
            .abs_diff(self.step())
            .saturating_sub(taken + u64::from(is_cut_short));
        Ok(match passed {
            0 => Reply::Moved,
            _ if self.followed.is_some() => {
                Reply::Done(format!("passed over {}", counted(passed, "other step")))
            }
            _ => Reply::Done(format!("passed over {}", counted(passed, "hidden step"))),
        })
    }

    fn run_to_breakpoint(&mut self, direction: Direction, monitor: &mut Monitor) -> Result<Reply> {
        let breakpoints = std::mem::take(&mut self.breakpoints);
        let watch = breakpoints.watch(self.program());
        let holds = |workspace: &mut Workspace, machine: &Node| {
            breakpoints.holding(workspace, machine).is_some()
        };
        let found = self.search(direction, &watch, holds, monitor);
        self.breakpoints = breakpoints;
        let is_any_on = self.breakpoints.iter().any(|it| it.is_enabled);
        Ok(match (found?, direction) {
            (true, _) => self.breakpoint_here().map_or(Reply::Moved, Reply::Done),
            (false, Forwards) if is_any_on => Reply::done("no breakpoint held before the end"),
            (false, Backwards) if is_any_on => Reply::done("no breakpoint held back to the start"),
            (false, _) => Reply::Moved,
        })
    }

    /// Names the first breakpoint that holds at the cursor.
    pub fn breakpoint_here(&mut self) -> Option<String> {
        let holding = self
            .breakpoints
            .holding(&mut self.recording.workspace, &self.machine)?;
        Some(format!("breakpoint {}: {}", holding.number, holding.spec))
    }

    fn next(&mut self, monitor: &mut Monitor) -> Result<Reply> {
        let from = self.step();
        let mut result = self.own_steps();
        result.result_below = self.machine().stack().depth() + 1;
        self.search(Forwards, &result, is_own_step, monitor)?;
        self.stepped_over.push((from, self.step()));
        Ok(Reply::Moved)
    }

    /// Through tail calls many expressions lead to one result. It goes to the one that `next` came
    /// from, or else to the first.
    fn prev(&mut self, monitor: &mut Monitor) -> Result<Reply> {
        let (from, depth) = (self.step(), self.machine().stack().depth());
        if let Some((start, _)) = self.stepped_over.pop().filter(|&(_, end)| end == from) {
            return self.goto(start, monitor);
        }
        let (mut outside, born_at) = (self.own_steps(), self.machine().running().birth.step);
        let mut moves = outside.clone();
        moves.rules = RuleSet::ALL;
        if !self.machine().has_result() {
            outside.below = depth + 1;
            if !self.search(Backwards, &outside, is_own_step, monitor)? {
                self.seek(born_at, monitor)?;
            }
            return Ok(Reply::Moved);
        }
        (outside.below, outside.result_below) = (depth, depth + 1);
        if !self.search(Backwards, &outside, is_own_step, monitor)? {
            return Ok(self.seek(born_at, monitor).map(|()| Reply::Moved)?);
        }
        // The frame hands out the expression in the process's next step, or after the redex □.
        let goal = &mut Goal {
            watch: &moves,
            test: &mut |_, node| node.has_moved() && !matches!(node.redex(), Redex::Hole),
        };
        (self.recording).search(&mut self.machine, from - 1, goal, monitor)?;
        Ok(Reply::Moved)
    }

    /// Every step is looked at, since a module may load on the way.
    fn line(&mut self, direction: Direction, monitor: &mut Monitor) -> Result<Reply> {
        let starts_line = |workspace: &mut Workspace, machine: &Node| {
            let program = workspace.program();
            machine.has_moved()
                && matches!(machine.redex(), Redex::Expr(e, _)
                if program.node(e).opens_line && program.text_at(e).origin == syntax::Origin::User)
        };
        let every_step = self.followed_steps(Watch::of_every_step());
        self.search(direction, &every_step, starts_line, monitor)?;
        Ok(Reply::Moved)
    }

    /// The selected frame or else the top one, with its depth.
    fn chosen_frame(&self) -> Option<(usize, Frame)> {
        let stack = self.machine().stack();
        let chosen = stack
            .frames_from(self.selected_frame.unwrap_or(stack.depth()))
            .next()?;
        Some((chosen.depth, *chosen.frame))
    }

    fn finish(&mut self, monitor: &mut Monitor) -> Result<Reply> {
        let Some((depth, _)) = self.chosen_frame() else {
            return Ok(Reply::idle(
                "the stack is empty, so there is no frame to finish",
            ));
        };
        let mut gone = self.own_steps();
        gone.below = depth;
        self.search(Forwards, &gone, |_, _| true, monitor)?;
        Ok(Reply::Moved)
    }

    fn find(
        &mut self,
        direction: Direction,
        text: Option<String>,
        monitor: &mut Monitor,
    ) -> Result<Reply> {
        let Some(text) = text.or_else(|| self.sought.take()) else {
            bail!("say what to look for, as in `find badarg`");
        };
        self.sought = Some(text.clone());
        let holds_text = |workspace: &mut Workspace, machine: &Node| {
            StepRecord::redex(workspace.program(), machine).contains(&text)
        };
        let every_step = self.followed_steps(Watch::of_every_step());
        Ok(
            match (
                self.look_for(direction, &every_step, holds_text, monitor)?,
                direction,
            ) {
                (true, _) => Reply::Moved,
                (false, Forwards) => Reply::Idle(format!("no later redex holds `{text}`")),
                (false, Backwards) => Reply::Idle(format!("no earlier redex holds `{text}`")),
            },
        )
    }
}

/// Whether the process has moved or died, rather than only been reached by a signal.
fn is_own_step(_: &mut Workspace, node: &Node) -> bool {
    node.has_moved() || !node.running().is_alive()
}

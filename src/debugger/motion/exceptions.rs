//! The motions that follow an exception, from process to process too.

use anyhow::{Result, bail};

use super::Direction::{self, Backwards, Forwards};
use crate::debugger::recording::Monitor;
use crate::debugger::{Debugger, Reply};
use crate::load::{Workspace, suite};
use crate::machine::{Raises, Watch};
use crate::node::{Node, Pid};
use crate::notation::{counted, grouped};

const NO_EXCEPTION: &str = "no exception has been raised so far";

impl Debugger {
    pub(super) fn origin(&mut self, monitor: &mut Monitor) -> Result<Reply> {
        if self.machine().cause().is_none()
            && let Some(pid) = suite::killed_test(self.program(), self.machine())
        {
            let is_killed = |_: &mut Workspace, node: &Node| node.pid() == pid;
            self.look_for(
                Backwards,
                &Watch::of_raises(Raises::All),
                is_killed,
                monitor,
            )?;
            return Ok(Reply::done(
                "this is where the test stood when it was killed",
            ));
        }
        let (view, here) = (self.machine(), self.step());
        let raised_at = view.latest_exception().map(|it| it.raised_at);
        let step = match (view.cause(), view.blame(), raised_at) {
            (Some(cause), ..) => cause,
            (_, Some(blame), _) if Some(blame.learned_at) > raised_at => blame.death.origin,
            (_, _, Some(step)) if step != here => step,
            (_, _, Some(_)) => {
                return Ok(Reply::idle("this is the step that raised the exception"));
            }
            // The exception on screen a moment ago may have been another process's.
            (_, _, None) => match self.exceptions().last_before(here) {
                Some(raised) => raised.step,
                None => return Ok(Reply::idle(NO_EXCEPTION)),
            },
        };
        if step == here {
            return Ok(Reply::idle("this is the step that sent the exit signal"));
        }
        let left = view.pid();
        self.seek(step, monitor)?;
        // A test's runner raises its failure again, which is nothing to stop for.
        while let Some(cause) = self.machine.cause()
            && suite::is_in_runner(self.program(), self.machine.focus())
        {
            self.seek(cause, monitor)?;
        }
        let node = &self.machine;
        let place = (node.pid() != left).then(|| format!("this is {}", node.title_of(node.pid())));
        let is_reraise = node.just_raised().is_some_and(|it| it.cause.is_some());
        let onward = node.cause().map(|cause| {
            let deed = if is_reraise {
                "re-raises the exception"
            } else if node.reports_exception() {
                "reports the exception"
            } else {
                "passes on the exit"
            };
            format!(
                "this {deed} of step {}: origin again goes there",
                grouped(cause)
            )
        });
        Ok(match place.into_iter().chain(onward).collect::<Vec<_>>() {
            nothing if nothing.is_empty() => Reply::Moved,
            remarks => Reply::Done(remarks.join("; ")),
        })
    }

    pub(super) fn handler(&mut self, monitor: &mut Monitor) -> Result<Reply> {
        let Some(exception) = self.machine().latest_exception().cloned() else {
            return Ok(Reply::idle(NO_EXCEPTION));
        };
        let (from, is_main) = (self.step(), self.machine().pid() == Pid::MAIN);
        self.seek(exception.ends_at(), monitor)?;
        Ok(match (exception.handler, self.step() == from) {
            (Some(_), true) => Reply::idle("this is the step that catches the exception"),
            (Some(_), false) => Reply::Moved,
            (None, _) if is_main => Reply::done("no handler catches it, so it ends the run"),
            (None, _) => Reply::done("no handler catches it, so it ends its process"),
        })
    }

    pub(super) fn exception(&mut self, number: u64, monitor: &mut Monitor) -> Result<Reply> {
        let listed = self.exceptions().iter().find(|it| it.number == number);
        if let Some(known) = listed {
            return self.goto(known.step, monitor);
        }
        let so_far = self.machine.exceptions_raised();
        let direction = if number > so_far { Forwards } else { Backwards };
        let is_it = |_: &mut Workspace, machine: &Node| {
            machine.just_raised().is_some_and(|it| it.number == number)
        };
        if !self.look_for(direction, &Watch::of_raises(Raises::All), is_it, monitor)? {
            let total = counted(self.exceptions().total(), "exception");
            bail!("there is no exception {number}: the run raises {total}");
        }
        Ok(Reply::Moved)
    }

    pub(super) fn raise(&mut self, direction: Direction, monitor: &mut Monitor) -> Result<Reply> {
        let raises = Watch::of_raises(Raises::All);
        Ok(
            match (
                self.look_for(direction, &raises, |_, _| true, monitor)?,
                direction,
            ) {
                (true, _) => Reply::Moved,
                (false, Forwards) => Reply::idle("no later step raises an exception"),
                (false, Backwards) => Reply::idle("no earlier step raises an exception"),
            },
        )
    }
}

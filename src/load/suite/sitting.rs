//! One run through a module's tests.
//!
//! The runner tells of each job by an exception that it catches at once. If the run ends inside a job,
//! it goes on from that job's start without it.

use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, bail};

use super::names::{Label, Name, Names};
use super::verdict::{Judgement, Tested, Verdict};
use super::{Plan, Suite};
use crate::interrupt::Interrupted;
use crate::machine::{Limit, Outcome, Pause, Raises, Watch};
use crate::node::{Node, Pid};
use crate::term::{Atom, Value};

/// The observer is asked whether to go on after so many steps at most.
const SLICE: u64 = 2_000_000;

const NOTE: &str = "framestep_test";

pub trait Observer {
    /// Whether to run a test. Fixtures and generators always run.
    fn wants(&mut self, _: &Name) -> bool {
        true
    }

    /// Says whether more tests are wanted.
    fn tested(&mut self, tested: Tested) -> Result<bool>;

    /// `false` interrupts the run.
    fn goes_on(&mut self, _running: Option<&Name>) -> bool {
        true
    }
}

#[derive(Clone)]
struct Job {
    id: Value,
    label: Label,
    name: Name,
    worker: Option<Pid>,
    /// The step that tells of it.
    start: Node,
    state: State,
    is_left_out: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    /// It has been reported, and is running again after another was given up.
    Repeated,
    Over,
}

struct Sitting<'a> {
    suite: &'a mut Suite,
    observer: &'a mut dyn Observer,
    module: Atom,
    node: Node,
    names: Names,
    /// Those that have started since the oldest that is still running.
    jobs: Vec<Job>,
    /// Those that were over, in parallel with one that was given up, and so will run again.
    undone: Vec<Job>,
    given_up: Vec<Value>,
}

impl Suite {
    /// Says whether the observer wants more. It fails with [`Interrupted`] if that stops it.
    pub fn run(&mut self, module: Atom, observer: &mut dyn Observer) -> Result<bool> {
        let plan = Plan {
            reports: true,
            ..Plan::default()
        };
        let Some(node) = self.start(module, plan)? else {
            return Ok(true);
        };
        let sitting = Sitting {
            suite: self,
            observer,
            module,
            node,
            names: Names::default(),
            jobs: Vec::new(),
            undone: Vec::new(),
            given_up: Vec::new(),
        };
        sitting.run()
    }

    /// Runs to the next raise, and for a slice at most.
    pub(super) fn advance(
        &mut self,
        node: &mut Node,
        limit: u64,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Result<Pause, Outcome>, Interrupted> {
        if node.steps() >= limit {
            return Ok(Err(Outcome::Limit(Limit::Steps(self.steps_per_test()))));
        }
        if !goes_on() {
            return Err(Interrupted);
        }
        let (target, raises) = (
            limit.min(node.steps() + SLICE),
            Watch::of_raises(Raises::All),
        );
        (self.workspace).attended(goes_on, |it| {
            it.run(node, target, &raises, &AtomicBool::new(false))
        })
    }
}

impl Sitting<'_> {
    fn run(mut self) -> Result<bool> {
        let mut idle_since = 0;
        loop {
            let oldest = self.jobs.iter().find(|it| it.state != State::Over);
            let since = oldest.map(|it| it.start.steps());
            // The runner's own steps are no test's.
            let allowed = match oldest {
                Some(job) if !job.is_left_out => self.suite.steps_per_test(),
                _ => super::STEPS_PER_TEST,
            };
            let limit = since.unwrap_or(idle_since).saturating_add(allowed);
            let goes_on = &mut || self.observer.goes_on(oldest.map(|it| &it.name));
            let wants_more = match self.suite.advance(&mut self.node, limit, goes_on)? {
                Ok(Pause::Watched) => self.take_note()?,
                Ok(_) => true,
                Err(Outcome::Value(_)) if since.is_none() => return Ok(true),
                Err(outcome) if since.is_none() => return self.abandon(&outcome),
                Err(outcome) => self.give_up(&outcome)?,
            };
            if !wants_more {
                return Ok(false);
            }
            if since.is_some() {
                idle_since = self.node.steps();
            }
        }
    }

    fn take_note(&mut self) -> Result<bool> {
        let Some(exception) = self.node.just_raised().cloned() else {
            return Ok(true);
        };
        match exception.reason.as_tuple() {
            Some([Value::Atom(tag), _, id, label, worker]) if tag.text() == NOTE => {
                let label = Label::of(label).context("the runner has named no test")?;
                self.begin(id, label, Pid::of(worker));
                Ok(true)
            }
            Some([Value::Atom(tag), _, id, verdict]) if tag.text() == NOTE => {
                let Some(index) = self.jobs.iter().rposition(|it| it.id == *id) else {
                    return Ok(true);
                };
                let job = &self.jobs[index];
                let judgement =
                    (job.state == State::Open).then(|| self.suite.judge(self.module, verdict));
                let is_news = |it: &Judgement| {
                    job.label.is_test() || !matches!(it.verdict, Verdict::Passed | Verdict::Skipped)
                };
                let tested = (judgement.flatten().filter(is_news)).map(|it| self.tested(job, it));
                self.jobs[index].state = State::Over;
                let over = self.jobs.iter().take_while(|it| it.state == State::Over);
                self.jobs.drain(..over.count());
                tested.map_or(Ok(true), |it| self.observer.tested(it))
            }
            _ => Ok(true),
        }
    }

    fn begin(&mut self, id: &Value, label: Label, worker: Option<Pid>) {
        let take = |jobs: &mut Vec<Job>| jobs.extract_if(.., |it| it.id == *id).next();
        let (name, state) = match take(&mut self.jobs).or_else(|| take(&mut self.undone)) {
            Some(job) if job.state == State::Open => (job.name, State::Open),
            Some(job) => (job.name, State::Repeated),
            None => (self.names.next(self.module, &label), State::Open),
        };
        let is_left_out =
            self.given_up.contains(id) || (label.is_test() && !self.observer.wants(&name));
        if is_left_out {
            self.leave_out();
        }
        self.jobs.push(Job {
            id: id.clone(),
            label,
            name,
            worker,
            start: self.node.clone(),
            state,
            is_left_out,
        });
    }

    fn leave_out(&mut self) {
        self.node.put(Value::atom(NOTE), Value::atom("left_out"));
    }

    fn give_up(&mut self, outcome: &Outcome) -> Result<bool> {
        let has_begun = |it: &Job| it.state != State::Over && it.start.steps() <= self.node.steps();
        let running = || (0..self.jobs.len()).filter(|&it| has_begun(&self.jobs[it]));
        let own = running().find(|&it| self.jobs[it].worker == Some(self.node.pid()));
        let index = own
            .or_else(|| running().next())
            .context("no test is running")?;
        let job = self.jobs[index].clone();
        if self.given_up.contains(&job.id) {
            return self
                .abandon(outcome)
                .and_then(|_| bail!("the tests of {} cannot go on", self.module));
        }
        let is_waiting = matches!(outcome, Outcome::Deadlock(_));
        let view = (job.worker.filter(|_| is_waiting)).and_then(|it| self.node.seen_from(it));
        let judgement = self
            .suite
            .judge_end(outcome, view.as_ref().unwrap_or(&self.node));
        let tested = (job.state == State::Open).then(|| self.tested(&job, judgement));
        (self.jobs[index].state, self.jobs[index].is_left_out) = (State::Repeated, true);
        (self.undone).extend(self.jobs.extract_if(.., |it| it.state == State::Over));
        self.given_up.push(job.id);
        self.node = job.start;
        self.leave_out();
        tested.map_or(Ok(true), |it| self.observer.tested(it))
    }

    /// The run has ended between jobs, so there is none to go on without.
    fn abandon(&mut self, outcome: &Outcome) -> Result<bool> {
        let judgement = self.suite.judge_end(outcome, &self.node);
        let why = judgement.message.unwrap_or_default();
        self.observer.tested(Tested {
            name: Name {
                text: super::names::prefix(self.module),
                title: None,
            },
            verdict: judgement.verdict,
            message: Some(format!(
                "{why}\nthe rest of this module's tests were not run"
            )),
            place: judgement.place,
            steps: self.node.steps(),
            output: String::new(),
            module: self.module,
            job: None,
            ending: judgement.ending,
            ended_at: self.node.steps(),
            left_out: self.given_up.clone(),
        })
    }

    fn tested(&self, job: &Job, judgement: Judgement) -> Tested {
        let printed = job.start.world().output.text().len();
        let output = self.node.world().output.text();
        Tested {
            name: job.name.clone(),
            verdict: judgement.verdict,
            message: judgement.message,
            place: (judgement.place).or_else(|| self.suite.home_of(self.module, &job.label)),
            steps: self.node.steps().saturating_sub(job.start.steps()),
            output: output.get(printed..).unwrap_or_default().to_owned(),
            module: self.module,
            job: Some((job.id.clone(), job.label.clone())),
            ending: judgement.ending,
            ended_at: self.node.steps(),
            left_out: self.given_up.clone(),
        }
    }
}

//! Running a node: whose turn it is, and for how long.
//!
//! Every decision is made from the configuration alone, at the start of the step that needs it. So
//! single steps, strides and replays all agree.

use std::sync::atomic::{AtomicBool, Ordering};

use super::schedule::{TURN, Task, Ticket, Urgency};
use super::{InFlight, Node, Pid, STARTER, Signal, Status, request};
use crate::machine::{Halt, Machine, Pause, Program, Redex, Rule, Watch};

#[derive(Clone, Copy)]
pub struct Turn {
    pid: Pid,
    until: u64,
    /// Under a seed, a turn holds one action that another process could notice.
    has_acted: bool,
}

impl Turn {
    pub(super) fn of(pid: Pid, steps: u64) -> Self {
        Self {
            pid,
            until: steps + TURN,
            has_acted: false,
        }
    }
}

/// What the node did when it was let go on.
enum Advanced {
    /// The sequential machine ran, and paused.
    Ran(Pause),
    /// The last step was by this rule of the node's.
    Applied(Rule),
}

/// Whether built-ins are really called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    Earnest,
    Dry,
}

impl Node {
    /// Applies the rule that the schedule chooses.
    pub fn step(&mut self, program: &Program) -> Result<Rule, Halt> {
        self.single_step(program, Manner::Earnest)
    }

    /// The rule that applies next, found without calling any function.
    pub fn next_rule(&self, program: &Program) -> Result<Rule, Halt> {
        let mut ahead = self.clone();
        ahead.machine.defer(request::always);
        match ahead.single_step(program, Manner::Dry) {
            Err(Halt::Needs(function)) if function.module.text() != STARTER => {
                ahead.machine.next_rule(program)
            }
            rule => rule,
        }
    }

    fn single_step(&mut self, program: &Program, manner: Manner) -> Result<Rule, Halt> {
        let step = |machine: &mut Machine, _| machine.step(program).map(|_| Pause::Reached);
        Ok(match self.advance(program, manner, step)? {
            Advanced::Applied(rule) => rule,
            Advanced::Ran(_) => self.rule().expect("a step was taken"),
        })
    }

    /// Runs to step `target`, or to a watched step, or until another thread sets `signal`.
    pub fn run(
        &mut self,
        program: &Program,
        target: u64,
        watch: &Watch,
        signal: &AtomicBool,
    ) -> Result<Pause, Halt> {
        let of_others = watch.process.map(|_| Watch::of_raises(watch.raises));
        while self.steps() < target {
            let run = |machine: &mut Machine, until: u64| {
                let of_others = of_others.as_ref().filter(|_| !watch.is_for(machine));
                let watch = of_others.unwrap_or(watch);
                machine.run(program, target, until, watch, signal)
            };
            match self.advance(program, Manner::Earnest, run)? {
                Advanced::Ran(Pause::Reached) => {}
                Advanced::Ran(pause) => return Ok(pause),
                Advanced::Applied(_) if watch.holds(self) => return Ok(Pause::Watched),
                Advanced::Applied(_) if watch.sees_raise(self) => return Ok(Pause::Watched),
                Advanced::Applied(_) if signal.load(Ordering::Relaxed) => {
                    return Ok(Pause::Signalled);
                }
                Advanced::Applied(_) => {}
            }
        }
        Ok(Pause::Reached)
    }

    /// Takes one step or more. `sequential` takes those of the machine, up to the step that it is given.
    fn advance(
        &mut self,
        program: &Program,
        manner: Manner,
        mut sequential: impl FnMut(&mut Machine, u64) -> Result<Pause, Halt>,
    ) -> Result<Advanced, Halt> {
        loop {
            if self.pid() == self.main && self.is_final() && !self.is_exiting() {
                return Err(Halt::Finished);
            }
            let rule = match self.next_task(program)? {
                Task::Run(pid) => {
                    self.turn_to(pid);
                    let until = self.turn.map_or(0, |turn| turn.until).max(self.steps() + 1);
                    match sequential(&mut self.machine, until) {
                        Err(Halt::Request(request)) => self.serve(program, &request, manner)?,
                        Err(Halt::Finished) if pid != self.main => {
                            self.may_act().then(|| self.terminate())
                        }
                        paused => return paused.map(Advanced::Ran),
                    }
                }
                Task::Arrive(flight) => Some(self.arrive(&flight)),
                Task::Tell(pid) => Some(self.tell(pid)),
                Task::Fire(timer) => Some(self.fire(&timer)),
                Task::Stall(due) => {
                    self.stall(due);
                    None
                }
            };
            if let Some(rule) = rule {
                return Ok(Advanced::Applied(rule));
            }
        }
    }

    fn next_task(&mut self, program: &Program) -> Result<Task, Halt> {
        loop {
            let urgency = self.agenda.urgency().unwrap_or(Urgency::Ordinary);
            match self.turn {
                // Nothing comes between a raise and its handler, so that step is known beforehand.
                Some(turn) if turn.pid == self.pid() && self.is_unwinding() => {
                    return Ok(Task::Run(turn.pid));
                }
                // Nor does a turn end inside a large constant, so that one stride can take it.
                Some(turn) if turn.pid == self.pid() && self.is_in_large_constant(program) => {
                    return Ok(Task::Run(turn.pid));
                }
                Some(turn) if self.steps() >= turn.until => {
                    self.pass_turn();
                    continue;
                }
                Some(_) if urgency == Urgency::Prompt => {}
                Some(turn) if urgency == Urgency::Service && !self.pool[&turn.pid].is_service() => {
                    self.interrupted = self.turn.take();
                }
                Some(turn) => return Ok(Task::Run(turn.pid)),
                None if urgency == Urgency::Ordinary && self.interrupted.is_some() => {
                    self.turn = self.interrupted.take();
                    continue;
                }
                None => self.ring_alarms(),
            }
            match self.agenda.take() {
                Some(Task::Run(pid)) if self.is_runnable(pid) => {
                    self.turn = Some(Turn::of(pid, self.steps()));
                }
                Some(Task::Run(_)) => {}
                // A query has brought it back to life.
                Some(Task::Tell(pid)) if self.is_alive(pid) => {}
                Some(task) => return Ok(task),
                None if self.sleep() => {}
                None => return Err(Halt::Deadlock(self.who_waits(program))),
            }
        }
    }

    /// A fatal `exit(self(), Reason)` does not return, even as a process's last call.
    fn is_exiting(&self) -> bool {
        let me = self.pid();
        matches!(self.ether().next(), Some(InFlight { from, to, signal: Signal::Exit { .. }, .. })
            if [*from, *to] == [me; 2])
    }

    fn is_unwinding(&self) -> bool {
        matches!(self.redex(), Redex::Exception(_)) && self.stack().depth() > 0
    }

    fn is_runnable(&self, pid: Pid) -> bool {
        (self.process(pid)).is_some_and(|it| matches!(it.status, Status::Runnable))
    }

    /// Whether the running process may now do what another could notice. If not, it has lost its turn.
    pub(super) fn may_act(&mut self) -> bool {
        let is_racing =
            self.agenda.is_seeded() && self.is_concurrent && !self.running().is_service();
        let must_wait = is_racing && self.turn.is_some_and(|turn| turn.has_acted);
        if must_wait {
            self.pass_turn();
        }
        !must_wait
    }

    pub(super) fn has_acted(&mut self) {
        self.turn.iter_mut().for_each(|turn| turn.has_acted = true);
    }

    /// Sends the process whose turn it is to the back of the queue.
    pub(super) fn pass_turn(&mut self) {
        if let Some(turn) = self.turn.take() {
            self.ring_alarms();
            self.agenda.add_process(turn.pid, Urgency::Ordinary);
        }
    }

    pub(super) fn pass_turn_until(&mut self, ticket: Ticket) {
        if let Some(turn) = self.turn.take() {
            self.agenda.add_process_after(turn.pid, ticket);
        }
    }

    /// The running process can take no step for now, or ever.
    pub(super) fn stop_running(&mut self, status: Status) {
        let pid = self.pid();
        self.running_mut().status = status;
        self.turn.take_if(|turn| turn.pid == pid);
        self.interrupted.take_if(|turn| turn.pid == pid);
    }

    pub(super) fn make_runnable(&mut self, pid: Pid) {
        let Some(process) = self.process_mut(pid).filter(|it| it.is_alive()) else {
            return;
        };
        process.status = Status::Runnable;
        let urgency = match process.is_service() {
            true => Urgency::Service,
            false => Urgency::Ordinary,
        };
        self.agenda.add_process(pid, urgency);
    }

    /// The running process goes on, whoever's turn it was, and alone for as long as it can.
    pub(super) fn give_turn_at_once(&mut self) {
        self.pass_turn();
        self.turn = Some(Turn {
            until: u64::MAX,
            ..Turn::of(self.pid(), 0)
        });
    }
}

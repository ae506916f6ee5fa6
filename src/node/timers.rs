//! Timers and the deadlines of `receive`, in virtual time.

use std::rc::Rc;

use super::action::Destination;
use super::process::{Reference, Status};
use super::schedule::Task;
use super::{Node, Pid, SharedMap};
use crate::term::Value;

pub const MILLISECOND: i64 = 1_000_000;
/// A seed may stall everything for this long in all, until the node is next idle. So a short timer
/// can overtake any process, and the five seconds of a `gen_server:call` cannot.
const MAX_STALL: i64 = 1000 * MILLISECOND;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Due {
    /// Monotonic time, in nanoseconds.
    pub time: i64,
    number: u64,
}

pub struct Timer {
    pub reference: Reference,
    pub owner: Pid,
    pub to: Destination,
    pub message: Value,
    pub started_at: u64,
}

#[derive(Clone)]
enum Alarm {
    Deadline(Pid),
    Timer(Rc<Timer>),
}

#[derive(Clone, Default)]
pub struct Timers {
    alarms: SharedMap<Due, Alarm>,
    by_reference: SharedMap<Reference, Due>,
    issued: u64,
    stalled: i64,
}

impl Timers {
    pub fn messages(&self) -> impl Iterator<Item = &Value> {
        self.alarms.values().filter_map(|alarm| match alarm {
            Alarm::Timer(timer) => Some(&timer.message),
            Alarm::Deadline(_) => None,
        })
    }

    fn remove(&mut self, due: Due) -> Option<Alarm> {
        let alarm = self.alarms.remove(&due)?;
        if let Alarm::Timer(timer) = &alarm {
            self.by_reference.remove(&timer.reference);
        }
        Some(alarm)
    }
}

impl Node {
    /// Virtual monotonic time, in nanoseconds.
    pub fn now(&self) -> i64 {
        self.world().clock.at(self.steps())
    }

    pub(super) fn start_timer(&mut self, time: i64, timer: Timer) {
        let reference = timer.reference;
        let due = self.set_alarm(time, Alarm::Timer(Rc::new(timer)));
        self.timers.by_reference.insert(reference, due);
    }

    /// The milliseconds that a timer has left, if it is running.
    pub(super) fn read_timer(&mut self, reference: Reference, cancels: bool) -> Option<i64> {
        let due = *self.timers.by_reference.get(&reference)?;
        let is_running = !self.is_orphan(self.timers.alarms.get(&due)?);
        if cancels {
            self.timers.remove(due);
        }
        is_running.then(|| self.milliseconds_until(due))
    }

    pub(super) fn milliseconds_until(&self, due: Due) -> i64 {
        ((due.time - self.now()).max(0) + MILLISECOND - 1) / MILLISECOND
    }

    /// Whether the running `receive` has waited for this long. The first call starts the wait.
    pub(super) fn has_waited(&mut self, milliseconds: u32) -> bool {
        if let Some(deadline) = self.running().deadline {
            return deadline.time <= self.now();
        }
        let time = self.now() + i64::from(milliseconds) * MILLISECOND;
        let due = self.set_alarm(time, Alarm::Deadline(self.pid()));
        self.running_mut().deadline = Some(due);
        false
    }

    /// Forgets all about the running process's `receive`.
    pub(super) fn end_receive(&mut self) {
        let process = self.running_mut();
        process.mailbox.rewind();
        process.has_peeked = false;
        if let Some(deadline) = process.deadline.take() {
            self.timers.remove(deadline);
        }
    }

    fn set_alarm(&mut self, time: i64, alarm: Alarm) -> Due {
        self.timers.issued += 1;
        let number = self.timers.issued;
        let due = Due { time, number };
        self.timers.alarms.insert(due, alarm);
        if time - self.now() <= MAX_STALL && !self.running().is_service() {
            self.agenda.perhaps_stall(due);
        }
        due
    }

    /// A timer for a pid ends with that process.
    fn is_orphan(&self, alarm: &Alarm) -> bool {
        matches!(alarm, Alarm::Timer(timer)
            if matches!(timer.to, Destination::Pid(pid) if !self.is_alive(pid)))
    }

    /// Puts what has come due on the agenda.
    pub(super) fn ring_alarms(&mut self) {
        while let Some(&(due, _)) = self.timers.alarms.get_min()
            && due.time <= self.now()
            && let Some(alarm) = self.timers.remove(due)
        {
            match alarm {
                _ if self.is_orphan(&alarm) => {}
                Alarm::Timer(timer) => self.agenda.add_soon(Task::Fire(timer)),
                Alarm::Deadline(pid) => {
                    if (self.process(pid)).is_some_and(|it| matches!(it.status, Status::Waiting)) {
                        self.make_runnable(pid);
                    }
                }
            }
        }
    }

    /// With nothing else to do, skips to the next alarm, and says whether there was one.
    pub(super) fn sleep(&mut self) -> bool {
        while let Some((due, alarm)) = self.timers.alarms.get_min().cloned() {
            if !self.is_orphan(&alarm) {
                self.skip_to(due);
                self.timers.stalled = 0;
                return true;
            }
            self.timers.remove(due);
        }
        false
    }

    pub(super) fn stall(&mut self, due: Due) {
        let stalled = self.timers.stalled + (due.time - self.now()).max(0);
        if stalled <= MAX_STALL && self.timers.alarms.contains_key(&due) {
            self.timers.stalled = stalled;
            self.skip_to(due);
        }
    }

    fn skip_to(&mut self, due: Due) {
        let gap = (due.time - self.now()).max(0);
        self.machine.world_mut().clock.skip(gap);
    }
}

//! The agenda: which of the steps that the rules allow is taken next.
//!
//! By default a signal arrives at once, and processes take turns in the order in which they became
//! runnable. A seed delays each signal, and each action that another process could notice, by a
//! random time with a heavy tail. As in partial order sampling, one event is then held back across
//! `k` others with a chance near `1/k`, not `2⁻ᵏ`; as in PCT, some processes and queues are slow
//! throughout.
//! Every delay is bounded, so every schedule is fair.

use std::rc::Rc;

use super::signal::InFlight;
use super::timers::{Due, Timer};
use super::{Pid, SharedMap};

/// How many steps a process takes before the others get their turn.
pub const TURN: u64 = 100_000;

#[derive(Clone)]
pub enum Task {
    Run(Pid),
    Arrive(Rc<InFlight>),
    /// A dead process sends its next signal.
    Tell(Pid),
    Fire(Rc<Timer>),
    /// Everything stalls until this timer is due.
    Stall(Due),
}

/// A place in the agenda.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    urgency: Urgency,
    /// Always 0 without a seed.
    due: u64,
    number: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// It comes before the next step of any process.
    Prompt,
    /// Services go first, so that what is logged is printed before the program goes on.
    Service,
    Ordinary,
}

#[derive(Clone, Default)]
pub struct Agenda {
    tasks: SharedMap<Ticket, Task>,
    issued: u64,
    chance: Option<Chance>,
    /// Under a seed, the end of each queue of the ether that is not empty.
    last_in_flight: SharedMap<(Pid, Pid), Ticket>,
}

impl Agenda {
    pub fn new(seed: Option<u64>) -> Self {
        Self {
            chance: seed.map(Chance::new),
            ..Self::default()
        }
    }

    pub fn reseed(&mut self, seed: u64) {
        self.chance = Some(Chance::new(seed));
    }

    pub fn is_seeded(&self) -> bool {
        self.chance.is_some()
    }

    pub fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.tasks.values()
    }

    /// The urgency of the first task.
    pub fn urgency(&self) -> Option<Urgency> {
        Some(self.tasks.get_min()?.0.urgency)
    }

    pub fn take(&mut self) -> Option<Task> {
        let ticket = self.tasks.get_min()?.0;
        let task = self.tasks.remove(&ticket)?;
        if let Some(chance) = &mut self.chance {
            chance.now = chance.now.max(ticket.due);
            if let Task::Arrive(flight) = &task
                && self.last_in_flight(flight.from, flight.to) == Some(ticket)
            {
                self.last_in_flight.remove(&(flight.from, flight.to));
            }
        }
        Some(task)
    }

    pub fn add_process(&mut self, pid: Pid, urgency: Urgency) {
        let chance = self
            .chance
            .as_mut()
            .filter(|_| urgency == Urgency::Ordinary);
        let due = chance.map_or(0, |it| it.after(it.slowness_of(pid)));
        self.add(urgency, due, Task::Run(pid));
    }

    /// Lets a process go on right after another task.
    pub fn add_process_after(&mut self, pid: Pid, earlier: Ticket) {
        self.add(earlier.urgency, earlier.due, Task::Run(pid));
    }

    /// It never overtakes an earlier signal between the same two processes.
    pub fn add_signal(&mut self, flight: InFlight, is_prompt: bool) {
        let pair = (flight.from, flight.to);
        let drawn = match is_prompt {
            true => (Urgency::Prompt, 0),
            false => self.draw(|chance| chance.slowness_between(pair)),
        };
        let earlier = self.last_in_flight.get(&pair);
        let (urgency, due) = earlier.map_or(drawn, |it| drawn.max((it.urgency, it.due)));
        let ticket = self.add(urgency, due, Task::Arrive(Rc::new(flight)));
        if self.is_seeded() {
            self.last_in_flight.insert(pair, ticket);
        }
    }

    /// Adds what happens at once unless there is a seed.
    pub fn add_soon(&mut self, task: Task) {
        let (urgency, due) = self.draw(|_| 0);
        self.add(urgency, due, task);
    }

    /// Under some seeds, lets a timer come due while processes could still run.
    pub fn perhaps_stall(&mut self, timer: Due) {
        if self.chance.as_ref().is_some_and(|it| it.stalls) {
            let (urgency, due) = self.draw(|chance| chance.next() % 4);
            self.add(urgency, due, Task::Stall(timer));
        }
    }

    pub fn last_in_flight(&self, from: Pid, to: Pid) -> Option<Ticket> {
        self.last_in_flight.get(&(from, to)).copied()
    }

    fn draw(&mut self, slowness: impl FnOnce(&mut Chance) -> u64) -> (Urgency, u64) {
        let Some(chance) = &mut self.chance else {
            return (Urgency::Prompt, 0);
        };
        let slowness = slowness(chance);
        (Urgency::Ordinary, chance.after(slowness))
    }

    fn add(&mut self, urgency: Urgency, due: u64, task: Task) -> Ticket {
        self.issued += 1;
        let ticket = Ticket {
            urgency,
            due,
            number: self.issued,
        };
        self.tasks.insert(ticket, task);
        ticket
    }
}

/// A seed's decisions. Saved step numbers depend on every one, so no library makes them.
#[derive(Clone)]
struct Chance {
    seed: u64,
    draws: u64,
    /// The `due` of the latest task that was taken.
    now: u64,
    /// How many grades of slowness there are among processes, and among the ether's queues. Each
    /// grade makes delays four times as long.
    process_grades: u64,
    queue_grades: u64,
    stalls: bool,
}

impl Chance {
    fn new(seed: u64) -> Self {
        let seed = mix(seed);
        Self {
            seed,
            draws: 0,
            now: 0,
            queue_grades: [1, 3, 6, 8][seed as usize % 4],
            process_grades: [1, 3, 6][(seed >> 8) as usize % 3],
            stalls: (seed >> 16).is_multiple_of(2),
        }
    }

    fn next(&mut self) -> u64 {
        self.draws += 1;
        mix(self.seed.wrapping_add(self.draws << 32))
    }

    fn slowness_of(&self, pid: Pid) -> u64 {
        1 + mix(self.seed ^ pid.0) % self.process_grades
    }

    fn slowness_between(&self, (from, to): (Pid, Pid)) -> u64 {
        mix(mix(self.seed ^ from.0) ^ to.0) % self.queue_grades
    }

    /// A time to come. A delay of `k` units or more has the chance `1/(k + 1)`, up to 1,023.
    fn after(&mut self, slowness: u64) -> u64 {
        const UNIT: u64 = 1 << 10;
        let uniform = self.next() % (UNIT * UNIT - UNIT) + UNIT;
        self.now
            .saturating_add((UNIT * UNIT * UNIT / uniform - UNIT) << (2 * slowness))
    }
}

/// The output function of SplitMix64.
fn mix(number: u64) -> u64 {
    let number = number.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let number = (number ^ (number >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let number = (number ^ (number >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ (number >> 31)
}

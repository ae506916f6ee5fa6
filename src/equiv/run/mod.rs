//! Running one side, within an allowance of steps, while noting where it goes.

mod clue;
mod cost;
mod coverage;
mod fit;
mod repeat;
mod side;

pub use clue::{Clue, ClueId, Clues, Difference};
pub use coverage::{Coverage, Novelty};
pub use side::Side;

use self::cost::Site;
use self::repeat::Repeats;
use super::relation::hidden_trace;
use crate::builtins::World;
use crate::machine::code::Expr;
use crate::machine::{ExprId, Halt, Machine, Outcome, Program, Redex, Rule};
use crate::memory::{self, Size};
use crate::term::Value;

/// The most memory that a run may take. One that is allowed few steps is allowed less.
pub const MAX_MEMORY: Size = Size(512 << 20);
const MIN_MEMORY: usize = 1 << 20;
const MEMORY_PER_STEP: usize = 128;
/// Filling this many bytes takes about as long as a step.
const BYTES_PER_STEP: usize = 16;
/// What one step may fill at no charge.
const FREE_BYTES: usize = 1_024;
const WORK_PER_POLL: u64 = 1 << 18;
/// What starting a run costs, in steps.
const WORK_PER_RUN: u64 = 20;

#[derive(Clone)]
pub struct Run {
    pub end: End,
    pub world: World,
    /// Its steps, and as many more as its built-in functions took the time of.
    pub work: u64,
}

#[derive(Clone)]
pub enum End {
    /// With a result, or stuck.
    Halted(Outcome),
    /// It provably never ends: the redex of step `first` is back at step `again`.
    Repeats {
        first: u64,
        again: u64,
        prints: bool,
    },
    Open(Bound),
}

/// Why it is not known how a run ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    Steps,
    Memory,
    /// With a sentence that names what framestep lacks.
    Unsupported(String),
}

impl End {
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Open(_))
    }

    pub fn bound(self) -> Option<Bound> {
        match self {
            Self::Open(bound) => Some(bound),
            _ => None,
        }
    }
}

/// Whether a program can see its stack traces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Traces {
    Hidden,
    Real,
}

pub struct Observer<'m> {
    pub coverage: Coverage,
    /// `None` unless clues are being gathered.
    pub clues: Option<Clues>,
    pub trials: u64,
    pub is_interrupted: bool,
    /// It is told the number of trials so far, and says whether to go on.
    monitor: &'m mut dyn FnMut(u64) -> bool,
}

impl<'m> Observer<'m> {
    pub fn new(monitor: &'m mut dyn FnMut(u64) -> bool) -> Self {
        Self {
            coverage: Coverage::default(),
            clues: None,
            trials: 0,
            is_interrupted: false,
            monitor,
        }
    }

    /// Whether to go on.
    pub fn poll(&mut self) -> bool {
        self.is_interrupted = self.is_interrupted || !(self.monitor)(self.trials);
        !self.is_interrupted
    }
}

/// A run under way.
struct Meter<'o, 'm> {
    machine: Machine,
    allowance: u64,
    /// The work beyond the steps.
    extra: u64,
    repeats: Repeats,
    traces: Traces,
    observer: &'o mut Observer<'m>,
    /// The index of the side, which keeps its places apart from the other's.
    side: usize,
}

impl Side {
    pub fn run(
        &mut self,
        machine: Machine,
        allowance: u64,
        traces: Traces,
        observer: &mut Observer,
    ) -> Run {
        let room = (allowance as usize).saturating_mul(MEMORY_PER_STEP);
        let room = room.clamp(MIN_MEMORY, MAX_MEMORY.0);
        let mut meter = Meter {
            machine,
            allowance,
            extra: 0,
            repeats: Repeats::default(),
            traces,
            observer,
            side: self.index,
        };
        let end = loop {
            let (program, sites) = self.sites();
            let budget = memory::in_use() + room;
            match memory::with_budget(budget, || meter.run(program, sites)) {
                Ok(end) => break end,
                Err(Halt::Needs(function)) => drop(self.workspace.target(function)),
                Err(Halt::Stuck(stuck)) => break End::Halted(Outcome::Stuck(stuck)),
                Err(Halt::Unsupported(lack)) => break End::Open(Bound::Unsupported(lack)),
                // It leaves no result to compare.
                Err(Halt::Halted(status)) => {
                    break End::Open(Bound::Unsupported(status.to_string()));
                }
                Err(Halt::Request(request)) => {
                    let lack = format!("{request} needs processes, which equiv does not run");
                    break End::Open(Bound::Unsupported(lack));
                }
                Err(Halt::Asks(question)) => {
                    let lack = format!("it needs {question}, which equiv does not read");
                    break End::Open(Bound::Unsupported(lack));
                }
                Err(Halt::Deadlock(_)) => unreachable!("only a node can deadlock"),
                Err(Halt::OutOfMemory) => break End::Open(Bound::Memory),
                Err(Halt::Finished) => {
                    break End::Halted(meter.machine.final_result().expect("it has finished"));
                }
            }
        };
        let work = match end {
            End::Open(Bound::Steps | Bound::Memory) => allowance,
            _ => meter.machine.steps() + meter.extra,
        };
        Run {
            end,
            world: meter.machine.world().clone(),
            work: work.saturating_add(WORK_PER_RUN),
        }
    }
}

impl Meter<'_, '_> {
    fn run(&mut self, program: &Program, sites: &mut [Site]) -> Result<End, Halt> {
        let mut next_poll = self.allowance.min(WORK_PER_POLL);
        loop {
            let evaluated = self.before_step(program, sites);
            let work = self.machine.steps().saturating_add(self.extra);
            if work >= next_poll {
                if work >= self.allowance || !self.observer.poll() {
                    let result = self.machine.final_result();
                    return Ok(result.map_or(End::Open(Bound::Steps), End::Halted));
                }
                next_poll = self.allowance.min(work + WORK_PER_POLL);
            }
            let rule = self.machine.step(program)?;
            if let Some((e, memory_before)) = evaluated {
                let filled = memory::in_use().saturating_sub(memory_before);
                if filled > FREE_BYTES {
                    self.extra += (filled / BYTES_PER_STEP) as u64;
                }
                if !sites[e.index()].is_made_up {
                    (self.observer.coverage).note_result(self.side, e, self.machine.redex());
                }
            }
            if let Some(end) = self.after_step(rule, sites) {
                return Ok(end);
            }
        }
    }

    /// If the step will call a function or build a term: its expression, and the memory in use.
    #[inline]
    fn before_step(&mut self, program: &Program, sites: &[Site]) -> Option<(ExprId, usize)> {
        if let Some(clues) = &mut self.observer.clues {
            self.extra += clues.gather(self.side, program, sites, &self.machine);
        }
        let (e, held) = self.machine.complete_parameters(program)?;
        // The inside of a large constant has no sites.
        let site = *sites.get(e.index())?;
        match (program.expr(e), held) {
            (Expr::Tuple(_) | Expr::Values(_), _) => return None,
            (Expr::Call(_), [_, _, left, right]) if site.compares() && !site.is_made_up => {
                (self.observer.coverage).note_comparison(self.side, e, left, right);
            }
            _ => {}
        }
        self.extra = self.extra.saturating_add(site.work(held));
        Some((e, memory::in_use()))
    }

    #[inline]
    fn after_step(&mut self, rule: Rule, sites: &mut [Site]) -> Option<End> {
        use Rule::*;
        self.repeats.note_return(&self.machine);
        if !matches!(
            rule,
            PParams | PParams0 | ExcCase | SCaseSuccess | PCaseTrue | PTry | ExcTry
        ) {
            return None;
        }
        match (rule, self.machine.redex()) {
            (PParams | PParams0, Redex::Expr(body, activation)) => {
                return (self.repeats).note_call(&self.machine, body, activation, &mut self.extra);
            }
            (_, Redex::Expr(e, _)) if !sites[e.index()].is_made_up => {
                sites[e.index()].is_reached = true;
                self.observer.coverage.note_branch(self.side, e);
            }
            (_, Redex::Exception(_)) if self.traces == Traces::Hidden => {
                thread_local!(static TRACE: Value = hidden_trace());
                TRACE.with(|trace| self.machine.replace_trace(trace));
            }
            _ => {}
        }
        None
    }
}

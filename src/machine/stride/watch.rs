//! The steps that a run must not pass without saying so.

use std::rc::Rc;

use super::plan::{Run, Stride};
use crate::machine::code::Node;
use crate::machine::{Control, ExprId, Machine, Program, RuleSet};

/// By default nothing is watched.
#[derive(Clone, Default)]
pub struct Watch {
    /// A step that one of these rules produced.
    pub rules: RuleSet,
    /// The one process whose steps count, if not all do.
    pub process: Option<u64>,
    pub raises: Raises,
    /// A step that leaves fewer frames than this.
    pub below: usize,
    /// A step that leaves a result, and fewer frames than this.
    pub result_below: usize,
    /// A step that leaves one of these numbers of frames, by a push.
    pub depths: Vec<usize>,
    /// For each expression of the program; empty if none is watched.
    marks: Rc<[Mark]>,
}

/// Which of the steps that raise an exception are watched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Raises {
    #[default]
    None,
    Uncaught,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unwatched,
    Watched,
    /// Not watched itself, but its stride could pass an expression that is.
    Hides,
}

impl Watch {
    pub fn of_rules(rules: RuleSet) -> Self {
        Self {
            rules,
            ..Self::default()
        }
    }

    pub fn of_every_step() -> Self {
        Self {
            below: usize::MAX,
            ..Self::default()
        }
    }

    pub fn of_raises(raises: Raises) -> Self {
        Self {
            raises,
            ..Self::default()
        }
    }

    /// Watches the steps that make one of these expressions the redex.
    pub fn watch_expressions(
        &mut self,
        program: &Program,
        is_watched: impl Fn(ExprId, &Node) -> bool,
    ) {
        let mut marks = Vec::with_capacity(program.nodes.len());
        let mut hiding = vec![false; program.nodes.len()];
        for (e, node) in program.nodes() {
            let is_passed = |child: ExprId| {
                matches!(
                    program.plans[child.index()].stride,
                    Stride::Calculate(..) | Stride::Values(_)
                )
            };
            let hides = node
                .expr
                .children()
                .any(|child| hiding.get(child.index()) == Some(&true) && is_passed(child));
            let mark = match (is_watched(e, node), hides) {
                (true, _) => Mark::Watched,
                (false, true) => Mark::Hides,
                (false, false) => Mark::Unwatched,
            };
            hiding[e.index()] = mark != Mark::Unwatched;
            marks.push(mark);
        }
        self.marks = marks.into();
    }

    /// Whether it watches only what a glance at the rule and the redex tells.
    pub(super) fn is_light(&self) -> bool {
        self.marks.is_empty() && self.depths.is_empty() && self.below == 0 && self.result_below == 0
    }

    /// Whether no step of a stride from `e`, but perhaps its last, is at a watched place.
    #[inline(always)]
    pub(super) fn allows(&self, e: ExprId, run: &Run, depth: usize) -> bool {
        let crosses = |&watched: &usize| depth < watched && watched <= depth + run.frames as usize;
        (self.marks.get(e.index())).is_none_or(|&mark| mark == Mark::Unwatched)
            && depth >= self.below
            && depth + 1 >= self.result_below
            && !self.depths.iter().any(crosses)
    }

    /// Whether the step that `machine` has just taken is watched.
    pub fn holds(&self, machine: &Machine) -> bool {
        self.is_for(machine) && (self.holds_for_rule(machine) || self.holds_for_place(machine))
    }

    pub fn is_for(&self, machine: &Machine) -> bool {
        (self.process).is_none_or(|pid| pid == machine.world.process.pid)
    }

    #[inline(always)]
    pub(super) fn holds_for_rule(&self, machine: &Machine) -> bool {
        machine.rule.is_some_and(|rule| self.rules.contains(rule)) || self.sees_raise(machine)
    }

    #[inline(always)]
    pub fn sees_raise(&self, machine: &Machine) -> bool {
        matches!(machine.redex, Control::Exception)
            && machine
                .just_raised()
                .is_some_and(|exception| match self.raises {
                    Raises::None => false,
                    Raises::Uncaught => exception.handler.is_none(),
                    Raises::All => true,
                })
    }

    #[inline(always)]
    pub(super) fn holds_for_place(&self, machine: &Machine) -> bool {
        let depth = machine.stack.depth();
        depth < self.below
            || (depth < self.result_below && machine.has_result())
            || matches!(machine.redex, Control::Expr(e) if self.marks.get(e.index()) == Some(&Mark::Watched))
            || (self.depths.contains(&depth) && machine.just_pushed())
    }
}

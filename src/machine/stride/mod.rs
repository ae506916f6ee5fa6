//! Running fast: taking a known run of rules in one stride, when nothing watched lies inside it.
//!
//! A stride ends in exactly the configuration, and at the step number, that single steps reach.

mod calculate;
mod clauses;
mod plan;
mod watch;

use std::sync::atomic::{AtomicBool, Ordering};

use self::calculate::Operand;
pub(super) use self::plan::{Plan, plan, plan_folded};
use self::plan::{Run, Stride};
pub use self::watch::{Raises, Watch};
use super::activation::as_closure;
use super::eval::slot_zero;
use super::{Control, ExprId, Frame, Halt, Machine, Program, Rule, Shape};
use crate::memory;
use crate::term::{FunId, Value};

/// Why a run that could go on has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The step just taken is watched. It may be the target too.
    Watched,
    Reached,
    Signalled,
}

/// What a run must not stride past.
#[derive(Clone, Copy)]
struct Bounds<'a> {
    target: u64,
    /// As far as a large constant may overshoot the target.
    farthest: u64,
    watch: &'a Watch,
    signal: &'a AtomicBool,
}

impl Bounds<'_> {
    #[inline(always)]
    fn admit(self, run: &Run, steps: u64) -> bool {
        steps + u64::from(run.steps) <= self.target && !self.watch.rules.meets_sequential(run.rules)
    }

    #[inline(always)]
    fn is_signalled(self) -> bool {
        self.signal.load(Ordering::Relaxed)
    }
}

impl Machine {
    /// Runs to step `target`, or to a watched step, or until another thread sets `signal`. It also
    /// stops at step `until`, or at the end of a large constant that spans that step.
    pub fn run(
        &mut self,
        program: &Program,
        target: u64,
        until: u64,
        watch: &Watch,
        signal: &AtomicBool,
    ) -> Result<Pause, Halt> {
        let bounds = Bounds {
            target: target.min(until),
            farthest: target,
            watch,
            signal,
        };
        if watch.is_light() {
            self.run_within::<true>(program, bounds)
        } else {
            self.run_within::<false>(program, bounds)
        }
    }

    fn run_within<const LIGHT: bool>(
        &mut self,
        program: &Program,
        bounds: Bounds,
    ) -> Result<Pause, Halt> {
        while self.steps < bounds.target {
            let before = self.steps;
            match self.redex {
                Control::Expr(e) => self.strides::<LIGHT>(program, e, bounds),
                Control::Exception if LIGHT => self.pass_doomed_frames(bounds),
                _ => {}
            }
            // No stride ends in a watched rule, so under a light watch there is nothing to check.
            if self.steps == before || (LIGHT && self.steps < bounds.target) {
                if program.folded.is_empty() || !self.pass_large_constant(program, bounds) {
                    self.step(program)?;
                }
                if bounds.watch.holds_for_rule(self) {
                    return Ok(Pause::Watched);
                }
            }
            if !LIGHT && bounds.watch.holds_for_place(self) {
                return Ok(Pause::Watched);
            }
            if bounds.is_signalled() {
                return Ok(Pause::Signalled);
            }
        }
        Ok(Pause::Reached)
    }

    /// Takes the stride of a large constant, if one is the redex and nothing watched lies inside it.
    #[cold]
    fn pass_large_constant(&mut self, program: &Program, bounds: Bounds) -> bool {
        let Control::Expr(e) = self.redex else {
            return false;
        };
        let Some(folded) = program.folded_at(e) else {
            return false;
        };
        let (run, target) = (&program.plans[e.index()].run, bounds.farthest);
        let is_free = Bounds { target, ..bounds }.admit(run, self.steps)
            && bounds.watch.allows(e, run, self.stack.depth());
        if is_free {
            self.redex = self.result(folded.data.value.clone(), e);
            self.count(run);
        }
        is_free
    }

    /// Strides on from the redex `e` for as long as it can. That may be no step at all.
    #[inline(never)]
    fn strides<const LIGHT: bool>(&mut self, program: &Program, mut e: ExprId, bounds: Bounds) {
        self.redex = loop {
            let Some(plan) = program.plans.get(e.index()) else {
                break Control::Expr(e);
            };
            if !bounds.admit(&plan.run, self.steps)
                || !(LIGHT || bounds.watch.allows(e, &plan.run, self.stack.depth()))
            {
                break Control::Expr(e);
            }
            let Some(redex) = self.stride::<LIGHT>(program, e, plan, bounds) else {
                break Control::Expr(e);
            };
            match redex {
                Control::Expr(next) if !bounds.is_signalled() => e = next,
                _ => break redex,
            }
        };
    }

    /// Takes the stride of `e` and gives the redex that it ends in, or changes nothing.
    #[inline(always)]
    fn stride<const LIGHT: bool>(
        &mut self,
        program: &Program,
        e: ExprId,
        plan: &Plan,
        bounds: Bounds,
    ) -> Option<Control> {
        let redex = match &plan.stride {
            Stride::Single => return None,
            Stride::Calculate(operand, _) => {
                let value = self.stack.activation().operand(program, operand)?;
                let result = self.result(value, e);
                self.count(&plan.run);
                let onward = LIGHT.then(|| self.hand_over(program, bounds));
                return onward.flatten().or(Some(result));
            }
            Stride::Values(operands) => {
                self.push_all(program, operands, 0)?;
                self.results(operands.len(), e)
            }
            Stride::Let { value, body } => {
                let value = self.stack.activation().operand(program, value)?;
                self.stack.values.push(value);
                Control::Expr(*body)
            }
            Stride::Descend { frame, inner, .. } => {
                self.stack.push(*frame, e, self.steps + 1);
                Control::Expr(*inner)
            }
            Stride::Enter {
                function,
                arguments,
            } => self.enter(program, *function, Value::Nil, arguments)?,
            Stride::Apply {
                function,
                arguments,
            } => {
                let closure = self.stack.activation().operand(program, function)?;
                let info = &as_closure(&closure)?.info;
                let function = (info.name.arity == arguments.len()).then_some(info.id)?;
                let closure = slot_zero(program, function, closure);
                self.enter(program, function, closure, arguments)?
            }
            Stride::Parameters(operands) => {
                self.push_all(program, operands, 0)?;
                let parameters = program.expr(e).parameters();
                let shape = Shape::Params {
                    taken: parameters.len() as u32,
                };
                self.stack.push(shape, e, self.steps + 1);
                self.stack.change(shape, 1);
                Control::Values {
                    count: 1,
                    from: parameters[parameters.len() - 1],
                }
            }
            Stride::Case { subjects, clauses } => {
                self.push_all(program, subjects, 0)?;
                let pushed_at = self.steps + 1;
                self.steps += u64::from(plan.run.steps - clauses.run.steps);
                return Some(self.select(program, e, clauses, subjects.len(), pushed_at));
            }
        };
        self.count(&plan.run);
        Some(redex)
    }

    #[inline(always)]
    fn count(&mut self, run: &Run) {
        self.took(run.steps, run.last);
    }

    /// Gives the redex's one value to the frames that most calls return to: a `let` or a `case`.
    #[inline(always)]
    fn hand_over(&mut self, program: &Program, bounds: Bounds) -> Option<Control> {
        let &Frame {
            shape,
            node,
            pushed_at,
            ..
        } = self.stack.top()?;
        const BIND: Run = Run::of(Rule::PLet);
        match shape {
            Shape::Let { count: 1, body } if bounds.admit(&BIND, self.steps) => {
                self.stack.pop();
                self.count(&BIND);
                Some(Control::Expr(body))
            }
            Shape::Case { clause: 0 } => {
                let clauses = program.plans[node.index()].stride.waiting_clauses()?;
                bounds.admit(&clauses.run, self.steps).then(|| {
                    self.stack.pop();
                    self.select_apart(program, node, clauses, pushed_at)
                })
            }
            _ => None,
        }
    }

    /// Takes all but the last of a row of ExcProp steps. That one drops what the frames held.
    fn pass_doomed_frames(&mut self, bounds: Bounds) {
        if !bounds.watch.rules.contains(Rule::ExcProp) {
            let most = usize::try_from(bounds.target - self.steps - 1).unwrap_or(usize::MAX);
            self.steps += self.stack.discard_doomed(most) as u64;
        }
    }

    /// Pushes the value of each operand. If one fails it takes them back, and `pushed` more.
    #[inline(always)]
    fn push_all(&mut self, program: &Program, operands: &[Operand], pushed: usize) -> Option<()> {
        let len = self.stack.values.len() - pushed;
        for operand in operands {
            let Some(value) = self.stack.activation().operand(program, operand) else {
                self.stack.values.truncate(len);
                return None;
            };
            self.stack.values.push(value);
        }
        Some(())
    }

    #[inline(always)]
    fn enter(
        &mut self,
        program: &Program,
        function: FunId,
        closure: Value,
        arguments: &[Operand],
    ) -> Option<Control> {
        memory::reserve(0).ok()?;
        self.stack.values.push(closure);
        self.push_all(program, arguments, 1)?;
        self.stack.activate(arguments.len());
        Some(Control::Expr(program.function(function).body))
    }
}

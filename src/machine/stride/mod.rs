//! Running fast: taking a known run of rules in one stride, when nothing watched lies inside it.
//!
//! A stride ends in exactly the configuration, and at the step number, that single steps reach.

mod calculate;
mod plan;
mod watch;

use std::sync::atomic::{AtomicBool, Ordering};

use self::calculate::Operand;
use self::plan::Stride;
pub(super) use self::plan::{Plan, plan};
pub use self::watch::{Raises, Watch};
use super::activation::as_closure;
use super::eval::slot_zero;
use super::matching::match_clause;
use super::{Control, ExprId, Halt, Machine, Program, Rule, Shape};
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

impl Machine {
    /// Runs to step `target`, or to a watched step, or until another thread sets `signal`.
    pub fn run(
        &mut self,
        program: &Program,
        target: u64,
        watch: &Watch,
        signal: &AtomicBool,
    ) -> Result<Pause, Halt> {
        if watch.is_light() {
            self.run_watching::<true>(program, target, watch, signal)
        } else {
            self.run_watching::<false>(program, target, watch, signal)
        }
    }

    fn run_watching<const LIGHT: bool>(
        &mut self,
        program: &Program,
        target: u64,
        watch: &Watch,
        signal: &AtomicBool,
    ) -> Result<Pause, Halt> {
        while self.steps < target {
            let strode = match self.redex {
                Control::Expr(e) => {
                    let plan = &program.plans[e.index()];
                    u64::from(plan.run.steps) <= target - self.steps
                        && watch.allows::<LIGHT>(e, &plan.run, self.stack.depth())
                        && self.stride(program, e, plan).is_some()
                }
                _ => false,
            };
            if !strode {
                self.step(program)?;
                if watch.holds_for_rule(self) {
                    return Ok(Pause::Watched);
                }
            }
            if !LIGHT && watch.holds_for_place(self) {
                return Ok(Pause::Watched);
            }
            if signal.load(Ordering::Relaxed) {
                return Ok(Pause::Signalled);
            }
        }
        Ok(Pause::Reached)
    }

    /// Takes the stride of `e`, or changes nothing.
    #[inline(always)]
    fn stride(&mut self, program: &Program, e: ExprId, plan: &Plan) -> Option<()> {
        self.redex = match &plan.stride {
            Stride::Single => return None,
            Stride::Calculate(_) => {
                let value = self.stack.activation().calculate(program, e)?;
                self.result(value, e)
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
                self.enter(
                    program,
                    function,
                    slot_zero(program, function, closure),
                    arguments,
                )?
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
            Stride::Case {
                subjects,
                steps_before_clauses,
            } => {
                self.push_all(program, subjects, 0)?;
                self.select_clause(program, e, subjects.len(), *steps_before_clauses);
                return Some(());
            }
        };
        self.steps += u64::from(plan.run.steps);
        self.rule = Some(plan.run.last);
        Some(())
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

    /// Goes through the clauses of `case` for the last `count` values, which took `steps` steps.
    /// The frame is pushed only if the stride has to end with it still on the stack.
    #[inline(always)]
    fn select_clause(&mut self, program: &Program, case: ExprId, count: usize, steps: u32) {
        let pushed_at = self.steps + 1;
        let len = self.stack.values.len();
        let clauses = program.expr(case).clauses();
        let mut steps = self.steps + u64::from(steps);
        let mut rule = Rule::SCaseFail;
        for (index, clause) in clauses.iter().enumerate() {
            steps += 1;
            if !match_clause(program, clause, count, &mut self.stack, &mut self.bound) {
                rule = Rule::SCaseFail;
                continue;
            }
            let (verdict, guard_steps) = if clause.unguarded {
                (Some(true), 1)
            } else {
                let verdict = self.stack.activation().calculate(program, clause.guard);
                (
                    verdict.and_then(|it| it.as_bool()),
                    program.plans[clause.guard.index()].run.steps,
                )
            };
            let Some(verdict) = verdict else {
                self.stack.push(
                    Shape::Guard {
                        clause: index as u32,
                    },
                    case,
                    pushed_at,
                );
                return self.arrive(steps, Rule::SCaseSuccess, Control::Expr(clause.guard));
            };
            steps += u64::from(guard_steps) + 1;
            if verdict {
                return self.arrive(steps, Rule::PCaseTrue, Control::Expr(clause.body));
            }
            self.stack.truncate(len);
            rule = Rule::SCaseFalse;
        }
        let shape = Shape::Case {
            clause: clauses.len() as u32,
        };
        self.stack.push(shape, case, pushed_at);
        self.stack.change(shape, count);
        self.arrive(steps, rule, Control::Values { count, from: case });
    }

    #[inline(always)]
    fn arrive(&mut self, steps: u64, rule: Rule, redex: Control) {
        (self.steps, self.rule, self.redex) = (steps, Some(rule), redex);
    }
}

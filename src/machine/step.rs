//! The reduction relation ⟨K, r⟩ → ⟨K′, r′⟩, one arm for each rule.
//!
//! A value sequence lies right on top of the values that the top frame holds. So a frame takes a
//! result, and a `let` binds it, without moving it.

use super::code::{Expr, Try};
use super::matching::match_clause;
use super::{Control, ExprId, Frame, Halt, Machine, Program, Rule, Shape, Stuck};
use crate::term::{FunId, Map, Value};

impl Machine {
    /// Applies the one rule that applies.
    pub fn step(&mut self, program: &Program) -> Result<Rule, Halt> {
        let (rule, redex) = match (self.stack.top().copied(), self.redex) {
            (_, Control::Expr(e)) => self.expression(program, e)?,
            (Some(frame), Control::Hole) => self.hole(program, frame)?,
            (Some(frame), Control::Values { count, .. }) => self.values(program, frame, count)?,
            (Some(frame), Control::Exception) => self.unwind(program, frame),
            (None, _) => return Err(Halt::Finished),
        };
        self.redex = redex;
        self.rule = Some(rule);
        self.steps += 1;
        Ok(rule)
    }

    /// ⟨K, e⟩
    #[inline]
    fn expression(&mut self, program: &Program, e: ExprId) -> Result<(Rule, Control), Halt> {
        use Control::{Expr as Evaluate, Hole};
        const UNOPENED: Shape = Shape::Params { taken: 0 };
        let (rule, frame, redex) = match *program.expr(e) {
            Expr::Cons { head, tail } => {
                (Rule::SConsTail, Shape::ConsTail { head }, Evaluate(tail))
            }
            Expr::Let {
                ref variables,
                value,
                body,
            } => {
                let count = variables.len() as u32;
                (Rule::SLet, Shape::Let { count, body }, Evaluate(value))
            }
            Expr::Seq { first, body } => (Rule::SSeq, Shape::Seq { body }, Evaluate(first)),
            Expr::Apply { function, .. } => (Rule::SApp, Shape::Apply, Evaluate(function)),
            Expr::Call(ref call) => {
                let frame = Shape::CallModule {
                    function: call.function,
                };
                (Rule::SCallMod, frame, Evaluate(call.module))
            }
            Expr::PrimOp { .. } => (Rule::SPrimOp, UNOPENED, Hole),
            Expr::Values(_) => (Rule::SVals, UNOPENED, Hole),
            Expr::Tuple(_) => (Rule::STuple, UNOPENED, Hole),
            Expr::Map(ref parts) => match parts.first() {
                Some(&key) => (Rule::SMap, Shape::Params { taken: 1 }, Evaluate(key)),
                None => return Ok((Rule::PMap0, self.result(Map::default().into(), e))),
            },
            Expr::Case { subject, .. } => {
                (Rule::SCase, Shape::Case { clause: 0 }, Evaluate(subject))
            }
            Expr::Try(ref parts) => {
                let outer = self.stack.open_handler();
                (Rule::STry, Shape::Try { outer }, Evaluate(parts.body))
            }
            Expr::Catch(body) => {
                let outer = self.stack.open_handler();
                (Rule::XCatch, Shape::Catch { outer }, Evaluate(body))
            }
            Expr::MapUpdate { .. } => (Rule::XMapUpdate, UNOPENED, Hole),
            Expr::Binary { .. } => (Rule::XBinary, UNOPENED, Hole),
            Expr::Record(_) => (Rule::XRecord, UNOPENED, Hole),

            Expr::Fun(function) => {
                let closure = self.stack.activation().close(program, function);
                return Ok((Rule::PFun, self.result(closure, e)));
            }
            Expr::LetRec { ref group, body } => {
                let closure = match group.clone().next() {
                    Some(first) => self.stack.activation().close(program, FunId(first)),
                    None => Value::Nil,
                };
                self.stack.values.push(closure);
                return Ok((Rule::PLetRec, Evaluate(body)));
            }
            Expr::Literal(ref value) => return Ok((Rule::PValue, self.result(value.clone(), e))),
            Expr::Name(_, reference) => {
                let value = self.stack.activation().value_of(program, reference);
                return Ok((Rule::PValue, self.result(value, e)));
            }
        };
        self.stack.push(frame, e, self.steps + 1);
        Ok((rule, redex))
    }

    /// ⟨id(□, es) :: K, □⟩
    #[inline]
    fn hole(&mut self, program: &Program, frame: Frame) -> Result<(Rule, Control), Halt> {
        Ok(match program.expr(frame.node).parameters().first() {
            Some(&first) => (
                Rule::SParams0,
                self.advance(Shape::Params { taken: 1 }, first),
            ),
            None => (Rule::PParams0, self.eval(program, frame)?),
        })
    }

    /// ⟨F :: K, vs⟩
    #[inline]
    fn values(
        &mut self,
        program: &Program,
        frame: Frame,
        found: usize,
    ) -> Result<(Rule, Control), Halt> {
        let expr = program.expr(frame.node);
        let taking = |expected: usize, nearly: Rule| {
            if found == expected {
                return Ok(nearly);
            }
            let frame = frame.noun(program);
            Err(Halt::Stuck(Stuck::ValueCount {
                nearly,
                frame,
                expected,
                found,
            }))
        };
        Ok(match frame.shape {
            Shape::ConsTail { head } => (
                taking(1, Rule::SConsHead)?,
                self.advance(Shape::ConsHead, head),
            ),
            Shape::CallModule { function } => (
                taking(1, Rule::SCallFun)?,
                self.advance(Shape::CallFunction, function),
            ),
            Shape::CallFunction => (taking(1, Rule::SCallParam)?, self.open_parameters()),
            Shape::Apply => (taking(1, Rule::SAppParam)?, self.open_parameters()),
            Shape::Params { taken } => match expr.parameters().get(taken as usize) {
                Some(&next) => {
                    let frame = Shape::Params { taken: taken + 1 };
                    (taking(1, Rule::SParams)?, self.advance(frame, next))
                }
                None => (taking(1, Rule::PParams)?, self.eval(program, frame)?),
            },
            Shape::Case { clause } => self.try_clause(program, frame, clause, found),
            Shape::Guard { clause } => {
                taking(1, Rule::PCaseTrue)?;
                self.guard_gave(program, frame, clause)?
            }
            Shape::ConsHead => (taking(1, Rule::PCons)?, self.join_cons(frame.node)),
            Shape::Let { count, body } => {
                (taking(count as usize, Rule::PLet)?, self.pop_to(body, 0))
            }
            Shape::Seq { body } => (taking(1, Rule::PSeq)?, self.pop_to(body, 1)),
            Shape::Try { .. } => {
                let Try {
                    variables,
                    on_value,
                    ..
                } = try_parts(expr);
                (
                    taking(variables.len(), Rule::PTry)?,
                    self.pop_to(*on_value, 0),
                )
            }
            Shape::Catch { .. } => {
                let rule = taking(1, Rule::XCatchValue)?;
                self.stack.pop();
                (rule, self.results(1, frame.node))
            }
        })
    }

    /// ⟨case □ of cls :: K, vs⟩
    fn try_clause(
        &mut self,
        program: &Program,
        frame: Frame,
        index: u32,
        count: usize,
    ) -> (Rule, Control) {
        let Some(clause) = program.expr(frame.node).clauses().get(index as usize) else {
            return (Rule::ExcCase, self.raise_if_clause(frame.node));
        };
        self.stack.base = frame.base as usize;
        if match_clause(program, clause, count, &mut self.stack, &mut self.bound) {
            (
                Rule::SCaseSuccess,
                self.advance(Shape::Guard { clause: index }, clause.guard),
            )
        } else {
            (Rule::SCaseFail, self.next_clause(frame.node, index, count))
        }
    }

    /// ⟨case vs of ps when □ -> b; cls :: K, <v>⟩
    fn guard_gave(
        &mut self,
        program: &Program,
        frame: Frame,
        index: u32,
    ) -> Result<(Rule, Control), Halt> {
        let node = program.node(frame.node);
        let clause = &node.expr.clauses()[index as usize];
        let verdict = &self.stack.last(1)[0];
        match verdict.as_bool() {
            Some(true) => Ok((Rule::PCaseTrue, self.pop_to(clause.body, 1))),
            Some(false) => {
                let count = clause.patterns.len();
                self.stack
                    .truncate((frame.base + node.height) as usize + count);
                Ok((Rule::SCaseFalse, self.next_clause(frame.node, index, count)))
            }
            None => Err(Halt::Stuck(Stuck::GuardNotBoolean(verdict.clone()))),
        }
    }

    /// ⟨F :: K, exc⟩
    fn unwind(&mut self, program: &Program, frame: Frame) -> (Rule, Control) {
        self.stack.release(0);
        self.stack.pop();
        match (frame.shape, &self.exception) {
            (Shape::Try { .. }, Some(exception)) => {
                let Try {
                    catch_variables,
                    on_exception,
                    ..
                } = try_parts(program.expr(frame.node));
                self.stack
                    .values
                    .extend(exception.parts().into_iter().take(catch_variables.len()));
                (Rule::ExcTry, Control::Expr(*on_exception))
            }
            (Shape::Catch { .. }, Some(exception)) => {
                (Rule::XCatchExc, self.result(exception.caught(), frame.node))
            }
            _ => (Rule::ExcProp, Control::Exception),
        }
    }

    /// The top frame takes the redex's values, if any, and hands out its next expression.
    #[inline]
    fn advance(&mut self, frame: Shape, next: ExprId) -> Control {
        self.stack.change(frame, 0);
        Control::Expr(next)
    }

    #[inline]
    fn open_parameters(&mut self) -> Control {
        self.stack.change(Shape::Params { taken: 0 }, 0);
        Control::Hole
    }

    fn next_clause(&mut self, case: ExprId, dropped: u32, count: usize) -> Control {
        self.stack.change(
            Shape::Case {
                clause: dropped + 1,
            },
            count,
        );
        Control::Values { count, from: case }
    }

    /// Pops the top frame and goes on with `body`, where all values but the last `unused` are bound.
    #[inline]
    fn pop_to(&mut self, body: ExprId, unused: usize) -> Control {
        self.stack.pop();
        self.stack.truncate(self.stack.values.len() - unused);
        Control::Expr(body)
    }

    #[inline]
    fn join_cons(&mut self, cons: ExprId) -> Control {
        self.stack.pop();
        let mut take = || self.stack.values.pop().unwrap_or_default();
        let (head, tail) = (take(), take());
        self.result(Value::cons(head, tail), cons)
    }

    /// The redex `<value>`.
    #[inline(always)]
    pub(super) fn result(&mut self, value: Value, from: ExprId) -> Control {
        self.stack.release(0);
        self.stack.values.push(value);
        Control::Values { count: 1, from }
    }

    /// The last `count` values as the redex.
    #[inline]
    pub(super) fn results(&mut self, count: usize, from: ExprId) -> Control {
        self.stack.release(count);
        Control::Values { count, from }
    }
}

fn try_parts(expr: &Expr) -> &Try {
    match expr {
        Expr::Try(parts) => parts,
        _ => unreachable!("only a try pushes a try frame"),
    }
}

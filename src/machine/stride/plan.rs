//! For each expression, the run of rules that is known at load time to follow when it is the redex.

use super::calculate::{Calculation, Operand, Operator};
use super::clauses::{Choice, Clauses, Guard};
use crate::builtins::{self, Native};
use crate::machine::code::{Call, Clause, Expr, Location, Reference};
use crate::machine::construct::construct;
use crate::machine::{ExprId, Program, Rule, RuleSet, Shape};
use crate::syntax::{Data, Form};
use crate::term::{FunId, Map, Value};

/// How deeply calculations may nest, which bounds the native stack and what a failure wastes.
const MAX_NESTING: u8 = 8;

pub struct Plan {
    pub(super) stride: Stride,
    pub(super) run: Run,
}

#[repr(u8)]
pub(super) enum Stride {
    /// Nothing is known beyond one step.
    Single,
    /// To one value. The operand is the quickest way to it.
    Calculate(Operand, Box<Calculation>),
    /// `<es>` to its values.
    Values(Box<[Operand]>),
    /// To the body of a `let` of one variable.
    Let { value: Operand, body: ExprId },
    /// The one step that pushes a frame. That of a `case` comes with its clauses.
    Descend {
        frame: Shape,
        inner: ExprId,
        clauses: Option<Box<Clauses>>,
    },
    /// To the body of a module's function.
    Enter {
        function: FunId,
        arguments: Box<[Operand]>,
    },
    /// To the body of a closure.
    Apply {
        function: Operand,
        arguments: Box<[Operand]>,
    },
    /// To just before PParams, with all that the frame holds and the last value.
    Parameters(Box<[Operand]>),
    /// To the body of a clause, or to a guard that is no calculation.
    Case {
        subjects: Box<[Operand]>,
        clauses: Clauses,
    },
}

impl Stride {
    /// Those of a `case` whose frame waits for its subject.
    #[inline]
    pub fn waiting_clauses(&self) -> Option<&Clauses> {
        match self {
            Self::Descend { clauses, .. } => clauses.as_deref(),
            _ => None,
        }
    }
}

/// A run of rules. For a `case` it is an upper bound; otherwise it is exact.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub rules: RuleSet,
    pub steps: u32,
    /// How many frames it has pushed at most at any time.
    pub frames: u32,
    pub last: Rule,
    nesting: u8,
}

impl Run {
    pub const fn of(rule: Rule) -> Self {
        Self {
            rules: RuleSet::only(rule),
            steps: 1,
            frames: 0,
            last: rule,
            nesting: 0,
        }
    }

    /// A rule that pushes a frame, inside which all that is added later runs.
    fn pushing(rule: Rule) -> Self {
        Self {
            frames: 1,
            ..Self::of(rule)
        }
    }

    fn then(self, rule: Rule) -> Self {
        Self {
            rules: self.rules | rule,
            steps: self.steps + 1,
            last: rule,
            ..self
        }
    }

    /// As far as the parameter at `index` being the redex.
    fn handing_out(self, index: usize) -> Self {
        match (index, self.last) {
            (0, Rule::SMap) => self,
            (0, _) => self.then(Rule::SParams0),
            _ => self.then(Rule::SParams),
        }
    }

    fn then_all(self, next: Self) -> Self {
        Self {
            rules: self.rules | next.rules,
            steps: self.steps + next.steps,
            frames: self.frames.max(next.frames),
            last: next.last,
            nesting: self.nesting.max(next.nesting),
        }
    }

    fn then_inside(self, inner: Self) -> Self {
        self.then_all(Self {
            frames: inner.frames + 1,
            nesting: inner.nesting + 1,
            ..inner
        })
    }
}

impl Program {
    /// Whether an expression comes to one value, or fails, by a known run of rules with no effect.
    pub(in crate::machine) fn is_calculation(&self, e: ExprId) -> bool {
        matches!(self.plans[e.index()].stride, Stride::Calculate(..))
    }
}

/// Plans an expression whose subexpressions have been planned.
pub fn plan(program: &Program, expr: &Expr) -> Plan {
    let planned = Planner { program }
        .plan(expr)
        .filter(|(_, run)| run.nesting <= MAX_NESTING);
    let (stride, run) = planned.unwrap_or((Stride::Single, Run::of(Rule::PValue)));
    Plan { stride, run }
}

/// Plans the outermost expression of a large constant. Inside it there are only single steps.
pub fn plan_folded(program: &Program, data: &Data) -> Plan {
    let run = data.reduce(|index, parts| {
        let form = data.pieces[index].form;
        let mut parts = parts.map(|part| Run { nesting: 0, ..part });
        let opened = Run::pushing(match form {
            Form::Token | Form::Nil => return Some(Run::of(Rule::PValue)),
            Form::Map if parts.len() == 0 => return Some(Run::of(Rule::PMap0)),
            Form::Cons => {
                let (head, tail) = (parts.next()?, parts.next()?);
                let run = Run::pushing(Rule::SConsTail).then_inside(tail);
                return Some(
                    run.then(Rule::SConsHead)
                        .then_inside(head)
                        .then(Rule::PCons),
                );
            }
            Form::Tuple => Rule::STuple,
            Form::Map => Rule::SMap,
            Form::Binary => Rule::XBinary,
        });
        let count = parts.len();
        let take = |run: Run, (index, part)| run.handing_out(index).then_inside(part);
        Some(completed(parts.enumerate().fold(opened, take), count))
    });
    let run = run.expect("a constant has a piece");
    let (stride, run) = Planner { program }.constant(data.value.clone(), run);
    Plan { stride, run }
}

struct Planner<'p> {
    program: &'p Program,
}

impl Planner<'_> {
    fn plan(&self, expr: &Expr) -> Option<(Stride, Run)> {
        let at_once = |calculation, rule| Some((self.calculate(calculation), Run::of(rule)));
        match *expr {
            Expr::Literal(ref value) => at_once(Calculation::Constant(value.clone()), Rule::PValue),
            Expr::Name(_, Reference::Stored(Location::Slot(slot))) => {
                at_once(Calculation::Slot(slot), Rule::PValue)
            }
            Expr::Name(_, reference) => at_once(Calculation::Name(reference), Rule::PValue),
            Expr::Fun(function) => at_once(Calculation::Closure(function), Rule::PFun),
            Expr::Map(ref parts) if parts.is_empty() => {
                at_once(Calculation::Constant(Map::default().into()), Rule::PMap0)
            }
            Expr::Cons { head, tail } => self.cons(head, tail),
            Expr::Tuple(_) => self.data(expr, Run::pushing(Rule::STuple)),
            Expr::Map(_) => self.data(expr, Run::pushing(Rule::SMap)),
            Expr::MapUpdate { .. } => self.data(expr, Run::pushing(Rule::XMapUpdate)),
            Expr::Binary { .. } => self.data(expr, Run::pushing(Rule::XBinary)),
            Expr::Values(ref items) => {
                let (operands, run) = self.parameters(items, Run::pushing(Rule::SVals))?;
                Some((Stride::Values(operands.into()), completed(run, items.len())))
            }
            Expr::Let {
                ref variables,
                value,
                body,
            } => {
                let (count, opened) = (variables.len() as u32, Run::pushing(Rule::SLet));
                Some(match self.operand(value, opened).filter(|_| count == 1) {
                    Some((value, run)) => (Stride::Let { value, body }, run.then(Rule::PLet)),
                    None => (descend(Shape::Let { count, body }, value, None), opened),
                })
            }
            Expr::Apply {
                function,
                ref arguments,
            } => self.apply(function, arguments),
            Expr::Call(ref call) => self.call(call),
            Expr::PrimOp { ref arguments, .. } if !arguments.is_empty() => {
                let (operands, run) = self.parameters(arguments, Run::pushing(Rule::SPrimOp))?;
                Some((Stride::Parameters(operands.into()), run))
            }
            Expr::Record(ref record) if !record.parts.is_empty() => {
                let (operands, run) =
                    self.parameters(&record.parts, Run::pushing(Rule::XRecord))?;
                Some((Stride::Parameters(operands.into()), run))
            }
            Expr::Case {
                subject,
                ref clauses,
            } => self.case(subject, clauses),
            _ => None,
        }
    }

    /// A subexpression that is a calculation, and `run` continued by it.
    fn operand(&self, e: ExprId, run: Run) -> Option<(Operand, Run)> {
        let plan = &self.program.plans[e.index()];
        match &plan.stride {
            Stride::Calculate(operand, _) => Some((operand.clone(), run.then_inside(plan.run))),
            _ => None,
        }
    }

    fn calculate(&self, calculation: Calculation) -> Stride {
        let planned = ExprId(self.program.plans.len() as u32);
        Stride::Calculate(calculation.as_operand(planned), calculation.into())
    }

    /// Data that is built once, at load time, however many steps it stands for.
    fn constant(&self, value: Value, run: Run) -> (Stride, Run) {
        let stride = self.calculate(Calculation::Constant(value));
        (stride, Run { nesting: 0, ..run })
    }

    /// As far as the last parameter's value.
    fn parameters(&self, items: &[ExprId], mut run: Run) -> Option<(Vec<Operand>, Run)> {
        let mut operands = Vec::with_capacity(items.len());
        for &item in items {
            let (operand, after) = self.operand(item, run.handing_out(operands.len()))?;
            operands.push(operand);
            run = after;
        }
        Some((operands, run))
    }

    fn cons(&self, head: ExprId, tail: ExprId) -> Option<(Stride, Run)> {
        let (tail, run) = self.operand(tail, Run::pushing(Rule::SConsTail))?;
        let (head, run) = self.operand(head, run.then(Rule::SConsHead))?;
        let run = run.then(Rule::PCons);
        Some(match (head, tail) {
            (Operand::Constant(head), Operand::Constant(tail)) => {
                self.constant(Value::cons(head, tail), run)
            }
            (head, tail) => (self.calculate(Calculation::Cons(head, tail)), run),
        })
    }

    fn data(&self, expr: &Expr, opened: Run) -> Option<(Stride, Run)> {
        let (operands, run) = self.parameters(expr.parameters(), opened)?;
        let run = completed(run, expr.parameters().len());
        let constants: Option<Vec<Value>> =
            operands.iter().map(|it| it.constant().cloned()).collect();
        if let Some(parts) = constants.filter(|parts| is_small(expr, parts))
            && let Ok(value) = construct(expr, &parts)
        {
            return Some(self.constant(value, run));
        }
        let calculation = match expr {
            Expr::Tuple(_) => Calculation::Tuple(operands.into()),
            _ => Calculation::Data(operands.into()),
        };
        Some((self.calculate(calculation), run))
    }

    fn apply(&self, function: ExprId, items: &[ExprId]) -> Option<(Stride, Run)> {
        let (operand, run) = self.operand(function, Run::pushing(Rule::SApp))?;
        let (arguments, run) = self.parameters(items, run.then(Rule::SAppParam))?;
        let arguments = arguments.into();
        let stride = match *self.program.expr(function) {
            Expr::Name(_, Reference::ModuleFunction(function))
                if self.program.function(function).info.name.arity == items.len() =>
            {
                Stride::Enter {
                    function,
                    arguments,
                }
            }
            _ => Stride::Apply {
                function: operand,
                arguments,
            },
        };
        Some((stride, completed(run, items.len())))
    }

    fn call(&self, call: &Call) -> Option<(Stride, Run)> {
        let (module, run) = self.operand(call.module, Run::pushing(Rule::SCallMod))?;
        let (function, run) = self.operand(call.function, run.then(Rule::SCallFun))?;
        let (arguments, run) = self.parameters(&call.arguments, run.then(Rule::SCallParam))?;
        let builtin = call
            .known
            .and_then(builtins::find)
            .filter(|builtin| !always_raises(builtin));
        let Some((builtin, Native::Pure(native))) =
            builtin.map(|builtin| (builtin, builtin.native))
        else {
            let held = [module, function].into_iter().chain(arguments).collect();
            return (!call.arguments.is_empty()).then_some((Stride::Parameters(held), run));
        };
        let calculation = match (Operator::of(builtin), <[Operand; 2]>::try_from(arguments)) {
            (Some(operator), Ok([left, right])) => {
                Calculation::Operator(operator, native, left, right)
            }
            (None, Ok(arguments)) => Calculation::Native(native, arguments.into()),
            (_, Err(arguments)) => Calculation::Native(native, arguments.into()),
        };
        Some((
            self.calculate(calculation),
            completed(run, call.arguments.len()),
        ))
    }

    fn case(&self, subject: ExprId, clauses: &[Clause]) -> Option<(Stride, Run)> {
        let clauses = self.clauses(clauses)?;
        let (plan, opened) = (
            &self.program.plans[subject.index()],
            Run::pushing(Rule::SCase),
        );
        let subjects = match &plan.stride {
            Stride::Values(operands) => operands.clone(),
            Stride::Calculate(operand, _) => [operand.clone()].into(),
            _ => {
                let frame = Shape::Case { clause: 0 };
                return Some((descend(frame, subject, Some(clauses.into())), opened));
            }
        };
        let run = opened.then_inside(plan.run).then_all(clauses.run);
        Some((Stride::Case { subjects, clauses }, run))
    }

    fn clauses(&self, clauses: &[Clause]) -> Option<Clauses> {
        let mut choices = Vec::with_capacity(clauses.len());
        let runs = clauses.iter().map(|clause| {
            let matched = Run::pushing(Rule::SCaseSuccess);
            let (guard, mut run) = match self.operand(clause.guard, matched) {
                Some((_, run)) if clause.unguarded => (Guard::None, run),
                Some((guard, run)) => (Guard::Calculated(guard, run.steps - 1), run),
                None => (Guard::Stepped, matched),
            };
            choices.push(Choice::new(clause, guard));
            run.rules = run.rules | Rule::SCaseFail;
            if !clause.unguarded {
                run.rules = run.rules | Rule::SCaseFalse;
            }
            run.then(Rule::PCaseTrue)
        });
        let run = runs.reduce(Run::then_all)?;
        let choices = choices.into();
        Some(Clauses { choices, run })
    }
}

fn descend(frame: Shape, inner: ExprId, clauses: Option<Box<Clauses>>) -> Stride {
    Stride::Descend {
        frame,
        inner,
        clauses,
    }
}

fn completed(run: Run, parameters: usize) -> Run {
    run.then(if parameters == 0 {
        Rule::PParams0
    } else {
        Rule::PParams
    })
}

/// Whether building it takes memory in proportion to its text, which a segment's size may not.
fn is_small(expr: &Expr, parts: &[Value]) -> bool {
    let mut sizes = parts.iter().skip(1).step_by(2);
    !matches!(expr, Expr::Binary { .. })
        || sizes.all(|size| size.as_int().is_none_or(|size| size <= 64))
}

fn always_raises(builtin: &builtins::Builtin) -> bool {
    builtin.module == "erlang" && matches!(builtin.function, "error" | "exit" | "throw")
}

//! For each expression, the run of rules that is known at load time to follow when it is the redex.

use super::calculate::{Calculation, Operand, Operator};
use crate::builtins::{self, Native};
use crate::machine::code::{Call, Clause, Expr, Location, Reference};
use crate::machine::eval::construct;
use crate::machine::{ExprId, Program, Rule, RuleSet};
use crate::term::{FunId, Map, Value};

/// How deeply calculations may nest, which bounds the native stack and what a failure wastes.
const MAX_NESTING: u8 = 8;

pub struct Plan {
    pub(super) stride: Stride,
    pub(super) run: Run,
}

pub(super) enum Stride {
    /// Nothing is known beyond one step.
    Single,
    /// To one value.
    Calculate(Calculation),
    /// `<es>` to its values.
    Values(Box<[Operand]>),
    /// To the body of a `let` of one variable.
    Let { value: Operand, body: ExprId },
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
        steps_before_clauses: u32,
    },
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
    fn of(rule: Rule) -> Self {
        Self {
            rules: rule.into(),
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

    fn then_inside(self, inner: Self) -> Self {
        Self {
            rules: self.rules | inner.rules,
            steps: self.steps + inner.steps,
            frames: self.frames.max(inner.frames + 1),
            last: inner.last,
            nesting: self.nesting.max(inner.nesting + 1),
        }
    }
}

impl Program {
    /// Whether an expression comes to one value, or fails, by a known run of rules with no effect.
    pub(in crate::machine) fn is_calculation(&self, e: ExprId) -> bool {
        matches!(self.plans[e.index()].stride, Stride::Calculate(_))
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

struct Planner<'p> {
    program: &'p Program,
}

impl Planner<'_> {
    fn plan(&self, expr: &Expr) -> Option<(Stride, Run)> {
        let at_once = |calculation, rule| Some((Stride::Calculate(calculation), Run::of(rule)));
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
                Some((Stride::Values(operands.into()), completed(run, items)))
            }
            Expr::Let {
                ref variables,
                value,
                body,
            } if variables.len() == 1 => {
                let (value, run) = self.operand(value, Run::pushing(Rule::SLet))?;
                Some((Stride::Let { value, body }, run.then(Rule::PLet)))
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
        let operand = match &plan.stride {
            Stride::Calculate(Calculation::Constant(value)) => Operand::Constant(value.clone()),
            Stride::Calculate(Calculation::Slot(slot)) => Operand::Slot(*slot),
            Stride::Calculate(_) => Operand::Calculated(e),
            _ => return None,
        };
        Some((operand, run.then_inside(plan.run)))
    }

    /// As far as the last parameter's value.
    fn parameters(&self, items: &[ExprId], mut run: Run) -> Option<(Vec<Operand>, Run)> {
        let mut operands = Vec::with_capacity(items.len());
        for &item in items {
            let handed_out = match (operands.len(), run.last) {
                (0, Rule::SMap) => run,
                (0, _) => run.then(Rule::SParams0),
                _ => run.then(Rule::SParams),
            };
            let (operand, after) = self.operand(item, handed_out)?;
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
                constant(Value::cons(head, tail), run)
            }
            (head, tail) => (Stride::Calculate(Calculation::Cons(head, tail)), run),
        })
    }

    fn data(&self, expr: &Expr, opened: Run) -> Option<(Stride, Run)> {
        let (operands, run) = self.parameters(expr.parameters(), opened)?;
        let run = completed(run, expr.parameters());
        let constants: Option<Vec<Value>> =
            operands.iter().map(|it| it.constant().cloned()).collect();
        if let Some(parts) = constants.filter(|parts| is_small(expr, parts))
            && let Ok(value) = construct(expr, &parts)
        {
            return Some(constant(value, run));
        }
        let calculation = match expr {
            Expr::Tuple(_) => Calculation::Tuple(operands.into()),
            _ => Calculation::Data(operands.into()),
        };
        Some((Stride::Calculate(calculation), run))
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
        Some((stride, completed(run, items)))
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
            Stride::Calculate(calculation),
            completed(run, &call.arguments),
        ))
    }

    fn case(&self, subject: ExprId, clauses: &[Clause]) -> Option<(Stride, Run)> {
        let plan = &self.program.plans[subject.index()];
        let (subjects, mut run) = match &plan.stride {
            Stride::Values(operands) => (
                operands.clone(),
                Run::pushing(Rule::SCase).then_inside(plan.run),
            ),
            _ => {
                let (operand, run) = self.operand(subject, Run::pushing(Rule::SCase))?;
                ([operand].into(), run)
            }
        };
        let steps_before_clauses = run.steps;
        for clause in clauses {
            run = run.then(Rule::SCaseSuccess);
            run = self
                .operand(clause.guard, run)
                .map_or(run, |(_, run)| run)
                .then(Rule::PCaseTrue);
            run.rules = run.rules | Rule::SCaseFail;
            if !clause.unguarded {
                run.rules = run.rules | Rule::SCaseFalse;
            }
        }
        (!clauses.is_empty()).then_some((
            Stride::Case {
                subjects,
                steps_before_clauses,
            },
            run,
        ))
    }
}

fn completed(run: Run, parameters: &[ExprId]) -> Run {
    run.then(if parameters.is_empty() {
        Rule::PParams0
    } else {
        Rule::PParams
    })
}

/// Data that is built once, at load time, however many steps it stands for.
fn constant(value: Value, run: Run) -> (Stride, Run) {
    (
        Stride::Calculate(Calculation::Constant(value)),
        Run { nesting: 0, ..run },
    )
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

//! Going through the clauses of a `case` in one stride.

use super::calculate::Operand;
use super::plan::Run;
use crate::machine::code::{Clause, Pattern};
use crate::machine::matching::match_clause;
use crate::machine::{Control, ExprId, Machine, Program, Rule, Shape, Stack};
use crate::term::Value;

pub(super) struct Clauses {
    pub choices: Box<[Choice]>,
    /// An upper bound, from the first clause on.
    pub run: Run,
}

pub(super) struct Choice {
    arity: usize,
    /// `None` if the patterns are not flat.
    tests: Option<Box<[(usize, Test)]>>,
    guard: Guard,
    body: ExprId,
}

pub(super) enum Guard {
    /// The literal `'true'`.
    None,
    /// With the steps that it takes.
    Calculated(Operand, u32),
    Stepped,
}

/// What a flat pattern does with one of the values.
enum Test {
    Is(Value),
    Copy,
    Cons(Leaf, Leaf),
    Tuple(Box<[Leaf]>),
}

/// A literal, or else a variable.
type Leaf = Option<Value>;

impl Choice {
    pub fn new(clause: &Clause, guard: Guard) -> Self {
        Self {
            arity: clause.patterns.len(),
            tests: flat_tests(&clause.patterns),
            guard,
            body: clause.body,
        }
    }
}

fn flat_tests(patterns: &[Pattern]) -> Option<Box<[(usize, Test)]>> {
    let leaf = |pattern: &Pattern| match pattern {
        Pattern::Literal(value) => Some(Some(value.clone())),
        Pattern::Variable(_) => Some(None),
        _ => None,
    };
    let mut tests = Vec::new();
    for (index, mut pattern) in patterns.iter().enumerate() {
        while let Pattern::Alias(_, inner) = pattern {
            tests.push((index, Test::Copy));
            pattern = inner;
        }
        let test = match pattern {
            Pattern::Whole(_) => continue,
            Pattern::Variable(_) => Test::Copy,
            Pattern::Literal(value) => Test::Is(value.clone()),
            Pattern::Tuple(items) => Test::Tuple(items.iter().map(leaf).collect::<Option<_>>()?),
            Pattern::List(heads, tail) if heads.len() == 1 => {
                Test::Cons(leaf(&heads[0])?, leaf(tail)?)
            }
            _ => return None,
        };
        tests.push((index, test));
    }
    Some(tests.into())
}

impl Test {
    /// Whether the value in `slot` passes. What the pattern binds is pushed.
    #[inline(always)]
    fn apply(&self, slot: usize, values: &mut Vec<Value>) -> bool {
        let fits = |leaf: &Leaf, part: &Value| leaf.as_ref().is_none_or(|literal| literal == part);
        let value = &values[slot];
        match self {
            Self::Is(literal) => return literal == value,
            Self::Copy => values.push(value.clone()),
            Self::Cons(head, tail) => match value {
                Value::Cons(cell) if head.is_none() && tail.is_none() => {
                    values.extend([cell.head.clone(), cell.tail.clone()]);
                }
                Value::Cons(cell) if fits(head, &cell.head) && fits(tail, &cell.tail) => {
                    let parts = [(head, &cell.head), (tail, &cell.tail)];
                    let variable = parts.into_iter().find(|(leaf, _)| leaf.is_none());
                    values.extend(variable.map(|(_, part)| part.clone()));
                }
                _ => return false,
            },
            Self::Tuple(leaves) => match value {
                Value::Tuple(tuple)
                    if tuple.len() == leaves.len()
                        && leaves.iter().zip(tuple.iter()).all(|(a, b)| fits(a, b)) =>
                {
                    let tuple = tuple.clone();
                    for (_, part) in (leaves.iter().zip(tuple.iter())).filter(|it| it.0.is_none()) {
                        values.push(part.clone());
                    }
                }
                _ => return false,
            },
        }
        true
    }
}

/// As `match_clause`.
#[inline(always)]
fn match_flat(tests: &[(usize, Test)], count: usize, stack: &mut Stack) -> bool {
    let len = stack.values.len();
    for (index, test) in tests {
        if !test.apply(len - count + index, &mut stack.values) {
            stack.truncate(len);
            return false;
        }
    }
    true
}

impl Machine {
    /// Goes through the clauses of `case` for the last `count` values, and gives the redex that
    /// comes of it. The frame is off the stack, and is put there only if the stride ends under it.
    #[inline(always)]
    pub(super) fn select(
        &mut self,
        program: &Program,
        case: ExprId,
        clauses: &Clauses,
        count: usize,
        pushed_at: u64,
    ) -> Control {
        let len = self.stack.values.len();
        for (index, choice) in clauses.choices.iter().enumerate() {
            let matched = match &choice.tests {
                Some(tests) => choice.arity == count && match_flat(tests, count, &mut self.stack),
                None => self.match_nested(program, case, index, count),
            };
            if !matched {
                self.took(1, Rule::SCaseFail);
                continue;
            }
            let verdict = match &choice.guard {
                Guard::None => Some((true, 1)),
                Guard::Calculated(guard, steps) => {
                    let value = self.stack.activation().operand(program, guard);
                    value.and_then(|it| it.as_bool()).map(|it| (it, *steps))
                }
                Guard::Stepped => None,
            };
            match verdict {
                Some((true, steps)) => {
                    self.took(steps + 2, Rule::PCaseTrue);
                    return Control::Expr(choice.body);
                }
                Some((false, steps)) => {
                    self.stack.truncate(len);
                    self.took(steps + 2, Rule::SCaseFalse);
                }
                None => {
                    let clause = index as u32;
                    self.stack.push(Shape::Guard { clause }, case, pushed_at);
                    self.took(1, Rule::SCaseSuccess);
                    return Control::Expr(program.expr(case).clauses()[index].guard);
                }
            }
        }
        let clause = clauses.choices.len() as u32;
        self.stack.push(Shape::Case { clause }, case, pushed_at);
        self.stack.change(Shape::Case { clause }, count);
        Control::Values { count, from: case }
    }

    /// `select` for one value, kept out of the loop over strides.
    #[inline(never)]
    pub(super) fn select_apart(
        &mut self,
        program: &Program,
        case: ExprId,
        clauses: &Clauses,
        pushed_at: u64,
    ) -> Control {
        self.select(program, case, clauses, 1, pushed_at)
    }

    #[inline(never)]
    fn match_nested(
        &mut self,
        program: &Program,
        case: ExprId,
        index: usize,
        count: usize,
    ) -> bool {
        let clause = &program.expr(case).clauses()[index];
        match_clause(program, clause, count, &mut self.stack, &mut self.bound)
    }

    #[inline(always)]
    pub(super) fn took(&mut self, steps: u32, last: Rule) {
        self.steps += u64::from(steps);
        self.rule = Some(last);
    }
}

//! Calculations: expressions whose value can be had directly, since their steps have no effect.
//!
//! One that fails gives nothing, and is then taken step by step to the exception.

use smallvec::SmallVec;

use super::plan::Stride;
use crate::builtins::{Answer, Builtin};
use crate::machine::code::Reference;
use crate::machine::eval::construct;
use crate::machine::{Activation, ExprId, Program};
use crate::memory;
use crate::term::{FunId, Value};

type Pure = fn(&[Value]) -> Answer;

pub(super) enum Calculation {
    Constant(Value),
    Slot(u32),
    Name(Reference),
    Closure(FunId),
    Cons(Operand, Operand),
    Tuple(Box<[Operand]>),
    /// A map, a map update or a bit string.
    Data(Box<[Operand]>),
    /// With the built-in that handles all but small integers.
    Operator(Operator, Pure, Operand, Operand),
    Native(Pure, Box<[Operand]>),
}

#[derive(Clone)]
pub(super) enum Operand {
    Constant(Value),
    Slot(u32),
    Calculated(ExprId),
}

impl Operand {
    pub fn constant(&self) -> Option<&Value> {
        match self {
            Self::Constant(value) => Some(value),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Operator {
    pub fn of(builtin: &Builtin) -> Option<Self> {
        Some(match (builtin.module, builtin.function) {
            ("erlang", "+") => Self::Add,
            ("erlang", "-") => Self::Subtract,
            ("erlang", "*") => Self::Multiply,
            ("erlang", "div") => Self::Divide,
            ("erlang", "rem") => Self::Remainder,
            ("erlang", "band") => Self::BitAnd,
            ("erlang", "<") => Self::Less,
            ("erlang", "=<") => Self::AtMost,
            ("erlang", ">") => Self::Greater,
            ("erlang", ">=") => Self::AtLeast,
            ("erlang", "==" | "=:=") => Self::Equal,
            ("erlang", "/=" | "=/=") => Self::Unequal,
            _ => return None,
        })
    }

    #[inline(always)]
    fn on_small(self, left: i64, right: i64) -> Option<Value> {
        match self {
            Self::Add => left.checked_add(right).map(Value::Int),
            Self::Subtract => left.checked_sub(right).map(Value::Int),
            Self::Multiply => left.checked_mul(right).map(Value::Int),
            Self::Divide => left.checked_div(right).map(Value::Int),
            Self::Remainder => left.checked_rem(right).map(Value::Int),
            Self::BitAnd => Some(Value::Int(left & right)),
            Self::Less => Some((left < right).into()),
            Self::AtMost => Some((left <= right).into()),
            Self::Greater => Some((left > right).into()),
            Self::AtLeast => Some((left >= right).into()),
            Self::Equal => Some((left == right).into()),
            Self::Unequal => Some((left != right).into()),
        }
    }
}

impl Activation<'_> {
    /// The value of `e`, if it is a calculation that does not fail.
    pub(in crate::machine) fn calculate(self, program: &Program, e: ExprId) -> Option<Value> {
        let Stride::Calculate(calculation) = &program.plans[e.index()].stride else {
            return None;
        };
        match calculation {
            Calculation::Constant(value) => Some(value.clone()),
            Calculation::Slot(slot) => Some(self.0[*slot as usize].clone()),
            Calculation::Operator(operator, native, left, right) => {
                if let (Some(left), Some(right)) = (self.small(left), self.small(right))
                    && let Some(value) = operator.on_small(left, right)
                {
                    return Some(value);
                }
                self.operator(program, *operator, *native, [left, right])
            }
            _ => self.build(program, e, calculation),
        }
    }

    #[inline(always)]
    pub(super) fn operand(self, program: &Program, operand: &Operand) -> Option<Value> {
        match operand {
            Operand::Slot(slot) => Some(self.0[*slot as usize].clone()),
            Operand::Constant(value) => Some(value.clone()),
            Operand::Calculated(e) => self.calculate(program, *e),
        }
    }

    #[inline(always)]
    fn small(self, operand: &Operand) -> Option<i64> {
        match operand {
            Operand::Slot(slot) => self.0[*slot as usize].as_int(),
            Operand::Constant(value) => value.as_int(),
            Operand::Calculated(_) => None,
        }
    }

    #[inline(never)]
    fn operator(
        self,
        program: &Program,
        operator: Operator,
        native: Pure,
        operands: [&Operand; 2],
    ) -> Option<Value> {
        let values = [
            self.operand(program, operands[0])?,
            self.operand(program, operands[1])?,
        ];
        if let [Value::Int(left), Value::Int(right)] = values
            && let Some(value) = operator.on_small(left, right)
        {
            return Some(value);
        }
        memory::reserve(0).ok()?;
        native(&values).ok()
    }

    #[inline(never)]
    fn build(self, program: &Program, e: ExprId, calculation: &Calculation) -> Option<Value> {
        let values = |operands: &[Operand]| {
            memory::reserve(0).ok()?;
            let mut values = SmallVec::<[Value; 3]>::with_capacity(operands.len());
            for operand in operands {
                values.push(self.operand(program, operand)?);
            }
            Some(values)
        };
        match calculation {
            Calculation::Name(reference) => Some(self.value_of(program, *reference)),
            Calculation::Closure(function) => Some(self.close(program, *function)),
            Calculation::Cons(head, tail) => Some(Value::cons(
                self.operand(program, head)?,
                self.operand(program, tail)?,
            )),
            Calculation::Tuple(items) => Some(Value::tuple(values(items)?)),
            Calculation::Data(parts) => construct(program.expr(e), &values(parts)?).ok(),
            Calculation::Native(native, arguments) => native(&values(arguments)?).ok(),
            Calculation::Constant(_) | Calculation::Slot(_) | Calculation::Operator(..) => {
                self.calculate(program, e)
            }
        }
    }
}

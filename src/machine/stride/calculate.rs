//! Calculations: expressions whose value can be had directly, since their steps have no effect.
//!
//! One that fails gives nothing, and is then taken step by step to the exception.

use smallvec::SmallVec;

use super::plan::Stride;
use crate::builtins::{Answer, Builtin};
use crate::machine::code::Reference;
use crate::machine::construct::construct;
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

impl Calculation {
    /// The quickest way to the value of `e`, whose calculation this is.
    pub fn as_operand(&self, e: ExprId) -> Operand {
        use Operand::{Constant, Slot};
        match *self {
            Self::Constant(ref value) => Constant(value.clone()),
            Self::Slot(slot) => Slot(slot),
            Self::Operator(operator, _, Slot(left), Slot(right)) => {
                Operand::OfSlots(operator, left, right, e)
            }
            Self::Operator(operator, _, Slot(left), Constant(Value::Int(right))) => {
                Operand::OfSlotAndSmall(operator, left, right, e)
            }
            _ => Operand::Calculated(e),
        }
    }
}

#[derive(Clone)]
#[repr(u8)]
pub(super) enum Operand {
    Constant(Value),
    Slot(u32),
    /// With the expression to calculate if the slots hold no small integers.
    OfSlots(Operator, u32, u32, ExprId),
    OfSlotAndSmall(Operator, u32, i64, ExprId),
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
    #[inline(always)]
    pub(super) fn operand(self, program: &Program, operand: &Operand) -> Option<Value> {
        let small = |slot: u32| self.0[slot as usize].as_int();
        let (operator, left, right, e) = match *operand {
            Operand::Slot(slot) => return Some(self.0[slot as usize].clone()),
            Operand::Constant(ref value) => return Some(value.clone()),
            Operand::Calculated(e) => return self.calculate(program, e),
            Operand::OfSlots(operator, left, right, e) => (operator, small(left), small(right), e),
            Operand::OfSlotAndSmall(operator, left, right, e) => {
                (operator, small(left), Some(right), e)
            }
        };
        if let (Some(left), Some(right)) = (left, right)
            && let Some(value) = operator.on_small(left, right)
        {
            return Some(value);
        }
        self.calculate(program, e)
    }

    /// The value of `e`, if it is a calculation that does not fail.
    #[inline(never)]
    pub(in crate::machine) fn calculate(self, program: &Program, e: ExprId) -> Option<Value> {
        let Stride::Calculate(_, calculation) = &program.plans.get(e.index())?.stride else {
            return None;
        };
        let part = |operand: &Operand| match *operand {
            Operand::Slot(slot) => Some(self.0[slot as usize].clone()),
            _ => self.operand_apart(program, operand),
        };
        match &**calculation {
            Calculation::Cons(head, tail) => Some(Value::cons(part(head)?, part(tail)?)),
            Calculation::Operator(operator, native, left, right) => {
                let values = [part(left)?, part(right)?];
                if let [Value::Int(left), Value::Int(right)] = values
                    && let Some(value) = operator.on_small(left, right)
                {
                    std::mem::forget(values);
                    return Some(value);
                }
                memory::reserve(0).ok()?;
                native(&values).ok()
            }
            other => self.build(program, e, other),
        }
    }

    #[inline(never)]
    fn operand_apart(self, program: &Program, operand: &Operand) -> Option<Value> {
        self.operand(program, operand)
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
            Calculation::Constant(value) => Some(value.clone()),
            Calculation::Slot(slot) => Some(self.0[*slot as usize].clone()),
            Calculation::Tuple(items) => Some(Value::tuple(values(items)?)),
            Calculation::Data(parts) => construct(program.expr(e), &values(parts)?).ok(),
            Calculation::Native(native, arguments) => native(&values(arguments)?).ok(),
            Calculation::Cons(..) | Calculation::Operator(..) => self.calculate(program, e),
        }
    }
}

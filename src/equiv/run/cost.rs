//! What a call of a built-in function costs, in steps.
//!
//! Such a call is one step however long it takes. Were it charged as one, a loop that squares a
//! number or measures a growing list would outlast any budget, and a clock would not be repeatable.

use std::convert::Infallible;

use crate::builtins;
use crate::machine::code::Expr;
use crate::term::{Fun, Mfa, Value, weigh};

/// What is known of an expression of the program.
#[derive(Clone, Copy)]
pub struct Site {
    cost: Cost,
    /// Whether it is the search's own code.
    pub is_made_up: bool,
    pub is_reached: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cost {
    Nothing,
    Comparison,
    /// The lengths of its numbers.
    Linear,
    /// The size of its first argument.
    First,
    /// The sizes of all its arguments, and the square of the length of a number.
    All,
    /// An application: as `All` if it is of an external fun.
    OfFun,
}

const COMPARISONS: [&str; 8] = ["=:=", "=/=", "==", "/=", "<", ">", "=<", ">="];

fn cost_of(callee: Mfa) -> Cost {
    match (callee.module.text(), callee.function.text()) {
        ("erlang", name) if COMPARISONS.contains(&name) => Cost::Comparison,
        ("erlang", name) if name.starts_with("is_") => Cost::Nothing,
        (
            "erlang",
            "hd" | "tl" | "element" | "size" | "tuple_size" | "map_size" | "byte_size" | "bit_size"
            | "setelement" | "binary_part" | "apply" | "error" | "exit" | "throw" | "raise",
        ) => Cost::Nothing,
        ("erlang", "+" | "-" | "band" | "bor" | "bxor" | "bsl" | "bsr") => Cost::Linear,
        ("erlang", "++" | "put" | "get" | "map_get")
        | ("lists", "reverse")
        | ("maps", "get" | "find" | "is_key" | "put" | "update" | "remove" | "take") => Cost::First,
        _ if builtins::find(callee).is_some() => Cost::All,
        _ => Cost::Nothing,
    }
}

impl Site {
    pub fn new(expr: &Expr, is_made_up: bool) -> Self {
        let cost = match expr {
            Expr::Call(call) => call.known.map_or(Cost::All, cost_of),
            Expr::Apply { .. } => Cost::OfFun,
            _ => Cost::Nothing,
        };
        Self {
            cost,
            is_made_up,
            is_reached: false,
        }
    }

    pub fn compares(self) -> bool {
        self.cost == Cost::Comparison
    }

    /// `held` is what the expression's frame holds: what is called, and then the arguments.
    #[inline]
    pub fn work(self, held: &[Value]) -> u64 {
        let total = |values: &[Value]| values.iter().map(size).fold(0, u64::saturating_add);
        match (self.cost, held) {
            (Cost::Comparison, [_, _, left, right])
                if left.is_compound() && right.is_compound() =>
            {
                total(&held[2..])
            }
            (Cost::Comparison | Cost::Linear, _) => {
                held.iter().map(Value::payload_bytes).sum::<u64>() / 128
            }
            (Cost::First, [_, _, first, ..]) => size(first),
            (Cost::All, _) => total(held),
            (Cost::OfFun, [Value::Fun(fun), ..]) if matches!(**fun, Fun::External(_)) => {
                total(held)
            }
            _ => 0,
        }
    }
}

#[inline]
fn size(value: &Value) -> u64 {
    let own = |part: &Value| match (part, part.payload_bytes() / 8) {
        (Value::Big(_), words) => words + words * words / 256,
        (_, words) => words + 1,
    };
    if !value.is_compound() {
        return own(value).saturating_sub(1);
    }
    let Ok(size) = weigh(value, |part| Ok::<_, Infallible>(own(part)));
    size / 2
}

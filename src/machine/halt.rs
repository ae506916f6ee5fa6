//! Why no step can be taken. A halt leaves the configuration as it was.

use std::fmt;
use std::rc::Rc;

use super::{Request, Rule};
use crate::builtins::Status;
use crate::builtins::outside::Question;
use crate::memory::OutOfMemory;
use crate::term::{Mfa, Value, spell};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The stack is empty and the redex is a result.
    Finished,
    Stuck(Stuck),
    /// The BEAM could go on. The sentence names what framestep lacks.
    Unsupported(String),
    /// The program calls `erlang:halt`.
    Halted(Status),
    /// The step can be taken once this function has been linked.
    Needs(Mfa),
    /// The step can be taken once the answer is on record.
    Asks(Rc<Question>),
    /// The step is for the layer above to take.
    Request(Rc<Request>),
    /// Nothing can ever wake the main process. The text says who waits where.
    Deadlock(String),
    OutOfMemory,
}

impl From<OutOfMemory> for Halt {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// The rule `nearly` would apply to another number of values.
    ValueCount {
        nearly: Rule,
        frame: &'static str,
        expected: usize,
        found: usize,
    },
    GuardNotBoolean(Value),
}

impl fmt::Display for Stuck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ValueCount {
                nearly,
                frame,
                expected,
                found,
            } => {
                let plural = if *expected == 1 { "" } else { "s" };
                write!(
                    f,
                    "the {frame} frame takes {expected} value{plural} but was given {found}, \
                     so {nearly} does not apply"
                )
            }
            Self::GuardNotBoolean(value) => write!(
                f,
                "the guard gave {}, which is no boolean, so neither PCaseTrue nor SCaseFalse applies",
                spell::abridged(value, 60)
            ),
        }
    }
}

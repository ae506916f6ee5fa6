//! How a run ends, and the limits that can end it.

use std::fmt;
use std::rc::Rc;

use super::{Exception, Machine, Redex, Stuck};
use crate::builtins::Status;
use crate::memory::{self, Size};
use crate::term::Value;

#[derive(Clone)]
pub enum Outcome {
    Value(Vec<Value>),
    Exception(Rc<Exception>),
    Stuck(Stuck),
    /// With who waits where.
    Deadlock(String),
    /// With a sentence that names what framestep lacks.
    Unsupported(String),
    /// The program called `erlang:halt`.
    Halted(Status),
    Limit(Limit),
}

impl Outcome {
    /// The word for it in the end record.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Value(_) => "value",
            Self::Exception(_) => "exception",
            Self::Stuck(_) => "stuck",
            Self::Deadlock(_) => "deadlock",
            Self::Unsupported(_) => "unsupported",
            Self::Halted(_) => "halted",
            Self::Limit(_) => "limit",
        }
    }

    /// Why a run ended with no result.
    pub fn message(&self) -> Option<String> {
        match self {
            Self::Value(_) | Self::Exception(_) => None,
            Self::Stuck(stuck) => Some(stuck.to_string()),
            Self::Deadlock(text) | Self::Unsupported(text) => Some(text.clone()),
            Self::Halted(status) => Some(status.to_string()),
            Self::Limit(limit) => Some(limit.to_string()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    Memory(Size),
    Interrupted,
    /// It can go on once it has been given a line.
    Input,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(steps) => write!(
                f,
                "the run reached the limit of {steps} steps; --max-steps raises it"
            ),
            Self::Memory(size) => write!(
                f,
                "the run reached the memory limit of {size}; --max-memory raises it"
            ),
            Self::Interrupted => f.write_str("the run was interrupted"),
            Self::Input => f.write_str("the program waits for input"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub steps: Option<u64>,
    pub memory: Size,
}

impl Limits {
    pub const NONE: Self = Self {
        steps: None,
        memory: Size(usize::MAX),
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: None,
            memory: memory::within_cap(Size(2 << 30)),
        }
    }
}

impl Machine {
    /// The value or exception of a run that has finished.
    pub fn final_result(&self) -> Option<Outcome> {
        match (self.stack.top(), self.redex()) {
            (None, Redex::Values(values)) => Some(Outcome::Value(values.to_vec())),
            (None, Redex::Exception(exception)) => Some(Outcome::Exception(exception.clone())),
            _ => None,
        }
    }
}

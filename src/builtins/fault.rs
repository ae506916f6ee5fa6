//! The ways in which a built-in gives no value.

use crate::memory::OutOfMemory;
use crate::term::limit::TooLarge;
use crate::term::{Atom, Value, atom, segment, spell};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Error,
    Exit,
    Throw,
}

impl Class {
    pub const ALL: [Self; 3] = [Self::Error, Self::Exit, Self::Throw];

    pub fn atom(self) -> Atom {
        match self {
            Self::Error => atom::ERROR,
            Self::Exit => atom::EXIT,
            Self::Throw => atom::THROW,
        }
    }

    pub fn from_value(value: &Value) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|class| value.as_atom() == Some(class.atom()))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// The built-in fails with this reason, and heads the stack trace itself.
    Error(Value),
    /// The caller raises, and heads the stack trace: with `arguments`, if given, for its arity.
    Raise {
        class: Class,
        reason: Value,
        arguments: Option<Value>,
        /// The pair `{error_info, Map}` for its entry.
        error_info: Option<Value>,
    },
    /// The caller raises with a stack trace that it supplies.
    Reraise {
        class: Class,
        reason: Value,
        trace: Value,
    },
    /// The BEAM can do this and framestep cannot. The text is a noun phrase: "writing to a file".
    Unsupported(String),
    OutOfMemory,
}

impl Fault {
    pub const BADARG: Self = Self::Error(Value::Atom(atom::BADARG));
    pub const BADARITH: Self = Self::Error(Value::Atom(atom::BADARITH));

    pub fn system_limit() -> Self {
        Self::Error(Value::atom("system_limit"))
    }

    /// For a function that knows only some of the items that the BEAM's does.
    pub(super) fn unsupported_item(item: &Value) -> Self {
        Self::Unsupported(format!("the item {}", spell::abridged(item, 80)))
    }

    /// An error such as `{badkey, Key}`.
    pub fn tagged(tag: &str, culprit: &Value) -> Self {
        Self::Error(Value::tuple([Value::atom(tag), culprit.clone()]))
    }
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl From<segment::BuildError> for Fault {
    fn from(error: segment::BuildError) -> Self {
        match error {
            segment::BuildError::Badarg => Self::BADARG,
            segment::BuildError::SystemLimit => Self::system_limit(),
            segment::BuildError::OutOfMemory => Self::OutOfMemory,
        }
    }
}

impl From<TooLarge> for Fault {
    fn from(error: TooLarge) -> Self {
        segment::BuildError::from(error).into()
    }
}

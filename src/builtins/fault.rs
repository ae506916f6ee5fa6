//! The ways in which a built-in gives no value.

use std::fmt;
use std::rc::Rc;

use super::outside::Question;
use crate::memory::OutOfMemory;
use crate::term::limit::TooLarge;
use crate::term::{Atom, Mfa, Value, atom, segment, spell};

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
    /// `badarg`, with the `cause` that the BEAM puts in the entry's `error_info`.
    Because(Atom),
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
    /// The work takes calls of a fun, so this function does it, with these arguments.
    Delegate(Mfa, Vec<Value>),
    /// It can be called again once the answer is on record.
    Asks(Rc<Question>),
    OutOfMemory,
    /// `erlang:halt`.
    Halt(Status),
}

impl Fault {
    pub const BADARG: Self = Self::Error(Value::Atom(atom::BADARG));
    pub const BADARITH: Self = Self::Error(Value::Atom(atom::BADARITH));

    pub fn system_limit() -> Self {
        Self::Error(Value::atom("system_limit"))
    }

    /// For a function that knows only some of the items that the BEAM's does.
    pub fn unsupported_item(item: &Value) -> Self {
        Self::Unsupported(format!("the item {}", spell::abridged(item, 80)))
    }

    /// Hands the work to a function that the prelude has for it.
    pub(super) fn in_prelude(function: &str, arguments: Vec<Value>) -> Self {
        let [module, function] = [super::DELEGATES, function].map(Atom::new);
        Self::Delegate(Mfa::new(module, function, arguments.len()), arguments)
    }

    /// Hands the work to the Erlang that OTP has for this very function.
    pub(super) fn in_otp(module: &str, function: &str, arguments: &[Value]) -> Self {
        let [module, function] = [&format!("{}{module}", super::IN_OTP), function].map(Atom::new);
        Self::Delegate(
            Mfa::new(module, function, arguments.len()),
            arguments.to_vec(),
        )
    }

    pub fn cause(&self) -> Option<Atom> {
        match self {
            Self::Because(cause) => Some(*cause),
            _ => None,
        }
    }

    pub fn because(cause: &str) -> Self {
        Self::Because(Atom::new(cause))
    }

    /// An error such as `{badkey, Key}`.
    pub fn tagged(tag: &str, culprit: &Value) -> Self {
        Self::Error(Value::tuple([Value::atom(tag), culprit.clone()]))
    }
}

/// What a program halts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// An integer that is not negative.
    Code(Value),
    /// The BEAM would write a crash dump.
    Slogan(String),
    /// The BEAM would dump core.
    Abort,
}

impl Status {
    /// What a shell would see of the BEAM.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Code(code) => code.as_big().map_or(0, |it| it.to_bytes_le().1[0]),
            Self::Slogan(_) => 1,
            Self::Abort => 134,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the program halted with ")?;
        match self {
            Self::Code(code) => write!(f, "status {}", spell::abridged(code, 60)),
            Self::Slogan(slogan) => write!(f, "the slogan \"{slogan}\""),
            Self::Abort => f.write_str("abort"),
        }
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

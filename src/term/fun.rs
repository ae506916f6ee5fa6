//! Funs: closures, and references to exported functions.

use std::fmt;
use std::rc::Rc;

use super::dispose::dispose;
use super::{Atom, Value, elixir};

pub enum Fun {
    Closure(Closure),
    /// `fun m:f/n`.
    External(Mfa),
}

impl Fun {
    pub fn name(&self) -> &Mfa {
        match self {
            Self::Closure(closure) => &closure.info.name,
            Self::External(mfa) => mfa,
        }
    }

    pub fn arity(&self) -> usize {
        self.name().arity
    }
}

/// The paper's `clos(ext, xs, e)`, with the substitution into `e` still to be made.
pub struct Closure {
    pub info: Rc<FunInfo>,
    /// The values of the free names. The functions of one `letrec` all capture the same.
    pub captured: Box<[Value]>,
}

impl Drop for Closure {
    fn drop(&mut self) {
        if self.captured.iter().any(Value::is_compound) {
            dispose(std::mem::take(&mut self.captured));
        }
    }
}

/// Which of a program's functions a closure runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunId(pub u32);

/// What all closures of one `fun` expression have in common.
#[derive(Debug)]
pub struct FunInfo {
    pub id: FunId,
    /// An anonymous fun is named as on the BEAM: `'-outer/1-fun-0-'`.
    pub name: Mfa,
    /// Its position among its module's functions, which does not depend on the order of loading.
    pub index: u32,
}

/// A module, a function name and an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mfa {
    pub module: Atom,
    pub function: Atom,
    pub arity: usize,
}

impl Mfa {
    pub fn new(module: Atom, function: Atom, arity: usize) -> Self {
        Self {
            module,
            function,
            arity,
        }
    }
}

impl fmt::Display for Mfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if elixir::is_spoken() {
            return f.write_str(&elixir::function(*self));
        }
        write!(f, "{}:{}/{}", self.module, self.function, self.arity)
    }
}

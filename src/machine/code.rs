//! Code with its names resolved. It is shared by all steps and never rewritten.
//!
//! Each call of a function has an *activation*, a row of slots: the closure, the arguments, and then
//! whatever is bound or held by a frame on the way to the current expression. How many slots are in
//! use at an expression is known at load time, so a variable is just a slot number.

use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use super::primop::PrimOp;
pub use super::record::{RecordExpr, RecordUse};
use super::{Target, TextId};
use crate::syntax::Span;
use crate::term::{Atom, Closure, Fun, FunId, FunInfo, Mfa, Value, elixir, segment};

/// An expression of a program. It comes after its subexpressions, but for those of a large constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(pub(super) u32);

impl ExprId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Node {
    pub expr: Expr,
    /// How many slots are in use when it becomes the redex.
    pub height: u32,
    /// The innermost binding in scope, within the function.
    pub(super) scope: Option<BindingId>,
    pub function: FunId,
    pub span: Span,
    /// Its line in the text that the user reads: the Erlang source if that is at hand.
    pub line: u32,
    /// Whether evaluation comes to it from another line.
    pub opens_line: bool,
    pub(super) erlang_line: Option<u32>,
    /// Its entry in stack traces.
    pub(super) trace_entry: OnceCell<Value>,
}

pub enum Expr {
    Literal(Value),
    Name(Name, Reference),
    Fun(FunId),
    Values(Box<[ExprId]>),
    Tuple(Box<[ExprId]>),
    Cons {
        head: ExprId,
        tail: ExprId,
    },
    /// Keys and values, in turn.
    Map(Box<[ExprId]>),
    /// Keys and values in turn, and then the map. `exact` says which pairs are `:=`.
    MapUpdate {
        parts: Box<[ExprId]>,
        exact: Box<[bool]>,
    },
    /// A value and a size for each format.
    Binary {
        parts: Box<[ExprId]>,
        formats: Box<[segment::Format]>,
    },
    Record(Box<RecordExpr>),
    Let {
        variables: Box<[Atom]>,
        value: ExprId,
        body: ExprId,
    },
    Seq {
        first: ExprId,
        body: ExprId,
    },
    /// One slot holds a closure of the group, from which the others can be made.
    LetRec {
        group: Range<u32>,
        body: ExprId,
    },
    Case {
        subject: ExprId,
        clauses: Box<[Clause]>,
    },
    Apply {
        function: ExprId,
        arguments: Box<[ExprId]>,
    },
    Call(Box<Call>),
    PrimOp {
        name: Atom,
        op: PrimOp,
        arguments: Box<[ExprId]>,
    },
    Try(Box<Try>),
    Catch(ExprId),
}

impl Expr {
    /// The expressions that its parameter list frame hands out.
    #[inline]
    pub fn parameters(&self) -> &[ExprId] {
        match self {
            Self::Values(parts) | Self::Tuple(parts) | Self::Map(parts) => parts,
            Self::MapUpdate { parts, .. } | Self::Binary { parts, .. } => parts,
            Self::Apply { arguments, .. } | Self::PrimOp { arguments, .. } => arguments,
            Self::Call(call) => &call.arguments,
            Self::Record(record) => &record.parts,
            _ => &[],
        }
    }

    #[inline]
    pub fn clauses(&self) -> &[Clause] {
        match self {
            Self::Case { clauses, .. } => clauses,
            _ => &[],
        }
    }

    /// Its subexpressions, but for the bodies of the functions that it defines.
    pub fn children(&self) -> impl Iterator<Item = ExprId> {
        let fixed = match *self {
            Self::Cons { head: a, tail: b }
            | Self::Let {
                value: a, body: b, ..
            }
            | Self::Seq { first: a, body: b } => [Some(a), Some(b), None],
            Self::LetRec { body: a, .. }
            | Self::Case { subject: a, .. }
            | Self::Apply { function: a, .. }
            | Self::Catch(a) => [Some(a), None, None],
            Self::Call(ref call) => [Some(call.module), Some(call.function), None],
            Self::Try(ref parts) => [parts.body, parts.on_value, parts.on_exception].map(Some),
            _ => [None; 3],
        };
        let in_clauses = self
            .clauses()
            .iter()
            .flat_map(|clause| [clause.guard, clause.body]);
        fixed
            .into_iter()
            .flatten()
            .chain(self.parameters().iter().copied())
            .chain(in_clauses)
    }
}

pub struct Call {
    pub module: ExprId,
    pub function: ExprId,
    pub arguments: Box<[ExprId]>,
    /// The callee, if both names are literal atoms.
    pub known: Option<Mfa>,
    /// What `known` turned out to be.
    pub(super) target: OnceCell<Target>,
}

pub struct Try {
    pub body: ExprId,
    pub variables: Box<[Atom]>,
    pub on_value: ExprId,
    /// Two or three.
    pub catch_variables: Box<[Atom]>,
    pub on_exception: ExprId,
    pub in_guard: bool,
}

pub struct Clause {
    pub patterns: Box<[Pattern]>,
    pub guard: ExprId,
    pub body: ExprId,
    pub span: Span,
    /// Whether the guard is the literal `'true'`.
    pub unguarded: bool,
}

/// Its variables take the next slots, from left to right.
pub enum Pattern {
    Literal(Value),
    Variable(Atom),
    /// A variable that is a whole pattern, and so shares the slot of the value that it matches.
    Whole(Atom),
    Alias(Atom, Box<Pattern>),
    Tuple(Box<[Pattern]>),
    List(Box<[Pattern]>, Box<Pattern>),
    Map(Box<[(ExprId, Pattern)]>),
    Binary(Box<[SegmentPattern]>),
    Record(Box<RecordUse>, Box<[(Atom, Pattern)]>),
}

pub struct SegmentPattern {
    pub value: Pattern,
    pub size: ExprId,
    pub format: segment::Format,
    /// Whether it is an integer that goes to a variable which nothing reads.
    pub(super) is_skipped: bool,
}

/// The paper's names: variables and function identifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Variable(Atom),
    Function(Atom, usize),
}

impl Name {
    /// What to say when nothing binds it.
    pub fn unbound(self) -> String {
        match self {
            Self::Variable(_) => format!("the variable {self} is unbound"),
            Self::Function(..) => format!("the function {self} is not defined"),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) if elixir::is_spoken() => {
                f.write_str(elixir::variable(name.text()))
            }
            Self::Function(name, arity) if elixir::is_spoken() => {
                write!(f, "{}/{arity}", elixir::function_name(None, name.text()))
            }
            Self::Variable(name) => f.write_str(name.text()),
            Self::Function(name, arity) => {
                crate::term::spell::write_quoted(f, name.text().chars(), '\'')?;
                write!(f, "/{arity}")
            }
        }
    }
}

/// How to get the value of a name.
#[derive(Clone, Copy, Debug)]
pub enum Reference {
    Stored(Location),
    /// A function of a `letrec`, a closure of whose group is stored there.
    Sibling(FunId, Location),
    ModuleFunction(FunId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Slot(u32),
    /// An index into what the closure in slot 0 captured.
    Captured(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BindingId(pub u32);

pub(super) struct Binding {
    pub name: Name,
    pub reference: Reference,
    pub outer: Option<BindingId>,
}

pub struct Function {
    pub info: Rc<FunInfo>,
    pub kind: FunctionKind,
    pub parameters: Box<[Atom]>,
    pub body: ExprId,
    /// What a closure takes from the activation that makes it.
    pub captures: Rc<[Location]>,
    /// The names from outside that the body uses, as it refers to them.
    pub(super) free: Rc<[(Name, Reference)]>,
    /// Its name in stack traces; `None` outside modules.
    pub traced_as: Option<Mfa>,
    /// Of the file that it comes from, which may be a header.
    pub text: TextId,
    /// The name of that file, if it is not the module's own.
    pub(super) file: Option<Rc<str>>,
}

#[derive(Clone)]
pub enum FunctionKind {
    /// A bare expression, run as a function of no arguments that captures its free names.
    Expression,
    /// A module's function, with its one closure.
    Module(Value),
    LetRec {
        name: Atom,
        group: Range<u32>,
    },
    Anonymous,
}

impl Function {
    pub fn closure(&self, captured: Box<[Value]>) -> Value {
        Fun::Closure(Closure {
            info: self.info.clone(),
            captured,
        })
        .into()
    }

    /// The name that the source gives it.
    pub fn name(&self) -> Option<Atom> {
        match self.kind {
            FunctionKind::Module(_) => Some(self.info.name.function),
            FunctionKind::LetRec { name, .. } => Some(name),
            FunctionKind::Expression | FunctionKind::Anonymous => None,
        }
    }
}

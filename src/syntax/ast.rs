//! The syntax tree.
//!
//! List tails and the bodies of `let` and `do` are held flat, so the tree is no deeper than the
//! nesting limit and may be walked recursively. Annotations are gone, but for source lines.

use std::rc::Rc;

use super::{Data, Span};
use crate::term::{Atom, Value, segment};

/// What a file holds.
#[derive(Clone, Debug)]
pub enum Unit {
    Module(Module),
    Expression(Expr),
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: Atom,
    pub exports: Vec<FunctionName>,
    pub attributes: Vec<(Atom, Value)>,
    pub definitions: Vec<Definition>,
}

/// `'f'/1 = fun (X) -> …`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: FunctionName,
    pub fun: Fun,
    /// The file that its lines count in, from a `{'file', Name}` annotation.
    pub file: Option<Rc<str>>,
}

#[derive(Clone, Copy, Debug)]
pub struct FunctionName {
    pub name: Atom,
    pub arity: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Atom,
    pub span: Span,
}

/// Where a piece of syntax stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// Without any annotation around it.
    pub span: Span,
    /// The Erlang line, from a `{'line', N}` annotation or else a `%% Line N` comment just before.
    /// Without one, it is on the line of what encloses it.
    pub line: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Fun {
    pub parameters: Vec<Variable>,
    pub body: Box<Expr>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A number, character, atom, `[]`, string or `fun 'm':'f'/1`.
    Literal(Value),
    /// A large list, tuple, map or bit string of constants.
    Data(Rc<Data>),
    Variable(Atom),
    FunctionName(FunctionName),
    /// `?Name`.
    Metavariable(Atom),
    Fun(Fun),
    Values(Vec<Expr>),
    Tuple(Vec<Expr>),
    /// One cell or more, and a tail that is no `List`. `[a]` has the tail `[]`.
    List(Vec<Cell>, Box<Expr>),
    Map {
        pairs: Vec<MapPair>,
        base: Option<Box<Expr>>,
    },
    Binary(Vec<Segment<Expr>>),
    Record(Box<Record>),
    /// One `let` or `do` or more, each the body of the one before, and a body that is no `Block`.
    Block(Vec<Statement>, Box<Expr>),
    LetRec(Vec<Definition>, Box<Expr>),
    Case(Box<Expr>, Vec<Clause>),
    Apply(Box<Expr>, Vec<Expr>),
    Call {
        module: Box<Expr>,
        function: Box<Expr>,
        arguments: Vec<Expr>,
    },
    PrimOp(Atom, Vec<Expr>),
    Try {
        body: Box<Expr>,
        variables: Vec<Variable>,
        on_value: Box<Expr>,
        /// Two or three.
        catch_variables: Vec<Variable>,
        on_exception: Box<Expr>,
    },
    Catch(Box<Expr>),
    Receive {
        clauses: Vec<Clause>,
        timeout: Box<Expr>,
        on_timeout: Box<Expr>,
    },
}

/// One cons of a list. Its place reaches from its `[`, or else its head, to its `]`.
#[derive(Clone, Debug)]
pub struct Cell {
    pub head: Expr,
    pub place: Place,
}

/// `let <variables> = value in` or, with no variables given, `do value`.
#[derive(Clone, Debug)]
pub struct Statement {
    pub variables: Option<Vec<Variable>>,
    pub value: Expr,
    /// It reaches to the end of the block.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct MapPair {
    pub key: Expr,
    pub value: Expr,
    /// `:=`, not `=>`.
    pub exact: bool,
}

/// Makes a native record, or updates `base`.
#[derive(Clone, Debug)]
pub struct Record {
    pub name: RecordName,
    pub fields: Vec<(Atom, Expr)>,
    pub base: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordName {
    /// One of the module's own.
    Local(Atom),
    /// With its module first.
    External(Atom, Atom),
    Any,
}

#[derive(Clone, Debug)]
pub struct Segment<T> {
    pub value: T,
    pub size: Expr,
    pub format: segment::Format,
    /// What errors call it, from a `{'segment', N}` annotation.
    pub number: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub guard: Expr,
    pub body: Expr,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// A number, character, atom, `[]` or string.
    Literal(Value),
    Variable(Atom),
    Alias(Variable, Box<Pattern>),
    Tuple(Vec<Pattern>),
    /// One head or more, and a tail that is no `List`.
    List(Vec<Pattern>, Box<Pattern>),
    /// Keys are uses, not binders. Both `:=` and the paper's `=>` are read.
    Map(Vec<(Expr, Pattern)>),
    Binary(Vec<Segment<Pattern>>),
    Record(RecordName, Vec<(Atom, Pattern)>),
}

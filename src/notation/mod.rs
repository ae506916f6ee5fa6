//! A configuration read back into the paper's substituted form, elided, and laid out to a width.
//!
//! Reading back is lazy: a phrase writes its own words and defers its parts (`writer`). `elide` opens
//! as many parts as the budget pays for, and only then does `layout` choose the line breaks. So
//! showing a state costs the budget, whatever the state's size, and nothing recurses on its depth.

mod bits;
mod clause;
mod doc;
mod elide;
mod elixir;
mod expression;
mod frame;
mod function;
mod layout;
mod line;
mod operands;
mod pattern;
mod record;
mod scope;
mod spelling;
#[cfg(test)]
mod tests;
mod text;
mod value;
mod writer;

pub use doc::Doc;
pub use line::{Line, Piece, Style};
pub use text::{counted, grouped, visible, width};

use self::scope::Scope;
use self::writer::Writer;
use crate::machine::code::Pattern;
use crate::machine::{Activation, Exception, ExprId, FrameRef, Machine, Program, Redex, Stack};
use crate::term::{Atom, FunId, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The paper's notation, with closures, exceptions and parameter list frames.
    Paper,
    /// Core Erlang that parses again and means the same, as long as nothing is elided.
    Source,
    /// Values as an Erlang or Elixir programmer writes them. Code is written as in the paper.
    Erlang,
}

/// How to read back. To change an option: `Notation { strings: true, ..notation }`.
#[derive(Clone, Copy)]
pub struct Notation<'p> {
    pub program: &'p Program,
    pub dialect: Dialect,
    /// How many columns a result may take when it is on one line. `None` elides nothing.
    pub budget: Option<usize>,
    /// Printable lists and binaries are shown as strings.
    pub strings: bool,
    /// A `letrec` closure is shown with its definitions, and not by its name.
    pub unfold: bool,
    /// An exception's details are shown, and not `{…}`.
    pub details: bool,
    pub ascii: bool,
}

impl<'p> Notation<'p> {
    /// About one screenful.
    pub const DEFAULT_BUDGET: usize = 2000;

    pub fn paper(program: &'p Program) -> Self {
        Self {
            program,
            dialect: Dialect::Paper,
            budget: Some(Self::DEFAULT_BUDGET),
            strings: false,
            unfold: false,
            details: false,
            ascii: false,
        }
    }

    /// With no budget.
    pub fn source(program: &'p Program) -> Self {
        Self {
            dialect: Dialect::Source,
            budget: None,
            ..Self::paper(program)
        }
    }

    /// With strings.
    pub fn erlang(program: &'p Program) -> Self {
        Self {
            dialect: Dialect::Erlang,
            strings: true,
            ..Self::paper(program)
        }
    }

    pub fn within(self, budget: usize) -> Self {
        let budget = Some(budget);
        Self { budget, ..self }
    }

    /// One line of at most `width` columns that keeps its □: `notation.fit(40, |it| it.frame(top))`.
    pub fn fit(self, width: usize, read: impl FnOnce(Self) -> Doc) -> Line {
        read(self.within(width))
            .flat()
            .around_hole(width, self.ascii)
    }

    pub fn redex(self, redex: Redex<'p>) -> Doc {
        self.read(|out| out.redex(redex))
    }

    pub fn frame(self, frame: FrameRef<'p>) -> Doc {
        self.read(|out| out.frame(frame))
    }

    /// `F1 :: F2 :: ε`, with at most `frames` frames from the top, and a count of the others.
    pub fn stack(self, stack: &'p Stack, frames: usize) -> Doc {
        self.stack_from(stack, stack.depth(), frames)
    }

    /// As `stack`, from the frame at `depth` down.
    pub fn stack_from(self, stack: &'p Stack, depth: usize, frames: usize) -> Doc {
        self.read(|out| out.stack(stack, depth, frames))
    }

    /// `⟨K, r⟩`, with at most `frames` frames.
    pub fn configuration(self, machine: &'p Machine, frames: usize) -> Doc {
        self.read(|out| out.configuration(machine, frames))
    }

    /// The redex, in focus, plugged into as many of the innermost frames as suit the budget.
    pub fn whole_program(self, machine: &'p Machine) -> Doc {
        self.read(|out| out.whole_program(machine))
    }

    pub fn value(self, value: &'p Value) -> Doc {
        self.read(|out| out.value(value))
    }

    /// `<v1, v2>`
    pub fn values(self, values: &'p [Value]) -> Doc {
        self.read(|out| out.value_sequence(values))
    }

    /// The result of a run: a value, or `<v1, v2>` if there are several.
    pub fn result(self, values: &'p [Value]) -> Doc {
        match values {
            [only] => self.value(only),
            _ => self.values(values),
        }
    }

    /// `v1, v2`
    pub fn value_row(self, values: &'p [Value]) -> Doc {
        self.read(|out| out.group(0, |out| out.commas(values.iter(), Writer::value)))
    }

    pub fn exception(self, exception: &'p Exception) -> Doc {
        self.read(|out| out.exception(exception))
    }

    /// `e`, with those of its free names substituted that the activation has bound. So under a `let`
    /// frame's activation the body still shows the `let`'s own variables.
    pub fn expr(self, e: ExprId, activation: Activation<'p>) -> Doc {
        self.read(|out| out.expr(e, &self.scope(e, activation)))
    }

    /// `e1, e2`, each as by `expr`.
    pub fn expr_row(self, es: &'p [ExprId], activation: Activation<'p>) -> Doc {
        let write = move |out: &mut Writer<'p>, &e| out.expr(e, &self.scope(e, activation));
        self.read(|out| out.group(0, |out| out.commas(es.iter(), write)))
    }

    /// `'f'/1 = fun (X) -> …` as it was written; an anonymous function is only its `fun`.
    pub fn definition(self, id: FunId) -> Doc {
        self.read(|out| out.definition(id, &Scope::EMPTY))
    }

    /// The body of the function that the expression `fun` defines, with what it will capture.
    pub fn body(self, id: FunId, fun: ExprId, activation: Activation<'p>) -> Doc {
        let function = self.program.function(id);
        let inside = self.scope(fun, activation).inside(function);
        self.read(|out| out.expr(function.body, &inside))
    }

    /// The `ext` of a `letrec` expression.
    pub fn definitions(self, letrec: ExprId, activation: Activation<'p>) -> Doc {
        self.read(|out| out.definitions_of(letrec, &self.scope(letrec, activation)))
    }

    /// `X, Y`
    pub fn variables(self, names: &'p [Atom]) -> Doc {
        self.read(|out| out.group(0, |out| out.variables(names)))
    }

    /// A pattern, or any part of one, from a clause of `case`.
    pub fn pattern(self, pattern: &'p Pattern, case: ExprId, activation: Activation<'p>) -> Doc {
        self.read(|out| out.pattern(pattern, &self.scope(case, activation)))
    }

    /// `<p1, p2>`, of the clause of `case` at `index`.
    pub fn patterns(self, case: ExprId, index: usize, activation: Activation<'p>) -> Doc {
        let clause = &self.program.expr(case).clauses()[index];
        self.read(|out| out.patterns(&clause.patterns, &self.scope(case, activation)))
    }

    /// The clauses of `case` from the one at `index` on; `∅` if there is none.
    pub fn clauses(self, case: ExprId, index: usize, activation: Activation<'p>) -> Doc {
        let clauses = &self.program.expr(case).clauses()[index..];
        self.read(|out| out.group(0, |out| out.clauses(clauses, &self.scope(case, activation))))
    }

    fn scope(self, e: ExprId, activation: Activation<'p>) -> Scope<'p> {
        Scope::at(self.program.node(e), activation)
    }

    fn read(self, write: impl Fn(&mut Writer<'p>)) -> Doc {
        elide::in_full(self, &write).unwrap_or_else(|| elide::in_outline(self, &write))
    }
}

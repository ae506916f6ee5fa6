//! The frame stack machine. `step.rs` is the definition; `stride/` only gets there sooner.

mod activation;
pub mod code;
mod construct;
mod error_info;
mod eval;
mod exception;
mod folded;
mod footprint;
mod halt;
mod handover;
mod insight;
mod matching;
mod outcome;
mod primop;
mod program;
mod record;
mod resolve;
mod rule;
mod stack;
mod step;
mod stride;
#[cfg(test)]
pub mod tests;
mod trace;

use std::rc::Rc;

pub use activation::Activation;
pub use code::{ExprId, Name};
pub use exception::{Exception, Handler};
pub use halt::{Halt, Stuck};
pub use handover::{Asks, Context, Request};
pub use matching::{key_or_size, matches_pattern};
pub use outcome::{Limit, Limits, Outcome};
pub use primop::{MailboxOp, PrimOp};
pub use program::{Module, OpenExpression, Program, Target, TextId};
pub use rule::{Group, Rule, RuleSet};
pub use stack::{Frame, FrameRef, Shape, Stack};
pub use stride::{Pause, Raises, Watch};

use crate::builtins::World;
use crate::term::Value;

/// A configuration ⟨K, r⟩, and how far the run has come.
///
/// A clone is a snapshot: its cost does not grow with the stack's depth or the size of any term.
#[derive(Clone)]
pub struct Machine {
    stack: Stack,
    redex: Control,
    steps: u64,
    rule: Option<Rule>,
    /// The exception that is the redex, or else the one that was last.
    exception: Option<Rc<Exception>>,
    /// How many exceptions the run has raised, in all its processes.
    raised: u64,
    origins: exception::Origins,
    deferring: handover::Deferring,
    world: World,
    /// Calls from the user's code into libraries, on this stack.
    crossings: eval::Crossings,
    /// Room for what a match binds, kept so that matching allocates nothing.
    bound: Vec<Value>,
}

/// The redex, without the values that it holds: those are on top of the stack's values.
#[derive(Clone, Copy)]
enum Control {
    Expr(ExprId),
    Values { count: usize, from: ExprId },
    Exception,
    Hole,
}

/// The paper's `r`.
#[derive(Clone, Copy)]
pub enum Redex<'m> {
    /// An expression, and the values of its free names.
    Expr(ExprId, Activation<'m>),
    Values(&'m [Value]),
    Exception(&'m Rc<Exception>),
    Hole,
}

impl Machine {
    /// Step 0 of ⟨ε, e[σ]⟩, where σ gives the free names of `e` these values, in order.
    pub fn new(program: &Program, e: &OpenExpression, values: Vec<Value>, world: World) -> Self {
        assert_eq!(values.len(), e.free.len(), "each free name needs a value");
        let function = program.function(e.function);
        let world = program.introduce(world, e, &values);
        Self {
            stack: Stack::new(function.closure(values.into())),
            redex: Control::Expr(function.body),
            steps: 0,
            rule: None,
            exception: None,
            raised: 0,
            deferring: handover::Deferring::default(),
            origins: exception::Origins::default(),
            world,
            crossings: eval::Crossings::default(),
            bound: Vec::new(),
        }
    }

    /// A copy that can be stepped without a trace in this run.
    pub fn aside(&self) -> Self {
        Self {
            world: self.world.aside(),
            origins: exception::Origins::default(),
            ..self.clone()
        }
    }

    pub fn stack(&self) -> &Stack {
        &self.stack
    }

    pub fn redex(&self) -> Redex<'_> {
        match (self.redex, &self.exception) {
            (Control::Expr(e), _) => Redex::Expr(e, self.stack.activation()),
            (Control::Values { count, .. }, _) => Redex::Values(self.stack.last(count)),
            (Control::Exception, Some(exception)) => Redex::Exception(exception),
            (Control::Exception, None) => unreachable!("raising stores the exception"),
            (Control::Hole, _) => Redex::Hole,
        }
    }

    /// How many rules have been applied.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The rule that produced this configuration; `None` at step 0.
    pub fn rule(&self) -> Option<Rule> {
        self.rule
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    /// How many exceptions have been raised.
    pub fn exceptions_raised(&self) -> u64 {
        self.raised
    }

    /// Whether the redex is a value sequence or an exception.
    pub fn has_result(&self) -> bool {
        matches!(self.redex, Control::Values { .. } | Control::Exception)
    }

    /// The exception that is the redex, or else the one that was last.
    pub fn latest_exception(&self) -> Option<&Rc<Exception>> {
        self.exception.as_ref()
    }

    /// The exception that this very step raised.
    pub fn just_raised(&self) -> Option<&Rc<Exception>> {
        self.latest_exception()
            .filter(|exception| exception.raised_at == self.steps)
    }

    /// Whether this very step pushed the top frame.
    pub fn just_pushed(&self) -> bool {
        self.stack
            .top()
            .is_some_and(|frame| frame.pushed_at == self.steps)
    }

    /// The expression that the redex is, or that it came from.
    pub fn focus(&self) -> ExprId {
        match (self.redex, self.redex(), self.stack.top()) {
            (Control::Expr(e) | Control::Values { from: e, .. }, ..) => e,
            (_, Redex::Exception(exception), _) => exception.site,
            (_, _, Some(top)) => top.node,
            (_, _, None) => unreachable!("the redex □ comes with a frame"),
        }
    }

    /// The place whose variables can be read now: the redex, the raising call, or the top frame.
    pub fn scope(&self, program: &Program) -> Option<(ExprId, Activation<'_>)> {
        if let Redex::Expr(e, activation) = self.redex() {
            return Some((e, activation));
        }
        // A kill leaves no activation.
        if let Some(exception) = self
            .just_raised()
            .filter(|_| self.rule != Some(Rule::ExitTerm))
        {
            return Some((exception.site, self.stack.activation()));
        }
        self.stack.frames().next().map(|frame| frame.scope(program))
    }

    /// The rule that applies next, found without calling any function.
    pub fn next_rule(&self, program: &Program) -> Result<Rule, Halt> {
        if let Some(&Frame {
            shape: Shape::Params { taken },
            node,
            ..
        }) = self.stack.top()
            && taken as usize == program.expr(node).parameters().len()
        {
            match self.redex {
                Control::Hole => return Ok(Rule::PParams0),
                Control::Values { count: 1, .. } => return Ok(Rule::PParams),
                _ => {}
            }
        }
        self.clone().step(program)
    }
}

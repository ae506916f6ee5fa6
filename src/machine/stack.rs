//! The frame stack K, and the values that its frames and their activations hold.
//!
//! Only the top of the stack can change. The rest is frozen into shared segments, so that a clone
//! copies a bounded number of frames however deep the stack is.

mod segment;

use std::mem::forget;
use std::rc::Rc;

use self::segment::Segment;
use super::code::Expr;
use super::{Activation, ExprId, Program};
use crate::term::Value;

/// With more frames than this unfrozen, a call freezes the lower half.
const MAX_UNFROZEN: usize = 128;

/// Which of the paper's frames a frame is. The rest of it is in the expression that pushed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `[e1|□]`
    ConsTail { head: ExprId },
    /// `[□|v2]`
    ConsHead,
    /// `let <xs> = □ in e`
    Let { count: u32, body: ExprId },
    /// `do □ e`
    Seq { body: ExprId },
    /// `apply □(es)`
    Apply,
    /// `call □:ef(es)`
    CallModule { function: ExprId },
    /// `call vm:□(es)`
    CallFunction,
    /// `id(vs, □, es)`, which has handed out `taken` expressions.
    Params { taken: u32 },
    /// `case □ of cls`, from this clause on.
    Case { clause: u32 },
    /// `case vs of ps when □ -> b; cls`
    Guard { clause: u32 },
    /// `try □ of … catch …`, with the depth of the next handler below it, or 0.
    Try { outer: u32 },
    /// `catch □`, likewise.
    Catch { outer: u32 },
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub shape: Shape,
    /// The expression that pushed it.
    pub node: ExprId,
    /// Where its activation starts among the values.
    pub(super) base: u32,
    /// Where its values end, and so where the result that it waits for will start.
    pub(super) top: u32,
    /// The step that pushed it.
    pub pushed_at: u64,
}

impl Frame {
    pub fn is_handler(&self) -> bool {
        matches!(self.shape, Shape::Try { .. } | Shape::Catch { .. })
    }

    /// A word for the kind of frame.
    pub fn noun(&self, program: &Program) -> &'static str {
        match (self.shape, program.expr(self.node)) {
            (Shape::ConsTail { .. } | Shape::ConsHead, _) => "cons",
            (Shape::Let { .. }, _) => "let",
            (Shape::Seq { .. }, _) => "do",
            (Shape::Case { .. }, _) => "case",
            (Shape::Guard { .. }, _) => "guard",
            (Shape::Try { .. }, _) => "try",
            (Shape::Catch { .. }, _) => "catch",
            (Shape::Apply, _) => "apply",
            (_, Expr::Apply { .. }) => "app",
            (_, Expr::Values(_)) => "values",
            (_, Expr::Tuple(_)) => "tuple",
            (_, Expr::Map(_)) => "map",
            (_, Expr::MapUpdate { .. }) => "update",
            (_, Expr::Binary { .. }) => "binary",
            (_, Expr::Record(_)) => "record",
            (_, Expr::PrimOp { .. }) => "primop",
            _ => "call",
        }
    }
}

/// A frame with its values.
#[derive(Clone, Copy)]
pub struct FrameRef<'m> {
    pub frame: &'m Frame,
    /// 1 for the bottom frame.
    pub depth: usize,
    /// Equal for the frames of one call of a function.
    pub call: usize,
    pub activation: Activation<'m>,
}

impl<'m> FrameRef<'m> {
    /// The values that it has been given: a tail, a function and arguments, or a clause's values
    /// followed by what its patterns bound.
    pub fn held(&self, program: &Program) -> &'m [Value] {
        &self.activation.0[program.node(self.frame.node).height as usize..]
    }

    /// An expression in whose scope the hole is.
    pub fn scope(&self, program: &Program) -> (ExprId, Activation<'m>) {
        let e = match self.frame.shape {
            Shape::Guard { clause } => {
                program.expr(self.frame.node).clauses()[clause as usize].guard
            }
            _ => self.frame.node,
        };
        (e, self.activation)
    }
}

#[derive(Clone)]
pub struct Stack {
    /// Empty only if the whole stack is.
    pub(super) frames: Vec<Frame>,
    pub(super) values: Vec<Value>,
    /// Where the redex's activation starts.
    pub(super) base: usize,
    frozen: Option<Rc<Segment>>,
    frozen_depth: usize,
    /// The depth of the topmost handler, or 0.
    handler: u32,
}

impl Stack {
    pub(super) fn new(closure: Value) -> Self {
        let values = vec![closure];
        Self {
            frames: Vec::new(),
            values,
            base: 0,
            frozen: None,
            frozen_depth: 0,
            handler: 0,
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.frozen_depth + self.frames.len()
    }

    #[inline]
    pub fn top(&self) -> Option<&Frame> {
        self.frames.last()
    }

    /// The topmost handler.
    pub fn handler(&self) -> Option<FrameRef<'_>> {
        self.frames_from(self.handler as usize).next()
    }

    #[inline]
    pub(super) fn activation(&self) -> Activation<'_> {
        Activation(&self.values[self.base..])
    }

    #[inline]
    pub(super) fn last(&self, count: usize) -> &[Value] {
        &self.values[self.values.len() - count..]
    }

    /// Pushes a frame that holds all values so far.
    #[inline]
    pub(super) fn push(&mut self, shape: Shape, node: ExprId, pushed_at: u64) {
        let (base, top) = (self.base as u32, self.values.len() as u32);
        self.frames.push(Frame {
            shape,
            node,
            base,
            top,
            pushed_at,
        });
    }

    /// Makes the next frame pushed the topmost handler, and returns the depth of the one that was.
    pub(super) fn open_handler(&mut self) -> u32 {
        let depth = self.depth() as u32 + 1;
        std::mem::replace(&mut self.handler, depth)
    }

    /// Changes the top frame to hold all values but the last `unheld`, and returns to its activation.
    #[inline]
    pub(super) fn change(&mut self, shape: Shape, unheld: usize) {
        let frame = self
            .frames
            .last_mut()
            .expect("a rule changes only a frame that it has seen");
        frame.shape = shape;
        frame.top = (self.values.len() - unheld) as u32;
        self.base = frame.base as usize;
    }

    /// Pops the top frame, leaving its values, and returns to its activation.
    #[inline]
    pub(super) fn pop(&mut self) {
        if self.frames.len() == 1 && self.frozen.is_some() {
            self.thaw();
        }
        let frame = self
            .frames
            .pop()
            .expect("a rule pops only a frame that it has seen");
        if let Shape::Try { outer } | Shape::Catch { outer } = frame.shape {
            self.handler = outer;
        }
        self.base = frame.base as usize;
    }

    /// Discards up to `most` frames, but not their values, and leaves one that is no handler on
    /// top. Returns how many.
    pub(super) fn discard_doomed(&mut self, most: usize) -> usize {
        let doomed = (self.depth() - self.handler as usize).min(self.frames.len());
        let count = doomed.saturating_sub(1).min(most);
        self.frames.truncate(self.frames.len() - count);
        count
    }

    /// Drops the values that no frame holds, but for the last `kept`. Returns where those start.
    #[inline(always)]
    pub(super) fn release(&mut self, kept: usize) -> usize {
        let floor = self.top().map_or(0, |frame| frame.top as usize);
        let unheld = &mut self.values[floor..];
        let dropped = unheld.len() - kept;
        if dropped > 0 {
            for index in 0..kept {
                unheld.swap(index, index + dropped);
            }
            self.truncate(floor + kept);
        }
        floor
    }

    /// As `Vec::truncate`, but with no call for the values that most slots hold.
    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        while self.values.len() > len {
            match self.values.pop() {
                Some(small @ (Value::Nil | Value::Int(_) | Value::Atom(_))) => forget(small),
                Some(Value::Cons(cell)) => drop(cell),
                other => drop(other),
            }
        }
    }

    /// Makes the last values, a closure and its arguments, the redex's activation.
    #[inline(always)]
    pub(super) fn activate(&mut self, arity: usize) {
        self.base = self.release(arity + 1);
        if self.frames.len() > MAX_UNFROZEN {
            self.freeze();
        }
    }
}

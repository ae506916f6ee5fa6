//! The calls from the user's code into a library that have not returned. A tail call leaves no
//! frame, so only this can tell in whose name library code is running.

use std::rc::Rc;

use crate::machine::{ExprId, Frame, Program, Shape, Stack};
use crate::syntax::Origin;
use crate::term::{FunId, Mfa};

/// It belongs to one stack, and is shared with that stack's snapshots. The innermost comes first.
#[derive(Clone, Default)]
pub struct Crossings(Option<Rc<Crossing>>);

struct Crossing {
    site: ExprId,
    callee: FunId,
    depth: usize,
    /// The frame at that depth, which changes or goes when the call returns.
    waiting: Option<(u64, Shape)>,
    outer: Crossings,
}

impl Drop for Crossing {
    fn drop(&mut self) {
        while let Some(mut next) = self.outer.0.take().and_then(Rc::into_inner) {
            self.outer.0 = next.outer.0.take();
        }
    }
}

impl Crossing {
    fn has_returned(&self, stack: &Stack) -> bool {
        let waiting = || stack.frames_from(self.depth).next();
        self.depth > stack.depth() || waiting().map(|it| identity(it.frame)) != self.waiting
    }
}

fn identity(frame: &Frame) -> (u64, Shape) {
    (frame.pushed_at, frame.shape)
}

/// The place in the user's code that something is done for.
pub struct Blame {
    pub site: ExprId,
    /// The library function that was called there, if it is library code that is running.
    pub callee: Option<Mfa>,
}

impl Crossings {
    /// Takes note of a call whose frame has been popped, if it leaves the user's code.
    #[inline]
    pub fn note(&mut self, program: &Program, stack: &Stack, site: ExprId, callee: FunId) {
        if is_library(program, callee) && !is_library(program, program.node(site).function) {
            self.cross(stack, site, callee);
        }
    }

    fn cross(&mut self, stack: &Stack, site: ExprId, callee: FunId) {
        let (depth, waiting) = (stack.depth(), stack.top().map(identity));
        let is_over = |it: &&Rc<Crossing>| it.depth >= depth || it.has_returned(stack);
        let mut spare = None;
        while let Some(over) = self.0.as_ref().filter(is_over) {
            let outer = over.outer.clone();
            spare = std::mem::replace(self, outer).0;
        }
        let crossing = Crossing {
            site,
            callee,
            depth,
            waiting,
            outer: std::mem::take(self),
        };
        match spare.as_mut().and_then(Rc::get_mut) {
            Some(room) => *room = crossing,
            None => spare = Some(Rc::new(crossing)),
        }
        self.0 = spare;
    }

    /// `None` if no code of the user's has led to `focus`.
    pub fn blame(&self, program: &Program, stack: &Stack, focus: ExprId) -> Option<Blame> {
        let mut running = program.node(focus).function;
        if !is_library(program, running) {
            let (site, callee) = (focus, None);
            return Some(Blame { site, callee });
        }
        let crossing = std::iter::successors(self.0.as_deref(), |it| it.outer.0.as_deref())
            .find(|it| !it.has_returned(stack));
        let blame = |site, callee| {
            let callee = Some(program.function(callee).info.name);
            Blame { site, callee }
        };
        // A fun that a library made is applied unnoticed, but then a frame may tell.
        let floor = crossing.map_or(0, |it| it.depth);
        for frame in stack.frames().take_while(|it| it.depth > floor) {
            let function = program.node(frame.frame.node).function;
            if !is_library(program, function) {
                return Some(blame(frame.frame.node, running));
            }
            running = function;
        }
        crossing.map(|it| blame(it.site, it.callee))
    }
}

#[inline]
fn is_library(program: &Program, function: FunId) -> bool {
    let origin = program.text(program.function(function).text).origin;
    matches!(origin, Origin::Prelude | Origin::Otp)
}

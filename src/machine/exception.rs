//! Exceptions: the paper's three parts, and where each came from and will go.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::code::Expr;
use super::{Control, ExprId, Machine, Program};
use crate::builtins::Class;
use crate::term::{Atom, Cons, Mfa, Tuple, Value};

/// `{class, reason, details}ˣ`.
pub struct Exception {
    pub class: Class,
    pub reason: Value,
    pub details: Value,
    /// 1 for the first exception of a run.
    pub number: u64,
    pub raised_at: u64,
    /// The expression that raised it.
    pub site: ExprId,
    /// The values that the site's frame held: function and arguments, or what no clause took.
    pub operands: Box<[Value]>,
    /// The stack's depth at the step that raised it.
    pub depth: usize,
    pub handler: Option<Handler>,
    /// For a re-raise, the step that raised the exception that it passes on.
    pub cause: Option<u64>,
    /// The step at the far end of the chain of causes; `raised_at` if there is none.
    pub first_raised_at: u64,
}

/// The frame that will catch an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    pub depth: usize,
    pub node: ExprId,
}

impl Handler {
    /// Whether it only turns the exception into a failed guard.
    pub fn is_in_guard(&self, program: &Program) -> bool {
        matches!(program.expr(self.node), Expr::Try(parts) if parts.in_guard)
    }
}

impl Exception {
    pub fn parts(&self) -> [Value; 3] {
        [
            self.class.atom().into(),
            self.reason.clone(),
            self.details.clone(),
        ]
    }

    /// The step that catches it, or else the last step of the run. Each frame takes one step.
    pub fn ends_at(&self) -> u64 {
        let remaining = self.handler.map_or(0, |handler| handler.depth - 1);
        self.raised_at + (self.depth - remaining) as u64
    }

    /// The reason with which a process that it ends exits.
    pub fn exit_reason(&self) -> Value {
        let trace = details_parts(&self.details).map(|(_, trace)| trace.clone());
        let traced = |reason| Value::tuple([reason, trace.unwrap_or(Value::Nil)]);
        let reason = self.reason.clone();
        match self.class {
            Class::Exit => reason,
            Class::Error => traced(reason),
            Class::Throw => traced(Value::tuple([Value::atom("nocatch"), reason])),
        }
    }

    /// The value that `catch` makes of it.
    pub(super) fn caught(&self) -> Value {
        match self.class {
            Class::Throw => self.reason.clone(),
            Class::Exit | Class::Error => Value::tuple([Value::atom("EXIT"), self.exit_reason()]),
        }
    }
}

/// The class and the trace in the details `{Class, Trace}`.
pub(super) fn details_parts(details: &Value) -> Option<(Class, &Value)> {
    match details.as_tuple()? {
        [class, trace] => Some((Class::from_value(class)?, trace)),
        _ => None,
    }
}

/// An exception that has no details yet.
pub(super) struct Raising {
    pub class: Class,
    pub reason: Value,
    pub trace: Stacktrace,
}

/// Where an exception's trace comes from.
pub(super) enum Stacktrace {
    /// It starts at a built-in that failed on a list of arguments, perhaps for a cause that it names.
    FromBuiltin(Mfa, Value, Option<Atom>),
    /// It starts at a function that does not exist, with its list of arguments.
    FromMissing(Mfa, Value),
    /// It starts at the function that holds the raising expression.
    FromCaller {
        arguments: Option<Value>,
        error_info: Option<Value>,
    },
    Given(Value),
    /// It is the trace in the details of a caught exception.
    OfDetails(Value),
}

impl Stacktrace {
    pub const HERE: Self = Self::FromCaller {
        arguments: None,
        error_info: None,
    };
}

impl Machine {
    /// The step that first raised the exception whose very stack trace this is.
    pub fn raise_of(&self, trace: &Value) -> Option<u64> {
        self.origins.of(trace).map(|raised| raised.first_at)
    }

    /// The redex that the popped frame of `site` raises. Its `held` values are still in place, and
    /// so is its activation, so that the variables can be read at the step that raises.
    pub(super) fn raise(
        &mut self,
        program: &Program,
        raising: Raising,
        site: ExprId,
        held: usize,
    ) -> Control {
        let Raising {
            class,
            reason,
            trace,
        } = raising;
        let cause = match &trace {
            Stacktrace::Given(earlier) | Stacktrace::OfDetails(earlier) => self.origins.of(earlier),
            _ => None,
        };
        let trace = self.build_trace(program, trace, site, held);
        self.throw(
            class,
            reason,
            Value::tuple([class.atom().into(), trace]),
            (site, held),
            cause,
        )
    }

    /// An exit that the step `origin` caused, in another process perhaps.
    pub(super) fn raise_from_outside(
        &mut self,
        reason: Value,
        site: ExprId,
        origin: u64,
    ) -> Control {
        let details = Value::tuple([Class::Exit.atom().into(), Value::Nil]);
        let cause = Raised {
            at: origin,
            first_at: origin,
        };
        self.throw(Class::Exit, reason, details, (site, 0), Some(cause))
    }

    /// ExcCase.
    pub(super) fn raise_if_clause(&mut self, case: ExprId) -> Control {
        let count = self.stack.values.len() - self.stack.top().map_or(0, |top| top.top as usize);
        self.stack.pop();
        self.throw(
            Class::Error,
            Value::atom("if_clause"),
            Value::tuple([]),
            (case, count),
            None,
        )
    }

    fn throw(
        &mut self,
        class: Class,
        reason: Value,
        details: Value,
        (site, held): (ExprId, usize),
        cause: Option<Raised>,
    ) -> Control {
        let raised_at = self.steps + 1;
        let raised = Raised {
            at: raised_at,
            first_at: cause.map_or(raised_at, |cause| cause.first_at),
        };
        self.origins.record(&details, raised);
        self.raised += 1;
        let handler = self.stack.handler();
        self.exception = Some(Rc::new(Exception {
            class,
            reason,
            details,
            number: self.raised,
            raised_at,
            site,
            operands: self.stack.last(held).into(),
            depth: self.stack.depth(),
            handler: handler.map(|at| Handler {
                depth: at.depth,
                node: at.frame.node,
            }),
            cause: cause.map(|cause| cause.at),
            first_raised_at: raised.first_at,
        }));
        Control::Exception
    }
}

/// Which step raised the exception that some details, or some trace, belong to.
///
/// Each raise allocates both afresh, so their addresses identify it, and no term has to carry a mark
/// that the program could see. The snapshots of a run share one table, and a replay adds to it.
#[derive(Clone, Default)]
pub(super) struct Origins(Rc<RefCell<Vec<Origin>>>);

struct Origin {
    details: Weak<Tuple>,
    trace: Weak<Cons>,
    raised: Raised,
}

#[derive(Clone, Copy)]
struct Raised {
    at: u64,
    first_at: u64,
}

impl Origins {
    fn record(&self, details: &Value, raised: Raised) {
        let Value::Tuple(tuple) = details else {
            return;
        };
        let trace = match tuple.get(1) {
            Some(Value::Cons(trace)) => Rc::downgrade(trace),
            _ => Weak::new(),
        };
        let mut origins = self.0.borrow_mut();
        if origins.len() == origins.capacity() {
            origins
                .retain(|origin| origin.details.strong_count() + origin.trace.strong_count() > 0);
            let live = origins.len();
            origins.reserve(live.max(16));
        }
        origins.push(Origin {
            details: Rc::downgrade(tuple),
            trace,
            raised,
        });
    }

    fn of(&self, details_or_trace: &Value) -> Option<Raised> {
        let belongs = |origin: &&Origin| match details_or_trace {
            Value::Tuple(details) => origin.details.as_ptr() == Rc::as_ptr(details),
            Value::Cons(trace) => origin.trace.as_ptr() == Rc::as_ptr(trace),
            _ => false,
        };
        self.0
            .borrow()
            .iter()
            .rev()
            .find(belongs)
            .map(|origin| origin.raised)
    }
}

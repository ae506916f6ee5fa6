//! Where the machine ends, and a layer above it takes over: calls that it hands up, the answers that
//! it takes back, and the stacks that it can be lent.

use std::fmt;
use std::mem::swap;
use std::rc::Rc;

use smallvec::SmallVec;

use super::eval::{Crossings, Evaluated, conclude};
use super::exception::Stacktrace;
use super::{
    Control, Exception, Halt, Machine, MailboxOp, OpenExpression, Program, Rule, Shape, Stack,
};
use crate::builtins::{Builtin, Fault, Native, Running, World};
use crate::term::{Atom, Footprint, FunId, Map, Mfa, Value};

/// A call or a primop whose operands are values, and which the machine does not carry out.
#[derive(Clone)]
pub struct Request {
    pub asks: Asks,
    pub args: SmallVec<[Value; 3]>,
}

#[derive(Clone, Copy)]
pub enum Asks {
    /// A function that was linked as [`Target::Above`](super::Target::Above), with its number.
    Function(Mfa, usize),
    Mailbox(MailboxOp),
    /// A built-in that the machine was told to [defer](Machine::defer).
    Builtin(&'static Builtin),
    /// A function that needs this module, whose `on_load` function must have run.
    Module(Mfa, Atom),
}

impl Request {
    pub(super) fn halt(asks: Asks, args: &[Value]) -> Halt {
        let args = args.iter().cloned().collect();
        Halt::Request(Rc::new(Self { asks, args }))
    }
}

/// What is asked for, as a sentence's subject.
impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.asks {
            Asks::Function(function, _) => function.fmt(f),
            Asks::Mailbox(_) => f.write_str("receive"),
            Asks::Builtin(it) => write!(f, "{}:{}/{}", it.module, it.function, it.arity),
            Asks::Module(_, module) => write!(f, "the on_load function of {module}"),
        }
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} {:?}", self.args)
    }
}

impl PartialEq for Request {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string() && self.args == other.args
    }
}

impl Eq for Request {}

/// Which calls the machine hands up although it could make them.
#[derive(Clone, Copy, Default)]
pub(super) struct Deferring {
    /// `None` if no layer is above it.
    pub builtins: Option<fn(&Builtin, &[Value]) -> bool>,
    /// The layer above has let the present step pass.
    pub is_waived: bool,
}

impl Deferring {
    #[inline]
    pub fn holds(self, builtin: &Builtin, args: &[Value]) -> bool {
        !self.is_waived
            && !matches!(builtin.native, Native::Apply)
            && self.builtins.is_some_and(|defers| defers(builtin, args))
    }
}

/// All that a machine holds of one process.
#[derive(Clone)]
pub struct Context {
    stack: Stack,
    redex: Control,
    exception: Option<Rc<Exception>>,
    crossings: Crossings,
    dictionary: Map,
    pub identity: Running,
}

impl Context {
    pub fn add_to(&self, footprint: &mut Footprint) {
        self.stack.add_to(footprint);
        footprint.add([&Value::from(self.dictionary.clone())]);
    }
}

impl Machine {
    /// From now on it hands up the calls of these built-ins, and its steps take time.
    pub fn defer(&mut self, builtins: fn(&Builtin, &[Value]) -> bool) {
        self.deferring.builtins = Some(builtins);
    }

    /// Takes the step that it has just deferred.
    pub fn step_regardless(&mut self, program: &Program) -> Result<Rule, Halt> {
        self.deferring.is_waived = true;
        let rule = self.step(program);
        self.deferring.is_waived = false;
        rule
    }

    /// Pops the frame of a request, and makes these values the redex.
    pub fn answer<const N: usize>(&mut self, rule: Rule, values: [Value; N]) {
        let site = self.stack.top().expect("a request has a frame").node;
        self.stack.pop();
        self.stack.values.extend(values);
        self.redex = self.results(N, site);
        self.count_step(rule);
    }

    /// Pops the frame of a request, and raises as a built-in that fails in this way does.
    pub fn refuse(
        &mut self,
        program: &Program,
        rule: Rule,
        request: &Request,
        fault: Fault,
    ) -> Result<(), Halt> {
        if let Fault::Unsupported(what) = fault {
            return Err(Halt::Unsupported(format!(
                "{request}: {what} is not supported"
            )));
        }
        let args = Value::list(request.args.iter().cloned());
        let cause = fault.cause();
        let trace = || match request.asks {
            Asks::Function(function, _) => Stacktrace::FromBuiltin(function, args, cause),
            Asks::Module(function, _) => Stacktrace::FromMissing(function, args),
            Asks::Mailbox(_) | Asks::Builtin(_) => Stacktrace::HERE,
        };
        let Evaluated::Raise(raising) = conclude(Err(fault), trace)? else {
            unreachable!("a fault gives no value");
        };
        let frame = *self.stack.top().expect("a request has a frame");
        let held =
            self.stack.values.len() - (frame.base + program.node(frame.node).height) as usize;
        self.stack.pop();
        self.redex = self.raise(program, raising, frame.node, held);
        self.count_step(rule);
        Ok(())
    }

    /// Answers a request by another stack and redex. The dictionary stays.
    pub fn answer_by_restart(&mut self, rule: Rule, context: Context) {
        (self.stack, self.redex, self.crossings) =
            (context.stack, context.redex, context.crossings);
        self.count_step(rule);
    }

    /// Discards the stack, handlers and all, and leaves an exit that the step `origin` caused.
    pub fn kill(&mut self, rule: Rule, reason: Value, origin: u64) {
        let site = self.focus();
        self.stack = Stack::new(Value::Nil);
        self.redex = self.raise_from_outside(reason, site, origin);
        self.count_step(rule);
    }

    /// Counts a step by a rule of the layer above.
    pub fn count_step(&mut self, rule: Rule) {
        self.rule = Some(rule);
        self.steps += 1;
    }

    /// Whether the stack is empty and the redex is a result.
    pub fn is_final(&self) -> bool {
        self.has_result() && self.stack.depth() == 0
    }

    pub fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }

    /// Exchanges its process for another.
    pub fn swap(&mut self, other: &mut Context) {
        swap(&mut self.stack, &mut other.stack);
        swap(&mut self.redex, &mut other.redex);
        swap(&mut self.exception, &mut other.exception);
        swap(&mut self.crossings, &mut other.crossings);
        swap(&mut self.world.dictionary, &mut other.dictionary);
        swap(&mut self.world.process, &mut other.identity);
    }

    /// Makes its process ⟨ε, e[σ]⟩, as [`Machine::new`] would.
    pub fn restart(&mut self, program: &Program, e: &OpenExpression, values: Vec<Value>) {
        let world = program.introduce(std::mem::take(&mut self.world), e, &values);
        *self = Self {
            steps: self.steps,
            deferring: self.deferring,
            ..Self::new(program, e, values, world)
        };
    }

    /// As `restart`, and the steps so far are only time that has passed.
    pub fn restart_at_zero(&mut self, program: &Program, e: &OpenExpression, values: Vec<Value>) {
        self.restart(program, e, values);
        let (steps, clock) = (std::mem::take(&mut self.steps), &mut self.world.clock);
        clock.skip(steps.try_into().unwrap_or(i64::MAX));
        clock.steps = 0;
    }

    /// A process with one frame: the call that is all of `function`'s body, with its last value as
    /// the redex. That call must be `call 'erlang':'apply'` of the function's own parameters.
    pub fn about_to_call(
        &self,
        program: &Program,
        function: FunId,
        args: Vec<Value>,
        identity: Running,
    ) -> Context {
        let call = program.function(function).body;
        let parameters = program.expr(call).parameters();
        let mut stack = Stack::new(Value::Nil);
        stack.values.extend(args.iter().cloned());
        stack.values.extend(["erlang", "apply"].map(Value::atom));
        stack.values.extend(args);
        let taken = parameters.len() as u32;
        stack.push(Shape::Params { taken }, call, self.steps + 1);
        stack.change(Shape::Params { taken }, 1);
        Context {
            stack,
            redex: Control::Values {
                count: 1,
                from: call,
            },
            exception: None,
            crossings: Crossings::default(),
            dictionary: Map::default(),
            identity,
        }
    }

    /// The stack trace that an exception raised here would have.
    pub fn current_trace(&self, program: &Program) -> Value {
        let site = self.focus();
        match program.function_at(site).traced_as {
            Some(_) => self.build_trace(program, Stacktrace::HERE, site, 0),
            None => Value::Nil,
        }
    }
}

//! The paper's `eval(id, vs)`: what a complete parameter list turns into.

mod blame;
mod crossing;

use std::borrow::Cow;

pub use self::crossing::Crossings;
use super::code::{Call, Expr, FunctionKind};
use super::construct::construct;
use super::exception::{Raising, Stacktrace};
use super::handover::Deferring;
use super::{Asks, Control, Frame, Halt, Machine, Program, Request, Target};
use crate::builtins::{self, Amended, Answer, Builtin, Class, Fault, Native, World};
use crate::memory;
use crate::syntax::Origin;
use crate::term::{Atom, Fun, FunId, Mfa, Value, atom};

pub(super) enum Evaluated {
    Value(Value),
    /// The parameters themselves.
    Values,
    /// A function's body. The arguments are the last parameters, unless `erlang:apply` spread them.
    Body {
        function: FunId,
        closure: Value,
        spread: Option<Vec<Value>>,
    },
    Raise(Raising),
}

impl Machine {
    /// Pops a parameter list frame whose last value has come, and gives the redex that it makes.
    pub(super) fn eval(&mut self, program: &Program, frame: Frame) -> Result<Control, Halt> {
        memory::reserve(0)?;
        let node = program.node(frame.node);
        let held = &self.stack.values[(frame.base + node.height) as usize..];
        let count = held.len();
        if self.deferring.builtins.is_some() {
            self.world.clock.steps = self.steps;
        }
        let mut caller = Caller {
            program,
            deferring: self.deferring,
            world: &mut self.world,
        };
        let evaluated = match &node.expr {
            Expr::Values(_) => Evaluated::Values,
            Expr::Apply { .. } => caller.call(Callee::Fun(held[0].clone()), &held[1..])?,
            Expr::Call(call) => caller.call_at(call, held)?,
            Expr::PrimOp { name, op, .. } => op.eval(*name, held)?,
            Expr::Record(record) => record.eval(program, held)?,
            data => conclude(construct(data, held), || Stacktrace::HERE)?,
        };
        self.stack.pop();
        Ok(match evaluated {
            Evaluated::Value(value) => self.result(value, frame.node),
            Evaluated::Values => self.results(count, frame.node),
            Evaluated::Raise(raising) => self.raise(program, raising, frame.node, count),
            Evaluated::Body {
                function,
                closure,
                spread,
            } => {
                (self.crossings).note(program, &self.stack, frame.node, function);
                let function = program.function(function);
                let arity = function.parameters.len();
                if let Some(arguments) = spread {
                    self.stack.values.push(Value::Nil);
                    self.stack.values.extend(arguments);
                }
                let slot = self.stack.values.len() - arity - 1;
                self.stack.values[slot] = closure;
                self.stack.activate(arity);
                Control::Expr(function.body)
            }
        })
    }
}

/// What slot 0 holds in a call of this closure: a module's function has no use for it.
#[inline]
pub(super) fn slot_zero(program: &Program, id: FunId, closure: Value) -> Value {
    match program.function(id).kind {
        FunctionKind::Module(_) => Value::Nil,
        _ => closure,
    }
}

enum Callee {
    Fun(Value),
    Named(Value, Value),
    Linked(Mfa, Target),
}

struct Caller<'a> {
    program: &'a Program,
    deferring: Deferring,
    world: &'a mut World,
}

impl Caller<'_> {
    fn call_at(&mut self, call: &Call, held: &[Value]) -> Result<Evaluated, Halt> {
        let callee = match (call.known, call.target.get()) {
            (Some(mfa), Some(target)) => Callee::Linked(mfa, target.clone()),
            (Some(mfa), None) => {
                let target = self.program.target(mfa)?;
                Callee::Linked(mfa, call.target.get_or_init(|| target).clone())
            }
            (None, _) => Callee::Named(held[0].clone(), held[1].clone()),
        };
        self.call(callee, &held[2..])
    }

    #[inline]
    fn reach(&mut self, module: usize, by: Mfa, args: &[Value]) -> Result<(), Halt> {
        let loaded = &self.program.modules[module];
        if loaded.on_load.is_some() && !self.deferring.is_waived {
            return Err(Request::halt(Asks::Module(by, loaded.info.name), args));
        }
        if !self.world.has_called(module) {
            self.first_call(module);
        }
        Ok(())
    }

    /// The run calls into a module, or asks about it, for the first time: here the BEAM loads it.
    #[cold]
    fn first_call(&mut self, module: usize) {
        self.world.note_call(module);
        self.world.learn(self.program.vocabulary(module));
    }

    /// Follows external funs and `erlang:apply` to a body or a built-in, all in one step.
    fn call(&mut self, mut callee: Callee, args: &[Value]) -> Result<Evaluated, Halt> {
        let mut args = Cow::Borrowed(args);
        loop {
            callee = match callee {
                Callee::Fun(value) => match &value {
                    Value::Fun(fun) if fun.arity() != args.len() => {
                        let culprit = Value::tuple([value.clone(), list(&args)]);
                        return Ok(fails(tagged("badarity", culprit), Stacktrace::HERE));
                    }
                    Value::Fun(fun) => match &**fun {
                        Fun::External(mfa) => Callee::Linked(*mfa, self.program.target(*mfa)?),
                        Fun::Closure(closure) => {
                            let id = closure.info.id;
                            return Ok(body(id, slot_zero(self.program, id, value), args));
                        }
                    },
                    _ => return Ok(fails(tagged("badfun", value), Stacktrace::HERE)),
                },
                Callee::Named(Value::Atom(module), Value::Atom(function)) => {
                    let mfa = Mfa::new(module, function, args.len());
                    Callee::Linked(mfa, self.program.target(mfa)?)
                }
                Callee::Named(module, function) => {
                    return Ok(apply_fails(&[module, function, list(&args)]));
                }
                Callee::Linked(mfa, Target::Function(id)) => {
                    self.reach(self.program.home_of(id), mfa, &args)?;
                    let text = self.program.text(self.program.function(id).text);
                    if text.origin == Origin::Prelude {
                        match builtins::amend(mfa, &args) {
                            Some(Amended::Answer(answer)) => {
                                return conclude(answer, || {
                                    Stacktrace::FromBuiltin(mfa, list(&args), None)
                                });
                            }
                            Some(Amended::Arguments(amended)) => args = Cow::Owned(amended),
                            None => {}
                        }
                    }
                    return Ok(body(id, Value::Nil, args));
                }
                Callee::Linked(_, Target::Unsupported(lack)) => {
                    return Err(Halt::Unsupported(lack));
                }
                Callee::Linked(mfa, Target::Undefined) => {
                    return Ok(fails(
                        Value::atom("undef"),
                        Stacktrace::FromMissing(mfa, list(&args)),
                    ));
                }
                Callee::Linked(mfa, Target::Above(number)) => {
                    return Err(Request::halt(Asks::Function(mfa, number), &args));
                }
                Callee::Linked(_, Target::Native(builtin))
                    if self.deferring.holds(builtin, &args) =>
                {
                    return Err(Request::halt(Asks::Builtin(builtin), &args));
                }
                Callee::Linked(mfa, Target::Native(builtin)) => {
                    let answer = match builtin.native {
                        Native::Pure(run) => run(&args),
                        Native::Effect(run) => run(&args, self.world),
                        Native::Reflect(run) => match args[0] {
                            Value::Atom(name) => {
                                let module = self.program.module_named(name)?;
                                module.map(|it| self.reach(it, mfa, &args)).transpose()?;
                                run(&args, module.map(|it| &self.program.modules[it].info))
                            }
                            _ => run(&args, None),
                        },
                        Native::Apply => {
                            let Some((applied, spread)) = spread(&args) else {
                                return Ok(apply_fails(&args));
                            };
                            (callee, args) = (applied, Cow::Owned(spread));
                            continue;
                        }
                    };
                    if let Err(Fault::Delegate(function, given)) = answer {
                        callee = Callee::Linked(function, self.program.target(function)?);
                        args = Cow::Owned(given);
                        continue;
                    }
                    if let Err(Fault::Unsupported(what)) = answer {
                        return Err(Halt::Unsupported(format!("{mfa}: {what} is not supported")));
                    }
                    match &answer {
                        Err(Fault::Error(reason)) => self.world.note_atoms(reason),
                        Ok(value) if may_bring_atoms(builtin) => self.world.note_atoms(value),
                        _ => {}
                    }
                    let cause = answer.as_ref().err().and_then(Fault::cause);
                    return conclude(answer, || Stacktrace::FromBuiltin(mfa, list(&args), cause));
                }
            }
        }
    }
}

/// Whether an answer may have an atom that neither the program nor a booted system has. That of a
/// pure built-in must not, since a stride calls it too.
fn may_bring_atoms(builtin: &Builtin) -> bool {
    !matches!(builtin.native, Native::Pure(_))
        && !matches!(builtin.module, "erlang" | "ets" | "persistent_term")
}

/// What `erlang:apply` calls, and with which arguments.
fn spread(args: &[Value]) -> Option<(Callee, Vec<Value>)> {
    match args {
        [fun, list] => Some((Callee::Fun(fun.clone()), list.to_vec()?)),
        [module, name, list] => Some((Callee::Named(module.clone(), name.clone()), list.to_vec()?)),
        _ => None,
    }
}

fn body(function: FunId, closure: Value, args: Cow<'_, [Value]>) -> Evaluated {
    let spread = match args {
        Cow::Borrowed(_) => None,
        Cow::Owned(spread) => Some(spread),
    };
    Evaluated::Body {
        function,
        closure,
        spread,
    }
}

pub(super) fn conclude(
    answer: Answer,
    trace: impl FnOnce() -> Stacktrace,
) -> Result<Evaluated, Halt> {
    let (class, reason, trace) = match answer {
        Ok(value) => return Ok(Evaluated::Value(value)),
        Err(Fault::Error(reason)) => (Class::Error, reason, trace()),
        Err(Fault::Because(_)) => (Class::Error, atom::BADARG.into(), trace()),
        Err(Fault::Raise {
            class,
            reason,
            arguments,
            error_info,
        }) => (
            class,
            reason,
            Stacktrace::FromCaller {
                arguments,
                error_info,
            },
        ),
        Err(Fault::Reraise {
            class,
            reason,
            trace,
        }) => (class, reason, Stacktrace::Given(trace)),
        Err(Fault::Delegate(..)) => unreachable!("a call follows it"),
        Err(Fault::Unsupported(what)) => {
            return Err(Halt::Unsupported(format!("{what} is not supported")));
        }
        Err(Fault::Asks(question)) => return Err(Halt::Asks(question)),
        Err(Fault::Halt(status)) => return Err(Halt::Halted(status)),
        Err(Fault::OutOfMemory) => return Err(Halt::OutOfMemory),
    };
    Ok(Evaluated::Raise(Raising {
        class,
        reason,
        trace,
    }))
}

fn fails(reason: Value, trace: Stacktrace) -> Evaluated {
    Evaluated::Raise(Raising {
        class: Class::Error,
        reason,
        trace,
    })
}

fn apply_fails(args: &[Value]) -> Evaluated {
    let apply = Mfa::new(atom::ERLANG, Atom::new("apply"), args.len());
    fails(
        atom::BADARG.into(),
        Stacktrace::FromBuiltin(apply, list(args), None),
    )
}

fn tagged(tag: &str, culprit: Value) -> Value {
    Value::tuple([Value::atom(tag), culprit])
}

fn list(values: &[Value]) -> Value {
    Value::list(values.iter().cloned())
}

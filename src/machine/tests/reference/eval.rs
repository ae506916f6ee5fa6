//! The paper's `eval`, with the details that an exception has outside any module.

use super::term::{Abstraction, Id};
use super::{Redex, Reference, instantiate};
use crate::builtins::{self, Answer, Class, Fault, Native};
use crate::term::{Fun, Map, Mfa, Value, segment};

impl Reference {
    pub(super) fn eval(&mut self, id: Id, vs: Vec<Value>) -> Redex {
        let primop = |name| ["primop", name].map(Value::atom);
        match id {
            Id::Values => Redex::Values(vs),
            Id::Tuple => Redex::Values(vec![Value::tuple(vs)]),
            Id::Map => Redex::Values(vec![pairs(&vs).collect::<Map>().into()]),
            Id::Update(exact) => conclude(update(&exact, &vs), primop("update"), vs),
            Id::Binary(formats) => {
                let bits = segment::build(&formats, &vs).map(Value::from);
                conclude(bits.map_err(Fault::from), primop("binary"), vs)
            }
            Id::PrimOp(name) => conclude(eval_primop(name.text(), &vs), primop(name.text()), vs),
            Id::App(function) => self.apply(function, vs),
            Id::Call(Value::Atom(module), Value::Atom(function)) => {
                self.call(Mfa::new(module, function, vs.len()), vs)
            }
            Id::Call(module, function) => {
                apply_fails(Fault::BADARG, vec![module, function, Value::list(vs)])
            }
        }
    }

    fn apply(&mut self, function: Value, vs: Vec<Value>) -> Redex {
        let operands = vec![function.clone(), Value::list(vs.clone())];
        let Value::Fun(fun) = &function else {
            return apply_fails(Fault::tagged("badfun", &function), operands);
        };
        match &**fun {
            _ if fun.arity() != vs.len() => apply_fails(
                Fault::tagged("badarity", &Value::tuple(operands.clone())),
                operands,
            ),
            Fun::External(mfa) => self.call(*mfa, vs),
            Fun::Closure(closure) => {
                let (ext, Abstraction(xs, e)) = self.closures[closure.info.id.0 as usize].clone();
                let unrolled = Abstraction(xs, self.unroll(&ext).term(&e));
                Redex::Term(instantiate(&unrolled, &vs))
            }
        }
    }

    fn call(&mut self, mfa: Mfa, vs: Vec<Value>) -> Redex {
        let answer = match builtins::find(mfa).map(|builtin| builtin.native) {
            Some(Native::Pure(run)) => run(&vs),
            Some(Native::Effect(run)) => run(&vs, &mut self.world),
            Some(Native::Reflect(_) | Native::Apply) => panic!("{mfa} needs a program"),
            None => Err(Fault::Error(Value::atom("undef"))),
        };
        conclude(answer, [mfa.module.into(), mfa.function.into()], vs)
    }
}

fn pairs(vs: &[Value]) -> impl Iterator<Item = (Value, Value)> {
    vs.chunks_exact(2).map(|it| (it[0].clone(), it[1].clone()))
}

fn update(exact: &[bool], vs: &[Value]) -> Answer {
    let base = &vs[vs.len() - 1];
    let mut map = base.as_map().ok_or(Fault::tagged("badmap", base))?.clone();
    for ((key, value), exact) in pairs(vs).zip(exact) {
        if *exact && map.get(&key).is_none() {
            return Err(Fault::tagged("badkey", &key));
        }
        map.insert(key, value);
    }
    Ok(map.into())
}

fn eval_primop(name: &str, vs: &[Value]) -> Answer {
    let again = |class: Option<Class>, reason: &Value, details: &Value| {
        let (reason, parts) = (reason.clone(), details.as_tuple());
        Err(match parts {
            Some([earlier, trace]) => Fault::Reraise {
                class: class
                    .or(Class::from_value(earlier))
                    .expect("details start with a class"),
                reason,
                trace: trace.clone(),
            },
            _ => Fault::Error(reason),
        })
    };
    match (name, vs) {
        ("match_fail", [reason]) => Err(Fault::Error(match reason.as_tuple() {
            Some([tag, ..]) if *tag == Value::atom("function_clause") => tag.clone(),
            _ => reason.clone(),
        })),
        ("raise", [details, reason]) => again(None, reason, details),
        ("raw_raise", [class, reason, details]) => again(Class::from_value(class), reason, details),
        _ => panic!("the primop {name} is unknown"),
    }
}

fn apply_fails(fault: Fault, operands: Vec<Value>) -> Redex {
    conclude(Err(fault), ["erlang", "apply"].map(Value::atom), operands)
}

fn conclude(answer: Answer, [module, function]: [Value; 2], vs: Vec<Value>) -> Redex {
    let here = Value::list([Value::tuple([
        module,
        function,
        Value::list(vs),
        Value::Nil,
    ])]);
    let (class, reason, trace) = match answer {
        Ok(value) => return Redex::Values(vec![value]),
        Err(Fault::Error(reason)) => (Class::Error, reason, here),
        Err(Fault::Raise { class, reason, .. }) => (class, reason, here),
        Err(Fault::Reraise {
            class,
            reason,
            trace,
        }) => (class, reason, trace),
        Err(other) => panic!("the reference cannot go on from {other:?}"),
    };
    let class = Value::from(class.atom());
    Redex::Exception([class.clone(), reason, Value::tuple([class, trace])])
}

pub fn caught([class, reason, details]: [Value; 3]) -> Value {
    let trace = details.as_tuple().and_then(|parts| parts.get(1).cloned());
    let why = match Class::from_value(&class) {
        Some(Class::Throw) => return reason,
        Some(Class::Exit) => reason,
        _ => Value::tuple([reason, trace.unwrap_or(Value::Nil)]),
    };
    Value::tuple([Value::atom("EXIT"), why])
}

//! Stack traces, in the BEAM's shape: a list of `{Module, Function, ArityOrArguments, Info}`.

use smallvec::SmallVec;

use super::code::Expr;
use super::exception::{Stacktrace, details_parts};
use super::{ExprId, Machine, Program, error_info};
use crate::term::{Mfa, Value, atom};

/// The BEAM's default `backtrace_depth`.
const MAX_ENTRIES: usize = 8;
/// Raising must not cost the depth of a recursion that adds no new entry.
const MAX_FRAMES_SEARCHED: usize = 256;

impl Machine {
    /// The trace of an exception that `site` raises with its last `held` values.
    pub(super) fn build_trace(
        &self,
        program: &Program,
        trace: Stacktrace,
        site: ExprId,
        held: usize,
    ) -> Value {
        let mut entries = SmallVec::<[Value; MAX_ENTRIES]>::new();
        let here = entry_at(program, site);
        match trace {
            Stacktrace::Given(trace) => return renewed(&trace),
            Stacktrace::OfDetails(details) => match details_parts(&details) {
                Some((_, trace)) => return renewed(trace),
                None => entries.extend(here),
            },
            Stacktrace::FromBuiltin(mfa, arguments, cause) => {
                // Outside a module it would only lengthen the paper's exceptions.
                let info = here
                    .as_ref()
                    .and_then(|_| error_info::of_builtin(mfa, &arguments, cause));
                entries.push(callee_entry(mfa, arguments, Value::list(info)));
                entries.extend(here);
            }
            Stacktrace::FromMissing(mfa, arguments) => {
                entries.push(callee_entry(mfa, arguments, Value::Nil));
                // A tail call has left its caller by then.
                let top = self.stack.frames().next();
                entries.extend(here.filter(|_| top.is_some_and(|it| it.call == self.stack.call())));
            }
            Stacktrace::FromCaller {
                arguments,
                error_info,
            } => {
                let of_segment = || error_info::of_segment(program, site, self.stack.last(held));
                let amend = |here| amended(here, arguments, error_info.or_else(of_segment));
                entries.extend(here.map(amend));
            }
        }
        if entries.is_empty() {
            entries.push(operation_entry(program.expr(site), self.stack.last(held)));
        }
        self.add_callers(program, &mut entries);
        entries.truncate(self.world.backtrace_depth());
        Value::list(entries)
    }

    /// Adds the place that each waiting call will return to. Like the BEAM, it skips direct repeats.
    fn add_callers(&self, program: &Program, entries: &mut SmallVec<[Value; MAX_ENTRIES]>) {
        let mut call = self.stack.call();
        let mut previous = None;
        for frame in self.stack.frames().take(MAX_FRAMES_SEARCHED) {
            if entries.len() >= self.world.backtrace_depth() {
                return;
            }
            let node = frame.frame.node;
            if std::mem::replace(&mut call, frame.call) != frame.call
                && previous.replace(node) != Some(node)
            {
                entries.extend(entry_at(program, node));
            }
        }
    }
}

fn entry(module: Value, function: Value, arity_or_arguments: Value, info: Value) -> Value {
    Value::tuple([module, function, arity_or_arguments, info])
}

fn callee_entry(callee: Mfa, arguments: Value, info: Value) -> Value {
    entry(
        callee.module.into(),
        callee.function.into(),
        arguments,
        info,
    )
}

/// An entry with what `erlang:error/3` adds to it.
fn amended(plain: Value, arguments: Option<Value>, error_info: Option<Value>) -> Value {
    match plain.as_tuple() {
        Some([module, function, arity, info]) if arguments.is_some() || error_info.is_some() => {
            let info = Value::list_forwards(info.iter().cloned().chain(error_info), Value::Nil);
            let arguments = arguments.unwrap_or_else(|| arity.clone());
            entry(module.clone(), function.clone(), arguments, info)
        }
        _ => plain,
    }
}

/// The entry for a place in a module's code.
fn entry_at(program: &Program, e: ExprId) -> Option<Value> {
    let node = program.node(e);
    let function = program.function(node.function);
    let mfa = function.traced_as?;
    let build = || {
        let info = node.erlang_line.map(|line| {
            let source = program.text(function.text).erlang.as_ref();
            let file = function.file.as_deref().or(source.map(|it| &*it.name));
            let file = file.map_or_else(|| format!("{}.erl", mfa.module.text()), String::from);
            Value::list([
                Value::tuple([Value::atom("file"), Value::string(&file)]),
                Value::tuple([Value::atom("line"), Value::Int(line.into())]),
            ])
        });
        entry(
            mfa.module.into(),
            mfa.function.into(),
            mfa.arity.into(),
            info.unwrap_or(Value::Nil),
        )
    };
    Some(node.trace_entry.get_or_init(build).clone())
}

/// Outside a module there is no function to name, so the entry names the operation that raised.
fn operation_entry(expr: &Expr, held: &[Value]) -> Value {
    let list = |values: &[Value]| Value::list(values.iter().cloned());
    let (module, function, arguments) = match (expr, held) {
        (Expr::Call(_), [module, function, arguments @ ..]) => {
            (module.clone(), function.clone(), list(arguments))
        }
        (Expr::Apply { .. }, [fun, arguments @ ..]) => (
            atom::ERLANG.into(),
            Value::atom("apply"),
            list(&[fun.clone(), list(arguments)]),
        ),
        (Expr::PrimOp { name, .. }, _) => (Value::atom("primop"), (*name).into(), list(held)),
        (Expr::Record(_), _) => (Value::atom("primop"), Value::atom("record"), list(held)),
        (Expr::Binary { .. }, _) => (Value::atom("primop"), Value::atom("binary"), list(held)),
        _ => (Value::atom("primop"), Value::atom("update"), list(held)),
    };
    entry(module, function, arguments, Value::Nil)
}

/// An equal trace at a new address, which tells this raise from the one that it repeats.
fn renewed(trace: &Value) -> Value {
    match trace {
        Value::Cons(cell) => Value::cons(cell.head.clone(), cell.tail.clone()),
        other => other.clone(),
    }
}

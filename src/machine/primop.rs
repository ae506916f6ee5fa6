//! Primitive operations.

use super::eval::Evaluated;
use super::exception::{Raising, Stacktrace, details_parts};
use super::record::{RecordUse, concluded};
use super::{Asks, Halt, Request};
use crate::builtins::Class;
use crate::syntax::ast::RecordName;
use crate::term::{Atom, Bits, RecordShape, Value, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrimOp {
    MatchFail,
    Raise,
    RawRaise,
    BuildStacktrace,
    BsInitWritable,
    IsNativeRecord,
    /// With the module that it stands in, as has the next.
    IsRecordAccessible(Option<Atom>),
    RecordField(Option<Atom>),
    /// A marker that does nothing.
    Marker,
    /// A part of `receive`.
    Mailbox(MailboxOp),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MailboxOp {
    Peek,
    Next,
    Remove,
    Wait,
    Rewind,
}

impl PrimOp {
    pub(super) fn named(name: Atom, arity: usize, host: Option<Atom>) -> Self {
        match (name.text(), arity) {
            ("match_fail", 1) => Self::MatchFail,
            ("raise", 2) => Self::Raise,
            ("raw_raise", 3) => Self::RawRaise,
            ("build_stacktrace", 1) => Self::BuildStacktrace,
            ("bs_init_writable", 1) => Self::BsInitWritable,
            ("is_native_record", 3) => Self::IsNativeRecord,
            ("is_record_accessible", 2) => Self::IsRecordAccessible(host),
            ("record_field", 3) => Self::RecordField(host),
            ("nif_start", 0) | ("executable_line" | "debug_line", _) => Self::Marker,
            ("recv_peek_message", 0) => Self::Mailbox(MailboxOp::Peek),
            ("recv_next", 0) => Self::Mailbox(MailboxOp::Next),
            ("remove_message", 0) => Self::Mailbox(MailboxOp::Remove),
            ("recv_wait_timeout", 1) => Self::Mailbox(MailboxOp::Wait),
            ("timeout", 0) => Self::Mailbox(MailboxOp::Rewind),
            _ => Self::Unknown,
        }
    }

    pub(super) fn eval(self, name: Atom, args: &[Value]) -> Result<Evaluated, Halt> {
        Ok(match self {
            Self::MatchFail => Evaluated::Raise(match_fail(&args[0])),
            Self::Raise => {
                let class = details_parts(&args[0]).map_or(Class::Error, |(class, _)| class);
                Evaluated::Raise(reraise(class, &args[1], &args[0]))
            }
            Self::RawRaise => match Class::from_value(&args[0]) {
                Some(class) => Evaluated::Raise(reraise(class, &args[1], &args[2])),
                None => Evaluated::Value(atom::BADARG.into()),
            },
            Self::BuildStacktrace => {
                let trace = details_parts(&args[0]).map(|(_, trace)| trace.clone());
                Evaluated::Value(trace.unwrap_or(Value::Nil))
            }
            Self::BsInitWritable => Evaluated::Value(Bits::from_bytes(Vec::new()).into()),
            Self::IsNativeRecord => test_record(&args[0], |shape| {
                args[1..] == [shape.module.into(), shape.name.into()]
            }),
            Self::IsRecordAccessible(host) => test_record(&args[0], |shape| {
                let name = match args[1].as_atom().map(Atom::text) {
                    Some("external") => RecordName::External(shape.module, shape.name),
                    _ => RecordName::Any,
                };
                RecordUse { name, host }.may_open(shape)
            }),
            Self::RecordField(host) => {
                let name = match (&args[1], args[1].as_tuple()) {
                    (&Value::Atom(name), _) => RecordName::Local(name),
                    (_, Some(&[Value::Atom(module), Value::Atom(name)])) => {
                        RecordName::External(module, name)
                    }
                    _ => RecordName::Any,
                };
                concluded(RecordUse { name, host }.field(&args[0], &args[2]))
            }
            Self::Marker => Evaluated::Value(atom::OK.into()),
            Self::Mailbox(op) => return Err(Request::halt(Asks::Mailbox(op), args)),
            Self::Unknown => {
                let lack = format!("the primop {name}/{} is not supported", args.len());
                return Err(Halt::Unsupported(lack));
            }
        })
    }
}

fn test_record(value: &Value, test: impl FnOnce(&RecordShape) -> bool) -> Evaluated {
    Evaluated::Value(value.as_record().is_some_and(|it| test(&it.shape)).into())
}

/// `{function_clause, A1, …, An}` raises the bare atom, and gives the arguments to the trace.
fn match_fail(reason: &Value) -> Raising {
    let (reason, arguments) = match reason.as_tuple() {
        Some([Value::Atom(tag), arguments @ ..]) if tag.text() == "function_clause" => (
            Value::Atom(*tag),
            Some(Value::list(arguments.iter().cloned())),
        ),
        _ => (reason.clone(), None),
    };
    Raising {
        class: Class::Error,
        reason,
        trace: Stacktrace::FromCaller {
            arguments,
            error_info: None,
        },
    }
}

fn reraise(class: Class, reason: &Value, details: &Value) -> Raising {
    Raising {
        class,
        reason: reason.clone(),
        trace: Stacktrace::OfDetails(details.clone()),
    }
}

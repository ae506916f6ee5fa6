//! The one process there is, and its node.

use super::{Builtin, argument, pure};
use crate::term::Value;

pub(super) const SELF: Value = Value::Pid(80);
pub(super) const NODE: &str = "nonode@nohost";

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "self", 0, |_| Ok(SELF)),
    pure("erlang", "node", 0, |_| Ok(Value::atom(NODE))),
    pure("erlang", "node", 1, |args| {
        argument::require(matches!(args[0], Value::Pid(_) | Value::Ref(_)))?;
        Ok(Value::atom(NODE))
    }),
];

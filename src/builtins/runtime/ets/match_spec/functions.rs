//! The functions that a specification may call.

use crate::builtins::{self, Answer, Fault, Native, argument};
use crate::release::Change;
use crate::term::{Atom, Mfa, Value, atom};

pub(super) type Function = fn(&[Value]) -> Answer;

/// Those of `erlang`, after the change that allows them.
const GUARD_FUNCTIONS: [(Option<Change>, &str); 3] = [
    (
        None,
        "*/2 +/1 +/2 -/1 -/2 //2 /=/2 </2 =/=/2 =:=/2 =</2 ==/2 >/2 >=/2 abs/1 band/2 \
         binary_part/2 binary_part/3 bit_size/1 bnot/1 bor/2 bsl/2 bsr/2 bxor/2 byte_size/1 div/2 \
         element/2 float/1 hd/1 is_atom/1 is_binary/1 is_float/1 is_function/1 is_integer/1 \
         is_list/1 is_map/1 is_map_key/2 is_number/1 is_pid/1 is_port/1 is_record/3 \
         is_reference/1 is_tuple/1 length/1 map_get/2 map_size/1 node/0 node/1 not/1 rem/2 \
         round/1 size/1 tl/1 trunc/1 xor/2",
    ),
    (
        Some(Change::MatchSpecGuards),
        "ceil/1 floor/1 is_bitstring/1 is_boolean/1 is_function/2 max/2 min/2 tuple_size/1",
    ),
    (Some(Change::IntegerRangeTest), "is_integer/3"),
];

pub(super) fn find(name: Atom, arity: usize) -> Result<Option<Function>, Fault> {
    match name.text() {
        "and" => return Ok(Some(|args| Ok((trues(args)? == args.len()).into()))),
        "or" => return Ok(Some(|args| Ok((trues(args)? > 0).into()))),
        _ => {}
    }
    let is_it = |entry: &str| {
        let rest = entry.strip_prefix(name.text());
        rest.and_then(|rest| rest.strip_prefix('/')?.parse().ok()) == Some(arity)
    };
    let allowed = GUARD_FUNCTIONS
        .iter()
        .any(|(since, entries)| since.is_none_or(Change::applies) && entries.split(' ').any(is_it));
    if !allowed {
        return Ok(None);
    }
    let mfa = Mfa::new(atom::ERLANG, name, arity);
    match builtins::find(mfa).map(|builtin| builtin.native) {
        Some(Native::Pure(run)) => Ok(Some(run)),
        _ => Err(Fault::Unsupported(format!(
            "{mfa} in a match specification"
        ))),
    }
}

fn trues(args: &[Value]) -> Result<usize, Fault> {
    args.iter()
        .map(|it| argument::boolean(it).map(usize::from))
        .sum()
}

//! Where a newer release's `lists` and `maps` answer otherwise than the prelude.
//!
//! The prelude's steps are stored data, so it cannot gain a test or a clause. Instead a call into
//! it is amended, within its own step, in just those cases in which its answer would be wrong.

mod iterators;
mod merges;
mod sorts;

use super::{Answer, Fault};
use crate::release::Change;
use crate::term::{Mfa, Value};

pub enum Amended {
    /// In place of the prelude's.
    Answer(Answer),
    /// On these the prelude gives the release's answer.
    Arguments(Vec<Value>),
}

pub fn amend(function: Mfa, args: &[Value]) -> Option<Amended> {
    match (function.module.text(), function.function.text(), args) {
        ("maps", name, _) if Change::OrderedIterators.applies() => iterators::amend(name, args),
        ("lists", "sort", [list]) if Change::StableSorts.applies() => sorts::sort(list),
        ("lists", "keysort", [position, list]) if Change::StableSorts.applies() => {
            sorts::keysort(position, list)
        }
        ("lists", "nth" | "nthtail", [position, Value::Cons(_)]) => {
            (Change::StrictLists.applies() && !position.is_number()).then(no_clause)
        }
        ("lists", name, _) if Change::StrictLists.applies() => merges::amend(name, args),
        _ => None,
    }
}

fn no_clause() -> Amended {
    Amended::Answer(Err(Fault::Error(Value::atom("function_clause"))))
}

//! ExUnit. Its runner has Elixir put failures into words.

use super::{Explanation, Framework};
use crate::notation::Notation;
use crate::term::{Atom, Value};

pub static EXUNIT: Framework = Framework {
    runner: "framestep_exunit",
    tests: |_, module| (module.function(Atom::new("__ex_unit__"), 0)).map(|_| Value::Nil),
    calls_directly: false,
    prepares: true,
    explain: |program, raised| {
        let spelled = Notation::erlang(program).raised(raised.class, raised.reason);
        Explanation {
            message: spelled.flat().to_string(),
            place: None,
        }
    },
};

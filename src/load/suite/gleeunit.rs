//! gleeunit: EUnit's tests, which fail with Gleam's errors.

use super::names::text_of;
use super::verdict::spelled;
use super::{Explanation, Framework, Raised, eunit};
use crate::machine::Program;
use crate::term::Value;

pub static GLEEUNIT: Framework = Framework {
    runner: "framestep_eunit",
    tests: eunit::tests,
    calls_directly: true,
    prepares: false,
    explain: |program, raised| {
        gleams(program, raised).unwrap_or_else(|| eunit::explain(program, raised))
    },
};

/// Gleam's compiler writes the file and the line into `assert`, `let assert`, `panic` and `todo`.
fn gleams(program: &Program, raised: &Raised) -> Option<Explanation> {
    let error = raised.reason;
    let kind = field(error, "gleam_error")?
        .as_atom()?
        .text()
        .replace('_', " ");
    let message = text_of(field(error, "message")?);
    let mut lines = vec![format!("{kind}: {}", message.trim())];
    let value = |of: &Value| field(of, "value").map(|it| spelled(program, it));
    let side = |key| field(error, key).map(|it| value(it).unwrap_or("not evaluated".to_owned()));
    let arguments = field(error, "arguments")
        .map(|all| Vec::from_iter(all.iter().filter_map(value)).join(", "));
    let rows = [
        ("left", side("left")),
        (
            "operator",
            field(error, "operator")
                .and_then(Value::as_atom)
                .map(|it| it.text().to_owned()),
        ),
        ("right", side("right")),
        ("arguments", arguments),
        ("got", value(error).or_else(|| side("expression"))),
    ];
    lines.extend(
        rows.into_iter()
            .filter_map(|(label, text)| Some(format!("{label:>9}: {}", text?))),
    );
    let module = field(error, "module").map(text_of).unwrap_or_default();
    let is_own = super::module_in(program, crate::term::Atom::new(&module.replace('/', "@")))
        .is_some_and(|it| program.text(it.text).origin == crate::syntax::Origin::User);
    let place = || {
        Some((
            text_of(field(error, "file")?),
            field(error, "line")?.as_int()?.try_into().ok()?,
        ))
    };
    Some(Explanation {
        message: lines.join("\n"),
        place: place().filter(|_| is_own),
    })
}

fn field<'v>(map: &'v Value, key: &str) -> Option<&'v Value> {
    map.as_map()?.get(&Value::atom(key))
}

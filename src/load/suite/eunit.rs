//! EUnit: which functions are tests, and what the macros of `assert.hrl` report.

use super::names::text_of;
use super::verdict::{is_trace, place_in, property, spelled};
use super::{Explanation, Framework, Raised};
use crate::machine::{Module, Program};
use crate::term::{Atom, Value};

pub static EUNIT: Framework = Framework {
    runner: "framestep_eunit",
    tests,
    calls_directly: true,
    prepares: false,
    explain,
};

/// A module that names one of these needs EUnit's own kind of group leader.
const ASKS_ITS_LEADER: [&str; 4] = ["'eunit_proc'", "'get_line'", "'get_chars'", "'fread'"];

/// `{Tests, IsWrapped, Captures}`.
pub(super) fn tests(program: &Program, module: &Module) -> Option<Value> {
    let is_exported = |name: Atom, arity| module.info.exports.contains(&(name, arity));
    let names = module
        .functions
        .iter()
        .map(|&it| program.function(it).info.name);
    let tests = names.filter_map(|name| {
        let kind = match name.function.text() {
            text if text.ends_with("_test") => "test",
            text if text.ends_with("_test_") => "generator",
            _ => return None,
        };
        (name.arity == 0 && is_exported(name.function, 0))
            .then(|| Value::tuple([Value::atom(kind), name.module.into(), name.function.into()]))
    });
    let tests = Some(Vec::from_iter(tests)).filter(|it| !it.is_empty())?;
    let core = &program.text(module.text).core.text;
    Some(Value::tuple([
        Value::list(tests),
        is_exported(Atom::new("eunit_wrapper_"), 1).into(),
        ASKS_ITS_LEADER.iter().any(|it| core.contains(it)).into(),
    ]))
}

pub(super) fn explain(program: &Program, raised: &Raised) -> Explanation {
    let message = assertion(program, raised.reason).unwrap_or_else(|| {
        let reason = without_traces(raised.reason, 3);
        let mut message = format!("{}:{}", raised.class.atom(), spelled(program, &reason));
        // The reason of these says nothing by itself.
        if let Some([module, function, arguments, _]) =
            raised.trace.iter().next().and_then(Value::as_tuple)
            && let Some(arguments) = arguments.to_vec()
        {
            let arguments = Vec::from_iter(arguments.iter().map(|it| spelled(program, it)));
            message += &format!(" in {module}:{function}({})", arguments.join(", "));
        }
        message
    });
    let hidden = hidden_trace(raised.reason, 6).and_then(|it| place_in(program, it));
    let message = match hidden {
        Some((file, line)) => format!("{message}\nfirst raised at {file}:{line}"),
        None => message,
    };
    Explanation {
        message,
        place: None,
    }
}

fn assertion(program: &Program, reason: &Value) -> Option<String> {
    let [Value::Atom(name), about] = reason.as_tuple()? else {
        return None;
    };
    let name = name.text().strip_prefix("assert")?;
    let code = |key| property(about, key).map(|it| tidy(&text_of(it)));
    let term = |key| property(about, key).map(|it| spelled(program, &without_traces(it, 3)));
    let is_denial = name.starts_with("Not");
    let expected = match name {
        "NotEqual" => term("value"),
        _ => term("expected").or_else(|| code("pattern")),
    }?;
    let exception = || {
        let [class, reason, _] = property(about, "unexpected_exception")?.as_tuple()? else {
            return None;
        };
        Some(format!(
            "{class}:{}",
            spelled(program, &without_traces(reason, 3))
        ))
    };
    let came = (term("value")
        .or_else(|| term("not_boolean"))
        .or_else(exception))
    .or_else(|| {
        Some(format!(
            "no exception, but the value {}",
            term("unexpected_success")?
        ))
    })?;
    let mut lines = vec![
        format!("?assert{name} failed: {}", code("expression")?),
        format!(
            "expected: {}{expected}",
            if is_denial { "anything but " } else { "" }
        ),
        format!("     got: {came}"),
    ];
    lines.extend(term("comment").map(|it| format!(" comment: {it}")));
    Some(lines.join("\n"))
}

/// The stack traces in an exit's reason would drown it, and `origin` leads there anyway.
fn without_traces(term: &Value, depth: usize) -> Value {
    match term.as_tuple() {
        Some(items) if depth > 0 && items.len() <= 3 => {
            Value::tuple(items.iter().map(|it| without_traces(it, depth - 1)))
        }
        _ if is_trace(term) && term.iter().all(is_located) => Value::list([Value::atom("...")]),
        _ => term.clone(),
    }
}

fn is_located(entry: &Value) -> bool {
    let about = entry.as_tuple().and_then(|it| it.get(3));
    about.is_some_and(|it| {
        property(it, "line")
            .or(property(it, "error_info"))
            .is_some()
    })
}

/// The stack trace of an earlier exception, in a reason.
fn hidden_trace(term: &Value, depth: usize) -> Option<&Value> {
    if is_trace(term) {
        return Some(term);
    }
    let parts = term.as_tuple().into_iter().flatten().chain(term.iter());
    let depth = depth.checked_sub(1)?;
    parts.take(8).find_map(|it| hidden_trace(it, depth))
}

/// The preprocessor quotes a macro's argument with a space after every token.
fn tidy(code: &str) -> String {
    let (mut tidy, mut quote, mut is_escaped) = (String::new(), None, false);
    let mut characters = code.chars().peekable();
    while let Some(character) = characters.next() {
        let is_word = |it: char| it.is_alphanumeric() || "_'\"".contains(it);
        let word = tidy.rsplit(|it| !is_word(it)).next().unwrap_or_default();
        let is_keyword = [
            "catch", "not", "case", "of", "if", "when", "andalso", "orelse",
        ]
        .contains(&word);
        let follows_name = tidy.ends_with(is_word) && !is_keyword;
        let is_spare = character == ' '
            && quote.is_none()
            && (tidy.ends_with(['(', '[', '{', '#', '?', ':', '.'])
                || tidy.ends_with("<<")
                || characters.peek().is_some_and(|&next| {
                    ")]},;.".contains(next) || (follows_name && "({:".contains(next))
                })
                || characters.clone().take(2).eq(['>', '>']));
        match (character, quote) {
            _ if std::mem::take(&mut is_escaped) => {}
            ('\\', _) | ('$', None) => is_escaped = true,
            ('"' | '\'', None) => quote = Some(character),
            _ if Some(character) == quote => quote = None,
            _ => {}
        }
        tidy.extend((!is_spare).then_some(character));
    }
    tidy
}

#[cfg(test)]
mod tests {
    #[test]
    fn quoted_code_is_spaced_as_people_write_it() {
        let quoted = r#"catch m : f ( [ # r { a = "( x , \" )" } , << 1 >> ] , $" , - 1 )"#;
        assert_eq!(
            super::tidy(quoted),
            r#"catch m:f([#r{a = "( x , \" )"}, <<1>>], $", - 1)"#
        );
    }
}

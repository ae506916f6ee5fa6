//! Syntax errors in plain words.

use super::Rule;
use super::record::no_records;
use crate::release::Change;
use crate::syntax::Diagnostic;
use crate::syntax::failure::{Failure, NOTHING};

pub fn explain(text: &str, at: usize, expected: &[Rule]) -> Diagnostic {
    let failure = Failure::new(text, at);
    let slip = failure.bad_token().or_else(|| slip(&failure, expected));
    slip.unwrap_or_else(|| {
        // Nearly anything can be followed by an operator or a call, so that goes without saying.
        let after_operand = expected.contains(&Rule::infix);
        let rules = expected
            .iter()
            .filter(|&&rule| !(after_operand && is_suffix(rule)));
        failure.unexpected(rules.filter_map(|&rule| describe(rule)))
    })
}

fn is_suffix(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::paren | Rule::remote | Rule::map | Rule::record | Rule::string
    )
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expression | Rule::operand | Rule::variable | Rule::element => "a value",
        Rule::guard | Rule::tests | Rule::r#match | Rule::pair | Rule::segment => "a value",
        Rule::call | Rule::atom | Rule::specifier | Rule::field => "a name",
        Rule::arity => "an arity",
        Rule::number => "a number",
        Rule::paren => "`(`",
        Rule::close_paren => "`)`",
        Rule::close_bracket => "`]`",
        Rule::close_brace => "`}`",
        Rule::close_binary => "`>>`",
        Rule::associate => "`=>`",
        Rule::equals => "`=`",
        Rule::exact => "`:=`",
        Rule::bar => "`|`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::slash => "`/`",
        Rule::EOI => NOTHING,
        _ => return None,
    })
}

fn slip(failure: &Failure, expected: &[Rule]) -> Option<Diagnostic> {
    let wants_name = matches!(expected, [Rule::call | Rule::atom]);
    let wants_value = expected
        .iter()
        .any(|&rule| describe(rule) == Some("a value"));
    let (message, hint): (String, _) = match (failure.previous.text, failure.found.text) {
        ("fun", "(") => (
            "a fun cannot be written out here".into(),
            "name an exported function: `fun lists:sum/1`",
        ),
        (_, word @ ("case" | "if" | "begin" | "try" | "receive")) => (
            format!("`{word}` cannot be used here"),
            "only terms, variables, operators and calls can; an atom of that name needs quotes",
        ),
        (_, word @ ("after" | "end" | "of" | "when" | "and" | "or" | "div" | "rem"))
            if wants_value =>
        {
            (
                format!("`{word}` is a reserved word"),
                "an atom of that name needs single quotes",
            )
        }
        (_, "||") => (
            "a comprehension cannot be used here".into(),
            "write out the list",
        ),
        (_, "<=") => ("Erlang has no `<=`".into(), "write `=<`"),
        (_, "!=") => ("Erlang has no `!=`".into(), "write `/=` or `=/=`"),
        (_, "&&") => ("Erlang has no `&&`".into(), "write `andalso`"),
        (_, "#") if !Change::NativeRecords.applies() => {
            return Some(no_records(failure.found.span));
        }
        ("#", _) if !Change::NativeRecords.applies() => {
            return Some(no_records(failure.previous.span));
        }
        (_, "?") => ("a macro cannot be used here".into(), "write out its value"),
        (_, ":") if wants_value => (
            "an Erlang atom has no colon before it".into(),
            "write `ok`, or `'Ok'`",
        ),
        (".", _) if failure.found.is_name() => (
            "a full stop cannot join names".into(),
            "write `module:function(Arguments)`",
        ),
        _ if wants_name && failure.found.is_variable() => (
            "a name that starts with a capital needs single quotes".into(),
            "write, for example, `'Elixir.Enum':sum([1, 2])`",
        ),
        _ => return None,
    };
    Some(failure.error(message).with_hint(hint))
}

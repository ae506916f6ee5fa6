//! What the user types, read in the language of the program, or else in the other.

use super::ast::{Expr, Pattern, PatternKind};
use super::erlang::Call;
use super::{Diagnostic, elixir, erlang};
use crate::term::elixir::Language;

type Read<T> = Result<T, Diagnostic>;

pub fn parse_call(text: &str) -> Read<Call> {
    // A call's arguments have no variables, so a bare word in them is Erlang's atom.
    either(text, erlang::parse_call, elixir::parse_call, |_| false)
}

/// `is_bound` tells which variables the program has.
pub fn parse_expression(text: &str, is_bound: impl Fn(&str) -> bool) -> Read<Expr> {
    // In Erlang the name of such a variable would be an atom.
    let has_variables = |text: &str| elixir::variables(text).into_iter().any(&is_bound);
    either(
        text,
        erlang::parse_expression,
        elixir::parse_expression,
        has_variables,
    )
}

/// A breakpoint's pattern, as those of which one must match.
pub fn parse_patterns(text: &str, has_condition: bool) -> Read<Vec<Pattern>> {
    // A colon may part it from a class.
    let as_erlang = |text: &str| erlang::parse_pattern(text.trim_start_matches(':'));
    let pattern = either(text, as_erlang, elixir::parse_pattern, |_| false)?;
    Ok(match pattern.kind {
        _ if Language::current() != Language::Elixir => vec![pattern],
        // A variable that nothing reads was meant as Erlang's atom.
        PatternKind::Variable(_) if !has_condition => vec![as_erlang(text).unwrap_or(pattern)],
        // An exception goes by the name of its module.
        PatternKind::Literal(_) if text.starts_with(char::is_uppercase) => {
            let of_struct = elixir::parse_pattern(&format!("%{text}{{}}"));
            [pattern].into_iter().chain(of_struct).collect()
        }
        _ => vec![pattern],
    })
}

fn either<T>(
    text: &str,
    as_erlang: impl Fn(&str) -> Read<T>,
    as_elixir: impl Fn(&str) -> Read<T>,
    is_surely_elixir: impl Fn(&str) -> bool,
) -> Read<T> {
    match Language::current() {
        Language::Erlang => as_erlang(text),
        Language::CompiledElixir if !is_surely_elixir(text) => {
            as_erlang(text).or_else(|_| as_elixir(text))
        }
        _ => as_elixir(text).or_else(|error| as_erlang(text).map_err(|_| error)),
    }
}

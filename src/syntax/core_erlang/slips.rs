//! The mistakes of people who know Erlang and are new to Core Erlang.

use super::explain::{ATOM, CLAUSE, EXPRESSION, Expected, FUNCTION, PATTERN, SEGMENT, VARIABLE};
use super::pattern::misplaced_alias;
use crate::syntax::Diagnostic;
use crate::syntax::failure::{Failure, NOTHING, abridged};
use crate::syntax::scan::tokens;

const EXPRESSION_KEYWORDS: [&str; 11] = [
    "apply", "call", "case", "catch", "do", "fun", "let", "letrec", "primop", "receive", "try",
];
const OTHER_KEYWORDS: [&str; 7] = ["after", "attributes", "end", "in", "module", "of", "when"];
const OPERATORS: [&str; 23] = [
    "+", "-", "*", "/", "++", "--", "==", "/=", "=<", ">=", "<", ">", "div", "rem", "and", "or",
    "xor", "band", "bor", "bxor", "bsl", "bsr", "!",
];

/// How far to look for the `->` of an Erlang function.
const MAX_HEAD_TOKENS: usize = 64;

/// A text that is no Core Erlang from its first token on.
pub fn other_language(failure: &Failure) -> Option<Diagnostic> {
    if !failure.previous.text.is_empty() {
        return None;
    }
    let is_function = || {
        let mut head = tokens(failure.text, 0)
            .take(MAX_HEAD_TOKENS)
            .map(|token| token.text)
            .skip_while(|&text| text != ")");
        matches!(head.nth(1), Some("->" | "when"))
    };
    let (found, next) = (failure.found, failure.next);
    Some(match found.text {
        "" => failure
            .error("there is no program here")
            .with_hint("write a module, or one expression such as `call 'erlang':'+'(1, 2)`"),
        "defmodule" => failure
            .error("this is Elixir source, not Core Erlang")
            .with_hint("compile it with `elixirc`, and open the `.beam` file"),
        _ if found.text == "-" && next.is_name()
            || found.is_name() && next.text == "(" && is_function() =>
        {
            failure
                .error("this is Erlang source, not Core Erlang")
                .with_hint(
                    "put it in a module whose file name ends in `.erl`, and framestep compiles it",
                )
        }
        _ => return None,
    })
}

pub fn explain(failure: &Failure, expected: &Expected) -> Option<Diagnostic> {
    symbol(failure, expected).or_else(|| word(failure, expected))
}

fn symbol(failure: &Failure, expected: &Expected) -> Option<Diagnostic> {
    let (previous, found, next) = (failure.previous, failure.found, failure.next);
    let after_expression = [NOTHING, CLAUSE, "`in`", "`of`", "`catch`", "`,`", "`-|`"]
        .iter()
        .any(|choice| expected.has(choice))
        || expected.has("`end`") && previous.text != "]"
        || expected.has("`->`") && previous.text != ")" && previous.text != ">";
    let error = |message: &str, hint: &str| Some(failure.error(message).with_hint(hint));
    match found.text {
        "->" if expected.has("`when`") => error(
            "this clause has no `when`",
            "in Core Erlang every clause has a guard: write `when 'true' ->`",
        ),
        "=" if expected.has("`when`") => Some(misplaced_alias(found.span)),
        ";" if expected.has(CLAUSE) => error("Core Erlang has no `;` between clauses", "delete it"),
        "." if after_expression && !next.text.starts_with(|digit: char| digit.is_ascii_digit()) => {
            error(
                "Core Erlang has no full stops",
                "delete it; a float has digits on both sides of its point",
            )
        }
        ")" if expected.has("`-|`") => error(
            "in Core Erlang parentheses do not group",
            "delete them: they only enclose an annotation, `(X -| [])`",
        ),
        "|" if previous.text == "|" => error(
            "a comprehension is Erlang, not Core Erlang",
            "write a recursive function with `letrec`",
        ),
        ":" if expected.has("`>`") && !previous.is_quoted_atom() => error(
            "this binary is Erlang, not Core Erlang",
            "write `#{#<X>(8, 1, 'integer', ['unsigned', 'big'])}#`",
        ),
        "when" if expected.has("`->`") => error(
            "in Core Erlang only the clauses of a `case` have guards",
            "put a `case` after the `->`",
        ),
        "/" if matches!(next.text, "/" | "*") => error(
            "this is no comment in Core Erlang",
            "a comment starts with `%`",
        ),
        "=" if expected.has(NOTHING) && next.text == "fun" && !previous.is_variable() => error(
            "a definition must be inside a module or a `letrec`",
            "write `letrec 'f'/1 = fun (X) -> X in apply 'f'/1(0)`",
        ),
        "andalso" | "orelse" => error(
            &format!("`{}` is Erlang, not Core Erlang", found.text),
            "write a `case` on the first operand",
        ),
        _ if after_expression && let Some(operator) = operator(failure, expected) => error(
            &format!("the operator `{operator}` is Erlang, not Core Erlang"),
            &format!("write `call 'erlang':'{operator}'(A, B)`"),
        ),
        "=" if after_expression && !expected.has(FUNCTION) => error(
            "matching with `=` is Erlang, not Core Erlang",
            "bind a variable with `let <X> = Value in Body`, and match a pattern with `case`",
        ),
        "(" if after_expression && previous.is_variable() => error(
            "a call of a fun starts with `apply`",
            &format!("write `apply {}(Arguments)`", abridged(previous.text)),
        ),
        ":" | "(" if after_expression && previous.is_quoted_atom() => {
            error("a call starts with `call` or `apply`", CALLS)
        }
        _ if expected.has(SEGMENT)
            && previous.text == "{"
            && found.text != "#"
            && !found.text.is_empty() =>
        {
            error(
                "in Core Erlang `#{` starts a binary",
                "a map is written `~{Key => Value}~`",
            )
        }
        _ => None,
    }
}

const CALLS: &str =
    "write `call 'module':'function'(X)`, or `apply 'function'/1(X)` within a module";

/// The infix operator at the failure.
fn operator<'s>(failure: &Failure<'s>, expected: &Expected) -> Option<&'s str> {
    let rest = &failure.text[failure.found.span.start as usize..];
    let exact = ["=:=", "=/="]
        .into_iter()
        .find(|operator| rest.starts_with(operator));
    let found = failure.found.text;
    let is_bracket = matches!(found, "<" | ">") && !expected.has(NOTHING) && !expected.has("`->`");
    exact.or((OPERATORS.contains(&found) && !is_bracket).then_some(found))
}

/// A word that starts with a small letter and is no keyword.
fn word(failure: &Failure, expected: &Expected) -> Option<Diagnostic> {
    let word = failure.found.text;
    if !failure.found.is_name()
        || EXPRESSION_KEYWORDS.contains(&word)
        || OTHER_KEYWORDS.contains(&word)
    {
        return None;
    }
    let shown = abridged(word);
    let next = failure.next;
    let starts_expression = expected.has(EXPRESSION);
    if starts_expression && matches!(word, "if" | "begin") {
        let hint = match word {
            "if" => "write `case <> of <> when Guard -> Body end`",
            _ => "write `do First Second`",
        };
        return Some(
            failure
                .error(format!("`{word}` is Erlang, not Core Erlang"))
                .with_hint(hint),
        );
    }

    let operand_follows = next.is_variable() || next.is_quoted_atom() || next.text == "<";
    let keywords = expected.choices().map(|choice| choice.trim_matches('`'));
    let keywords = keywords.filter(|keyword| OTHER_KEYWORDS.contains(keyword));
    let starters = EXPRESSION_KEYWORDS.into_iter().chain(["module"]);
    let mut keywords = keywords.chain(starters.filter(|_| starts_expression && operand_follows));
    if let Some(keyword) = keywords.find(|keyword| strsim::osa_distance(&shown, keyword) == 1) {
        return Some(
            failure
                .error(format!("`{shown}` is no keyword"))
                .with_hint(format!("did you mean `{keyword}`?")),
        );
    }

    let names_callee = matches!(failure.previous.text, "call" | "apply" | ":");
    if starts_expression && matches!(next.text, "(" | ":") && !names_callee {
        return Some(
            failure
                .error("this call is Erlang, not Core Erlang")
                .with_hint(CALLS),
        );
    }
    if expected.has(VARIABLE) {
        return Some(
            failure
                .error(format!("`{shown}` is no variable"))
                .with_hint("a variable starts with a capital letter or `_`"),
        );
    }
    [EXPRESSION, PATTERN, CLAUSE, ATOM, FUNCTION]
        .iter()
        .any(|choice| expected.has(choice))
        .then(|| {
            failure
                .error(format!("the atom `{shown}` needs quotes"))
                .with_hint(format!("Core Erlang quotes every atom: '{shown}'"))
        })
}

/// The form that a plain "expected …" is about.
pub fn reminder(failure: &Failure, expected: &Expected) -> Option<&'static str> {
    let found = failure.found.text;
    Some(if expected.has("`attributes`") {
        "a module starts `module 'name' ['f'/1] attributes []`"
    } else if expected.has("`/`") || expected.has(FUNCTION) && !expected.has("`end`") {
        "a function is named with its arity: 'f'/1"
    } else if expected.has("`:`") && found == "/" {
        "a function of this module is a value without `fun`: 'f'/1"
    } else if expected.has("`:`") {
        CALLS
    } else if expected.has(VARIABLE) && matches!(found, "{" | "[") {
        "only `case` matches patterns"
    } else if expected.has("`-|`") {
        "parentheses only enclose an annotation: `(X -| [])`"
    } else if expected.has("`catch`") {
        "write `try Body of <X> -> X catch <Class, Reason, Trace> -> Handler`"
    } else if expected.has("`after`") {
        "a `receive` ends with `after 'infinity' -> 'true'`"
    } else if found == ","
        && !expected.has(EXPRESSION)
        && (expected.has(NOTHING) || expected.has("`in`") || expected.has(CLAUSE))
    {
        "for one thing after another write `do First Second`, and for several values `<A, B>`"
    } else {
        return None;
    })
}

//! Long chains, deep nesting and huge tokens. A test here that backtracked would never end.

use num_bigint::BigInt;

use super::expression;
use crate::syntax::ast::{ExprKind, PatternKind, Unit};
use crate::syntax::erlang::{parse_expression, parse_pattern};
use crate::syntax::tree::MAX_NESTING;
use crate::syntax::{Diagnostic, parse};
use crate::term::Value;

fn nest(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn matching(pattern: &str) -> String {
    format!("case 1 of {pattern} when 'true' -> 1 end")
}

fn is_too_deep<T>(result: Result<T, Diagnostic>) -> bool {
    result.is_err_and(|error| error.message.contains("nested more than"))
}

/// What opens and closes one level, for each way to nest.
const EXPRESSIONS: &[(&str, &str)] = &[
    ("[", "]"),
    ("[1|[", "]]"),
    ("[1|( [", "] -| [] )]"),
    ("( {", "} -| [] )"),
    ("<", ">"),
    ("~{( ", " -| [] )=>1}~"),
    ("~{( 1=>", " -| [] )}~"),
    ("~{1=>1|", "}~"),
    ("#{( #<1>(", ",1,'integer',[]) -| [] )}#"),
    ("fun () -> ", ""),
    ("catch ", ""),
    ("apply ", "()"),
    ("call 'm':'f'(", ")"),
    ("primop 'p'(", ")"),
    ("do ", " 1"),
    ("do 1 ( let X = ", " in X -| [] )"),
    ("( letrec 'f'/0 = ( fun () -> ", " -| [] ) in 1 -| [] )"),
    ("( case 1 of ( X when 1 -> ", " -| [] ) end -| [] )"),
    ("case 1 of ( X -| [] ) when ", " -> 1 end"),
    ("try ", " of X -> X catch <C, R> -> R"),
    ("receive X when 1 -> ", " after 1 -> 1"),
];
const PATTERNS: &[(&str, &str)] = &[
    ("[1|[", "]]"),
    ("( {", "} -| [] )"),
    ("( X -| [] ) = ", ""),
    ("~{( 1:=", " -| [] )}~"),
    ("#{#<", ">(8,1,'integer',[])}#"),
];
const ERLANG: &[(&str, &str)] = &[
    ("[1|", "]"),
    ("{", "}"),
    ("(", ")"),
    ("#{a => ", "}"),
    ("<<", "/binary>>"),
    ("<<1:", ">>"),
    ("f(", ")"),
    ("m:f(", ")"),
    ("catch ", ""),
    ("not ", ""),
    ("X + ", ""),
    ("X ++ ", ""),
    ("X = ", ""),
    ("X, ", ""),
    ("", "#{}"),
];

#[test]
fn nesting_works_up_to_the_limit() {
    for (open, close) in EXPRESSIONS {
        assert_eq!(
            parse(&nest(open, "1", close, MAX_NESTING - 2)).err(),
            None,
            "{open}"
        );
    }
    for (open, close) in PATTERNS {
        assert_eq!(
            parse(&matching(&nest(open, "1", close, MAX_NESTING - 2))).err(),
            None,
            "{open}"
        );
    }
    assert!(parse(&nest("{", "1", "}", MAX_NESTING)).is_ok());
    assert!(parse_expression(&nest("{", "1", "}", MAX_NESTING)).is_ok());
    assert!(parse_pattern(&nest("{", "1", "}", MAX_NESTING)).is_ok());
}

#[test]
fn nesting_is_refused_beyond_the_limit() {
    let depth = MAX_NESTING + 1;
    for (open, close) in EXPRESSIONS {
        assert!(is_too_deep(parse(&nest(open, "1", close, depth))), "{open}");
    }
    for (open, close) in PATTERNS {
        assert!(
            is_too_deep(parse(&matching(&nest(open, "1", close, depth)))),
            "{open}"
        );
    }
    for (open, close) in ERLANG {
        assert!(
            is_too_deep(parse_expression(&nest(open, "X", close, depth))),
            "{open}"
        );
    }
    assert!(is_too_deep(parse(&"[".repeat(500_000))));
    assert!(is_too_deep(parse_pattern(&"[".repeat(500_000))));
}

#[test]
fn a_mistake_deep_inside_is_found_without_backtracking() {
    let finds = |result: Option<Diagnostic>, text: &str| {
        assert_eq!(
            result.map(|error| error.span.start as usize),
            text.find('^'),
            "{text}"
        );
    };
    let awkward = [
        ("(", ""),
        ("[1|", "]"),
        ("do 1 ", ""),
        ("do 1 (", ""),
        ("( 1 -| [", "] )"),
        ("case 1 of ( X -| [", ""),
    ];
    for (open, close) in EXPRESSIONS.iter().chain(&awkward) {
        let text = nest(open, "^", close, 60);
        finds(parse(&text).err(), &text);
    }
    for (open, close) in PATTERNS.iter().chain(&awkward[..2]) {
        let text = matching(&nest(open, "^", close, 60));
        finds(parse(&text).err(), &text);
    }
    for (open, close) in ERLANG {
        let text = nest(open, "^", close, 60);
        finds(parse_expression(&text).err(), &text);
    }
}

#[test]
fn list_tails_do_not_count_as_nesting() {
    let length = |text: &str| match expression(text).kind {
        ExprKind::List(cells, _) => cells.len(),
        ExprKind::Data(data) => data.value.iter().count(),
        _ => 0,
    };
    assert_eq!(length(&nest("[1|", "[]", "]", 50_000)), 50_000);
    assert_eq!(length(&format!("[{}1]", "1,".repeat(9_999))), 10_000);

    let list = nest("( [1|", "[]", "] -| [] )", 10_000);
    assert_eq!(length(&list), 10_000);
    let ExprKind::Case(_, clauses) = expression(&matching(&list)).kind else {
        panic!()
    };
    assert!(
        matches!(&clauses[0].patterns[0].kind, PatternKind::List(heads, _) if heads.len() == 10_000)
    );
    let Ok(Unit::Module(module)) = parse(&format!("module 'm' [] attributes ['a' = {list}] end"))
    else {
        panic!()
    };
    assert_eq!(module.attributes[0].1.iter().count(), 10_000);
}

#[test]
fn bodies_do_not_count_as_nesting() {
    let length = |text: &str| match expression(text).kind {
        ExprKind::Block(statements, _) => statements.len(),
        _ => 0,
    };
    assert_eq!(length(&nest("let X = 1 in ", "X", "", 20_000)), 20_000);
    assert_eq!(length(&nest("( do 1 ", "X", " -| [] )", 10_000)), 10_000);
}

#[test]
fn a_long_integer_keeps_every_digit() {
    let number = BigInt::from(-7).pow(20_001);
    let ExprKind::Literal(value) = expression(&number.to_string()).kind else {
        panic!()
    };
    assert_eq!(value, Value::from(number));
}

#[test]
fn an_atom_has_at_most_255_characters() {
    assert!(parse(&format!("'{}'", "é".repeat(255))).is_ok());
    let error = parse(&format!("'{}'", "a".repeat(256))).unwrap_err();
    assert_eq!(error.message, "an atom has at most 255 characters");
}

#[test]
fn an_endless_variable_is_refused() {
    assert!(parse(&format!("_X{}", "é".repeat(255))).is_ok());
    for error in [
        parse(&"X".repeat(999)).err(),
        parse_pattern(&"X".repeat(999)).err(),
    ] {
        assert!(error.unwrap().message.contains("255 characters"));
    }
}

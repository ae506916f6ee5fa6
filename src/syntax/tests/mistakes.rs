//! What a mistake is told.

use crate::syntax::erlang::{parse_call, parse_expression, parse_pattern};
use crate::syntax::{Diagnostic, Source, Span, parse};

/// Each text above its error.
fn errors<T: std::fmt::Debug>(texts: &[&str], parse: fn(&str) -> Result<T, Diagnostic>) -> String {
    let explain = |text: &&str| {
        let error = parse(text)
            .expect_err(text)
            .render(&Source::new("input", *text));
        let shown = text.replace(
            |control: char| control.is_control() && !control.is_whitespace(),
            "^",
        );
        format!("{shown}\n\n{error}\n")
    };
    texts
        .iter()
        .map(explain)
        .collect::<Vec<_>>()
        .join("────────\n")
}

pub const MISTAKES: &[&str] = &[
    "",
    "% only a comment\n",
    "-module(m).\n-export([f/0]).\nf() -> ok.\n",
    "double(X) -> X * 2.",
    "defmodule M do\nend",
    "lists:reverse([1, 2])",
    "1 + 2",
    "let <X> = 1 in X =:= 1",
    "case 1 of <X> when X > 0 -> X end",
    "X = 1",
    "if X -> 1 end",
    "#{'a' => 1}",
    "{ok, 1}",
    "call erlang:length([])",
    "module m [] attributes [] end",
    "module 'm' [f/0] attributes [] end",
    "module 'm' ['f'] attributes [] end",
    "module 'm' []\n'f'/0 = fun () -> 1\nend",
    "module 'm' [] attributes []\n'f'/0 = 1\nend",
    "module 'm' [] attributes []\n'f'/0 = fun () -> 1.\nend",
    "module 'm' [] attributes []\n'f'/0 = fun () -> 1\n",
    "module 'm' [] attributes ['a' = X] end",
    "{‘ok’, 1}",
    "{'ok, 1}",
    "{'ok, 'error'}",
    "{\"ok, 1}",
    "{1,\u{a0}2}",
    "fun (X) → X",
    "case 1 of <X> -> X end",
    "case 1 of <X> wehn 'true' -> X end",
    "case 1 of <1> when 'true' -> 1; <X> when 'true' -> X end",
    "case 1 of {A} = B when 'true' -> A end",
    "case 1 of <X> when 'true' -> end",
    "case 1 of <X> when 'true' -> X",
    "let <X> = case 1 of\n  <Y> when 'true' -> Y\nin X",
    "module 'm' [] attributes []\n'f'/1 = fun (X) ->\n  case X of\n    <Y> when 'true' -> Y\n'g'/0 = fun () -> 1\nend",
    "module 'm' [] attributes []\n'f'/1 = fun (X) ->\n  case X of\n    <Y> when 'true' ->\n      case Y of\n        <Z> when 'true' -> Z\n  end\nend\n",
    "try 1 of <X> -> X catch <C, R, S> -> R end",
    "module 'm' [] attributes []\n'f'/0 = fun () ->\n  try 1 of <X> -> X\n  catch <C, R, S> -> R\n  end\n'g'/0 = fun () -> 1\nend",
    "let <F> = fun (X) -> X end in F",
    "case 1 of end end",
    "case 1 of <X> when 'true' -> X, X end",
    "<<X:8, 1>>",
    "fun (X) when X -> 1",
    "case 1 of <X> when 'true' -> 1 _ -> 2 end",
    "[X || X <- L]",
    "let <X> = 1, <Y> = 2 in X",
    "case X of <A + 1> when 'true' -> 1 end",
    "// a comment\n1",
    "'f'/1 = fun (X) -> X",
    "try 1 catch <C, R, S> -> R",
    "try 1 of <X> -> X",
    "try 1 of <X> -> X catch <R> -> R",
    "let <x> = 1 in x",
    "let {A, B} = X in A",
    "let <X> = 1 X",
    "lte <X> = 1 in X",
    "F(1)",
    "'lists':'sum'([])",
    "call 'f'(1)",
    "apply fun 'f'/1(1)",
    "apply 'f'/1",
    "(1)",
    "((((1",
    "((1 -| []) -| [])",
    "{1,\n [2, 3}",
    "[1, 2,]",
    "[1|[2|[3]]",
    "[1|( [2] ]",
    "do 1 ( do 2 3",
    "~{'a' => 1}",
    "1, 2",
    "?E",
    "1.0e999",
    "40#1",
    "2#102",
    "'f'/256",
    "#{#<1>(8, 1, 'integer')}#",
    "#{#<1>(8, 0, 'integer', [])}#",
    "#{#<1>(8, 1, 'int', [])}#",
    "#{#<1>(8, 1, 'integer', ['middle'])}#",
    "#{#<1>(8, U, 'integer', [])}#",
    "{'日本語',\t'é', oops}",
    "{'\x1b[31m\u{9b}' '\x1b]0;title\x07'}",
];

#[test]
fn in_core_erlang() {
    insta::assert_snapshot!(errors(MISTAKES, parse));
}

#[test]
fn in_calls() {
    let calls = [
        "",
        "fib/1",
        "fib(N)",
        "fib(1 + 2)",
        "fib 27",
        "fib(27",
        "f([1, 2)",
        "f(1,)",
        "f(1 2)",
        "lists.sum([1])",
        "Enum.sum([1])",
        "f(:ok)",
        "f(“a”)",
        "f(\"a)",
        "f(#point{x = 1})",
        "f(fun(X) -> X end)",
        "f(#{a := 1})",
        "f(#{a})",
        "f(<<1/int>>)",
        "f(<<a>>)",
        "f(<<1:8/utf8>>)",
        r#"f("\x{110000}")"#,
        "f(end)",
        "f(<<1)",
        "f(<<0:99999999999999>>)",
    ];
    insta::assert_snapshot!(errors(&calls, parse_call));
}

#[test]
fn in_expressions() {
    let expressions = [
        "",
        "X = 1",
        "1 < X < 3",
        "X <= 1",
        "X != 1",
        "X +",
        "X Y",
        "[X || X <- L]",
        "case X of _ -> 1 end",
        "m:f",
    ];
    insta::assert_snapshot!(errors(&expressions, parse_expression));
}

#[test]
fn in_patterns() {
    insta::assert_snapshot!(errors(
        &["{a, X + 1}", "f(X)", "{a} = {b}", "X ++ Y", "{a, _"],
        parse_pattern
    ));
}

#[test]
fn in_a_long_line() {
    let half = "'é', ".repeat(5_000);
    let text = format!("\n{{{half}oops, {half}1}}\r\n");
    let error = parse(&text).unwrap_err();
    insta::assert_snapshot!(error.render(&Source::new("long.core", text)));
}

#[test]
fn no_control_character_is_rendered() {
    let text: String = ('\0'..='\u{9f}')
        .chain(['\u{202e}'])
        .filter(|&c| c != '\n')
        .collect();
    for start in 0..=text.len() {
        let span = Span::from(start..start + 3);
        let error = Diagnostic::new(span, &text)
            .with_hint(&text)
            .with_related(Span::default(), &text);
        let shown = error.render(&Source::new(&text, &text));
        assert!(
            !shown.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
            "{shown:?}"
        );
    }
}

use super::*;
use crate::syntax::tests::errors;

#[test]
fn mistakes_in_calls_are_explained() {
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
fn mistakes_in_expressions_are_explained() {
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
fn mistakes_in_patterns_are_explained() {
    insta::assert_snapshot!(errors(
        &["{a, X + 1}", "f(X)", "{a} = {b}", "X ++ Y", "{a, _"],
        parse_pattern
    ));
}

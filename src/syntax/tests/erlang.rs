//! The trees and values of correct Erlang.

use super::outline;
use crate::syntax::erlang::{parse_call, parse_expression, parse_pattern};

/// Terms, and what the BEAM's `~tw` prints for them.
pub const TERMS: &[(&str, &str)] = &[
    (
        "{-1, +2, - 3, 1_000, 16#Ff, 36#z_z, -9223372036854775809}",
        "{-1,2,-3,1000,255,1295,-9223372036854775809}",
    ),
    ("[1.5, -0.0, 1.0e-3, 1_0.2_5E+1]", "[1.5,-0.0,0.001,102.5]"),
    (
        r"[$a, $ , $\n, $\x41, $\x{3bb}, $\101, $\^a, $', -$a]",
        "[97,32,10,65,955,65,1,39,-97]",
    ),
    (
        r#""a\"\\\b\d\e\f\n\r\s\t\v\0\x{1F600}" "é""#,
        "[97,34,92,8,127,27,12,10,13,32,9,11,0,128512,233]",
    ),
    (
        r"[ok, a@b_C, é, 'A b', '日本', '\x41\'', 'end', android, nothing]",
        r"[ok,a@b_C,é,'A b','日本','A\'','end',android,nothing]",
    ),
    ("[[], [a|b], [1|[2|[]]], {}, (1)]", "[[],[a|b],[1,2],{},1]"),
    ("#{b => #{}, a => 1, a => 2}", "#{a => 2,b => #{}}"),
    (
        r#"[<<>>, <<"ab", 1, -1>>, <<"é"/utf8, "a":16>>, <<1:3>>]"#,
        "[<<>>,<<97,98,1,255>>,<<195,169,0,97>>,<<1:3>>]",
    ),
    (
        "<<1:2/little-unit:8, 1.5:32/float, $a/utf16-little>>",
        "<<1,0,63,192,0,0,97,0>>",
    ),
    (
        "<<<<1,2>>/binary, <<3,4>>:1/bytes, <<1:1>>/bits>>",
        "<<1,2,3,1:1>>",
    ),
    ("fun lists:sum/1", "fun lists:sum/1"),
];

pub const EXPRESSIONS: &[(&str, &str)] = &[
    ("A - B - C * -D", "'-'('-'(A B) '*'(C '-'(D)))"),
    (
        "A ++ B -- C == (D + 1) div 2",
        "'=='('++'(A '--'(B C)) 'div'('+'(D 1) 2))",
    ),
    (
        "not A or B and C =/= bnot D bsl 1",
        "'=/='('or'('not'(A) 'and'(B C)) 'bsl'('bnot'(D) 1))",
    ),
    ("X=<-1", "'=<'(X -1)"),
    (
        "{length(L), lists:sum(L), M:F(), F(1)(2), fun f/1}.",
        "{length/1(L) lists:sum(L) M:F() F(1)(2) f/1}",
    ),
    ("M#{a => 1}#{K := [H|[2|T]]}", "M#{a=>1}#{K:=[H 2 | T]}"),
    (
        "catch P ! <<X:N, (Y + 1)>>",
        "(catch '!'(P <<X:N*1/Integer '+'(Y 1):8*1/Integer>>))",
    ),
    (
        "A andalso B",
        "(case A of (<false> true false) (<true> true B) (<_@@Other> true error({badarg _@@Other})))",
    ),
    (
        "A orelse B",
        "(case A of (<true> true true) (<false> true B) (<_@@Other> true error({badarg _@@Other})))",
    ),
];

pub const PATTERNS: &[(&str, &str)] = &[
    ("{badmatch, _, _, X, X}", "{badmatch _@@1 _@@2 X X}"),
    (
        "{'EXIT', [-1, 2.0, $a, \"b\" | T]}",
        "{'EXIT' [-1 2.0 97 [98] | T]}",
    ),
    ("{a} = X = Y", "X=Y={a}"),
    ("\"ab\" ++ [C|Rest]", "[97 98 C | Rest]"),
    ("#{k := (V), {1} := []}", "#{k:=V {1}:=[]}"),
    (
        "<<\"a\", N:4/signed, Rest/binary>>",
        "<<97:8*1/Integer N:4*1/Integer-signed Rest:all*8/Binary>>",
    ),
];

fn outline_of(text: &str) -> String {
    outline::expr(&parse_expression(text).expect(text)).replace("erlang:", "")
}

#[test]
fn every_term_has_its_value() {
    for (text, value) in TERMS {
        let call = parse_call(&format!("f({text})")).expect(text);
        assert_eq!(outline::row(&call.arguments, outline::expr), *value);
    }
}

#[test]
fn a_call_may_lack_its_module_and_its_arguments() {
    let read = |text| {
        let call = parse_call(text).expect(text);
        (
            call.module.map(|module| module.text()),
            call.function.text(),
            call.arguments.len(),
        )
    };
    assert_eq!(read("main"), (None, "main", 0));
    assert_eq!(read(" fib(27). "), (None, "fib", 1));
    assert_eq!(read("m:f"), (Some("m"), "f", 0));
    assert_eq!(
        read("'Elixir.Foo':'ok?'(a, b)"),
        (Some("Elixir.Foo"), "ok?", 2)
    );
}

#[test]
fn every_expression_has_its_tree() {
    for (text, tree) in EXPRESSIONS {
        assert_eq!(outline_of(text), *tree);
    }
    assert_eq!(
        outline_of("A orelse B andalso C < D"),
        outline_of("A orelse (B andalso (C < D))")
    );
}

#[test]
fn an_exception_fails_only_its_own_alternative_of_a_guard() {
    let only_if =
        |test, then| format!("(case {test} of (<true> true {then}) (<_@@Other> true false))");
    let protected = |test| {
        format!("(try {test} of <_@@Value> _@@Value catch <_@@Class _@@Reason _@@Trace> false)")
    };
    let first = protected(only_if(
        "A".to_owned(),
        only_if("B".to_owned(), "true".to_owned()),
    ));
    let second = only_if(
        protected(only_if("C".to_owned(), "true".to_owned())),
        "true".to_owned(),
    );
    assert_eq!(
        outline_of("A, B; C"),
        format!("(case {first} of (<true> true true) (<_@@Other> true {second}))")
    );
}

#[test]
fn every_pattern_has_its_tree() {
    for (text, tree) in PATTERNS {
        assert_eq!(outline::pattern(&parse_pattern(text).expect(text)), *tree);
    }
}

#[test]
fn terms_are_read_as_their_release_reads_them() {
    let under = |release, text: &str| {
        crate::release::Release::nearest(release).make_current();
        parse_expression(text).map_or_else(|error| error.message, |it| outline::expr(&it))
    };
    for (since, text, before, after) in [
        (26, r"$\^?", "31", "127"),
        (27, r#"~"é\n""#, "a sigil needs OTP 27", "<<195,169,10>>"),
        (27, r"~S(\n)", "a sigil needs OTP 27", "[92,110]"),
        (
            27,
            r#""""a""""#,
            "[97]",
            "a string in three quotes cannot be used here",
        ),
        (
            28,
            "{2#1.1, 16#f.8#e1, 10#2.5#e-1}",
            "a float with a base needs OTP 28",
            "{1.5 248.0 0.25}",
        ),
        (
            29,
            "R#m:r{a = 1}",
            "a record cannot be used here",
            "R#m:r{a=1}",
        ),
    ] {
        assert_eq!(
            [since - 1, since].map(|it| under(it, text)),
            [before, after]
        );
    }
}

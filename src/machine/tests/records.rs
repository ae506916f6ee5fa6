//! Native records, as OTP 29's compiler writes them. The answers are the BEAM's.

use super::Run;
use crate::teach::sentence;

const SHAPES: &str = "module 'shapes' ['secret'/0, 'id'/1] attributes [
    'export_record' = ['circle'],
    'native_record' = [{'circle', [
        {'typed_record_field', {'record_field', 1, {'atom', 1, 'radius'}}, {'type', 1, 'any', []}},
        {'record_field', 1, {'atom', 1, 'scale'}, {'op', 1, '+', {'integer', 1, 1}, {'integer', 1, 2}}}]}],
    'native_record' = [{'secret', [{'record_field', 2, {'atom', 2, 'code'}, {'string', 2, \"a\"}}]}]]
    'secret'/0 = fun () -> ~#'secret'{}
    'id'/1 = fun (X) -> X
    end";

/// Evaluates `body` in another module, with a circle in `C` and a private record in `S`.
fn client(body: &str) -> Run {
    let module = format!(
        "module 'client' [] attributes [] 'main'/0 = fun () ->
            let <C> = ~#'shapes':'circle'{{'radius' = 1}} in
            let <S> = call 'shapes':'secret'() in {body} end"
    );
    Run::under(29, &[&module, SHAPES], None)
}

#[test]
fn they_are_made_updated_and_read() {
    let secret = r#"error:{badrecord, #shapes:secret{code = "a"}}"#;
    for (body, outcome) in [
        ("C", "#shapes:circle{radius = 1, scale = 3}"),
        (
            "~C#/{( 'scale' = 5 -| [] )}",
            "#shapes:circle{radius = 1, scale = 5}",
        ),
        (
            "~C#/{'side' = 5}",
            "error:{badfield, {{shapes, circle}, side}}",
        ),
        (
            "~#'shapes':'circle'{}",
            "error:{novalue, {{shapes, circle}, radius}}",
        ),
        (
            "~#'shapes':'secret'{}",
            "error:{badrecord, {shapes, secret}}",
        ),
        ("~#'circle'{}", "error:{badrecord, {client, circle}}"),
        (
            "primop 'record_field'(C, {'shapes', 'circle'}, 'scale')",
            "3",
        ),
        (
            "primop 'record_field'(S, {'shapes', 'secret'}, 'code')",
            secret,
        ),
        (
            "primop 'record_field'(1, [], 'code')",
            "error:{badrecord, 1}",
        ),
        ("primop 'is_native_record'(S, 'shapes', 'secret')", "true"),
        ("primop 'is_record_accessible'(S, 'auto_local')", "false"),
    ] {
        assert_eq!(client(body).outcome(), outcome, "{body}");
    }
}

#[test]
fn a_private_one_matches_by_name_only() {
    for (subject, pattern, matches) in [
        ("C", "~#'shapes':'circle'{'radius' = 1, 'scale' = X}", true),
        ("C", "~#/{'radius' = 2}", false),
        ("C", "~#/{'side' = X}", false),
        ("C", "~#'circle'{}", false),
        ("S", "~#'shapes':'secret'{}", true),
        ("S", "~#/{'code' = X}", false),
        ("{}", "~#/{}", false),
    ] {
        let case = format!(
            "case {subject} of {pattern} when 'true' -> 'true' _ when 'true' -> 'false' end"
        );
        assert_eq!(client(&case).outcome(), matches.to_string(), "{pattern}");
    }
}

#[test]
fn an_argument_may_be_any_modules_record() {
    let call = "id([#circle{radius = -0.0}, #shapes:secret{code = ~s[x]}])";
    assert_eq!(
        Run::under(29, &[SHAPES], Some(call)).outcome(),
        r#"[#shapes:circle{radius = -0.0, scale = 3}, #shapes:secret{code = "x"}]"#
    );
}

#[test]
fn every_step_can_be_shown_and_explained() {
    let mut run =
        client("case ~S#/{'code' = C} of ~#/{'code' = X} when 'true' -> X _ when 'true' -> 0 end");
    let mut seen = String::new();
    while let before = run.machine.clone()
        && run.step().is_ok()
    {
        seen += &run.configuration();
        seen += &sentence(run.notation(), Some(&before), &run.machine).to_string();
    }
    for expected in [
        "record(#'shapes':'circle')(□, 1)",
        "<~#/{'code' = X}>",
        "for 1 field and the record",
        "is not exported, so its fields cannot be matched here",
    ] {
        assert!(seen.contains(expected), "{expected} in {seen}");
    }
}

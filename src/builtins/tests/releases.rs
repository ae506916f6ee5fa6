//! Calls that a release answers otherwise than the one before it, with both BEAMs' outcomes.

use super::{outcome, run};
use crate::builtins::{self, Amended, World, amend};
use crate::release::Release;
use crate::syntax::erlang::parse_call;
use crate::term::{Mfa, Value};

/// A release, a call, and its outcome before that release and from it on. `prelude` means that the
/// prelude's own code answers.
#[rustfmt::skip]
const CHANGES: &[(u32, &str, &str, &str)] = &[
    (26, "math:tau()", "undef", "{value,6.283185307179586}"),
    (26, "io_lib:format(\"~Kw\", [reversed, #{1 => 2, 3 => 4}])", "{error,badarg}", "{value,[[35,123,51,32,61,62,32,52,44,49,32,61,62,32,50,125]]}"),
    (26, "erlang:is_builtin(erlang, max, 2)", "{value,false}", "{value,true}"),
    (26, "erlang:function_exported(lists, zip, 3)", "{value,false}", "{value,true}"),
    (26, "lists:nth(a, [1])", "prelude", "{error,function_clause}"),
    (26, "lists:merge(junk, [])", "prelude", "{error,function_clause}"),
    (26, "lists:keymerge(1, [], [1])", "prelude", "{value,[1]}"),
    (26, "maps:to_list([[3, 1] | #{1 => 2, 3 => 4}])", "prelude", "{value,[{3,4},{1,2}]}"),
    (26, "maps:foreach(f, [[3, 1] | #{1 => 2, 3 => 4}])", "prelude", "prelude on [f, {3,4,{1,2,none}}]"),
    (27, "erlang:'=:='(0.0, -0.0)", "{value,true}", "{value,false}"),
    (27, "maps:find(-0.0, #{0.0 => a})", "{value,{ok,a}}", "{value,error}"),
    (27, "erlang:abs(-0.0)", "{value,-0.0}", "{value,0.0}"),
    (27, "erlang:hd(['maybe'])", "{value,maybe}", "{value,'maybe'}"),
    (27, "binary:match(<<>>, [])", "{value,nomatch}", "{error,badarg}"),
    (28, "lists:sort([2, 1.0, 1, 0])", "prelude", "{value,[0,1.0,1,2]}"),
    (28, "persistent_term:put_new(a, 1)", "undef", "{value,ok}"),
    (29, "erlang:is_integer(5, 1, 9)", "undef", "{value,true}"),
    (29, "records:create(m, r, [{y, 1}, {x, 2}], #{is_exported => true})", "undef", "{value,#m:r{y = 1,x = 2}}"),
];

fn answer(text: &str) -> String {
    let call = parse_call(text).expect(text);
    let args = &call.terms();
    let mfa = Mfa::new(call.module.unwrap(), call.function, args.len());
    match (builtins::find(mfa), amend(mfa, args)) {
        (Some(builtin), _) => outcome(run(builtin, args, &mut World::default())).to_string(),
        (None, Some(Amended::Answer(answer))) => outcome(answer).to_string(),
        (None, Some(Amended::Arguments(args))) => format!("prelude on {args:?}"),
        _ if ["lists", "maps"].contains(&mfa.module.text()) => "prelude".to_owned(),
        _ => "undef".to_owned(),
    }
}

#[test]
fn each_release_gives_its_own_answers() {
    for release in Release::all() {
        release.make_current();
        for &(since, call, before, after) in CHANGES {
            let expected = if release.number() < since {
                before
            } else {
                after
            };
            assert_eq!(answer(call), expected, "{call} in OTP {release}");
        }
    }
}

#[test]
fn a_call_that_the_prelude_answers_rightly_keeps_its_steps() {
    Release::NEWEST.make_current();
    let calls = [
        "lists:sort([3, 2, 2, 1])",
        "lists:sort([2, 1, 0, 0.5, 3, 3.0])",
        "lists:merge([], [])",
        "lists:merge([], junk)",
        "lists:nth(2.0, [a, b])",
        "maps:to_list(junk)",
        "maps:next([junk | #{}])",
        "maps:fold(f, 0, [0 | #{1 => 2}])",
    ];
    for call in calls {
        assert_eq!(answer(call), "prelude", "{call}");
    }
}

#[test]
fn newer_releases_have_smaller_integers() {
    let power = || super::call("erlang:bsl", &[Value::Int(1), Value::Int(4_194_240)]);
    assert!(power().is_ok());
    Release::nearest(26).make_current();
    assert_eq!(power().err(), Some(builtins::Fault::system_limit()));
}

//! `framestep equiv`, on the samples' refactorings and on two rewritings of a module.

#[path = "../support/mod.rs"]
mod support;

use serde_json::{Value, json};
use support::ended;

const FEW_TRIALS: [&str; 4] = ["--trials", "400", "--max-steps", "100000"];

fn equiv(sides: &[&str], flags: &[&str]) -> (i32, Value) {
    let done = ended(&[&["equiv", "--json"], sides, flags].concat(), "");
    let record = serde_json::from_str(&done.stdout);
    (
        done.code,
        record.unwrap_or_else(|_| panic!("{}", done.stderr)),
    )
}

/// The two programs of a witness need nothing but `run -e`, and do not end alike.
fn assert_replays(record: &Value) {
    let ending = |side: &str| {
        let mut end = support::run(["-e", record["witness"][side].as_str().unwrap()]);
        end.steps = 0;
        end
    };
    assert_eq!(record["verdict"], "different", "{record}");
    assert_ne!(ending("left"), ending("right"), "{record}");
}

fn check_samples(extension: &str) {
    for refactoring in ["length_guard", "case_to_if"] {
        let file = |name| format!("samples/refactorings/{refactoring}/{name}.{extension}");
        let (code, right) = equiv(&[&file("before"), &file("after")], &FEW_TRIALS);
        assert_eq!(
            (code, &right["verdict"]),
            (0, &json!("no-difference-found"))
        );
        assert_eq!(right["unreached"], json!([]), "{refactoring}");
        let (code, wrong) = equiv(&[&file("before"), &file("wrong")], &[]);
        assert_eq!(code, 1);
        assert_replays(&wrong);
    }
}

#[test]
fn the_papers_refactorings_pass_and_their_twins_fail() {
    check_samples("core");
}

#[test]
#[ignore = "needs Erlang"]
fn so_they_do_in_erlang() {
    check_samples("erl");
}

#[test]
fn a_side_that_provably_loops_fails_one_direction() {
    let looping = "letrec 'f'/0 = fun () -> apply 'f'/0() in apply 'f'/0()";
    let (code, record) = equiv(&["-e", looping, "-e", "0"], &[]);
    assert_eq!(
        (code, &record["witness"]["fails"]),
        (1, &json!(["right<=left"]))
    );
}

#[test]
fn a_side_that_only_runs_out_of_steps_is_inconclusive() {
    let counting =
        "letrec 'f'/1 = fun (N) -> apply 'f'/1(call 'erlang':'+'(N, 1)) in apply 'f'/1(0)";
    let (code, record) = equiv(&["-e", counting, "-e", "0"], &FEW_TRIALS);
    assert_eq!((code, &record["verdict"]), (4, &json!("inconclusive")));
    assert!(
        record["message"]
            .as_str()
            .unwrap()
            .contains("100,000 steps")
    );
}

#[test]
fn a_clause_that_no_trial_reached_is_named() {
    let shadowed = "case X of <_> when 'true' -> 1\n<2> when 'true' -> 2 end";
    let (_, record) = equiv(&["-e", "1", "-e", shadowed], &FEW_TRIALS);
    let clause = json!({"side": "right", "line": 2, "clause": "<2> when 'true' -> 2"});
    assert_eq!(record["unreached"], json!([clause]));
}

fn functions_against(module: &str, flags: &[&str]) -> Vec<Value> {
    let other = format!("tests/equiv/{module}.erl");
    let (_, record) = equiv(&["tests/equiv/original.erl", &other], flags);
    let functions = record["functions"].as_array().unwrap().clone();
    assert_eq!(functions.len(), 30);
    functions
}

#[test]
#[ignore = "needs Erlang"]
fn each_broken_function_is_told_from_its_original() {
    functions_against("broken", &[])
        .iter()
        .for_each(assert_replays);
}

#[test]
#[ignore = "needs Erlang"]
fn no_refactored_function_is() {
    for function in functions_against("refactored", &FEW_TRIALS) {
        assert_ne!(function["verdict"], "different", "{function}");
    }
}

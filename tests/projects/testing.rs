use std::process::Command;

use crate::{Project, assert_refused, run_in, text, verdicts};

const FEW_STEPS: [&str; 2] = ["--max-steps", "200000"];

/// The last line of `rebar3 eunit`. A rebar3 that was built for another OTP gives none.
fn rebar3s_count(project: &Project, arguments: &[&str]) -> Option<String> {
    let mut rebar3 = Command::new("rebar3");
    rebar3
        .arg("eunit")
        .args(arguments)
        .current_dir(project.path(""));
    let said = String::from_utf8_lossy(&rebar3.env("REBAR_COLOR", "none").output().unwrap().stdout)
        .into_owned();
    let count = said.lines().rfind(|it| it.contains(" tests, "));
    assert!(
        count.is_some() || said.contains("re-compile this module"),
        "{said}"
    );
    count.map(str::to_owned)
}

#[test]
#[ignore = "needs Erlang"]
fn every_form_of_test_passes_as_under_rebar3() {
    let project = Project::copy_of("plain");
    let records = project.records(&["test", "test/forms_tests.erl"]);
    assert_eq!(records.len(), 26);
    assert!(
        records.iter().all(|it| it["outcome"] == "passed"),
        "{records:#?}"
    );
    project.write("src/plain.app.src", "{application, plain, [{vsn, \"1\"}]}.");
    if let Some(count) = rebar3s_count(&project, &["--module", "forms_tests"]) {
        assert!(count.contains("26 tests, 0 failures"), "{count}");
    }
}

#[test]
#[ignore = "needs Erlang"]
fn failures_say_what_came_and_where() {
    let project = Project::copy_of("rebar");
    let ended = project.run(&["test"]);
    assert_eq!(ended.code, 1);
    for words in [
        "failed      shop_tests:wrong_test\n  --> apps/shop/test/shop_tests.erl:17\n  \
         ?assertEqual failed: shop:total([])\n  expected: 1\n       got: 0\n  | adding up\n  \
         to open it: framestep --test shop_tests:wrong_test -x 'goto ",
        "shop_tests.erl:13\n  error:badarith in erlang:'*'(1, undefined)\n  raised at apps/shop/src/shop.erl:11\n",
        "first raised at apps/till/src/till.erl:14\n",
        "13 tests: 7 passed, 6 failed\n",
    ] {
        assert!(
            ended.stdout.contains(words),
            "{words}\nis not in\n{}",
            ended.stdout
        );
    }
    if let Some(count) = rebar3s_count(&project, &[]) {
        assert!(count.contains("13 tests, 6 failures"), "{count}");
    }
}

#[test]
#[ignore = "needs Erlang"]
fn no_test_stops_the_others_and_each_opens_with_its_verdict() {
    let project = Project::copy_of("plain");
    let records = project.records(&[&["test", "test/trouble_tests.erl"], &FEW_STEPS[..]].concat());
    let expected = [
        ("first_test", "passed", "value"),
        ("endless_test", "limit", "limit"),
        ("sleepy_test_:1", "failed", "exception"),
        ("unsupported_test", "unsupported", "unsupported"),
        ("halting_test", "failed", "halted"),
        ("linked_test_:1", "failed", "exception"),
        ("fixture_test_:before:setup", "failed", "exception"),
        ("fixture_test_:after", "passed", "value"),
        ("fixture_test_:after:cleanup", "failed", "exception"),
        ("broken_test_:generator", "failed", "exception"),
        ("slow_group_test_:1", "failed", "exception"),
        ("slow_group_test_:2", "skipped", "value"),
        ("spoiled_test_:spoils", "passed", "value"),
        ("spoiled_test_:touch_x_31m_it", "failed", "exception"),
        ("last_test", "passed", "value"),
    ];
    assert_eq!(
        verdicts(&records),
        expected.map(|(name, verdict, _)| format!("trouble_tests:{name} {verdict}"))
    );
    for (record, (name, _, outcome)) in records.iter().zip(expected) {
        let alone =
            project.records(&[&["run", "--test", text(&record["test"])], &FEW_STEPS[..]].concat());
        assert_eq!(alone[0]["outcome"], outcome, "{name}");
    }
    let shown = project.run(&["test", "--only", "$(touch"]).stdout;
    assert!(
        shown.contains("$(touch x)") && !shown.contains('\x1b'),
        "{shown}"
    );
}

#[test]
#[ignore = "needs Erlang"]
fn the_exit_code_tells_the_worst() {
    let project = Project::copy_of("plain");
    let code = |only| {
        project
            .run(&[&["test", "--only", only], &FEW_STEPS[..]].concat())
            .code
    };
    // `lookup` needs the test before it.
    assert_eq!(
        ["lookup", "halting", "nothing", "endless", "unsupported"].map(code),
        [0, 1, 2, 3, 3]
    );
    assert_refused(
        &project.run(&["test", "test/whole_SUITE.erl"]),
        "Common Test",
    );
    project.edit("test/forms_tests.erl", "helper() -> ok", "helper() -> X");
    assert_refused(
        &project.run(&["test"]),
        "test/forms_tests.erl:6:13: variable 'X' is unbound",
    );
}

#[test]
#[ignore = "needs Erlang"]
fn a_failure_opens_at_the_line_that_raised() {
    let project = Project::copy_of("rebar");
    let total = "apps/shop/src/shop.erl:11 shop:total/1";
    let opened = |only| project.place_after(&["test", "--debug", "--only", only]);
    assert_eq!(project.place_after(&["test", "--debug"]), total);
    assert_eq!(["other_exception", "caught"].map(opened), [total; 2]);
    assert_eq!(
        opened("nobody's"),
        "apps/till/src/till.erl:14 till:handle_call/3"
    );
    assert_eq!(
        opened("gone"),
        "apps/till/src/till.erl:16 till:handle_cast/2"
    );
    let after = |test, commands: &[&str]| {
        let commands = commands.iter().flat_map(|it| ["-x", it]);
        project.place_after(&Vec::from_iter(
            ["--test", test].into_iter().chain(commands),
        ))
    };
    assert!(
        after("other_exception", &["continue"]).starts_with("apps/shop/test/shop_tests.erl:19 ")
    );
    assert_eq!(after("other_exception", &["continue", "origin"]), total);
    assert_eq!(
        after("nobody", &["continue", "origin", "origin"]),
        opened("nobody's")
    );
    let steps = &project.records(&["run", "--test", "crash_test"])[0]["steps"];
    assert!(steps.as_u64().unwrap() < 500, "{steps}");
    assert_refused(
        &project.run(&["run", "--test", "till"]),
        "3 tests have till in their names",
    );
    assert_refused(
        &project.run(&["run", "--test", "totl_test"]),
        "did you mean shop_tests:total_test?",
    );
}

#[test]
#[ignore = "needs Erlang"]
fn a_saved_place_holds_the_project_and_the_test() {
    let project = Project::copy_of("rebar");
    let save = [
        "--test",
        "crash",
        "--batch",
        "-x",
        "continue",
        "-x",
        "origin",
        "-x",
        "save here",
    ];
    let saved = run_in(&project.path("apps"), &save);
    assert_eq!(saved.code, 0, "{}", saved.stderr);
    let file = project.path("apps/here").display().to_string();
    let opened = run_in("/".as_ref(), &["-X", &file, "--batch"]);
    assert!(
        opened.stdout.contains("apps/shop/src/shop.erl:11") && opened.stderr.is_empty(),
        "{}",
        opened.stderr
    );
    project.edit("apps/shop/src/shop.erl", "-> 50", "-> 51");
    let changed = run_in("/".as_ref(), &["-X", &file, "--batch"]);
    assert!(
        changed.stderr.contains("before the module shop changed"),
        "{}",
        changed.stderr
    );
}

#[test]
#[ignore = "needs Erlang"]
fn loose_files_are_tested_with_their_tests_beside_them() {
    let project = Project {
        folder: tempfile::tempdir().unwrap(),
    };
    project.write(
        "m.erl",
        "-module(m).\n-ifdef(TEST).\n-export([f/0]).\nf() -> 1.\n-endif.\n",
    );
    project.write(
        "m_tests.erl",
        "-module(m_tests). -export([f_test/0]). f_test() -> 1 = m:f().",
    );
    assert_eq!(
        verdicts(&project.records(&["test", "m.erl"])),
        ["m_tests:f_test passed"]
    );
    assert_eq!(
        project.run(&["run", "m.erl", "--test", "f_test"]).stdout,
        "1\n"
    );
}

#[test]
#[ignore = "needs Erlang"]
fn a_test_that_timed_out_opens_where_it_stood() {
    let project = Project::copy_of("plain");
    let waits = "-module(w). -export([w_test_/0]).\nw_test_() -> {setup, fun() -> ok end, fun() ->\nreceive never -> ok end end}.";
    project.write("src/w.erl", waits);
    assert_eq!(
        project.place_after(&["test", "src/w.erl", "--debug"]),
        "src/w.erl:3 w:w_test_/0"
    );
    let origin = [
        "src/w.erl",
        "--test",
        "w:w_test_:1",
        "-x",
        "continue",
        "-x",
        "origin",
    ];
    assert_eq!(project.place_after(&origin), "src/w.erl:3 w:w_test_/0");
}

#[test]
#[ignore = "needs Erlang"]
fn tests_beside_one_that_is_given_up_count_once() {
    let project = Project::copy_of("plain");
    let tests =
        "[fun() -> timer:sleep(9), halt() end, fun() -> ok end, fun() -> timer:sleep(99) end]";
    project.write(
        "src/p.erl",
        &format!("-module(p). -export([p_test_/0]). p_test_() -> {{inparallel, {tests}}}."),
    );
    let expected = [
        "p:p_test_:2 passed",
        "p:p_test_:1 failed",
        "p:p_test_:3 passed",
    ];
    assert_eq!(verdicts(&project.records(&["test", "src/p.erl"])), expected);
}

use crate::{Project, assert_refused, text, verdicts};

#[test]
#[ignore = "needs Gleam"]
fn gleam_is_tested_with_only_its_exact_lines() {
    let project = Project::copy_of("gleam");
    assert_eq!(project.run(&["run"]).stdout, "6\n");
    let records = project.records(&["test"]);
    let expected = [
        "total_test passed",
        "wrong_test failed",
        "empty_test failed",
    ];
    assert_eq!(
        verdicts(&records),
        expected.map(|it| format!("shop_test:{it}"))
    );
    assert_eq!(
        (text(&records[1]["file"]), &records[1]["line"]),
        ("test/shop_test.gleam", &8.into())
    );
    assert!(text(&records[1]["message"]).contains("left: 3"));
    let place = project.place_after(&["test", "--debug", "--only", "empty"]);
    assert!(
        place.contains("shop@cart.erl:") && place.ends_with(" shop@cart:first/1"),
        "{place}"
    );
    project.edit("src/shop/cart.gleam", "[] -> 0", "[] -> 1");
    assert_eq!(project.run(&["run"]).stdout, "7\n");
    project.edit("src/shop/cart.gleam", "[] -> 1", "[] -> True");
    assert_refused(&project.run(&["run"]), "`gleam build` failed");
}

#[test]
#[ignore = "needs Gleam"]
fn gleam_tests_find_their_application_started() {
    let project = Project::copy_of("gleam");
    project.edit(
        "gleam.toml",
        "\"1.0.0\"",
        "\"1.0.0\"\n[erlang]\napplication_start_module = \"till\"",
    );
    let till =
        "-module(till). -export([start/2]). start(_, _) -> register(till, self()), {ok, self()}.";
    project.write("src/till.erl", till);
    project.write(
        "test/till_test.erl",
        "-module(till_test). -export([open_test/0]). open_test() -> till ! hello.",
    );
    assert_eq!(
        verdicts(&project.records(&["test", "--only", "open"])),
        ["till_test:open_test passed"]
    );
}

#[test]
fn a_dependency_is_never_downloaded() {
    let project = Project::copy_of("gleam");
    project.edit(
        "gleam.toml",
        "\"1.0.0\"",
        "\"1.0.0\"\n[dependencies]\nspare = \">= 1.0.0\"",
    );
    assert_refused(
        &project.run(&["test"]),
        "spare is missing or out of date: run `gleam deps download`",
    );
}

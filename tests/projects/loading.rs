use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::support::{framestep, stdout_of};
use crate::{Project, assert_refused, run_in};

#[test]
fn outside_a_project_nothing_is_looked_for() {
    let folder = tempfile::tempdir().unwrap();
    assert_refused(&run_in(folder.path(), &["run"]), "no program was given");
    assert_refused(&run_in(folder.path(), &["test"]), "is in no project");
    assert_refused(&run_in(folder.path(), &["run", "."]), "is in no project");
}

#[test]
fn a_program_that_needs_no_project_does_not_open_it() {
    let project = Project::copy_of("plain");
    project.write("rebar.config", "{broken");
    assert_eq!(
        project.run(&["run", "--call", "lists:seq(1, 2)"]).stdout,
        "[1,2]\n"
    );
    assert_eq!(project.run(&["run", "-e", "7"]).stdout, "7\n");
}

#[test]
#[ignore = "needs Erlang"]
fn a_project_is_found_from_anywhere_and_left_as_it_was() {
    let project = Project::copy_of("rebar");
    let (before, result) = (project.files(), "{240,0,{ok,eur}}\n");
    assert_eq!(project.run(&["run"]).stdout, result);
    assert_eq!(
        run_in(&project.path("apps/till/src"), &["run"]).stdout,
        result
    );
    let root = project.path("").display().to_string();
    let unexported = ["run", &root, "--call", "shop:taxed(10)"];
    assert_eq!(run_in("/".as_ref(), &unexported).stdout, "12\n");
    let file = [
        "run",
        "apps/shop/src/shop.erl",
        "--call",
        "total([{item, a, 1, 1}])",
    ];
    assert_eq!(project.run(&file).stdout, "120\n");
    assert_eq!(
        project
            .run(&["run", "--call", "shop_tests:total_test()"])
            .stdout,
        "ok\n"
    );
    assert_eq!(
        project.run(&["run", "-D", "TAX=0"]).stdout,
        "{200,0,{ok,eur}}\n"
    );
    assert_eq!(project.files(), before);
}

#[test]
#[ignore = "needs Erlang"]
fn nothing_is_run_stale() {
    let project = Project::copy_of("rebar");
    let result = |call| project.run(&["run", "--call", call]).stdout;
    assert_eq!(result("shop:stamp()"), "700\n");
    // The header of a module that a parse transform calls.
    project.edit("_checkouts/money/include/money.hrl", "100", "200");
    assert_eq!(result("shop:stamp()"), "1400\n");
    project.edit("rebar.config", "20", "40");
    assert_eq!(result("shop:taxed(100)"), "120\n");
    project.write(
        "apps/till/src/new/drawer.erl",
        "-module(drawer). -export([f/0]). f() -> 1.",
    );
    assert_eq!(result("drawer:f()"), "1\n");
    fs::remove_file(project.path("apps/till/src/new/drawer.erl")).unwrap();
    assert_refused(
        &project.run(&["run", "--call", "drawer:f()"]),
        "does not exist",
    );
}

#[test]
#[ignore = "needs Erlang"]
fn an_unchanged_project_starts_no_compiler() {
    let project = Project::copy_of("rebar");
    // An installation like the real one, whose `erl` keeps count.
    let question = [
        "-noshell",
        "-eval",
        "io:put_chars(code:root_dir()), halt().",
    ];
    let (root, otp) = (
        stdout_of(Command::new("erl").args(question)),
        crate::scratch(),
    );
    let [erl, log] = ["bin/erl", "log"].map(|it| otp.path().join(it));
    for folder in ["lib", "releases"] {
        symlink(format!("{root}/{folder}"), otp.path().join(folder)).unwrap();
    }
    fs::create_dir(otp.path().join("bin")).unwrap();
    let script = format!(
        "#!/bin/sh\necho >> '{}'\nexec '{root}/bin/erl' \"$@\"\n",
        log.display()
    );
    fs::write(&erl, script).unwrap();
    fs::set_permissions(&erl, fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!(
        "{}/bin:{}",
        otp.path().display(),
        std::env::var("PATH").unwrap()
    );
    let starts = || {
        let mut command = framestep();
        command.current_dir(project.path("")).env("PATH", &path);
        stdout_of(command.args(["run", "--test", "shop_tests:total_test"]));
        fs::read(&log).unwrap().len()
    };
    assert_eq!(starts(), starts());
}

#[test]
#[ignore = "needs Erlang"]
fn dependencies_are_taken_from_where_they_are_and_never_fetched() {
    let project = Project::copy_of("plain");
    project.write(
        "rebar.config",
        "{profiles, [{test, [{deps, [{spare, \"1.0.0\"}]}]}]}.",
    );
    assert_refused(
        &project.run(&["test"]),
        "spare is missing: run `rebar3 as test get-deps`",
    );
    project.write("rebar.config", "{deps, [spare]}.");
    project.write(
        "_build/default/lib/spare/src/spare.erl",
        "-module(spare). -export([f/1]). f(X) -> 1 / X.",
    );
    project.write(
        "src/user_of.erl",
        "-module(user_of). -export([f/0]).\nf() -> {spare:f(0)}.",
    );
    let origin = ["--call", "user_of:f()", "-x", "continue", "-x", "origin"];
    assert_eq!(
        project.place_after(&origin),
        "src/user_of.erl:2 user_of:f/0"
    );
}

#[test]
#[ignore = "needs Erlang"]
fn grammars_and_configuration_scripts_are_part_of_a_project() {
    let project = Project::copy_of("plain");
    project.write(
        "src/pair.yrl",
        "Nonterminals p. Terminals a. Rootsymbol p.\np -> a a : ?WORD.\n",
    );
    project.write(
        "rebar.config.script",
        "[{erl_opts, [{d, 'WORD', two}]} | CONFIG].",
    );
    let parsed = project.run(&["run", "--call", "pair:parse([{a, 1}, {a, 1}])"]);
    assert_eq!(parsed.stdout, "{ok,two}\n", "{}", parsed.stderr);
    project.write("rebar.config", "{broken");
    assert_refused(&project.run(&["test"]), "rebar.config: 1: syntax error");
}

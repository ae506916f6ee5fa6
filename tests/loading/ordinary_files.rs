//! Escripts, applications, headers and generated parsers, and what the cache knows of them.

use super::{Project, assert_mentions, summary};
use crate::support::framestep;

fn module(body: &str) -> String {
    format!("-module(m).\n-export([main/0]).\n{body}\n")
}

/// All that framestep prints for these arguments.
fn printed(project: &Project, arguments: &[&str]) -> String {
    let mut command = framestep();
    command.env("XDG_CACHE_HOME", project.path("../cache"));
    let done = command.args(arguments).current_dir(project.path(""));
    let done = done.output().unwrap();
    String::from_utf8([done.stdout, done.stderr].concat()).unwrap()
}

#[test]
#[ignore = "needs Erlang"]
fn an_escript_runs_its_main_of_one_argument() {
    let project = Project::new();
    project.write(
        "lib/far.erl",
        "-module(far).\n-export([f/0]).\nf() -> far.\n",
    );
    for (file, attribute) in [("queue", "-mode(compile)."), ("a.escript", "-module(b).")] {
        let functions = "main() -> no.\nmain(A) -> {A, ?LINE, far:f(), queue:new()}.";
        project.write(
            file,
            format!("#!/usr/bin/env escript\n%%! -pa lib\n{attribute}\n{functions}"),
        );
        assert_eq!(project.run(&[file]), "value {[],5,far,{[],[]}}");
    }
}

#[test]
fn an_escript_that_holds_an_archive_is_refused() {
    let project = Project::without_erlang();
    project.write("tool", b"#!/usr/bin/env escript\n%%\n%%! -x\nPK\x03\x04\0");
    assert_mentions(&project.refusal(&["tool"]), &["tool", "archive"]);
}

#[test]
#[ignore = "needs Erlang"]
fn an_application_has_its_headers_in_include() {
    let source = "-include(\"a.hrl\").\n-include_lib(\"app/include/b.hrl\").\nmain() -> {?A, ?B}.";
    for (root, folder) in [
        ("app", "src"),
        ("app-1.0", "test"),
        ("checkout", "src/deep"),
    ] {
        let (project, file) = (Project::new(), format!("{root}/{folder}/m.erl"));
        project.write(&file, module(source));
        project.write("checkout/src/app.app.src", "");
        project.write(&format!("{root}/include/a.hrl"), "-define(A, 1).\n");
        for b in [2, 3] {
            project.write(
                &format!("{root}/include/b.hrl"),
                format!("-define(B, {b}).\n"),
            );
            assert_eq!(project.run(&[&file]), format!("value {{1,{b}}}"));
        }
    }
}

#[test]
#[ignore = "needs Erlang"]
fn code_from_another_file_is_shown_in_that_file() {
    let project = Project::new();
    let source =
        "-include(\"h.hrl\").\nmain() -> {g(1)}.\n-file(\"gone.yrl\", 70).\nf(X) -> X = 2.";
    project.write("m.erl", module(source));
    project.write("h.hrl", "% One.\ng(X) ->\n    [f(X)].\n");
    let places = [
        "--> gone.yrl:71",
        "71 | f(X) -> X = 2.",
        "m:g/1 (h.hrl:3)",
        "m:main/0 (m.erl:4)",
    ];
    assert_mentions(&printed(&project, &["run", "m.erl"]), &places);
    let stop = printed(
        &project,
        &["m.erl", "--batch", "-x", "break h.hrl:3", "-x", "c"],
    );
    assert_mentions(&stop, &["  h.hrl:3\n", "'f'/1(1)"]);
}

#[test]
#[ignore = "needs Erlang"]
fn the_cache_knows_the_variables_in_an_include() {
    let project = Project::new();
    project.write("m.erl", module("-include(\"$DIR/n.hrl\").\nmain() -> ?N."));
    for folder in ["one", "two", "one"] {
        project.write(
            &format!("{folder}/n.hrl"),
            format!("-define(N, {folder}).\n"),
        );
        let end = summary(project.command(&["m.erl"]).env("DIR", folder));
        assert_eq!(end, format!("value {folder}"));
    }
}

#[test]
#[ignore = "needs Erlang"]
fn the_cache_knows_what_a_parse_transform_reads() {
    let project = Project::new();
    let transform = r#"-module(pt).
        -export([parse_transform/2]).
        parse_transform(Forms, _) ->
            {ok, Terms} = file:consult("data"),
            Body = erl_parse:abstract({Terms, list_to_atom(os:getenv("WORD"))}),
            [case F of {function, A, main, 0, _} -> {function, A, main, 0, [{clause, A, [], [], [Body]}]}; _ -> F end
             || F <- Forms]."#;
    project.write("libs/pt/ebin/pt.erl", transform);
    project.tool("erlc", &["-o", "libs/pt/ebin", "libs/pt/ebin/pt.erl"]);
    project.write(
        "m.erl",
        module("-compile({parse_transform, pt}).\nmain() -> no."),
    );
    for (data, word) in [(1, "a"), (2, "a"), (2, "b")] {
        let mut command = project
            .write("data", format!("{data}.\n"))
            .command(&["m.erl"]);
        let end = summary(command.env("ERL_LIBS", "libs").env("WORD", word));
        assert_eq!(end, format!("value {{[{data}],{word}}}"));
    }
}

//! What only newer releases compile. With an older one on the `PATH` there is nothing to compare.

use std::fs;

use super::Project;
use crate::support::repository;

/// Prints what each exported function of arity 0 gives, as `End::summary` does, after a zero byte.
const ASK: &str = r#"[M] = [list_to_atom(A) || A <- init:get_plain_arguments()],
    [io:format("\0~w()\0~ts", [F, try io_lib:format("value ~w", [M:F()])
                                  catch C:R -> io_lib:format("exception ~w ~w", [C, R]) end])
     || {F, 0} <- M:module_info(exports), F =/= module_info], halt()."#;

/// Runs the first module from erlc's two texts, and from framestep's own two.
fn assert_same_as_beam(since: u32, modules: &[&str]) {
    let project = Project::new();
    let release = "io:put_chars(erlang:system_info(otp_release)), halt().";
    let release = project.tool("erl", &["-noshell", "-eval", release]);
    if release.parse::<u32>().unwrap() < since {
        return;
    }
    for module in modules {
        let file = format!("{module}.erl");
        let source = fs::read(repository(&format!("tests/loading/{file}")));
        project.write(&file, source.unwrap()).tool("erlc", &[&file]);
        for pass in ["to_core", "to_core0"] {
            fs::create_dir_all(project.path(pass)).unwrap();
            project.tool("erlc", &[&format!("+{pass}"), "-o", pass, &file]);
        }
    }
    let module = modules[0];
    let answers = project.tool("erl", &["-noshell", "-eval", ASK, "-extra", module]);
    let answers: Vec<_> = answers.split('\0').skip(1).collect();
    assert!(answers.len() > 20);
    for [call, answer] in answers.as_chunks().0 {
        for program in [
            "M.erl",
            "M.erl --optimise",
            "to_core/M.core",
            "to_core0/M.core",
        ] {
            let program = program.replace('M', module);
            let arguments: Vec<_> = program.split(' ').chain(["--call", call]).collect();
            assert_eq!(project.run(&arguments), *answer, "{arguments:?}");
        }
    }
}

#[test]
#[ignore = "needs Erlang"]
fn the_syntax_of_otp_28_gives_the_answers_of_the_beam() {
    assert_same_as_beam(28, &["newer_syntax"]);
}

#[test]
#[ignore = "needs Erlang"]
fn native_records_give_the_answers_of_the_beam() {
    assert_same_as_beam(29, &["native_records", "shapes"]);
}

//! Installations made of a script in the place of `erl`.

use std::os::unix::fs::{PermissionsExt, symlink};

use super::*;

fn installation(version: &str, script: &str) -> Project {
    let mut project = Project::new();
    project.write("../otp/bin/erl", format!("#!/bin/sh\n{script}\n"));
    project.write("../otp/releases/1/OTP_VERSION", version);
    let executable = fs::Permissions::from_mode(0o755);
    fs::set_permissions(project.path("../otp/bin/erl"), executable).unwrap();
    project.path_variable = Some(project.path("../otp/bin"));
    project
}

/// Runs the real `erl`, and notes each start in `bin/erl.starts`.
fn wrapper(version: &str) -> Project {
    let path = std::env::var("PATH").unwrap();
    let script = format!("echo >> \"$0.starts\"; PATH='{path}' exec erl \"$@\"");
    let project = installation(version, &script);
    let question = "io:put_chars(code:lib_dir()), halt().";
    let library = project.tool("erl", &["-noshell", "-eval", question]);
    symlink(Path::new(&library), project.path("../otp/lib")).unwrap();
    project
}

#[test]
fn a_broken_or_partial_installation_is_named() {
    let project = installation("25.0", "echo no emulator; exit 1");
    project.write("m.erl", "-module(m).");
    assert_mentions(
        &project.refusal(&["m.erl"]),
        &["erl has stopped", "no emulator"],
    );
    let end = project.evaluate("call 'xmerl':'export'(1, 2)");
    assert_mentions(&end, &["unsupported xmerl:export/2", "not installed"]);
}

#[test]
fn an_unknown_release_gets_one_warning_and_the_nearest_answers() {
    for (version, release, answer) in [("31.0", "OTP 29", "false"), ("24.3", "OTP 25", "true")] {
        let project = installation(version, "exit 1");
        let zeros = ["-e", "call 'erlang':'=:='(0.0, -0.0)"];
        assert_eq!(project.run(&zeros), format!("value {answer}"));
        let warnings = project.command(&zeros).output().unwrap().stderr;
        let warnings = String::from_utf8(warnings).unwrap();
        assert_eq!(warnings.lines().count(), 1, "{warnings}");
        assert_mentions(&warnings, &[&version[..2], release]);
    }
}

#[test]
fn the_library_of_another_release_is_never_run() {
    let project = installation("25.0", "exit 1");
    let end = project.run(&["--otp", "28", "-e", "catch call 'sets':'new'()"]);
    assert_mentions(&end, &["unsupported sets:new/0", "OTP 28", "OTP 25"]);
}

#[test]
#[ignore = "needs Erlang"]
fn a_cold_run_starts_erl_once_and_a_warm_run_never() {
    let project = wrapper("25.0");
    let source = "-module(m).\n-export([main/0]).\nmain() -> nope:f(queue:new(), orddict:new()).\n";
    project.write("m.erl", source);
    for _ in 0..2 {
        assert_eq!(project.run(&["m.erl"]), "exception error undef");
        assert_eq!(
            fs::read(project.path("../otp/bin/erl.starts")).unwrap(),
            b"\n"
        );
    }
}

#[test]
#[ignore = "needs Erlang"]
fn a_version_managers_script_is_asked_where_otp_is() {
    let project = wrapper("");
    fs::remove_dir_all(project.path("../otp/releases")).unwrap();
    // The real `erl` is started directly, and newer ones are scripts that call `dirname`.
    let dirname = project.tool("sh", &["-c", "command -v dirname"]);
    symlink(dirname.trim_end(), project.path("../otp/bin/dirname")).unwrap();
    assert_eq!(project.evaluate("call 'queue':'new'()"), "value {[],[]}");
}

#[test]
#[ignore = "needs Erlang"]
fn another_release_is_asked_what_it_lacks() {
    let project = wrapper("99.0");
    assert_eq!(
        project.evaluate("call 'erlang':'nope'()"),
        "exception error undef"
    );
    assert!(project.path("../otp/bin/erl.starts").exists());
}

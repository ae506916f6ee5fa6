//! Saved places, through the binary: they reopen their own run, or say how it differs.

mod support;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Stdio;

use support::{Ended, framestep, repository, scratch};

const TWO: &str = "module 'two' ['main'/0, 'other'/1] attributes []
'main'/0 = fun () -> [1, 2, 3, 4, 5, 6, 7, 8, 9]
'other'/1 = fun (N) -> call 'erlang':'div'(call 'util':'one'(), N)
end";
const UTIL: &str = "module 'util' ['one'/0] attributes [] 'one'/0 = fun () -> 1 end";
const SAVE: [&str; 6] = ["-x", "continue", "-x", "origin", "-x", "save project/place"];

fn batch(folder: &Path, arguments: &[&str], input: &str) -> Ended {
    let mut command = framestep();
    command
        .current_dir(folder)
        .args(["--batch", "--json"])
        .args(arguments);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // It may end before it has read it.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let done = child.wait_with_output().unwrap();
    Ended {
        code: done.status.code().unwrap(),
        stdout: String::from_utf8(done.stdout).unwrap(),
        stderr: String::from_utf8(done.stderr).unwrap(),
    }
}

/// A folder with `project/place`, and the step record of that place.
fn saved() -> (tempfile::TempDir, String) {
    let root = scratch();
    fs::create_dir(root.path().join("project")).unwrap();
    fs::write(root.path().join("project/two.core"), TWO).unwrap();
    fs::write(root.path().join("project/util.core"), UTIL).unwrap();
    let program = ["project/two.core", "--call", "other(0)", "--otp", "26"];
    let record = batch(root.path(), &[&program[..], &SAVE].concat(), "").stdout;
    assert!(record.contains("badarith"), "{record}");
    (root, record)
}

#[test]
fn a_place_reopens_from_any_folder_and_after_a_move() {
    let (root, record) = saved();
    let reopens = |folder: &str, arguments: &[&str]| {
        let ended = batch(&root.path().join(folder), arguments, "");
        // The record ends with the file, by the path that now leads to it.
        let [then, now] = [&record, &ended.stdout].map(|it| it.split(",\"at\":").next());
        assert_eq!(now, then, "{}", ended.stderr);
        assert!(!ended.stderr.contains("was saved"), "{}", ended.stderr);
    };
    reopens("", &["-X", "project/place"]);
    reopens("project", &["-X", "place", "-x", "save again"]);
    reopens("project", &["two.core", "-X", "again"]);
    reopens(
        "project",
        &["two.core", "--call", "other( 0 )", "-X", "place"],
    );
    fs::create_dir(root.path().join("far")).unwrap();
    fs::rename(root.path().join("project"), root.path().join("far/away")).unwrap();
    reopens("", &["-X", "far/away/place"]);
}

#[test]
fn whatever_differs_from_the_saved_run_is_reported() {
    let (root, _) = saved();
    let warns = |arguments: &[&str], words: &str| {
        let ended = batch(
            root.path(),
            &[arguments, &["-X", "project/place"]].concat(),
            "",
        );
        assert_eq!(ended.code, 0);
        assert!(ended.stderr.contains(words), "{}", ended.stderr);
    };
    warns(&["--call", "main()"], "for the call other(0), not main()");
    warns(&["-e", "1"], "for the program two.core, not -e");
    warns(&["--otp", "27"], "with the answers of OTP 26, not 27");
    warns(&["-D", "X"], "with the macros none, not X");
    fs::write(
        root.path().join("project/util.core"),
        UTIL.replace("-> 1", "-> 2"),
    )
    .unwrap();
    warns(&[], "before the module util changed");
    fs::remove_file(root.path().join("project/util.core")).unwrap();
    warns(&[], "with the module util, which is missing now");
}

#[test]
fn a_program_in_no_file_is_saved_with_its_place() {
    let folder = scratch();
    let text = "% \"quoted\"\n{'é', call 'erlang':'+'(1, 2)}";
    for (program, input) in [(&["-e", text][..], ""), (&["-"], text)] {
        let saving = [program, &["-x", "goto 9", "-x", "save place"]].concat();
        let record = batch(folder.path(), &saving, input).stdout;
        assert!(record.contains("\"step\":9"));
        let reopened = batch(folder.path(), &["-X", "place"], "");
        assert_eq!(reopened.stdout, record);
        assert!(!reopened.stderr.contains("was saved"));
    }
}

#[test]
fn a_line_or_a_format_of_a_later_release_is_refused() {
    let folder = scratch();
    for text in ["version 2\nwith weather \"rain\"\n", "version 3\nrain\n"] {
        fs::write(folder.path().join("place"), text).unwrap();
        let ended = batch(folder.path(), &["-e", "1", "-X", "place"], "");
        assert_eq!(ended.code, 2);
        assert!(ended.stderr.contains("upgrade it"), "{}", ended.stderr);
    }
}

/// The first release wrote `places/format1`.
#[test]
fn format_1_opens_whole() {
    let opening = ["samples/propagation.core", "-X", "tests/places/format1"];
    for (more, step) in [("frame", 40), ("continue", 94), ("goto early", 7)] {
        let ended = batch(&repository(""), &[&opening[..], &["-x", more]].concat(), "");
        let start = format!("{{\"step\":{step},");
        assert!(ended.stdout.starts_with(&start), "{}", ended.stderr);
    }
}

#[test]
fn nothing_writes_over_what_the_run_was_loaded_from() {
    let (root, _) = saved();
    let project = root.path().join("project");
    fs::hard_link(project.join("two.core"), project.join("link.txt")).unwrap();
    for command in ["save! two.core", "save! ./util.core", "export! link.txt"] {
        let ended = batch(&project, &["-X", "place", "-x", command], "");
        assert!(
            ended.stderr.contains("would replace the program"),
            "{command}"
        );
    }
    let mut trace = framestep();
    trace.args("trace two.core --call other(1) --format text -o util.core".split(' '));
    assert_eq!(
        trace.current_dir(&project).output().unwrap().status.code(),
        Some(2)
    );
    let read = |file| fs::read_to_string(project.join(file)).unwrap();
    assert_eq!(
        ["two.core", "util.core", "link.txt"].map(read),
        [TWO, UTIL, TWO]
    );
}

#[test]
#[ignore = "needs Erlang"]
fn headers_are_part_of_the_program() {
    let folder = scratch();
    let (here, source) = (
        folder.path(),
        "-module(m).\n-include(\"n.hrl\").\nmain() -> ?N.\n",
    );
    let source = source.replace("-include", "-export([main/0]).\n-include");
    fs::write(here.join("m.erl"), &source).unwrap();
    fs::write(here.join("n.hrl"), "-define(N, 1).\n").unwrap();
    let ended = batch(
        here,
        &["m.erl", "-x", "save place", "-x", "save! n.hrl"],
        "",
    );
    assert!(ended.stderr.contains("would replace the program"));
    let piped = batch(here, &["-", "-x", "continue", "-x", "save piped"], &source).stdout;
    let reopened = batch(here, &["-X", "piped"], "");
    assert_eq!((reopened.stdout, reopened.stderr), (piped, String::new()));
    fs::write(here.join("n.hrl"), "-define(N, 2).\n").unwrap();
    assert!(
        batch(here, &["-X", "place"], "")
            .stderr
            .contains("before the module m changed")
    );
}

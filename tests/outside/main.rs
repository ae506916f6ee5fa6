//! Files, variables and input: the BEAM's answers, with nothing changed outside the run.
#![cfg(unix)]

#[path = "../support/mod.rs"]
mod support;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use support::{End, ended, framestep, repository, scratch, stdout_of};

const INPUT: &str = "hé\r\nabc\n12 word\n{a,\n b}.\nö\nplain\nlast";

/// `SEED` chooses other calls.
fn assert_same_lines(module: &str) {
    let seed = std::env::var("SEED").unwrap_or("1".to_owned());
    let (source, folder) = (
        repository(&format!("tests/outside/{module}.erl")),
        scratch(),
    );
    let (work, input) = (folder.path().join("work"), folder.path().join("input"));
    fs::create_dir_all(work.join("dir")).unwrap();
    fs::write(work.join("old"), "hello\n").unwrap();
    fs::write(work.join("dir/old"), "in\ndir\n").unwrap();
    fs::write(&input, INPUT).unwrap();
    std::os::unix::fs::symlink("dir", work.join("link")).unwrap();
    let call = format!("{module}:main({seed})");
    let prepared = |mut command: Command| {
        command
            .current_dir(&work)
            .env("LC_ALL", "C.UTF-8")
            .stdin(File::open(&input).unwrap());
        command
    };
    let end = End::of(
        prepared(framestep())
            .arg("run")
            .arg(&source)
            .args(["--json", "--call", &call]),
    )
    .unwrap();
    assert_eq!(fs::read_dir(&work).unwrap().count(), 3);
    assert_eq!(fs::read_to_string(work.join("old")).unwrap(), "hello\n");
    stdout_of(
        Command::new("erlc")
            .arg("-o")
            .arg(folder.path())
            .arg(&source),
    );
    let script = format!("{call}, halt().");
    let expected =
        stdout_of(prepared(Command::new("erl")).args(["-noshell", "-pa", "..", "-eval", &script]));
    for (number, (ours, theirs)) in end.output.lines().zip(expected.lines()).enumerate() {
        assert_eq!(ours, theirs, "line {}", number + 1);
    }
    assert_eq!(end.summary(), "value ok");
    assert_eq!(end.output.lines().count(), expected.lines().count());
}

#[test]
#[ignore = "needs Erlang"]
fn files() {
    assert_same_lines("files");
}

#[test]
#[ignore = "needs Erlang"]
fn settings() {
    assert_same_lines("settings");
}

#[test]
#[ignore = "needs Erlang"]
fn input() {
    assert_same_lines("reader");
}

/// These go straight to the native layer, and so need no Erlang.
const LINE: &str = "call 'framestep_outside':'read_line'()";

fn name(path: &str) -> String {
    format!("call 'prim_file':'internal_name2native'({path:?})")
}

fn read(path: &str) -> String {
    format!("call 'prim_file':'read_file_nif'({})", name(path))
}

/// Standard output and standard error.
fn in_folder(folder: &Path, secret: &str, arguments: &[&str]) -> (String, String) {
    let mut command = framestep();
    let done = command
        .current_dir(folder)
        .env("SECRET", secret)
        .args(arguments)
        .output()
        .unwrap();
    let [out, err] = [done.stdout, done.stderr].map(|it| String::from_utf8(it).unwrap());
    (out, err)
}

#[test]
fn what_would_be_written_is_listed_and_shown_but_not_written() {
    let folder = scratch();
    let write = format!(
        "let <R> = call 'prim_file':'open_nif'({}, ['write']) in \
         call 'prim_file':'write_nif'(call 'erlang':'element'(2, R), \"hi\")",
        name("a.txt")
    );
    let with = |words: &[&str]| in_folder(folder.path(), "", &[words, &["-e", &write]].concat());
    let (out, err) = with(&["run", "--show-file", "a.txt"]);
    assert_eq!(out, "ok\nhi");
    assert!(err.ends_with("  a.txt: written, 2 bytes\n"), "{err}");
    let (json, _) = with(&["run", "--json"]);
    assert!(
        json.contains(r#""files":[{"path":"a.txt","change":"written","bytes":2}]"#),
        "{json}"
    );
    let (out, _) = with(&[
        "--batch",
        "-x",
        "continue",
        "-x",
        "files a.txt",
        "-x",
        "goto 0",
        "-x",
        "files",
    ]);
    assert!(
        out.contains("2 bytes\nhi\n") && out.contains("changed no file so far"),
        "{out}"
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_device_or_a_huge_file_ends_the_run() {
    let folder = scratch();
    File::create(folder.path().join("huge"))
        .unwrap()
        .set_len(1 << 32)
        .unwrap();
    for (path, end) in [
        ("/dev/zero", "/dev/zero, which is a device or a pipe"),
        ("/dev/stdin", "a device or a pipe"),
        ("huge", "--max-memory raises it"),
    ] {
        let (_, err) = in_folder(
            folder.path(),
            "",
            &["run", "--max-memory", "64M", "-e", &read(path)],
        );
        assert!(err.contains(end), "{err}");
    }
}

#[test]
fn input_is_read_once_and_never_by_print() {
    let both = format!("let <A> = {LINE} in let <B> = {LINE} in {{A, B}}");
    assert_eq!(
        ended(&["run", "-e", &both], "a\n").stdout,
        "{<<97,10>>,eof}\n"
    );
    assert!(
        ended(&["trace", "--json", "-e", &both], "a")
            .stdout
            .contains("{<<97>>,eof}")
    );
    let print = format!("print {LINE}");
    let commands = [
        "-x", &print, "-x", "continue", "-x", "goto 0", "-x", "continue",
    ];
    let done = ended(
        &[&["--batch", "-e", &both], &commands[..]].concat(),
        "a\nb\nc\n",
    );
    assert!(
        done.stdout.contains("beside the run"),
        "{}{}",
        done.stdout,
        done.stderr
    );
    let plain = ended(&["--batch", "-e", &both, "-x", "continue"], "a\nb\n").stdout;
    assert_eq!(done.stdout.lines().last(), plain.lines().last());
}

#[test]
fn a_saved_place_tells_of_changed_inputs_and_holds_none() {
    let folder = scratch();
    let (folder, file) = (folder.path(), folder.path().join("key"));
    fs::write(&file, "swordfish").unwrap();
    let program = format!(
        "{{call 'os':'getenv'(\"SECRET\"), {}, {LINE}}}",
        read("key")
    );
    let commands = [
        "print os:getenv(\"UNSEEN\")",
        "input letmein",
        "continue",
        "save place",
    ];
    let commands = commands.iter().flat_map(|it| ["-x", it]);
    let arguments = Vec::from_iter(["--batch", "-e", &program].into_iter().chain(commands));
    in_folder(folder, "hunter2", &arguments);
    let saved = fs::read_to_string(folder.join("place")).unwrap();
    for secret in ["swordfish", "hunter2", "letmein", "UNSEEN"] {
        assert!(!saved.contains(secret), "{saved}");
    }
    let reopen = |secret, line| in_folder(folder, secret, &["--batch", "-x", line, "-X", "place"]);
    let (out, err) = reopen("hunter2", "input letmein");
    assert!(err.is_empty() && !out.contains("warning"), "{out}{err}");
    fs::write(&file, "swordfisH").unwrap();
    let (out, err) = reopen("hunter3", "input other");
    assert!(
        err.contains("the variable SECRET changed") && err.contains("/key changed"),
        "{err}"
    );
    assert!(out.contains("1 line of other input"), "{out}");
}

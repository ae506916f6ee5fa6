//! Random sequences of calls to the runtime's libraries give the BEAM's answers.
//!
//! Each module here prints a line for every call. `SEED` chooses other calls.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeMap;
use std::process::Command;

use support::{repository, run, scratch, stdout_of};

fn assert_same_lines(module: &str) {
    let seed: u32 = std::env::var("SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let folder = scratch();
    let sources = [module, "calls"].map(|name| repository(&format!("tests/runtime/{name}.erl")));
    stdout_of(
        Command::new("erlc")
            .arg("-o")
            .arg(folder.path())
            .args(&sources),
    );
    let call = format!("{module}:main({seed})");
    let mut erl = Command::new("erl");
    erl.args(["-noshell", "-eval", &format!("{call}, halt().")]);
    let expected = stdout_of(erl.current_dir(folder.path()));
    let files = sources.iter().map(|path| path.to_str().unwrap());
    let end = run(files.chain(["--call", &call]));
    let mut first_of_each = BTreeMap::new();
    for (ours, theirs) in end.output.lines().zip(expected.lines()) {
        if ours != theirs {
            let report = format!("framestep: {ours}\nBEAM:      {theirs}\n");
            let function = theirs.split([' ', '[']).next();
            first_of_each.entry(function).or_insert(report);
        }
    }
    let reports = String::from_iter(first_of_each.into_values());
    assert!(reports.is_empty(), "\n{reports}");
    assert_eq!(end.summary(), "value ok");
    assert_eq!(end.output.lines().count(), expected.lines().count());
    assert!(expected.lines().count() > 100);
}

#[test]
#[ignore = "needs Erlang"]
fn tables() {
    assert_same_lines("tables");
}

#[test]
#[ignore = "needs Erlang"]
fn patterns() {
    assert_same_lines("patterns");
}

#[test]
#[ignore = "needs Erlang"]
fn hashes() {
    assert_same_lines("hashes");
}

#[test]
#[ignore = "needs Erlang"]
fn streams() {
    assert_same_lines("streams");
}

#[test]
#[ignore = "needs Erlang"]
fn packets() {
    assert_same_lines("packets");
}

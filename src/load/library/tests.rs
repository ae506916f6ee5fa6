//! What the command line does not show: the lines in the Core Erlang, and the source beside it.

use std::fs;
use std::process::Command;

use super::*;
use crate::syntax::parse;

const SOURCE: &str = r#"-module(m).
-export([f/1, g/0]).
-include("h.hrl").
f(X) ->
    Y = first(X,
              g()),
    case Y of
        0 ->
            "zero";
        _ -> ?TWICE(Y)
    end.
first(X, _) -> X.
"#;

const HEADER: &str = "-define(TWICE(X), 2 * X).\n\n\ng() -> included.\n";

fn folder_with_source() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.erl"), SOURCE).unwrap();
    fs::write(folder.path().join("h.hrl"), HEADER).unwrap();
    folder
}

#[test]
fn the_prelude_parses() {
    for module in ["lists", "maps"] {
        let text = Library::new(Options::default()).prelude(Atom::new(module));
        parse(&text.unwrap().core.text).unwrap();
    }
}

#[test]
#[ignore = "needs Erlang"]
fn lines_are_exact_and_a_header_has_its_own() {
    let folder = folder_with_source();
    let text = Library::new(Options::default()).read(&folder.path().join("m.erl"));
    let core = text.unwrap().core.text;
    let words = core.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "'g'/0 = ( %% Line 4 fun () -> case <> of <> when 'true' -> 'included'",
        "h.hrl\"}] ) 'f'/1",
        "'f'/1 = %% Line 4 fun",
        "%% Line 6 let <_1> = apply 'g'/0() in %% Line 5 let <Y> = apply 'first'/2(X, _1) in %% Line 7 case",
        "%% Line 8 <0> when 'true' -> %% Line 9 \"zero\" %% Line 10 <",
    ] {
        assert!(words.contains(expected), "{expected}\nin {core}");
    }
}

#[test]
#[ignore = "needs Erlang"]
fn a_beam_comes_with_its_source_until_that_changes() {
    let folder = folder_with_source();
    let mut erlc = Command::new("erlc");
    erlc.args(["+debug_info", "m.erl"]).current_dir(&folder);
    assert!(erlc.status().unwrap().success());
    let library = Library::new(Options::default());
    let source = || library.read(&folder.path().join("m.beam")).unwrap().erlang;
    assert_eq!(&*source().unwrap().text, SOURCE);
    fs::write(folder.path().join("m.erl"), SOURCE.replace("zero", "none")).unwrap();
    assert!(source().is_none());
}

//! Erlang expressions and programs give the BEAM's answers.
//!
//! Every `.exprs` file in `tests/erlang` holds one expression a line.
//! With OTP 25, `UPDATE_EXPECT=1` compiles the programs there afresh and records their answers.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::answers::{Answer, assert_no_differences, differences};
use support::beam::{Flavour, answers_of_beam, answers_of_source, assert_same_as_beam_in, release};
use support::fixtures::Fixture;
use support::{repository, scratch, stdout_of};

/// The release that compiled the committed Core Erlang, and gave the recorded answers.
const RECORDED_RELEASE: u32 = 25;

/// A line `% Needs OTP 27` keeps the rest of a file from older releases.
fn expressions_in(text: &str) -> Vec<String> {
    let is_too_new = |line: &str| {
        let needed = line.strip_prefix("% Needs OTP ").map(|rest| &rest[..2]);
        needed.is_some_and(|number| number.parse::<u32>().expect("a release") > release())
    };
    let lines = text.lines().take_while(|line| !is_too_new(line));
    let expressions = lines.filter(|line| !line.is_empty() && !line.starts_with('%'));
    expressions.map(String::from).collect()
}

#[test]
#[ignore = "needs Erlang"]
fn expressions_give_the_answers_of_the_beam() {
    let entries = fs::read_dir(repository("tests/erlang")).unwrap();
    let mut files = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    files.retain(|file| file.extension().is_some_and(|it| it == "exprs"));
    files.sort();
    let read = |file| expressions_in(&fs::read_to_string(file).unwrap());
    assert_same_as_beam_in(&Flavour::ALL, &Vec::from_iter(files.iter().flat_map(read)));
}

#[test]
#[ignore = "needs Erlang"]
fn freshly_compiled_programs_give_the_answers_of_the_beam() {
    let mut found = Vec::new();
    for fixture in Fixture::all().iter().filter(|it| !it.is_elixir()) {
        let (folder, expected) = (scratch(), answers_of_source(&fixture.source));
        for flavour in Flavour::ALL {
            let core = flavour.compile(&fixture.source, folder.path());
            found.extend(differences(&core, &fixture.module, &expected, |function| {
                format!("{}:{function}() ({})", fixture.module, flavour.name())
            }));
        }
    }
    assert_no_differences(&found);
}

#[test]
#[ignore = "needs Erlang"]
fn the_recorded_answers_are_those_of_the_beam() {
    if release() != RECORDED_RELEASE {
        return;
    }
    for fixture in Fixture::all() {
        let folder = scratch();
        let is_elixir = fixture.is_elixir();
        let answers = if is_elixir {
            answers_of_beam(&compile_elixir(&fixture, folder.path()))
        } else {
            answers_of_source(&fixture.source)
        };
        if std::env::var_os("UPDATE_EXPECT").is_some() {
            record(&fixture, &answers);
            for flavour in Flavour::ALL {
                let core = if is_elixir {
                    folder
                        .path()
                        .join(format!("{}.{}", fixture.module, flavour.name()))
                } else {
                    flavour.compile(&fixture.source, folder.path())
                };
                fs::copy(core, fixture.core(flavour)).unwrap();
            }
        }
        assert_eq!(fixture.recorded_answers(), answers, "{}", fixture.module);
    }
}

/// Gives the path of the `.beam` file, which has the Core Erlang beside it.
fn compile_elixir(fixture: &Fixture, folder: &Path) -> PathBuf {
    let mut command = Command::new("elixir");
    command.current_dir(fixture.source.parent().unwrap());
    command.arg(repository("tests/support/elixir.exs"));
    stdout_of(command.arg(fixture.source.file_name().unwrap()).arg(folder));
    folder.join(format!("{}.beam", fixture.module))
}

fn record(fixture: &Fixture, answers: &[Answer]) {
    let lines = answers
        .iter()
        .map(|answer| serde_json::to_string(answer).unwrap() + "\n");
    fs::write(fixture.answers_file(), lines.collect::<String>()).unwrap();
}

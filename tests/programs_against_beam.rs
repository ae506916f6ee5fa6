//! Erlang expressions and programs give the BEAM's answers.
//!
//! `UPDATE_EXPECT=1` compiles the programs in `tests/erlang` afresh and records their answers.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::answers::Answer;
use support::beam::{Flavour, answers_of_beam, answers_of_source, assert_same_as_beam_in};
use support::fixtures::Fixture;
use support::{repository, scratch, stdout_of};

#[test]
#[ignore = "needs Erlang"]
fn expressions_give_the_answers_of_the_beam() {
    let lines = include_str!("erlang/expressions.exprs").lines();
    let expressions = lines.filter(|line| !line.is_empty() && !line.starts_with('%'));
    assert_same_as_beam_in(
        &Flavour::ALL,
        &expressions.map(String::from).collect::<Vec<_>>(),
    );
}

#[test]
#[ignore = "needs Erlang"]
fn the_recorded_answers_are_those_of_the_beam() {
    for fixture in Fixture::all() {
        let folder = scratch();
        let is_elixir = fixture.module.starts_with("Elixir.");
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

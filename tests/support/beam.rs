//! Asking the BEAM. Whatever uses this module needs Erlang.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use super::answers::{Answer, assert_no_differences, differences};
use super::{repository, scratch, stdout_of};

/// Larger modules compile more slowly, and cost more to load again after a run that ends early.
const EXPRESSIONS_PER_MODULE: usize = 1000;

/// The release of the `erl` on the `PATH`.
pub fn release() -> u32 {
    static RELEASE: LazyLock<u32> = LazyLock::new(|| {
        let question = "io:put_chars(erlang:system_info(otp_release)), halt().";
        let answer = stdout_of(Command::new("erl").args(["-noshell", "-eval", question]));
        answer.parse().expect("a release is a number")
    });
    *RELEASE
}

/// The two kinds of Core Erlang that erlc writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Unoptimised,
    Optimised,
}

impl Flavour {
    pub const ALL: [Self; 2] = [Self::Unoptimised, Self::Optimised];

    /// The compiler's option.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unoptimised => "to_core0",
            Self::Optimised => "to_core",
        }
    }

    /// Compiles an `.erl` file into a folder, and gives the path of its Core Erlang.
    pub fn compile(self, source: &Path, folder: &Path) -> PathBuf {
        erlc(source, folder, &[&format!("+{}", self.name())]).with_extension("core")
    }
}

/// Fails, listing every difference, unless framestep gives each Erlang expression the BEAM's outcome
/// and output. Expressions can call `id/1`, which hides a value from the optimiser.
pub fn assert_same_as_beam(expressions: &[String]) {
    assert_same_as_beam_in(&[Flavour::Unoptimised], expressions);
}

pub fn assert_same_as_beam_in(flavours: &[Flavour], expressions: &[String]) {
    assert!(!expressions.is_empty(), "there is nothing to compare");
    let mut found = Vec::new();
    for expressions in expressions.chunks(EXPRESSIONS_PER_MODULE) {
        let folder = scratch();
        let source = folder.path().join("cases.erl");
        fs::write(&source, module_of(expressions)).expect("the scratch folder is writable");
        let expected = answers_of_source(&source);
        assert_eq!(
            expected.len(),
            expressions.len(),
            "the BEAM answers every case"
        );
        for flavour in flavours {
            let core = flavour.compile(&source, folder.path());
            found.extend(differences(&core, "cases", &expected, |function| {
                let index: usize = function["case_".len()..].parse().expect("a case number");
                format!("{} ({})", expressions[index], flavour.name())
            }));
        }
    }
    assert_no_differences(&found);
}

fn module_of(expressions: &[String]) -> String {
    let mut text = String::from("-module(cases).\n-compile(export_all).\nid(X) -> X.\n");
    for (index, expression) in expressions.iter().enumerate() {
        writeln!(text, "case_{index:04}() -> {expression}.").expect("a string takes any text");
    }
    text
}

/// The BEAM's answers to the exported functions of arity 0 in an `.erl` file, by name.
pub fn answers_of_source(source: &Path) -> Vec<Answer> {
    let folder = scratch();
    let quickly = ["+no_copt", "+no_ssa_opt"];
    answers_of_beam(&erlc(source, folder.path(), &quickly).with_extension("beam"))
}

/// The same for a `.beam` file, which may call the modules beside it and those on `ERL_LIBS`.
pub fn answers_of_beam(beam: &Path) -> Vec<Answer> {
    let driver = repository("tests/support/answers.escript");
    Answer::parse(&stdout_of(Command::new("escript").arg(driver).arg(beam))).0
}

/// Compiles from the source's own folder, so that no path is written into the result.
fn erlc(source: &Path, folder: &Path, options: &[&str]) -> PathBuf {
    let name = source.file_name().expect("a source is a file");
    let mut command = Command::new("erlc");
    command.current_dir(source.parent().expect("a source is in a folder"));
    stdout_of(
        command
            .args(["-W0", "-o"])
            .arg(folder)
            .args(options)
            .arg(name),
    );
    folder.join(name)
}

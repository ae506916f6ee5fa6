//! The programs in `tests/erlang`, with what the compilers and the BEAM made of them.

use std::fs;
use std::path::PathBuf;

use super::answers::Answer;
use super::beam::Flavour;
use super::repository;

pub struct Fixture {
    pub source: PathBuf,
    pub module: String,
}

impl Fixture {
    pub fn all() -> Vec<Self> {
        let entries = fs::read_dir(repository("tests/erlang")).expect("the fixtures are there");
        let mut fixtures: Vec<_> = entries
            .filter_map(|entry| Self::of(entry.ok()?.path()))
            .collect();
        fixtures.sort_by(|left, right| left.module.cmp(&right.module));
        fixtures
    }

    pub fn of(source: PathBuf) -> Option<Self> {
        let stem = source.file_stem()?.to_str()?;
        let module = match source.extension()?.to_str()? {
            "erl" => stem.to_owned(),
            "ex" => format!("Elixir.{}{}", stem[..1].to_uppercase(), &stem[1..]),
            _ => return None,
        };
        Some(Self { source, module })
    }

    pub fn is_elixir(&self) -> bool {
        self.module.starts_with("Elixir.")
    }

    pub fn core(&self, flavour: Flavour) -> PathBuf {
        repository(&format!(
            "tests/erlang/{}/{}.core",
            flavour.name(),
            self.module
        ))
    }

    /// One JSON record a line.
    pub fn answers_file(&self) -> PathBuf {
        repository(&format!("tests/erlang/answers/{}.jsonl", self.module))
    }

    pub fn recorded_answers(&self) -> Vec<Answer> {
        let text = fs::read_to_string(self.answers_file()).expect("the answers are recorded");
        let records = text.lines().map(serde_json::from_str);
        records
            .collect::<Result<_, _>>()
            .expect("each line is an answer")
    }
}

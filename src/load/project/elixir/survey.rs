//! Running `survey.exs`, and only when something that its last run read has changed.

use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use anyhow::{Context, Result, anyhow};

use crate::load::compiler::installation::INSTALL_ELIXIR;
use crate::load::project::{Profile, Site, build, files_under};
use crate::load::write_atomically;

const SCRIPT: &str = include_str!("survey.exs");

/// What Mix says when it lacks a tool, and the command that installs it.
const TOOLS: [(&str, &str); 2] = [
    ("Could not find Hex", "mix local.hex"),
    ("Could not find \"rebar", "mix local.rebar"),
];

#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub enum Tool {
    Mix,
    Elixir,
}

pub struct Survey(String);

impl Survey {
    pub fn of(site: &Site, tool: Tool, files: &[PathBuf]) -> Result<Self> {
        let elixir = site.compiler.elixir();
        let elixir = elixir.with_context(|| match files.first() {
            Some(file) => format!("{} needs Elixir: {INSTALL_ELIXIR}", file.display()),
            None => format!("a Mix project needs Elixir: {INSTALL_ELIXIR}"),
        })?;
        let versions = Vec::from_iter(
            elixir
                .iter()
                .map(|it| fs::read(it.join("ebin/elixir.app")).ok()),
        );
        let path = site.compiler.path();
        let key = (SCRIPT, tool, files, elixir, versions, path);
        let folder = site.scratch(&key)?;
        let built = |last: &Self, build: &dyn Fn() -> Result<String>| {
            let variables = last
                .facts("variable")
                .map(|[name]| (name, env::var_os(name)));
            let key = (&key, Vec::from_iter(variables));
            site.built(key, &last.watched(files), build).map(Self)
        };
        let (record, start) = (folder.join("survey"), SystemTime::now());
        let last = Self(fs::read_to_string(&record).unwrap_or_default());
        let survey = built(&last, &|| run(site, tool, &folder, files))?;
        // What to watch is known only now.
        if survey.0 != last.0 && !survey.was_saved_since(start, files) {
            write_atomically(&record, |out| out.write_all(survey.0.as_bytes())).ok();
            built(&survey, &|| Ok(survey.0.clone()))?;
        }
        Ok(survey)
    }

    /// The fields of each fact of a kind.
    pub fn facts<const N: usize>(&self, kind: &str) -> impl Iterator<Item = [&str; N]> {
        self.0.split('\x1e').filter_map(move |fact| {
            let fields = fact.strip_prefix(kind)?.strip_prefix('\0')?;
            Vec::from_iter(fields.split_terminator('\0'))
                .try_into()
                .ok()
        })
    }

    fn watched(&self, files: &[PathBuf]) -> Vec<PathBuf> {
        let read = self.facts("watch").map(|[path]| path.into());
        let mut paths = Vec::from_iter(read.chain(files.iter().cloned()));
        paths.sort();
        paths.dedup_by(|inner, outer| inner.starts_with(outer));
        paths
    }

    fn was_saved_since(&self, start: SystemTime, files: &[PathBuf]) -> bool {
        let is_output = |it: &PathBuf| it.extension().is_some_and(|it| it == "beam" || it == "app");
        let watched = self.watched(files);
        let sources = watched
            .iter()
            .flat_map(|it| files_under(it))
            .filter(|it| !is_output(it));
        let mut times = sources.filter_map(|it| fs::metadata(it).ok()?.modified().ok());
        times.any(|time| (start..SystemTime::now()).contains(&time))
    }
}

fn run(site: &Site, tool: Tool, folder: &std::path::Path, files: &[PathBuf]) -> Result<String> {
    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
    let [script, answer] = ["survey.exs", "answer"].map(|it| scratch.path().join(it));
    fs::write(&script, SCRIPT)?;
    let mut command = Command::new(if cfg!(windows) {
        "elixir.bat"
    } else {
        "elixir"
    });
    for folder in site.compiler.path() {
        command.arg("-pa").arg(std::path::absolute(folder)?);
    }
    let kind = if tool == Tool::Mix { "mix" } else { "loose" };
    command
        .arg(&script)
        .args([folder, &answer])
        .arg(kind)
        .args(files);
    command.current_dir(site.root);
    command.envs([("HEX_OFFLINE", "1"), ("ERL_CRASH_DUMP_SECONDS", "0")]);
    if site.profile == Profile::Test {
        command.env("MIX_ENV", "test");
    }
    let what = if tool == Tool::Mix {
        "mix compile"
    } else {
        "elixirc"
    };
    build::run(&mut command, what).map_err(|error| {
        let said = format!("{error:#}");
        match TOOLS.iter().find(|(words, _)| said.contains(words)) {
            Some((_, fix)) => anyhow!("{said}\nframestep installs nothing: run `{fix}`"),
            None => error,
        }
    })?;
    fs::read_to_string(answer).with_context(|| format!("the code halted while `{what}` ran"))
}

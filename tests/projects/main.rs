//! Projects and their tests. Each test works on a copy of one of the projects beside this file.
#![cfg(unix)]

mod gleam;
mod loading;
#[path = "../support/mod.rs"]
mod support;
mod testing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use support::{Ended, framestep, repository, scratch, stdout_of};
use tempfile::TempDir;

struct Project {
    folder: TempDir,
}

impl Project {
    fn copy_of(name: &str) -> Self {
        let (folder, original) = (scratch(), repository(&format!("tests/projects/{name}/.")));
        stdout_of(
            Command::new("cp")
                .arg("-R")
                .arg(original)
                .arg(folder.path()),
        );
        Self { folder }
    }

    fn path(&self, inside: &str) -> PathBuf {
        self.folder.path().join(inside)
    }

    fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), text).unwrap();
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(file)).unwrap();
        assert!(text.contains(old), "{file} has no {old}");
        self.write(file, &text.replace(old, new));
    }

    fn run(&self, arguments: &[&str]) -> Ended {
        run_in(&self.path(""), arguments)
    }

    fn records(&self, arguments: &[&str]) -> Vec<Value> {
        let ended = self.run(&[arguments, &["--json"]].concat());
        assert!(!ended.stdout.is_empty(), "{}", ended.stderr);
        let lines = ended.stdout.lines();
        lines.map(|it| serde_json::from_str(it).unwrap()).collect()
    }

    /// `file:line function`, where the debugger's commands end.
    fn place_after(&self, arguments: &[&str]) -> String {
        let at = &self.records(&[arguments, &["--batch"]].concat())[0]["at"];
        format!(
            "{}:{} {}",
            text(&at["file"]),
            at["line"],
            text(&at["function"])
        )
    }

    fn files(&self) -> String {
        stdout_of(Command::new("ls").arg("-AR").arg(self.path("")))
    }
}

fn run_in(folder: &Path, arguments: &[&str]) -> Ended {
    let done = framestep()
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    Ended {
        code: done.status.code().unwrap(),
        stdout: String::from_utf8(done.stdout).unwrap(),
        stderr: String::from_utf8(done.stderr).unwrap(),
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Each test's name and outcome.
fn verdicts(records: &[Value]) -> Vec<String> {
    let verdict = |it: &Value| format!("{} {}", text(&it["test"]), text(&it["outcome"]));
    records.iter().map(verdict).collect()
}

#[track_caller]
fn assert_refused(ended: &Ended, words: &str) {
    assert!(
        ended.code == 2 && ended.stderr.contains(words),
        "{}: {}",
        ended.code,
        ended.stderr
    );
}

//! What the integration tests share: running the binary, and comparing it with the BEAM.
#![allow(dead_code, reason = "each test binary uses only a part of this module")]

pub mod answers;
pub mod beam;
pub mod fixtures;
#[cfg(unix)]
pub mod terminal;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde::Deserialize;
use tempfile::TempDir;

/// The binary under test, with a cache that is not the user's.
pub fn framestep() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_framestep"));
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    command.env("XDG_CACHE_HOME", cache);
    command
}

pub struct Ended {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the binary in the repository's folder, with this on its standard input.
pub fn ended(arguments: &[&str], input: impl AsRef<[u8]>) -> Ended {
    let mut command = framestep();
    command.current_dir(repository("")).args(arguments);
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().expect("framestep starts");
    // It may end before it has read it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let done = child.wait_with_output().unwrap();
    Ended {
        code: done.status.code().expect("no signal ends it"),
        stdout: String::from_utf8(done.stdout).unwrap(),
        stderr: String::from_utf8(done.stderr).unwrap(),
    }
}

/// The end record of `framestep run ARGUMENTS --json`.
pub fn run(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> End {
    End::of(framestep().arg("run").args(arguments).arg("--json"))
        .unwrap_or_else(|complaint| panic!("{complaint}"))
}

/// How a run ended. A field that its outcome lacks is empty.
#[derive(Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(default)]
pub struct End {
    pub outcome: String,
    pub steps: u64,
    pub values: Vec<String>,
    pub class: String,
    pub reason: String,
    pub message: String,
    pub output: String,
}

impl End {
    /// Runs a command that prints an end record, or says what it did instead.
    pub fn of(command: &mut Command) -> Result<Self, String> {
        let done = command.output().expect("framestep starts");
        serde_json::from_slice(&done.stdout)
            .map_err(|_| format!("no end record: {}", complaint(&done)))
    }

    /// One line such as `value [1,2]`, `exception error badarg` or `unsupported MESSAGE`.
    pub fn summary(&self) -> String {
        let values = self.values.join(", ");
        let parts: [&str; 5] = [
            &self.outcome,
            &values,
            &self.class,
            &self.reason,
            &self.message,
        ];
        let present: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        present.join(" ")
    }
}

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder that goes when it is dropped.
pub fn scratch() -> TempDir {
    TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).expect("a scratch folder")
}

/// What a tool prints. It must succeed.
pub fn stdout_of(command: &mut Command) -> String {
    let done = command
        .output()
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let stdout = String::from_utf8_lossy(&done.stdout).into_owned();
    assert!(
        done.status.success(),
        "{command:?}: {}\n{stdout}",
        complaint(&done)
    );
    stdout
}

fn complaint(done: &Output) -> String {
    format!("{}: {}", done.status, String::from_utf8_lossy(&done.stderr))
}

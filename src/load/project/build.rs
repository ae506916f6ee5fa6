//! Running a project's own tool, and only when something has changed.

use std::fs;
use std::hash::Hash;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};

use super::{Site, files_under};
use crate::load::cache::{Cache, Digest};

impl Site<'_> {
    /// What `build` gave, if it has run since the files at or under `watched` last changed.
    pub(super) fn built(
        &self,
        key: impl Hash,
        watched: &[PathBuf],
        build: impl FnOnce() -> Result<String>,
    ) -> Result<String> {
        let files = || watched.iter().flat_map(|it| files_under(it));
        let state = || {
            let contents = files().map(|file| (Digest::of(fs::read(&file).ok()), file));
            Digest::of(Vec::from_iter(contents))
        };
        let cache = Cache::of_user();
        let otp = self.compiler.otp().map(|otp| &otp.version);
        let key = Digest::of(("built", self.root, self.profile, otp, key));
        let entry = cache.get(&key);
        if let Some((result, then)) = entry.and_then(|it| serde_json::from_slice(&it).ok())
            && state() == then
        {
            return Ok(result);
        }
        let start = SystemTime::now();
        let result = build()?;
        let state = state();
        // A file that was saved meanwhile may have been missed. What the tool itself has written is
        // told from that by its folder.
        let is_output = |it: &PathBuf| {
            OUTPUTS
                .iter()
                .any(|name| it.starts_with(self.root.join(name)))
        };
        let sources = files().filter(|it| !is_output(it) && it.starts_with(self.root));
        let mut times = sources.filter_map(|it| fs::metadata(it).ok()?.modified().ok());
        if !times.any(|time| (start..SystemTime::now()).contains(&time)) {
            cache.put(&key, &serde_json::to_vec(&(&result, state))?);
        }
        Ok(result)
    }

    /// A folder outside the project that lasts from run to run.
    pub(super) fn scratch(&self, key: impl Hash) -> Result<PathBuf> {
        let key = Digest::of((self.root, self.profile, key));
        Cache::of_user()
            .folder_for(&key)
            .context("cannot make a folder to build in")
    }
}

/// Where build tools write, in a project's root.
const OUTPUTS: [&str; 3] = ["_build", "build", "manifest.toml"];

/// Gives the tool's standard output. `what` is the command as the user would type it.
pub(super) fn run(command: &mut Command, what: &str) -> Result<String> {
    let done =
        (command.stdin(Stdio::null()).output()).with_context(|| format!("cannot run `{what}`"))?;
    let [output, errors] = [&done.stdout, &done.stderr].map(|it| String::from_utf8_lossy(it));
    if !done.status.success() {
        bail!(
            "`{what}` failed:\n{}",
            format!("{output}{errors}").trim_end()
        );
    }
    Ok(output.into_owned())
}

//! What a compilation read or looked for, beside its own file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use serde::{Deserialize, Serialize};

use super::erl::Reply;
use crate::load::cache::Digest;
use crate::load::text;

#[derive(Default, Serialize, Deserialize)]
pub struct Inputs {
    /// Also those that are absent.
    files: BTreeSet<PathBuf>,
    folders: BTreeSet<PathBuf>,
    /// Of the environment.
    variables: BTreeSet<String>,
}

impl Inputs {
    pub fn of(reply: &Reply) -> Self {
        let paths = |key| reply.facts(key).into_iter().map(PathBuf::from).collect();
        let variables = reply.facts("variable").into_iter().map(String::from);
        Self {
            files: paths("file"),
            folders: paths("folder"),
            variables: variables.collect(),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    /// Changes whenever one of them does.
    pub fn state(&self) -> Digest {
        let listing = |folder: &PathBuf| {
            let entries = fs::read_dir(folder).ok()?.flatten();
            Some(entries.map(|it| it.file_name()).collect::<BTreeSet<_>>())
        };
        let file = |file: &PathBuf| Digest::of((file.is_dir(), contents(file)));
        Digest::of((
            Vec::from_iter(self.files.iter().map(file)),
            Vec::from_iter(self.folders.iter().map(listing)),
            Vec::from_iter(self.variables.iter().map(env::var_os)),
        ))
    }

    /// Whether one of them, or `own`, has been saved since `start`. If `own` is a folder, it is the
    /// compilation itself that writes there.
    pub fn were_saved_since(&self, start: SystemTime, own: &Path) -> bool {
        let files = self.files().filter(|it| !it.starts_with(own)).chain([own]);
        let files = files.filter_map(|file| fs::metadata(file).ok().filter(|it| it.is_file()));
        (files.filter_map(|file| file.modified().ok()))
            .any(|time| (start..SystemTime::now()).contains(&time))
    }
}

/// A `-file` attribute can name anything, so only regular files are read.
pub fn contents(file: &Path) -> Option<Vec<u8>> {
    file.is_file().then(|| text::read_bytes(file).ok())?
}

pub fn text_of(file: &Path) -> Option<String> {
    text::decode(&contents(file)?, "").ok()
}

//! The user's code that has been loaded: which files it came from, and what they held.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::load::paths;
use crate::machine::TextId;
use crate::syntax::Text;
use crate::term::Atom;

/// How many hexadecimal digits a fingerprint has.
const DIGITS: usize = 32;

#[derive(Default)]
pub struct Sources {
    /// Also those of code that did not load.
    files: Vec<PathBuf>,
    units: Vec<Loaded>,
}

/// A module or a bare expression of the user's.
pub struct Loaded {
    /// `None` for a bare expression.
    pub module: Option<Atom>,
    pub text: TextId,
    /// Whether it cannot be read again: it came from standard input, a pipe or the command line.
    pub is_fleeting: bool,
    /// Of what the user wrote, headers included. It depends neither on where that lies, nor on any
    /// compiler, and is stored data.
    pub fingerprint: String,
}

impl Sources {
    /// In the order of loading, so those that the user named come first.
    pub fn units(&self) -> &[Loaded] {
        &self.units
    }

    /// Fails if writing to a path that the user typed would destroy part of the program.
    pub fn protect(&self, path: &Path) -> Result<()> {
        let target = paths::typed(path);
        if self.files.iter().any(|it| paths::is_same_file(it, &target)) {
            let path = path.display();
            bail!("that would replace the program: it was loaded from {path}");
        }
        Ok(())
    }

    pub(super) fn note_files(&mut self, files: &[PathBuf]) {
        let regular = files.iter().filter(|it| it.is_file());
        self.files.extend(regular.map(|it| paths::located(it)));
    }

    pub(super) fn note_unit(&mut self, unit: Loaded) {
        self.units.push(unit);
    }
}

/// `files` were just read to make `text`. Without any, the text itself counts.
pub(super) fn fingerprint(text: &Text, files: &[PathBuf]) -> String {
    // The source beside a .beam is only shown.
    let is_beam =
        |file: &Path| (file.extension()).is_some_and(|it| it.eq_ignore_ascii_case("beam"));
    let only_beam = text.core.name.to_ascii_lowercase().contains(".beam (");
    let counted = (files.iter()).filter(|it| it.is_file() && (!only_beam || is_beam(it)));
    let contents = counted.filter_map(|file| fs::read(file).ok());
    let mut hashes: Vec<_> = contents.map(|it| *blake3::hash(&it).as_bytes()).collect();
    if hashes.is_empty() {
        hashes.push(*blake3::hash(text.shown().text.as_bytes()).as_bytes());
    }
    hashes.sort_unstable();
    hashes.dedup();
    blake3::hash(hashes.as_flattened()).to_hex()[..DIGITS].to_owned()
}

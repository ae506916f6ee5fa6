//! Clean copies of source files that erlc cannot read as they are.
//!
//! A copy has the original's absolute path under a temporary root, so that relative includes
//! among copies lead where they did.

use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::Result;
use tempfile::TempDir;

use super::erl;
use crate::load::text;

pub struct Stage {
    root: TempDir,
}

impl Stage {
    pub fn new() -> Result<Self> {
        Ok(Self {
            root: erl::scratch()?,
        })
    }

    /// The folder that stands in for one.
    pub fn folder(&self, original: &Path) -> Result<PathBuf> {
        let mut folder = self.root.path().to_owned();
        for component in std::path::absolute(original)?.components() {
            match component {
                Component::Normal(name) => folder.push(&*name.to_string_lossy()),
                Component::ParentDir if folder != self.root.path() => drop(folder.pop()),
                _ => {}
            }
        }
        fs::create_dir_all(&folder)?;
        Ok(folder)
    }

    /// Writes a file's text in UTF-8, and gives the path of the copy.
    pub fn copy(&self, original: &Path, text: &str) -> Result<PathBuf> {
        let mut bytes = text.as_bytes().to_vec();
        if let Some(declaration) = text::latin1_declaration(&bytes) {
            bytes[declaration].fill(b' ');
        }
        let name = original.file_name().unwrap_or_default().to_string_lossy();
        let copy = self.folder(folder_of(original))?.join(&*name);
        fs::write(&copy, bytes)?;
        Ok(copy)
    }

    /// Turns the paths of copies into those of the originals.
    pub fn unstage(&self, reply: &mut erl::Reply) {
        reply.rename(self.root.path(), "");
    }
}

pub fn folder_of(file: &Path) -> &Path {
    let parent = file.parent().filter(|path| !path.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

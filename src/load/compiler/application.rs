//! The application that a source file is part of: `APP/src/m.erl` has its headers in `APP/include`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tempfile::TempDir;

use super::erl;
use super::staging::folder_of;

/// The folders of an application that hold source.
const SOURCE_FOLDERS: [&str; 2] = ["src", "test"];

#[derive(Hash)]
pub struct Application {
    root: PathBuf,
    /// What `-include_lib` calls it, if that is not the name of its folder.
    other_name: Option<String>,
}

impl Application {
    pub fn of(file: &Path) -> Option<Self> {
        let folder = folder_of(file).canonicalize().ok()?;
        let holds_source = |it: &&Path| SOURCE_FOLDERS.iter().any(|name| it.ends_with(name));
        let root = folder.ancestors().find(holds_source)?.parent()?.to_owned();
        let folder_name = root.file_name().unwrap_or_default().to_string_lossy();
        let unversioned = || Some(folder_name.split_once('-')?.0.to_owned());
        let name = declared_name(&root).or_else(unversioned);
        let other_name = name.filter(|name| *name != folder_name);
        Some(Self { root, other_name })
    }

    /// Where to look for its headers. The last folder is for `-include_lib`, which looks on the
    /// include path first.
    pub fn includes(&self, here: &Path) -> Vec<PathBuf> {
        let own = ["include", "src"].map(|folder| self.root.join(folder));
        let folders = own
            .into_iter()
            .chain(self.root.parent().map(Path::to_owned));
        folders.map(|folder| nearby(&folder, here)).collect()
    }

    /// A folder for the include path in which it goes by its name, if it needs one.
    pub fn alias(&self) -> Result<Option<Alias>> {
        let Some(name) = &self.other_name else {
            return Ok(None);
        };
        let folder = erl::scratch()?;
        let link = folder.path().join(name);
        #[cfg(unix)]
        std::os::unix::fs::symlink(&self.root, &link)?;
        let root = self.root.to_string_lossy().into_owned();
        Ok(Some(Alias { folder, link, root }))
    }
}

pub struct Alias {
    folder: TempDir,
    link: PathBuf,
    root: String,
}

impl Alias {
    pub fn folder(&self) -> PathBuf {
        self.folder.path().to_owned()
    }

    /// Turns the paths that lead through it into the real ones.
    pub fn resolve(&self, reply: &mut erl::Reply) {
        reply.rename(&self.link, &self.root);
    }
}

/// From `src/NAME.app.src` or `ebin/NAME.app`.
fn declared_name(root: &Path) -> Option<String> {
    [("src", ".app.src"), ("ebin", ".app")]
        .into_iter()
        .find_map(|(folder, ending)| {
            let entries = fs::read_dir(root.join(folder)).ok()?.flatten();
            let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
            (names.filter_map(|file| Some(file.strip_suffix(ending)?.to_owned()))).min()
        })
        .filter(|name| name.starts_with(char::is_alphabetic))
}

/// A path as it is reached from the working folder, if it lies inside that.
pub fn nearby(path: &Path, here: &Path) -> PathBuf {
    let inside = path.strip_prefix(here).ok();
    let inside = inside.filter(|it| !it.as_os_str().is_empty());
    inside.unwrap_or(path).to_owned()
}

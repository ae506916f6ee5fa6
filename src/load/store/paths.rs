//! Paths that hold from another folder.

use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs};

use anyhow::{Context, Result};

/// The user's working folder, once the process has left it.
static STARTED_IN: OnceLock<PathBuf> = OnceLock::new();

/// Makes this the program's working folder. Paths that the user types keep their meaning.
pub fn enter(folder: &Path) -> Result<()> {
    if let Ok(here) = env::current_dir() {
        STARTED_IN.get_or_init(|| here);
    }
    env::set_current_dir(folder).with_context(|| format!("cannot enter {}", folder.display()))
}

/// The file that the user means by a path.
pub fn typed(path: &Path) -> PathBuf {
    (STARTED_IN.get()).map_or_else(|| path.to_owned(), |folder| folder.join(path))
}

/// The absolute path with no link among its folders. The file need not exist.
pub fn located(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let in_folder = || {
        Some(
            fs::canonicalize(path.parent()?)
                .ok()?
                .join(path.file_name()?),
        )
    };
    (in_folder().or_else(|| fs::canonicalize(&path).ok()))
        .or_else(|| std::path::absolute(&path).ok())
        .unwrap_or(path)
}

/// The folder that a file is really in, or would be written to.
pub fn home_of(file: &Path) -> PathBuf {
    let mut path = fs::canonicalize(file).unwrap_or_else(|_| located(file));
    path.pop();
    path
}

/// The way to `path` from a folder that [`home_of`] gave.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let path = located(path);
    let pairs = path.components().zip(folder.components());
    let shared = pairs.take_while(|(ours, theirs)| ours == theirs).count();
    let up = (folder.components().skip(shared)).map(|_| Component::ParentDir);
    match up
        .chain(path.components().skip(shared))
        .collect::<PathBuf>()
    {
        _ if shared == 0 => path,
        none if none.as_os_str().is_empty() => ".".into(),
        way => way,
    }
}

/// Whether both exist and are one file, by whatever links.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|it| (it.dev(), it.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path| fs::canonicalize(path).ok();
    identity(one).is_some_and(|it| identity(other) == Some(it))
}

//! The code path, as a program sees and extends it.

use std::path::{Path, PathBuf};

use super::{Library, file_in, is_file_name};

impl Library {
    pub(super) fn ebins(&self) -> impl Iterator<Item = PathBuf> {
        self.options.applications.iter().map(|it| it.join("ebin"))
    }

    pub fn configuration(&self) -> &[String] {
        &self.options.configuration
    }

    pub fn root(&self) -> Option<PathBuf> {
        Some(self.compiler.otp()?.root.clone())
    }

    fn installed_applications(&self) -> impl Iterator<Item = &PathBuf> {
        let of_otp = self.compiler.otp().map(|otp| &otp.applications[..]);
        (of_otp.into_iter().chain(self.compiler.elixir())).flatten()
    }

    /// What a run starts with.
    pub fn code_path(&self) -> Vec<PathBuf> {
        let own = self.ebins().chain(self.options.path.iter().cloned());
        let own = own.map(|it| std::path::absolute(it).unwrap_or_else(|_| ".".into()));
        let installed = self.installed_applications().map(|it| it.join("ebin"));
        let mut path: Vec<PathBuf> = Vec::new();
        for folder in own.chain([".".into()]).chain(installed) {
            if folder.is_dir() && !path.contains(&folder) {
                path.push(folder.components().collect());
            }
        }
        path
    }

    pub fn is_installed(&self, path: &Path) -> bool {
        self.root().is_some_and(|root| path.starts_with(root))
            || self.installed_applications().any(|it| path.starts_with(it))
    }

    /// What a call reaches is settled once, so the folder must have no module that was missed.
    pub fn add_to_path(&self, folder: PathBuf) -> Result<(), String> {
        if self.is_installed(&folder) {
            return Ok(());
        }
        let missing = self.missing.borrow();
        let is_there = |it: &&&str| is_file_name(it) && file_in(&folder, it).is_some();
        if let Some(module) = missing.iter().find(is_there) {
            let folder = folder.display();
            return Err(format!(
                "the module {module} was looked for before its folder joined the code path: give --path {folder}"
            ));
        }
        self.script_path.borrow_mut().push(folder);
        Ok(())
    }
}

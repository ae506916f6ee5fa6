//! Whether a command line is about a project, and which part of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::{Profile, Project, around, is_bundle, none_in};
use crate::load::library::Library;
use crate::load::{Input, Request, paths};
use crate::syntax::{elixir, erlang};
use crate::term::{Atom, Mfa};

/// Where, in its root, a project has modules.
const SOURCE_FOLDERS: [&str; 5] = ["src", "test", "apps", "lib", "dev"];

impl Request {
    /// Takes the project that the user is in, or has named files of, unless the program can do without.
    pub fn in_its_project(mut self, is_tested: bool) -> Self {
        let is_tested = is_tested || self.test.is_some();
        let located = |it: &Path| {
            it.canonicalize()
                .ok()
                .filter(|it| it.is_dir())
                .unwrap_or_else(|| paths::located(it))
        };
        let files = Vec::from_iter(self.files().map(located));
        let is_source = |file: &&PathBuf| {
            let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
            extension == "erl" || extension == "gleam" || is_bundle(file)
        };
        match &files[..] {
            _ if self.project.is_some() || files.len() < self.inputs.len() => {}
            [] if self.call.is_some() && self.is_callable_alone() => {
                self.options.near = Some(".".into())
            }
            [] => self.project = around(Path::new(".")),
            [first, ..] => {
                let is_gleam = first.extension().is_some_and(|it| it == "gleam");
                let holds = |root: &PathBuf, file: &PathBuf| {
                    let is_among_sources = SOURCE_FOLDERS
                        .iter()
                        .any(|it| file.starts_with(root.join(it)));
                    file.is_dir() || (is_among_sources && is_source(&file))
                };
                let root = around(first).filter(|root| files.iter().all(|it| holds(root, it)));
                if first.is_dir() || (root.is_some() && (is_tested || is_gleam)) {
                    self.project = Some(root.unwrap_or(first.clone()));
                    let is_whole = |it: &PathBuf| Some(it) == self.project.as_ref();
                    self.within = files.iter().filter(|it| !is_whole(it)).cloned().collect();
                    self.inputs.clear();
                } else {
                    self.options.near = files.iter().find(is_source).cloned();
                }
            }
        }
        if self.project.is_some() {
            // They must hold from the project's root too.
            for folder in self
                .options
                .path
                .iter_mut()
                .chain(&mut self.options.includes)
            {
                *folder = paths::located(folder);
            }
        }
        self
    }

    fn files(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().filter_map(|input| match input {
            Input::File(path) if path != Path::new("-") => Some(path.as_path()),
            _ => None,
        })
    }

    /// The inputs that are not part of a project.
    pub(in crate::load) fn plain_inputs(&self) -> impl Iterator<Item = &Input> {
        (self.inputs.iter()).filter(|it| !matches!(it, Input::File(path) if is_bundle(path)))
    }

    pub(in crate::load) fn called(&self) -> Option<Mfa> {
        let text = self.call.as_deref()?;
        let call = erlang::parse_call(text)
            .or_else(|_| elixir::parse_call(text))
            .ok()?;
        Some(Mfa::new(call.module?, call.function, call.arguments.len()))
    }

    fn is_callable_alone(&self) -> bool {
        (self.called()).is_some_and(|it| Library::new(self.options.clone()).has_alone(it))
    }

    /// With its project opened, if it has one. The process then works in the project's root.
    pub(in crate::load) fn with_project(&self, profile: Profile) -> Result<Self> {
        let project = match &self.project {
            None => Project::of_bundles(&Vec::from_iter(self.files()), profile, &self.options)?,
            Some(folder) => {
                let root = around(folder).with_context(|| none_in(folder))?;
                let project = Project::open(&root, profile, &self.options)?;
                paths::enter(&project.root)?;
                let is_missing = |it: Mfa| !project.members.contains_key(it.module.text());
                if profile == Profile::Default && self.called().is_some_and(is_missing) {
                    return self.with_project(Profile::Test);
                }
                Some(project)
            }
        };
        let mut request = self.clone();
        request.options.remarks = Default::default();
        if let Some(project) = project {
            let options = &mut request.options;
            options
                .applications
                .extend_from_slice(&project.applications);
            (options.configuration).splice(..0, project.configuration.iter().cloned());
            options.project = Some(Arc::new(project));
        }
        Ok(request)
    }

    /// The file of the project's module that is to be called.
    pub(in crate::load) fn principal_file(&self) -> Result<Option<&Path>> {
        let Some(project) = &self.options.project else {
            return Ok(None);
        };
        let called = self.called().map(|it| it.module).map(Atom::text);
        let script = project.script.as_deref().filter(|_| self.call.is_none());
        let named = project
            .modules_in(&self.within)
            .next()
            .filter(|_| !self.within.is_empty());
        let Some(module) = called.or(script).or(named).or(project.principal.as_deref()) else {
            bail!(
                "the project has no module to run: say what to, with --call 'm:f()' or --test NAME"
            );
        };
        let member = project.members.get(module).filter(|it| it.is_own);
        Ok(member.map(|it| it.code.file()))
    }
}

impl Project {
    /// Its own modules that are written at or under these paths, or anywhere if there are none.
    fn modules_in<'a>(&'a self, paths: &'a [PathBuf]) -> impl Iterator<Item = &'a str> {
        let own = self.members.iter().filter(|(_, member)| member.is_own);
        own.filter_map(move |(module, member)| {
            let file = self
                .written_in
                .get(module)
                .map_or(member.code.file(), |it| it);
            (paths.is_empty() || paths.iter().any(|it| file.starts_with(it)))
                .then_some(module.as_str())
        })
    }

    pub(in crate::load) fn tested_in(&self, paths: &[PathBuf]) -> Result<Vec<String>> {
        let is_foreign =
            |path: &&PathBuf| self.modules_in(std::slice::from_ref(path)).next().is_none();
        if let Some(path) = paths.iter().find(is_foreign) {
            bail!("the project has no module in {}", path.display());
        }
        if paths.is_empty() {
            return Ok(self.tested.clone());
        }
        let with_tests = |module: &str| [module.to_owned(), format!("{module}_tests")];
        let modules = self.modules_in(paths).flat_map(with_tests);
        Ok(modules.filter(|it| self.members.contains_key(it)).collect())
    }
}
